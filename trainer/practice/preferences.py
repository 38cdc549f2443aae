"""The settings that are kept for each learner."""

from enum import StrEnum

import msgspec

from trainer.practice.records import Phase


class Strictness(StrEnum):
    GENTLE = "gentle"
    NORMAL = "normal"
    STRICT = "strict"

    @property
    def leniency(self) -> float:
        """The factor on grading's tolerances."""
        return {"gentle": 1.4, "normal": 1.0, "strict": 0.75}[self]


class Preferences(msgspec.Struct, frozen=True, kw_only=True, omit_defaults=True):
    left_handed: bool = False
    muted: bool = False
    high_contrast: bool = False
    large_text: bool = False
    reduced_motion: bool = False
    # A teacher sets these three. Where nothing is pinned, the coach decides.
    strictness: Strictness = Strictness.NORMAL
    pinned_strength: float | None = None
    pinned_phase: Phase | None = None
