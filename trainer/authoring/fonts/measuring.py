"""What a font's own letters tell about it: its ruled lines, slant, serifs and joins."""

import numpy as np
import shapely
from fontTools.unicodedata import script

from trainer.authoring.centerline.axis import medial_axis
from trainer.authoring.centerline.ink import Shape, pen_radius, pieces
from trainer.authoring.centerline.templates import WritingStyle
from trainer.authoring.fonts.face import Face
from trainer.errors import UserError
from trainer.geometry import Points
from trainer.language import _
from trainer.library import Ruling

# For each script, letters that reach its top, middle, base and bottom lines.
_GAUGES = {
    "Latn": ("hlH", "xzuvn", "xzn", "pqy"),
    "Cyrl": ("НП", "хнп", "хнп", "ру"),
    "Grek": ("ΗΠ", "κπι", "κπι", "ρμ"),
    "Hebr": ("ל", "הח", "הח", "ןק"),
    "Arab": ("ا", "ده", "دا", "رو"),
}
_JOINED_WORDS = {"Latn": "minimum", "Cyrl": "шиншилла"}
_USUAL = Ruling(-0.7, -0.45, 0.0, 0.22)
_STEEPEST_SLANT = 0.7
_SHORTEST_DESCENDER = 1 / 5  # of the height of a capital
_LOWEST_CAPITAL_EM = 0.1
_LEAST_JOINED_SHARE = 0.6  # of a word's width, in one piece of ink
_LEAST_CURSIVE_TE = 1.2  # the ratio of their outlines
_LEAST_CURSIVE_DE = 0.5  # below the base line, in heights of a small letter
_SERIF_ZONE = 1 / 7  # of the height of H, at its head and at its foot
_FEWEST_SERIF_TIPS = 7  # H has eight, and one may be lost in a heavy face
_TOLERANCE_EM = 0.001
_LEVEL_EM = 0.005  # the most that a level edge rises
_GUIDE_LINE_SHARE = 0.93  # of a letter's width
_SHORTEST_GUIDE_LINE_EM = 0.1
_CONSONANTS = slice(20, 32)  # of an Indic script's letters, which begin with the vowels
_HEADLINE_LEVELS = 120  # heights at which the ink is measured
_HEADLINE_SHARE = 0.9  # of the most ink at any height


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
    tall, small, standing, hanging = inks
    radius = float(np.median([pen_radius(ink) for ink in small]))
    # The pen's centre stays a radius inside the edge of the ink.
    top = float(np.median([ink.bounds[1] for ink in tall])) + radius
    middle = float(np.median([ink.bounds[1] for ink in small])) + radius
    base = float(np.median([ink.bounds[3] for ink in standing])) - radius
    bottom = float(np.median([ink.bounds[3] for ink in hanging])) - radius
    if not middle < base:
        return None
    if top > middle - radius:  # a font of capitals only
        top = min(top, middle)
        middle = (middle + base) / 2
    return Ruling(top, middle, base, max(bottom, base + _SHORTEST_DESCENDER * (base - top)))


def lines_of(face: Face, code: str, letters: str) -> Ruling:
    """As `ruling_of`, or else lines along the usual top and foot of these letters."""
    if ruling := ruling_of(face, code):
        return ruling
    inks = [ink for letter in letters if not (ink := face.text_ink(letter)).is_empty]
    if not inks:
        return _USUAL
    radius = float(np.median([pen_radius(ink) for ink in inks]))
    top = float(np.median([ink.bounds[1] for ink in inks])) + radius
    base = max(float(np.median([ink.bounds[3] for ink in inks])) - radius, top + _LOWEST_CAPITAL_EM)
    bottom = max(ink.bounds[3] for ink in inks) - radius
    return Ruling(top, (top + base) / 2, base, max(bottom, base + _SHORTEST_DESCENDER * (base - top)))


def capital_height(face: Face) -> float:
    """From the top line to the base line, in ems."""
    ruling = ruling_of(face) or _USUAL
    return max(_LOWEST_CAPITAL_EM, ruling.base - ruling.top)


