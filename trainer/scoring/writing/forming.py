"""How a letter was formed and how it sits, by the same rules as a letter that is written alone."""

import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from trainer.geometry.lines import Line, sides_of, to_line
from trainer.library import Lesson, Ruling
from trainer.scoring.letters import Finding, Question, Rules
from trainer.scoring.letters.fit import fit
from trainer.scoring.letters.forms import BASE, MIDDLE, known_forms, strokes_of
from trainer.scoring.letters.letter import mark_letter
from trainer.scoring.letters.shape import Shape, dot_over
from trainer.scoring.letters.sitting import sitting
from trainer.scoring.letters.wanted import DOTTED, Wanted

FORMS_RULING = Ruling(0.0, MIDDLE, BASE, 2 * BASE - MIDDLE)
FORMS_X_HEIGHT = BASE - MIDDLE
_SEEN_THROUGH_JOINS = ("wrong-way-round", "missing-crossbar")  # a join can pass for any other fault
_OF_SEVERAL_HEIGHTS = "fzGJYZ"  # with a tail in some hands


@dataclass(frozen=True)
class Formed:
    is_a_copy: bool  # of the model, or of another form that is known
    formation: Sequence[Finding] | None
    sitting: Sequence[Finding]
    unread: Sequence[Finding]  # why it is no copy
    top: float  # of the model, on the ruling
    foot: float


class Forming:
    """Holds each model once it has been put on a ruling."""

    def __init__(self, models: Mapping[str, Lesson], rules: Rules) -> None:
        self._models = {
            unicodedata.normalize("NFC", one): model for one, model in models.items() if model.strokes
        }
        self._rules = rules
        self._wanted: dict[tuple[str, int, Ruling], Wanted] = {}

    def model(self, character: str, ruling: Ruling = FORMS_RULING) -> list[Line] | None:
        """The school's, if there is one."""
        lesson = self._models.get(character)
        if lesson is None:
            return None
        lines = [to_line(line) for line in lesson.lines]
        if lesson.rulings:
            return on_ruling(lines, lesson.rulings[0], ruling)
        points = np.concatenate(lines)
        foot, size = float(points.imag.max()), max(*sides_of(points), 1.0)
        return on_ruling(lines, Ruling(foot - size, foot - size / 2, foot, foot + size / 2), ruling)

    def look_at(
        self, character: str, strokes: Sequence[Line], ruling: Ruling, joined: bool, slant: float
    ) -> Formed | None:
        """`strokes` are the letter without its dot or accent, unless it is of another script."""
        model = self.model(character, ruling)
        wanted = self._wanted_as(character, model, sides_of(np.concatenate(strokes))[1], ruling)
        if wanted is None:
            return None
        # An i that leans far can pass for a lead-in drawn backwards, so it is set upright.
        slant = slant if character in DOTTED else 0.0
        level = float(strokes[0].imag.mean())
        strokes = [stroke + slant * (stroke.imag - level) for stroke in strokes]
        heights = np.concatenate(wanted.taught.shape.body).imag
        if character in DOTTED:  # whether it has its own dot is asked elsewhere
            strokes = [*strokes, dot_over(np.concatenate(strokes))]
            heights = max(wanted.model, key=lambda line: sides_of(line)[1]).imag
        span = float(heights.min()), float(heights.max())
        rules = self._rules if model else replace(self._rules, taught_only=False)
        mark = mark_letter(wanted, strokes, ruling, rules, in_word=True, joined=joined)
        findings = list(mark.findings)
        if not mark.legible:
            fitted = fit(wanted.taught, Shape.of(strokes))
            findings += sitting(fitted, fitted, ruling, rules.leniency)
        unread, formation, seated = (
            [_leaning(found, slant, level) for found in findings if found.question is question]
            for question in Question
        )
        if not mark.legible:
            return Formed(False, None, seated, unread, *span)
        if model is None or joined:  # then only what no school teaches is a fault
            formation = [found for found in formation if found.most_stars <= 1]
        hidden = joined and any(found.advice.code not in _SEEN_THROUGH_JOINS for found in formation)
        return Formed(True, None if hidden else formation, seated, (), *span)

    def _wanted_as(
        self, character: str, model: list[Line] | None, height: float, ruling: Ruling
    ) -> Wanted | None:
        choice = 0
        if model is None:
            sketches = known_forms().sketches.get(character, [])
            sketches = sketches if character in _OF_SEVERAL_HEIGHTS else sketches[:1]
            if not sketches:
                return None
            forms = [on_ruling(strokes_of(sketch), FORMS_RULING, ruling) for sketch in sketches]
            choice = int(np.argmin([abs(sides_of(np.concatenate(form))[1] - height) for form in forms]))
            model = forms[choice]
        if (character, choice, ruling) not in self._wanted:
            self._wanted[character, choice, ruling] = Wanted(character, model)
        return self._wanted[character, choice, ruling]


def _leaning(found: Finding, slant: float, level: float) -> Finding:
    """With its places moved back from the upright letter to the ink."""

    def moved(place: tuple[float, float]) -> tuple[float, float]:
        return place[0] - slant * (place[1] - level), place[1]

    advice = found.advice
    return replace(
        found, advice=replace(advice, at=advice.at and moved(advice.at), way=tuple(map(moved, advice.way)))
    )


def on_ruling(lines: Sequence[Line], old: Ruling, new: Ruling) -> list[Line]:
    """Each ruled line goes to its like, and what is outside them keeps its proportions."""
    scale = (new.base - new.middle) / max(old.base - old.middle, 1e-6)
    moved = []
    for line in lines:
        outside = line.imag - line.imag.clip(old.top, old.bottom)
        moved.append(
            scale * line.real + 1j * (np.interp(line.imag, old.heights, new.heights) + scale * outside)
        )
    return moved
