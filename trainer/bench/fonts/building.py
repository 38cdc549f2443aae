"""Fonts made by stroking known lines, so that what is recovered from them can be checked."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
import shapely
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen

from trainer.authoring.centerline.ink import pieces
from trainer.authoring.school import school_lesson
from trainer.geometry import Points, bounds

UNITS = 2000
CAPITAL_EM = 0.7
_SIDE_BEARING_EM = 0.12
_OUTLINE_WITHIN_EM = 0.3 / UNITS  # less than rounding to whole units moves it


def school_lines(character: str, slant: float = 0.0) -> list[Points]:
    """A letter of the school alphabet, in ems with y down. It was drawn apart from the stroke templates."""
    lesson = school_lesson(character, height_mm=50)
    (ruling,) = lesson.rulings
    lines = [(line - (0, ruling.base)) * CAPITAL_EM / (ruling.base - ruling.top) for line in lesson.lines]
    lines = [np.column_stack([line[:, 0] - slant * line[:, 1], line[:, 1]]) for line in lines]
    return [line - (bounds(lines)[0][0] - _SIDE_BEARING_EM, 0) for line in lines]


def stroked_font(
    path: Path,
    letters: Mapping[str, Sequence[Points]],
    pen_em: float,
    *,
    name: str = "Stroked",
    advance_em: float | None = None,
) -> Path:
    """Writes a TrueType font drawn with a round pen. Its strokes overlap, as in many real fonts."""
    glyphs = {".notdef": TTGlyphPen(None).glyph()}
    metrics = {".notdef": (UNITS // 2, 0)}
    for character, lines in letters.items():
        pen = TTGlyphPen(None)
        for line in lines:
            drawn = shapely.LineString(line) if len(line) > 1 else shapely.Point(line[0])
            for piece in pieces(drawn.buffer(pen_em / 2).simplify(_OUTLINE_WITHIN_EM)):
                for ring in shapely.get_rings(shapely.orient_polygons(piece)):
                    first, *rest = (shapely.get_coordinates(ring)[:-1] * (UNITS, -UNITS)).round().tolist()
                    pen.moveTo(first)
                    for point in rest:
                        pen.lineTo(point)
                    pen.closePath()
        glyph = glyphs[f"u{ord(character):05X}"] = pen.glyph()
        advance = advance_em or bounds(lines)[1][0] + _SIDE_BEARING_EM
        metrics[f"u{ord(character):05X}"] = round(advance * UNITS), min(x for x, _ in glyph.coordinates)
    builder = FontBuilder(UNITS, isTTF=True)
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap({ord(character): f"u{ord(character):05X}" for character in letters})
    builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics(metrics)
    builder.setupHorizontalHeader(ascent=UNITS, descent=-UNITS // 2)
    builder.setupNameTable({"familyName": name, "styleName": "Regular", "fullName": name})
    builder.setupOS2()
    builder.setupPost()
    builder.save(path)
    return path