def hand_of(face: Face) -> WritingStyle:
    ruling = ruling_of(face) or ruling_of(face, "Cyrl") or ruling_of(face, "Grek") or _USUAL
    serifs = _has_serifs(face)  # in a heavy face they touch, but that is no join
    joined = not serifs and any(joins(face, code) for code in _JOINED_WORDS)
    return WritingStyle(ruling.middle, ruling.base, _slant(face), serifs, joined, _has_cursive_cyrillic(face))


def _has_cursive_cyrillic(face: Face) -> bool:
    """A cursive т is written like m and a cursive д like g, so one is far longer or deeper than п."""
    te, de, pe = inks = [face.text_ink(letter) for letter in "тдп"]
    if any(ink.is_empty for ink in inks):
        return False
    depth = (de.bounds[3] - pe.bounds[3]) / (pe.bounds[3] - pe.bounds[1])
    return bool(te.length > _LEAST_CURSIVE_TE * pe.length or depth > _LEAST_CURSIVE_DE)


def joins(face: Face, code: str) -> bool:
    """Whether the small letters of this script touch each other."""
    word = _JOINED_WORDS.get(code, "")
    if not face.has(word) or (ink := face.text_ink(word)).is_empty:
        return False
    parts = pieces(ink.buffer(max(pen_radius(ink), face.dot_spacing) / 2))
    widest = max(part.bounds[2] - part.bounds[0] for part in parts)
    return bool(widest > _LEAST_JOINED_SHARE * (ink.bounds[2] - ink.bounds[0]))


def _has_serifs(face: Face) -> bool:
    ink = face.text_ink(next(filter(face.has, "HНΗ"), ""))  # Latin, Cyrillic or Greek
    if ink.is_empty:
        return False
    _left, top, _right, foot = ink.bounds
    serifs = [y for y in _tips(ink) if min(y - top, foot - y) < _SERIF_ZONE * (foot - top)]
    return len(serifs) >= _FEWEST_SERIF_TIPS


def _tips(ink: Shape) -> list[float]:
    """The height of each free end of a line."""
    graph = medial_axis(ink)
    return [float(graph.position(node)[1]) for node in graph.leaving if graph.degree(node) == 1]


def check_unruled(face: Face) -> None:
    if _has_guide_lines(face):
        raise UserError(
            _(
                "{font} has ruled lines drawn into its letters; choose the version without them.",
                font=face.name,
            )
        )


def _has_guide_lines(face: Face) -> bool:
    """Whether ruled lines are drawn into the letters: even o and v have a level edge of their full width."""
    glyphs = face.shape("ov", ligatures=False)
    return bool(glyphs) and all(
        placed.glyph
        and _longest_level_edge(face.printed(placed.glyph))
        >= max(_GUIDE_LINE_SHARE * placed.advance, _SHORTEST_GUIDE_LINE_EM)
        for placed in glyphs
    )


def _longest_level_edge(ink: Shape) -> float:
    steps = np.abs(_edge_steps(ink.simplify(_TOLERANCE_EM)))
    return float(steps[steps[:, 1] < _LEVEL_EM, 0].max(initial=0.0))


def _edge_steps(ink: Shape) -> Points:
    """The run and fall of each straight piece of the outline."""
    rings = [ring for piece in pieces(ink) for ring in shapely.get_rings(piece)]
    return np.vstack([np.empty((0, 2)), *(np.diff(shapely.get_coordinates(ring), axis=0) for ring in rings)])


def _slant(face: Face) -> float:
    """The commonest lean of the edges of letters with stems. The angle that fonts declare is often wrong."""
    steps = _edge_steps(face.text_ink("hnpmHN" if face.has("hn") else "пршНПηπΗΠ"))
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
    ink = face.text_ink("".join(letters[_CONSONANTS]))
    if ink.is_empty:
        return _USUAL.top
    left, top, right, foot = ink.bounds
    heights = np.linspace(top, foot, _HEADLINE_LEVELS)
    inked = shapely.length(
        shapely.intersection(ink, shapely.linestrings([[(left, y), (right, y)] for y in heights]))
    )
    return float(heights[inked > _HEADLINE_SHARE * inked.max()].mean())
