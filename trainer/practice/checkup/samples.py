"""Pieces of writing without their ink, and which of them make one check-up."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from trainer.practice.coach.standing import SCHOOL_DAY
from trainer.practice.composing import Conditions, conditions_of, writing_report
from trainer.practice.records import AttemptRecord, AttemptSummary
from trainer.scoring.writing import WritingReport

_LEAST_LEGIBLE = 0.4  # of the written letters; with fewer, it is not sure which ink is which letter


class Part(StrEnum):
    ALPHABET = "alphabet"
    SENTENCE = "sentence"


@dataclass(frozen=True)
class Sample:
    summary: AttemptSummary
    conditions: Conditions
    report: WritingReport | None

    @property
    def part(self) -> Part:
        return Part.ALPHABET if Part.ALPHABET in self.summary.lesson_id else Part.SENTENCE

    @property
    def at(self) -> datetime:
        return self.summary.started_at

    @property
    def reading(self) -> WritingReport | None:
        """The report, unless the ink is a scribble or another text."""
        return self.report if self.report and (self.report.legibility or 0) >= _LEAST_LEGIBLE else None

    def is_like(self, other: "Sample") -> bool:
        """Whether their measures may be compared."""
        ours, theirs = self.conditions, other.conditions
        return (ours.likeness, ours.text.split()) == (theirs.likeness, theirs.text.split())


@dataclass(frozen=True)
class CheckUp:
    """The alphabet and the sentence of one occasion, in one style. Either may be missing."""

    parts: dict[Part, Sample]

    @property
    def samples(self) -> list[Sample]:
        return [self.parts[part] for part in Part if part in self.parts]

    @property
    def at(self) -> datetime:
        return max(sample.at for sample in self.samples)

    @property
    def joined(self) -> bool:
        return self.samples[0].conditions.joined

    @property
    def simulated(self) -> bool:
        return any(sample.summary.simulated for sample in self.samples)

    def is_like(self, other: "CheckUp") -> bool:
        shared = self.parts.keys() & other.parts.keys()
        return self.joined == other.joined and all(
            self.parts[one].is_like(other.parts[one]) for one in shared
        )


def sample_of(record: AttemptRecord) -> Sample:
    return Sample(record.summary, conditions_of(record), writing_report(record))


def check_ups_of(samples: Iterable[Sample]) -> list[CheckUp]:
    """One learner's, oldest first. A second go on the same day stands for the first, if it can be read."""
    found: list[CheckUp] = []
    for sample in sorted(samples, key=lambda one: one.at):
        latest = next((one for one in reversed(found) if one.joined == sample.conditions.joined), None)
        if latest is None or not _belongs(sample, latest):
            found.append(CheckUp({sample.part: sample}))
        elif sample.reading or sample.part not in latest.parts:
            latest.parts[sample.part] = sample
    return sorted(found, key=lambda one: one.at)


def _belongs(sample: Sample, check_up: CheckUp) -> bool:
    answered = {key for one in check_up.samples for key in one.conditions.assignments}
    asked = set(sample.conditions.assignments)
    same_day = sample.at - check_up.at < SCHOOL_DAY
    if earlier := check_up.parts.get(sample.part):
        return same_day and asked <= answered and sample.is_like(earlier)
    return same_day or (bool(asked) and asked <= answered)
