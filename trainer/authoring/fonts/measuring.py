"""What a font's own letters tell about it: its ruled lines, slant, serifs and joins."""

import numpy as np
import shapely
from fontTools.unicodedata import script

from trainer.authoring.centerline.axis import medial_axis
from trainer.authoring.centerline.ink import Shape, pen_radius, pieces
from trainer.authoring.centerline.templates import WritingStyle
from trainer.authoring.fonts.face import Face
from trainer.library import Ruling

# For each script, letters that reach its top, middle and bottom lines, and letters that stand on the base.
_GAUGES = {
    "Latn": ("hlH", "xzuvn", "xzn", "pqy"),
    "Cyrl": ("НП", "хнп", "хнп", "ру"),
    "Grek": ("ΗΠ", "κπι", "κπι", "ρμ"),
    "Hebr": ("ל", "הח", "הח", "ןק"),
    "Arab": ("ا", "ده", "دا", "رو"),
}
_USUAL = Ruling(-0.7, -0.45, 0.0, 0.22)
_STEEPEST_SLANT = 0.7


def ruling_of(face: Face, code: str = "Latn") -> Ruling | None:
    """The lines that the pen touches in this script, in ems; None if it is not written on four lines."""
    if code not in _GAUGES:
        return None
    inks = [
        [ink for letter in letters if not (ink := face.text_ink(letter)).is_empty]
        for letters in _GAUGES[code]
    ]
    if not all(inks):
        return None
    radius = float(np.median([pen_radius(ink) for ink in inks[1]]))
    top, middle, base, bottom = (
        float(np.median([ink.bounds[edge] for ink in group])) + inset
        for group, edge, inset in zip(inks, (1, 1, 3, 3), (radius, radius, -radius, -radius), strict=True)
    )
    if not middle < base:
        return None
    if top > middle - radius:  # a font of capitals only
        top, middle = min(top, middle), (middle + base) / 2
    return Ruling(top, middle, base, max(bottom, base + (base - top) / 5))


def capital_height(face: Face) -> float:
    """From the top line to the base line, in ems."""
    ruling = ruling_of(face) or _USUAL
    return max(0.1, ruling.base - ruling.top)


def hand_of(face: Face) -> WritingStyle:
    ruling = ruling_of(face) or _USUAL
    serifs = _has_serifs(face)  # in a heavy face they touch, but that is no join
    joined = not serifs and (_joins(face, "minimum") or _joins(face, "шиншилла"))
    return WritingStyle(ruling.middle, ruling.base, _slant(face), serifs, joined)


def _joins(face: Face, word: str) -> bool:
    if not face.has(word) or (ink := face.text_ink(word)).is_empty:
        return False
    parts = pieces(ink.buffer(max(pen_radius(ink), face.dot_spacing) / 2))
    widest = max(part.bounds[2] - part.bounds[0] for part in parts)
    return bool(widest > 0.6 * (ink.bounds[2] - ink.bounds[0]))


def _has_serifs(face: Face) -> bool:
    ink = face.text_ink("H")
    if ink.is_empty:
        return False
    _, top, _, foot = ink.bounds
    return sum(min(y - top, foot - y) < (foot - top) / 7 for y in _tips(ink)) >= 7


def _tips(ink: Shape) -> list[float]:
    """The height of each free end of a line."""
    graph = medial_axis(ink)
    return [float(graph.position(node)[1]) for node in graph.leaving if graph.degree(node) == 1]


def has_guide_lines(face: Face) -> bool:
    """Whether ruled lines are drawn into the letters: even o and v have a level edge of their full width."""
    glyphs = face.shape("ov", ligatures=False)
    for placed in glyphs:
        rings = (
            shapely.get_rings(pieces(face.printed(placed.glyph).simplify(0.001)) or None)
            if placed.glyph
            else []
        )
        steps = np.vstack(
            [(0, 0), *(np.abs(np.diff(shapely.get_coordinates(ring), axis=0)) for ring in rings)]
        )
        if steps[steps[:, 1] < 0.005, 0].max() < max(0.93 * placed.advance, 0.1):
            return False
    return bool(glyphs)


def _slant(face: Face) -> float:
    """The commonest lean of the edges of letters with stems. The angle that fonts declare is often wrong."""
    rings = shapely.get_rings(pieces(face.text_ink("hnpmHN")) or None)
    if not len(rings):
        return 0.0
    steps = np.vstack([np.diff(shapely.get_coordinates(ring), axis=0) for ring in rings])
    steps = steps[np.abs(steps[:, 0]) < _STEEPEST_SLANT * np.abs(steps[:, 1])]
    if not len(steps):
        return 0.0
    slants = -steps[:, 0] / steps[:, 1]
    order = np.argsort(slants)
    heights = np.cumsum(np.abs(steps[order, 1]))
    return float(slants[order][np.searchsorted(heights, heights[-1] / 2)])


def headline_of(face: Face, code: str) -> float:
    """The height of the line that the letters of Devanagari and its kin hang from."""
    letters = [letter for letter in face.characters() if script(letter) == code and letter.isalpha()]
    ink = face.text_ink("".join(letters[20:32]))
    if ink.is_empty:
        return _USUAL.top
    left, top, right, foot = ink.bounds
    heights = np.linspace(top, foot, 120)
    inked = shapely.length(
        shapely.intersection(ink, shapely.linestrings([[(left, y), (right, y)] for y in heights]))
    )
    return float(heights[inked > 0.9 * inked.max()].mean())
