"""The mark for a whole letter or word: what was found in each letter, as stars and one piece of advice."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import fmean

import numpy as np
from numpy.typing import ArrayLike

from trainer.geometry import Points
from trainer.geometry.lines import Line, evenly, extent, middle_of, sides_of, to_line, to_points
from trainer.library import OtherWay, Ruling
from trainer.scoring.advice.sayings import Advice, Saying
from trainer.scoring.drawing import Drawing, ink_line
from trainer.scoring.grade import percent_for
from trainer.scoring.letters.letter import LetterMark, Rules, mark_letter
from trainer.scoring.letters.questions import Finding, Question
from trainer.scoring.letters.splitting import Share
from trainer.scoring.letters.taught import least_neat
from trainer.scoring.letters.text import Grain, Row, nearest_ruling, rows_of
from trainer.scoring.letters.wanted import Wanted

NEAT = 0.68  # the least neatness that earns the third star
_MOST_OF_A_WORD = 0.65  # with this share of its letters legible, a word keeps one star
_MOST_STROKES = 120  # more than any short word has, even drawn in bits
_POINTS_COMPARED = 200  # on each stroke
_OTHER_WAYS_BASE = 100.0  # the base line of an `OtherWay`
# Of the size of the writing.
_TAP = 0.06
_COPY_WITHIN = 0.05
_STRAY_BESIDE, _STRAY_BELOW = 0.5, 0.2


@dataclass(frozen=True)
class WritingMark:
    legible: bool
    complete: bool  # nothing more is expected: every letter reads, with all its strokes and dots
    stars: int
    percent: float
    findings: tuple[Finding, ...]  # the most important first
    advice: Advice
    model: list[Points]  # to show under the ink

    def stars_left_by(self, question: Question) -> int | None:
        """Three if nothing was found. Of ink that cannot be read, only the first question is asked."""
        found = [finding.most_stars for finding in self.findings if finding.question is question]
        return min(found, default=3 if self.legible else None)


class Marker:
    """Marks ink written from memory against one model. Making it reads the model, once."""

    def __init__(
        self,
        model: Sequence[ArrayLike],
        text: str,
        rulings: Sequence[Ruling] = (),
        others: Sequence[OtherWay] = (),
        grain: Grain = Grain.LETTERS,
    ) -> None:
        """`others` are the formations that the school accepts as well as the model's."""
        lines = list(Drawing.read(model).lines)
        self._model, self._text, self._rulings, self._others, self._grain = (
            model,
            text,
            rulings,
            others,
            grain,
        )
        self._rows = rows_of(lines, text, rulings, grain)
        self._has_outlying_dots = len(_without_stray_taps(lines)) < len(lines)  # as a question mark has
        self._in_word = sum(len(row.letters) for row in self._rows) > 1

    def mark(self, ink: Sequence[ArrayLike], rules: Rules | None = None) -> WritingMark:
        marked = self._mark(ink, rules or Rules())
        if marked.stars == 3 or not self._in_word or self._grain is Grain.WHOLE:
            return marked
        # Where a word is cut into letters wrongly, it is also marked in larger parts.
        if self._is_a_copy(ink) or self._is_cut_wrongly:
            return max(marked, self._coarser.mark(ink, rules), key=lambda one: one.stars)
        return marked

    def _is_a_copy(self, ink: Sequence[ArrayLike]) -> bool:
        """Whether the ink keeps close to the model all the way, stroke for stroke."""
        model, drawn = ([ink_line(table) for table in tables] for tables in (self._model, ink))
        if len(model) != len(drawn) or not all(map(len, drawn)):
            return False
        ours, theirs = (
            np.concatenate([evenly(line, _POINTS_COMPARED) for line in lines]) for lines in (model, drawn)
        )
        gaps = theirs - ours
        return bool(np.abs(gaps - gaps.real.mean()).max() < _COPY_WITHIN * sides_of(ours)[1])

    @cached_property
    def _is_cut_wrongly(self) -> bool:
        return self._mark(self._model, Rules()).stars < 3

    @cached_property
    def _coarser(self) -> "Marker":
        return Marker(self._model, self._text, self._rulings, self._others, Grain(self._grain + 1))

    def _mark(self, ink: Sequence[ArrayLike], rules: Rules) -> WritingMark:
        lines = [line for line in map(ink_line, ink) if len(line)]
        if len(lines) > _MOST_STROKES:
            lines = [np.concatenate(lines)]  # it is a scribble, and is quicker to see as one
        if not self._has_outlying_dots:
            lines = _without_stray_taps(lines)
        rulings = [row.ruling for row in self._rows if row.ruling]
        letters = []
        for number, row in enumerate(self._rows):
            own = [line for line in lines if len(rulings) <= 1 or nearest_ruling(line, rulings) == number]
            letters += self._mark_row(row, own, rules)
        return _sum_up(letters)

    def _mark_row(self, row: Row, ink: Sequence[Line], rules: Rules) -> list[LetterMark]:
        shares = row.share_out(ink)
        marks = [
            self._mark_share(wanted, share, row, rules)
            for wanted, share in zip(row.letters, shares, strict=True)
        ]
        for place in row.joins:
            before, after = shares[place], shares[place + 1]
            if before.strokes and after.strokes and not before.joins_next:
                lift = max(before.strokes, key=extent)[-1]
                advice = Saying.UNJOINED.advice(lift)
                unjoined = Finding(Question.FORMATION, 1 if rules.taught_only else 2, advice)
                marks[place] = replace(marks[place], findings=(*marks[place].findings, unjoined))
        return marks

    def _mark_share(self, wanted: Wanted, share: Share, row: Row, rules: Rules) -> LetterMark:
        if not share.strokes:
            if self._in_word and wanted.character:
                advice = Saying.MISSING_LETTER.advice(asked=wanted.character)
            else:
                advice = Saying.NOTHING_WRITTEN.advice()
            return LetterMark(False, False, (Finding(Question.LETTER, 0, advice),), 0.0, wanted.model)
        mark = mark_letter(
            wanted, share.strokes, row.ruling, rules, in_word=self._in_word, joined=share.joined
        )
        if mark.findings or mark.neatness < NEAT:
            for other in self._other_ways(wanted, row.ruling):
                theirs = mark_letter(
                    other, share.strokes, row.ruling, rules, in_word=self._in_word, joined=share.joined
                )
                # Advice on forming a letter is always towards the taught way.
                if all(found.question is Question.SITTING for found in theirs.findings):
                    mark = max(mark, theirs, key=_merit)
        if not self._in_word:
            return mark
        # In a word, advice about a whole letter must say which letter.
        middle = middle_of(np.concatenate(share.strokes))
        findings = [
            replace(found, advice=replace(found.advice, at=found.advice.at or (middle.real, middle.imag)))
            for found in mark.findings
        ]
        return replace(mark, findings=tuple(findings))

    def _other_ways(self, wanted: Wanted, ruling: Ruling | None) -> Iterator[Wanted]:
        """Each on the row's lines, where the taught letter is."""
        taught = np.concatenate(wanted.model)
        for other in self._others:
            if other.text == wanted.character:
                lines = [to_line(line) for line in other.lines]
                ink = np.concatenate(lines)
                if ruling:
                    scale = (ruling.base - ruling.top) / _OTHER_WAYS_BASE
                    shift = complex((middle_of(taught) - scale * middle_of(ink)).real, ruling.top)
                else:
                    scale = extent(taught) / max(extent(ink), 1.0)
                    shift = middle_of(taught) - scale * middle_of(ink)
                yield Wanted(wanted.character, [line * scale + shift for line in lines])


