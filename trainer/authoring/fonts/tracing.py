"""A font's strokes in a scheme's units: upright, with the top line at 0 and the base line at 100."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely
from shapely.affinity import translate

from trainer.authoring.centerline.ink import Shape, pen_radius, pieces
from trainer.authoring.centerline.letters import Doubt
from trainer.authoring.centerline.marks import added_ink, mark_strokes
from trainer.authoring.centerline.scripts import line_between, plain_strokes
from trainer.authoring.fonts.face import Face, Placed
from trainer.authoring.fonts.measuring import lines_of
from trainer.authoring.fonts.runs import runs_of
from trainer.authoring.fonts.writer import ALPHABETS, FLOWING_SCRIPTS, writer_for
from trainer.authoring.schemes.scheme import BASE
from trainer.geometry import Points, resample, simplify, without_repeats
from trainer.geometry.pathdata import format_path
from trainer.language.bidi import reads_leftward

_TOLERANCE = 0.08
_CONTEXTS = {"": "{}", "initial": "{}\u200d", "medial": "\u200d{}\u200d", "final": "\u200d{}"}
_STRETCHER = "ـ"  # the line that joins Arabic letters
_STUB_EM = 0.25
_STEP_EM = 0.004


def path_through(lines: Iterable[Points]) -> str:
    return " ".join(format_path(without_repeats(simplify(line, _TOLERANCE).round(2))) for line in lines)


@dataclass(frozen=True)
class Traced:
    strokes: list[Points]
    later: list[Points] = field(default_factory=list)  # crosses, accents and dots
    doubts: dict[str, Doubt] = field(default_factory=dict)
    guessed: bool = False  # its whole script is a guess

    @property
    def path(self) -> str:
        return path_through([*self.strokes, *self.later])

    def doubt(self, character: str) -> Doubt | None:
        return Doubt.SCRIPT if self.guessed else self.doubts.get(character)


class Tracer:
    def __init__(self, face: Face, code: str, letters: str) -> None:
        self.face = face
        self.writer = writer_for(face)
        self.ruling = lines_of(face, code, letters)
        self.scale = BASE / (self.ruling.base - self.ruling.top)
        self.slant = round(self.writer.hand.slant, 2) + 0.0 if code in ALPHABETS else 0.0

    def level(self, y_em: float) -> float:
        return round((y_em - self.ruling.top) * self.scale, 2)

    def upright(self, lines: Iterable[Points]) -> list[Points]:
        """Leaning about the base line, where advances are measured."""
        sheared = (np.column_stack([line[:, 0] + self.slant * line[:, 1], line[:, 1]]) for line in lines)
        return [(line - (0, self.ruling.top)) * self.scale for line in sheared]

    def glyphs(self, text: str, form: str = "") -> list[Placed]:
        context = _CONTEXTS[form].format(text)
        return self.face.shape(context, leftward=reads_leftward(text))

    def advance(self, text: str, form: str = "") -> float:
        return round(max(0.0, sum(glyph.advance for glyph in self.glyphs(text, form))) * self.scale, 2)

    def ink(self, text: str, form: str = "") -> Shape:
        """In ems."""
        return shapely.unary_union(
            [self.face.placed_ink(one) for one in self.glyphs(text, form) if one.glyph]
        )

    def forms(self, text: str) -> list[str]:
        """The places in a word where the letter has a shape of its own; "" is for standing alone."""
        if runs_of(text)[0].script not in FLOWING_SCRIPTS:
            return [""]
        drawn = {
            form: [one.glyph for one in self.glyphs(text, form) if not self.face.ink(one.glyph).is_empty]
            for form in _CONTEXTS
        }
        onward = drawn["initial"] != drawn[""] or drawn["medial"] != drawn["final"]
        joined = onward or drawn["final"] != drawn[""]
        return ["", *["initial", "medial"] * onward, *["final"] * joined]

    def trace(self, text: str, form: str = "") -> Traced:
        if text.isalpha() and runs_of(text)[0].script in FLOWING_SCRIPTS:
            return self._flowing(text, form)
        word = self.writer.write(text, reads_leftward(text))
        lines = self.upright(word.strokes)
        return Traced(
            [line for number, line in enumerate(lines) if number not in word.later],
            [lines[number] for number in sorted(word.later)],
            word.doubts,
            bool(word.guessed_scripts),
        )

    def marks(self, marked: str, bare: str, form: str = "", on: Sequence[Points] = ()) -> list[Points] | None:
        """The strokes that make the one text into the other, placed on the bare one; None if none do.

        `on` are the bare text's own lines, from which a cedilla hangs.
        """
        with_marks, without = self.ink(marked, form), self.ink(bare, form)
        if with_marks.is_empty or without.is_empty:
            return None
        for shift in (0.0, *(without.bounds[side] - with_marks.bounds[side] for side in (2, 0))):
            if (added := added_ink(translate(with_marks, shift), without)) is not None:
                in_ems = [line / self.scale + (0, self.ruling.top) for line in on]
                leaning = [line - self.slant * line[:, 1:] * (1, 0) for line in in_ems]
                return self.upright(mark_strokes(added, leaning, pen_radius(without)))
        return None

    def _flowing(self, text: str, form: str) -> Traced:
        """One line from the letter's right edge to its left, where it joins there; and then its dots."""
        parts = sorted(pieces(self.ink(text, form)), key=lambda part: -part.length)
        body, others = parts[0], parts[1:]
        right = self.advance(text, form) / self.scale
        stretcher = self.ink(_STRETCHER)
        y, radius = self.ruling.base, pen_radius(body)
        if not stretcher.is_empty:
            y, radius = stretcher.centroid.y, (stretcher.bounds[3] - stretcher.bounds[1]) / 2
        # With a stub of the neighbour's line, the pen passes the edge as it does in a word.
        start = np.array([right + _STUB_EM, y]) if form in ("medial", "final") else None
        end = np.array([-_STUB_EM, y]) if form in ("initial", "medial") else None
        for tip, edge in ((start, right), (end, 0.0)):
            if tip is not None:
                root = shapely.get_coordinates(shapely.shortest_line(body, shapely.Point(edge, y)))[0]
                touches = body.dwithin(shapely.Point(edge, y), radius / 2)
                body = body.union(
                    shapely.LineString([tip, (edge, y), *[root] * (not touches)]).buffer(radius)
                )
        lines = line_between(body, start, end)
        if len(lines[0]) > 1:
            line = resample(lines[0], _STEP_EM)
            inside = np.flatnonzero(
                ((line[:, 0] <= right) | (start is None)) & ((line[:, 0] >= 0) | (end is None))
            )
            lines = [line[inside[0] : inside[-1] + 1] if len(inside) else line]
        later = [line for part in others for line in plain_strokes(part, leftward=True)]
        later.sort(key=lambda line: (len(line) == 1, -line[0, 0]))
        return Traced(self.upright(lines[:1]), self.upright([*lines[1:], *later]), guessed=True)
