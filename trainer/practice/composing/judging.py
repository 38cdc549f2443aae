"""The stars for a piece of writing, the letters to praise, and the one thing to point out."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from trainer.geometry import Array
from trainer.library import Lesson, Ruling
from trainer.library.tasks import Task
from trainer.practice.assessing import assess_writing
from trainer.practice.composing.excusing import excused
from trainer.practice.preferences import Preferences
from trainer.scoring.advice.sayings import Advice, Saying
from trainer.scoring.grade import percent_for
from trainer.scoring.letters import Rules
from trainer.scoring.writing import LetterReport, WritingReport
from trainer.scoring.writing.report import Box

# The least share of the letters that must be legible, for each number of stars. The reader itself misses
# some letters that a person could read, so three stars do not ask for all of a sentence.
_SHARES = (0.0, 0.4, 0.65, 0.85, 1.0)
_MOST_STARS = 3
_SURELY_ANOTHER = 0.02  # clarity
_SIZE_RANGE = 1.5  # times larger or smaller than the rows
_OFF_LINE = 0.4  # x-heights
_SIZE_SPREAD = 0.3
_ODD_SIZE = 1.4  # times the others
_LEAST_WORD_GAP = 0.3  # x-heights more than between letters
_WIDEST_LETTER_GAP = 1.3  # x-heights
_ENOUGH_LETTERS = 3
_MOST_SINGLED_OUT = 3
_MISSING_PARTS = ("missing-accent", "wrong-accent", "missing-dot", "missing-crossbar")
_HABITS = ("wrong-case", "wrong-way-round", "wrong-end")
_UNREAD = ("another-letter", "illegible")


@dataclass(frozen=True)
class Judgement:
    report: WritingReport | None
    stars: int
    percent: float
    advice: Advice
    pointed: int | None = None  # the letter that the advice is about, among the report's
    faults: tuple[str, ...] = ()  # codes, the most important first


class _Finding(NamedTuple):
    advice: Advice
    most_stars: int = _MOST_STARS
    letter: int | None = None


def judge_writing(
    lesson: Lesson,
    ink: Sequence[Array],
    task: Task,
    letters: Mapping[str, Lesson] | None,
    preferences: Preferences,
    peeks: int = 0,
) -> Judgement:
    """The ink lies on the lesson's rulings. `letters` are the school's, by character."""
    leniency = preferences.strictness.leniency
    rules = Rules(leniency, left_handed=preferences.left_handed)
    assess = partial(assess_writing, lesson.text, rulings=lesson.rulings, models=letters, rules=rules)
    report = assess(ink)
    if any(letter.written and letter.faults for letter in report.letters):
        report = excused(report, assess(lesson.lines))
    share = _share_legible(report)
    stars = sum(share >= least for least in _SHARES[1:-1])
    if not stars:
        advice = Saying.UNREAD_WRITING.advice()
        return Judgement(report, 0, percent_for(0, share / _SHARES[1]), advice, None, (advice.code,))
    found = [
        *_misspelt(report, task),
        *_with_fault(report, _MISSING_PARTS),
        *_on_the_rows(report, lesson.rulings, leniency),
        *_spacing(report, leniency),
        *_unjoined(report, lesson),
        *_with_fault(report, _HABITS),
        *(_unclear(report) if stars < _MOST_STARS else ()),
    ]
    earned = min([stars, *(one.most_stars for one in found)])
    within = (share - _SHARES[stars]) / (_SHARES[stars + 1] - _SHARES[stars]) if earned == stars else share
    praise = Saying.WRITTEN_WITH_A_PEEK if peeks else Saying.WELL_WRITTEN
    plain = (praise if stars == _MOST_STARS else Saying.WRITE_EVERY_LETTER).advice()
    first = min(found, key=lambda one: one.most_stars, default=_Finding(plain))
    faults = tuple(dict.fromkeys(one.advice.code for one in (first, *found) if one.advice.code))
    return Judgement(report, earned, percent_for(earned, within), first.advice, first.letter, faults)


def well_written(report: WritingReport, pointed: int | None = None) -> list[LetterReport]:
    """The letters to praise."""
    return [
        letter
        for place, letter in _counted(report)
        if letter.legible and place != pointed and not _codes(letter) & {*_MISSING_PARTS, *_HABITS}
    ]


def best_written(report: WritingReport, pointed: int | None = None) -> list[LetterReport]:
    """A few different letters, the best first, and never one that is also to be practised."""
    spared = None if pointed is None else report.letters[pointed].character
    ranked = sorted(well_written(report, pointed), key=lambda one: (len(one.faults), -(one.clarity or 0)))
    best = {letter.character: letter for letter in reversed(ranked)}
    kinds = dict.fromkeys(letter.character for letter in ranked if letter.character != spared)
    return [best[character] for character in kinds][:_MOST_SINGLED_OUT]


def _codes(letter: LetterReport) -> set[str]:
    return {fault.code for fault in letter.faults}


def _counted(report: WritingReport) -> list[tuple[int, LetterReport]]:
    """Punctuation neither earns nor costs anything, unless it is all that there is."""
    everything = list(enumerate(report.letters))
    return [(place, letter) for place, letter in everything if letter.character[0].isalnum()] or everything


def _share_legible(report: WritingReport) -> float:
    """A letter that is there, but that the reader cannot judge, is given the benefit of the doubt."""
    letters = [letter for _place, letter in _counted(report)]
    good = sum(bool(letter.written) if letter.legible is None else letter.legible for letter in letters)
    return good / max(1, len(letters) + len(_added(report)))


def _added(report: WritingReport) -> list[Box]:
    return [extra.box for extra in report.extra if extra.read_as and extra.read_as.isalnum()]


def _middle(box: Box) -> complex:
    return complex(box[0] + box[2], box[1] + box[3]) / 2


def _misspelt(report: WritingReport, task: Task) -> Iterator[_Finding]:
    """A single hidden word is a spelling test, which a wrong letter does not pass."""
    most_stars = 2 if task is Task.COPY or len(report.text.split()) > 1 else 1
    for place, letter in _counted(report):
        if letter.reversed and letter.faults:
            yield _Finding(letter.faults[0].advice, 2, place)
        elif letter.written is False and _is_surely_missing(report, place):
            advice = Saying.MISSING_LETTER.advice(_place_for(report, place), asked=letter.character)
            yield _Finding(advice, most_stars, place)
        elif task is not Task.COPY and _is_surely_another(letter):
            yield _Finding(letter.faults[0].advice, most_stars, place)
    for box in _added(report):
        yield _Finding(Saying.ADDED_LETTER.advice(_middle(box)), most_stars)


def _is_surely_another(letter: LetterReport) -> bool:
    return "another-letter" in _codes(letter) and (letter.clarity or 0) < _SURELY_ANOTHER


def _unclear(report: WritingReport) -> Iterator[_Finding]:
    """The reader may be the one at fault, so this claims no more than that practice would help."""
    for found in _with_fault(report, _UNREAD):
        yield found._replace(advice=replace(Saying.UNCLEAR_LETTER.advice(), at=found.advice.at))


def _unjoined(report: WritingReport, lesson: Lesson) -> Iterator[_Finding]:
    """Only if the model plainly joins, and not one letter does."""
    letters = [letter for _place, letter in _counted(report)]
    model_joins = lesson.writing and lesson.writing.joined and len(lesson.strokes) < len(letters)
    if model_joins and not any(letter.joined for letter in letters):
        for before, after in pairwise(letters):
            if before.word == after.word and before.character.islower() and before.box and after.box:
                yield _Finding(Saying.UNJOINED.advice((_middle(before.box) + _middle(after.box)) / 2), 2)
                return


def _is_surely_missing(report: WritingReport, place: int) -> bool:
    """Beside ink that could not be read, it may only have been taken for part of that."""
    sides = reversed(report.letters[:place]), report.letters[place + 1 :]
    neighbours = (next((one for one in side if one.written), None) for side in sides)
    return all(one is None or one.legible is not False for one in neighbours)


def _place_for(report: WritingReport, missing: int) -> complex | None:
    """Between its neighbours if they share a row, and else at the nearer of them."""
    before = next((one for one in reversed(report.letters[:missing]) if one.box), None)
    after = next((one for one in report.letters[missing:] if one.box), None)
    near = [one for one in (before, after) if one and one.word == report.letters[missing].word]
    near = near or [one for one in (before, after) if one]
    middles = [_middle(one.box) for one in near if one.box and one.row == near[0].row]
    return sum(middles) / len(middles) if middles else None


def _with_fault(report: WritingReport, codes: Sequence[str]) -> Iterator[_Finding]:
    """The letter that has such a fault most often comes first, and then the least clear."""
    faulty = [
        (place, letter, fault)
        for place, letter in _counted(report)
        for fault in letter.faults
        if fault.code in codes
    ]
    characters = [letter.character for _place, letter, _fault in faulty]
    faulty.sort(key=lambda one: (-characters.count(one[1].character), one[1].clarity or 0))
    yield from (_Finding(fault.advice, letter=place) for place, _letter, fault in faulty)


def _on_the_rows(report: WritingReport, rulings: Sequence[Ruling], leniency: float) -> Iterator[_Finding]:
    read = [letter for _place, letter in _counted(report) if letter.legible and letter.box]
    if len(read) < _ENOUGH_LETTERS or report.size is None:
        return
    sized = sorted((letter.size, letter.box) for letter in read if letter.size and letter.box)
    if sized and report.size > _SIZE_RANGE**leniency:
        yield _Finding(Saying.WRITE_SMALLER.advice(_middle(sized[-1][1])), 2)
    elif sized and report.size < _SIZE_RANGE**-leniency:
        yield _Finding(Saying.WRITE_BIGGER.advice(_middle(sized[0][1])), 2)
    placed = [letter for letter in read if letter.off_line is not None and letter.row is not None]
    if placed and (report.off_line or 0) > _OFF_LINE * leniency:
        yield _Finding(_off_line(report, max(placed, key=lambda one: abs(one.off_line or 0)), rulings), 2)
    if sized and (report.size_spread or 0) > _SIZE_SPREAD * leniency:
        usual = sized[len(sized) // 2][0]
        oddness, box = max((sized[-1][0] / usual, sized[-1][1]), (usual / sized[0][0], sized[0][1]))
        if oddness > _ODD_SIZE:
            yield _Finding(Saying.UNEVEN_SIZE.advice(_middle(box)))


def _off_line(report: WritingReport, letter: LetterReport, rulings: Sequence[Ruling]) -> Advice:
    assert letter.box is not None and letter.row is not None
    base = rulings[report.rows[letter.row].ruling or 0].base
    saying = Saying.FLOATING if (letter.off_line or 0) > 0 else Saying.SLIPPED_DOWN
    return saying.advice(complex(_middle(letter.box).real, base))


def _spacing(report: WritingReport, leniency: float) -> Iterator[_Finding]:
    """Only between letters that were both read, since only then is it sure where one ends."""
    between_words: list[tuple[float, complex]] = []  # the gap, and where it is
    within_words: list[tuple[float, complex]] = []
    for before, after in pairwise(report.letters):
        if before.legible and after.legible and before.box and after.box and after.gap_before is not None:
            gap = after.gap_before, (_middle(before.box) + _middle(after.box)) / 2
            (within_words if before.word == after.word else between_words).append(gap)
    letter_gap = report.letter_gap or 0.0
    if (
        between_words
        and report.word_gap is not None
        and report.word_gap < letter_gap + _LEAST_WORD_GAP / leniency
    ):
        is_a_row_of_letters = report.letter_gap is None and not any(one.joined for one in report.letters)
        if not is_a_row_of_letters:
            yield _Finding(Saying.CROWDED_WORDS.advice(min(between_words, key=lambda gap: gap[0])[1]), 2)
    if len(within_words) > 1 and letter_gap > _WIDEST_LETTER_GAP * leniency:
        yield _Finding(Saying.SPREAD_LETTERS.advice(max(within_words, key=lambda gap: gap[0])[1]), 2)