def _merit(mark: LetterMark) -> tuple[int, float]:
    return min((found.most_stars for found in mark.findings), default=3), mark.neatness


def _without_stray_taps(lines: list[Line]) -> list[Line]:
    """A touch beside or under the writing is an accident. One above it may be a dot."""
    size = max((extent(line) for line in lines), default=0.0)
    larger = [line for line in lines if extent(line) > _TAP * size]
    if not larger:
        return lines
    writing = np.concatenate(larger)
    middle, (width, height) = middle_of(writing), sides_of(writing)

    def is_stray(line: Line) -> bool:
        off = line[0] - middle
        return bool(
            abs(off.real) > width / 2 + _STRAY_BESIDE * size or off.imag > height / 2 + _STRAY_BELOW * size
        )

    return [line for line in lines if not is_stray(line)]


def _sum_up(letters: Sequence[LetterMark]) -> WritingMark:
    findings = [finding for letter in letters for finding in letter.findings]
    legible, neatness = (
        all(letter.legible for letter in letters),
        fmean(letter.neatness for letter in letters),
    )
    if not findings and neatness < NEAT:
        worst = min(letters, key=lambda letter: letter.neatness)
        advice = least_neat(worst.taught) if worst.taught else None
        findings.append(Finding(Question.FORMATION, 2, advice or Saying.NEARLY_NEAT.advice()))
    # Among findings that cost the same, a letter that is off its line is plainer to see than its strokes.
    turn = (Question.LETTER, Question.SITTING, Question.FORMATION)
    findings.sort(key=lambda found: (found.most_stars, turn.index(found.question)))
    stars = findings[0].most_stars if findings else 3
    if fmean(letter.legible for letter in letters) >= _MOST_OF_A_WORD:
        stars = max(stars, 1)
    return WritingMark(
        legible=legible,
        complete=all(letter.complete for letter in letters),
        stars=stars,
        percent=percent_for(stars, (neatness - NEAT) / (1 - NEAT) if stars == 3 else neatness),
        findings=tuple(findings),
        advice=findings[0].advice if findings else Saying.WELL_WRITTEN.advice(),
        model=[to_points(line) for letter in letters for line in letter.model],
    )
