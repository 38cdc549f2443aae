"""The settings that are kept for each learner, and for the whole school."""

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


class Aim(StrEnum):
    """What a learner has chosen to learn."""

    FIRST_MARKS = "first-marks"
    PRINT = "print"
    JOINED = "joined"
    DRAWING = "drawing"


class Preferences(msgspec.Struct, frozen=True, kw_only=True, omit_defaults=True):
    left_handed: bool = False
    muted: bool = False
    high_contrast: bool = False
    large_text: bool = False
    reduced_motion: bool = False
    picture: str = ""  # the id of the picture that they find their name by
    aim: Aim | None = None
    ink: str = ""  # the name of their ink's colour
    figures: bool | None = None  # whether results show grades and measures; None leaves it to their aim
    show_magnet: bool = False  # the magnet's own view, as well as the guide
    # A teacher sets the rest. Where nothing is pinned, the coach decides.
    strictness: Strictness = Strictness.NORMAL
    pinned_strength: float | None = None
    pinned_phase: Phase | None = None
    called: str = ""  # the name that My name teaches; empty: guessed from their name
    # Where these are empty, the class's or the school's holds.
    language: str = ""
    scheme: str = ""
    sitting_minutes: int | None = None


class School(msgspec.Struct, frozen=True, kw_only=True, omit_defaults=True):
    """What holds for every learner who has no setting of their own."""

    language: str = ""  # empty: each computer's own
    scheme: str = ""  # empty: the one that comes first
    sitting_minutes: int = 10
    japanese: bool = True  # whether its courses are offered, where their data is installed
