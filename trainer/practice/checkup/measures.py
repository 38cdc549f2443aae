"""The measures of a check-up, and whether one has changed by more than its own noise."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from operator import attrgetter

from trainer.practice.checkup.samples import CheckUp, Part, Sample
from trainer.scoring.writing import WritingReport


class Verdict(StrEnum):
    NOT_MEASURED = "not-measured"
    FIRST = "first"  # it was never measured before
    UNLIKE = "unlike"  # it was, but only under other conditions
    STEADY = "steady"
    UP = "up"
    DOWN = "down"


@dataclass(frozen=True)
class Measure:
    key: str
    part: Part
    read: Callable[[WritingReport], float | None]
    noise: float  # a difference must be larger than this; `python -m trainer.bench.check_up` measures it
    better: Verdict | None = None  # None: neither way is better
    relative: bool = False  # the noise is a share of the two values' mean

    def of(self, sample: Sample) -> float | None:
        report = sample.report if self.read is share_legible else sample.reading
        return None if report is None else self.read(report)

    def difference(self, before: float, after: float) -> float:
        """In the units of `noise`."""
        mean = (before + after) / 2
        return (after - before) / mean if self.relative and mean else after - before


def share_legible(report: WritingReport) -> float | None:
    """Of the letters that were written. Punctuation does not count."""
    judged = [
        letter.legible
        for letter in report.letters
        if letter.written and letter.legible is not None and letter.character[0].isalnum()
    ]
    return sum(judged) / len(judged) if judged else None


def _reversals(report: WritingReport) -> float:
    return len(report.reversals)


_UP, _DOWN = Verdict.UP, Verdict.DOWN
MEASURES = (
    Measure("alphabet_legible", Part.ALPHABET, share_legible, 0.15, _UP),
    Measure("reversals", Part.ALPHABET, _reversals, 1, _DOWN),
    Measure("sentence_legible", Part.SENTENCE, share_legible, 0.15, _UP),
    Measure("size_spread", Part.SENTENCE, attrgetter("size_spread"), 0.1, _DOWN),
    Measure("off_line", Part.SENTENCE, attrgetter("off_line"), 0.15, _DOWN),
    Measure("unevenness", Part.SENTENCE, attrgetter("unevenness"), 0.11, _DOWN),
    Measure("letter_gap_spread", Part.SENTENCE, attrgetter("letter_gap_spread"), 0.22, _DOWN),
    Measure("slant_spread_deg", Part.SENTENCE, attrgetter("slant_spread_deg"), 7, _DOWN),
    Measure("letters_per_minute", Part.SENTENCE, attrgetter("letters_per_minute"), 0.25, _UP, relative=True),
    Measure("size", Part.SENTENCE, attrgetter("size"), 0.15, relative=True),
    Measure("letter_gap", Part.SENTENCE, attrgetter("letter_gap"), 0.2),
    Measure("word_gap", Part.SENTENCE, attrgetter("word_gap"), 0.5),
    Measure("slant_deg", Part.SENTENCE, attrgetter("slant_deg"), 5),
)


@dataclass(frozen=True)
class Trend:
    """One measure over one learner's check-ups."""

    measure: Measure
    values: list[float | None]  # one for each check-up
    alike: list[bool]  # whether each may be compared with the latest
    verdict: Verdict  # on the latest
    since: Sample | None = None  # what that was compared with

    @property
    def changed(self) -> bool:
        return self.verdict in (Verdict.UP, Verdict.DOWN)

    @property
    def improved(self) -> bool:
        return self.verdict is self.measure.better


def trends_of(check_ups: Sequence[CheckUp]) -> list[Trend]:
    """The latest is set against the last one like it. If that shows nothing, the first like it may."""
    return [_trend(measure, check_ups) for measure in MEASURES] if check_ups else []


def _trend(measure: Measure, check_ups: Sequence[CheckUp]) -> Trend:
    samples = [one.parts.get(measure.part) for one in check_ups]
    values = [measure.of(sample) if sample else None for sample in samples]
    newest = next(filter(None, reversed(samples)), None)
    alike = [sample is None or newest is None or sample.is_like(newest) for sample in samples]
    if (now := values[-1]) is None:
        return Trend(measure, values, alike, Verdict.NOT_MEASURED)
    earlier = [
        (sample, value)
        for sample, value, like in zip(samples[:-1], values, alike, strict=False)
        if like and value is not None
    ]
    if not earlier:
        is_first = all(value is None for value in values[:-1])
        return Trend(measure, values, alike, Verdict.FIRST if is_first else Verdict.UNLIKE)
    for sample, then in (earlier[-1], earlier[0]):
        if abs(difference := measure.difference(then, now)) > measure.noise:
            return Trend(measure, values, alike, Verdict.UP if difference > 0 else Verdict.DOWN, sample)
    return Trend(measure, values, alike, Verdict.STEADY, earlier[-1][0])
