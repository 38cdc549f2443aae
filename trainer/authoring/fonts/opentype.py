"""TrueType and OpenType fonts, shaped and drawn by HarfBuzz."""

import sys

import numpy as np
import uharfbuzz as hb

from trainer.authoring.fonts.choice import FontAxis, FontChoice
from trainer.authoring.fonts.face import LONGEST_NAME, TOLERANCE_EM, Face, Placed
from trainer.errors import UserError
from trainer.geometry import Points
from trainer.geometry.pathdata import PolylinePen
from trainer.language import _

_FAMILY, _FULL_NAME = 1, 4  # entries of the name table
_MOST_LANGUAGES = 8  # in which to look for a name


class _EngravingPen(PolylinePen):
    """Leaves out the straight edge that the format adds to close each line."""

    _ends_straight = False

    def _lineTo(self, point: tuple[float, float]) -> None:
        super()._lineTo(point)
        self._ends_straight = True

    def _curveToOne(self, *points: tuple[float, float]) -> None:
        super()._curveToOne(*points)
        self._ends_straight = False

    def _closePath(self) -> None:
        line = self._lines[-1]
        if self._ends_straight and len(line) > 2 and line[-1] == line[0]:
            line.pop()


def face_name(face: hb.Face) -> str:
    languages = [None, *(entry.language for entry in face.list_names()[:_MOST_LANGUAGES])]
    names = (face.get_name(entry, language) for language in languages for entry in (_FULL_NAME, _FAMILY))
    name = next(filter(None, names), "")
    return "".join(filter(str.isprintable, name)).strip()[:LONGEST_NAME]


def has_outlines(face: hb.Face) -> bool:
    return bool(face.glyph_count) and _has_table(face, "glyf", "CFF ", "CFF2")


def has_pictures(face: hb.Face) -> bool:
    return _has_table(face, "CBDT", "EBDT", "sbix", "bdat")


def _has_table(face: hb.Face, *tags: str) -> bool:
    return any(len(face.reference_table(tag)) for tag in tags)


def axes_of(face: hb.Face) -> list[FontAxis]:
    return [
        FontAxis(
            axis.tag,
            face.get_name(axis.name_id) or axis.tag,
            axis.min_value,
            axis.default_value,
            axis.max_value,
        )
        for axis in face.axis_infos
    ]


class OpenTypeFace(Face):
    def __init__(self, face: hb.Face, choice: FontChoice) -> None:
        super().__init__(face_name(face) or choice.path.stem, choice.single_line)
        self.axes = axes_of(face)
        self._em = face.upem
        self._font = hb.Font(face)
        for tag, value in choice.axes:
            self._check_setting(tag, value)
        self._font.set_variations(dict(choice.axes))

    def _check_setting(self, tag: str, value: float) -> None:
        known = {axis.tag: axis for axis in self.axes}
        if not known:
            raise UserError(
                _('{font} has no setting "{tag}"; it is not a variable font.', font=self.name, tag=tag)
            )
        if tag not in known:
            raise UserError(
                _(
                    '{font} has no setting "{tag}"; choose from {tags}.',
                    font=self.name,
                    tag=tag,
                    tags=", ".join(known),
                )
            )
        axis = known[tag]
        if not axis.low <= value <= axis.high:
            raise UserError(
                _(
                    "{font} has no {tag} of {value:g}; choose {least:g} to {most:g}.",
                    font=self.name,
                    tag=tag,
                    value=value,
                    least=axis.low,
                    most=axis.high,
                )
            )

    def characters(self) -> list[str]:
        return [chr(code) for code in self._font.face.unicodes if code <= sys.maxunicode]

    def shape(self, text: str, *, leftward: bool = False, ligatures: bool = True) -> list[Placed]:
        if not text:
            return []
        buffer = hb.Buffer()
        buffer.add_codepoints([ord(character) for character in text])
        buffer.guess_segment_properties()
        buffer.direction = "rtl" if leftward else "ltr"
        buffer.language = "und"  # or the result would depend on the computer's language
        hb.shape(self._font, buffer, {"liga": ligatures, "clig": ligatures})
        glyphs = []
        x = 0
        for info, at in zip(buffer.glyph_infos, buffer.glyph_positions or (), strict=False):
            offset = (x + at.x_offset) / self._em, -at.y_offset / self._em
            glyphs.append(Placed(info.codepoint, info.cluster, *offset, at.x_advance / self._em))
            x += at.x_advance
        return glyphs

    def _contours(self, glyph: int) -> list[Points]:
        pen = (_EngravingPen if self.single_line else PolylinePen)(TOLERANCE_EM * self._em)
        self._font.draw_glyph_with_pen(glyph, pen)
        return [line * np.array([1, -1]) / self._em for line in pen.polylines]
