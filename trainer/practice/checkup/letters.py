"""How each letter is going, for a learner and for a class."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

from trainer.library import Catalogue
from trainer.library.letters import letter_lessons
from trainer.practice.checkup.samples import CheckUp, Sample
from trainer.practice.coach.relearning import WeakLetter
from trainer.scoring.advice.sayings import Saying
from trainer.scoring.writing import LetterReport

REVERSED, UNREAD, STROKE_BACKWARDS = "mirrored", "illegible", "stroke-backwards"
# These share the code of a wrong start, though the letter may have begun in the right place.
_BY_SAYING = {Saying.PART_BACKWARDS.name: STROKE_BACKWARDS, Saying.PULL_BACK_DOWN.name: "missing-stroke"}
# What a lesson on the letter can mend, the weightiest first. Size and place are measured over the whole.
_HABITS = (
    "wrong-way-round",
    "wrong-end",
    "wrong-case",
    "missing-accent",
    "wrong-accent",
    "missing-dot",
    "missing-crossbar",
    "missing-stroke",
    STROKE_BACKWARDS,
)
_SEVERAL = 2
_SHARE_OF_A_CLASS = 0.2


class Going(StrEnum):
    WELL = "well"
    WATCH = "watch"
    PRACTISE = "practise"
    UNSEEN = "not-seen"  # left out, or in writing that could not be read


@dataclass(frozen=True)
class Finding:
    character: str
    going: Going
    written: tuple[tuple[Sample, LetterReport], ...] = ()  # each time
    faults: tuple[tuple[str, int], ...] = ()  # codes with how often, the weightiest first

    @property
    def fault(self) -> str:
        return self.faults[0][0] if self.faults else ""


def fault_of(letter: LetterReport) -> str:
    """The one thing that is most wrong with a written letter, if anything is."""
    if letter.reversed:
        return REVERSED
    codes = {_BY_SAYING.get(fault.saying, fault.code) for fault in letter.faults}
    return next((code for code in _HABITS if code in codes), UNREAD if letter.legible is False else "")


def findings_of(check_ups: Sequence[CheckUp]) -> dict[str, Finding]:
    """Of the latest of these, by character: the alphabet in its order, and then any others."""
    if not check_ups:
        return {}
    *earlier, latest = check_ups
    before = next((_written(one) for one in reversed(earlier) if one.joined == latest.joined), {})
    return {
        character: _finding(character, written, before.get(character, []))
        for character, written in _written(latest).items()
    }


def _written(check_up: CheckUp) -> dict[str, list[tuple[Sample, LetterReport]]]:
    asked = (sign for sample in check_up.samples for sign in sample.conditions.text if sign.isalnum())
    found: dict[str, list[tuple[Sample, LetterReport]]] = {sign: [] for sign in asked}
    for sample in check_up.samples:
        for letter in sample.reading.letters if sample.reading else ():
            if letter.written and letter.legible is not None and letter.character[0].isalnum():
                found.setdefault(letter.character, []).append((sample, letter))
    return found


def _finding(
    character: str,
    written: Sequence[tuple[Sample, LetterReport]],
    before: Sequence[tuple[Sample, LetterReport]],
) -> Finding:
    if not written:
        return Finding(character, Going.UNSEEN)
    counts = Counter(fault_of(letter) for _sample, letter in written)
    faults = tuple((code, counts[code]) for code in (REVERSED, *_HABITS, UNREAD) if counts[code])
    is_a_habit = 2 * sum(counts[code] for code in _HABITS) >= len(written)
    # The reader misses some letters that a person could read, so once is not enough.
    unread_before = 2 * sum(fault_of(letter) == UNREAD for _sample, letter in before) > len(before)
    is_unclear = 2 * counts[UNREAD] > len(written) and (counts[UNREAD] >= _SEVERAL or unread_before)
    weak = counts[REVERSED] or is_a_habit or is_unclear
    going = Going.PRACTISE if weak else Going.WATCH if faults else Going.WELL
    return Finding(character, going, tuple(written), faults)


def to_practise(findings: Mapping[str, Finding]) -> list[Finding]:
    """Reversals first, then habits, and then letters that could not be read."""
    order = (REVERSED, *_HABITS, UNREAD)
    weak = (one for one in findings.values() if one.going is Going.PRACTISE)
    return sorted(weak, key=lambda one: order.index(one.fault))


def weak_letters(check_ups: Sequence[CheckUp], catalogue: Catalogue) -> list[WeakLetter]:
    """The lessons for the latest check-up's letters to practise, in the style that it was written in."""
    weak = to_practise(findings_of(check_ups))
    if not weak:
        return []
    latest = check_ups[-1]
    lessons = letter_lessons(catalogue, "".join(one.character for one in weak), latest.joined)
    return [
        WeakLetter(lessons[one.character], latest.at, one.fault) for one in weak if one.character in lessons
    ]


def in_class(findings: Iterable[Finding]) -> Going:
    """From each learner's finding on one letter: to practise together, to watch in a few, or going well."""
    seen = [one.going for one in findings if one.going is not Going.UNSEEN]
    weak = seen.count(Going.PRACTISE)
    if not weak:
        return Going.WELL if seen else Going.UNSEEN
    several = weak >= min(_SEVERAL, len(seen)) and weak >= _SHARE_OF_A_CLASS * len(seen)
    return Going.PRACTISE if several else Going.WATCH
