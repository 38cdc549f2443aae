"""The ruled lines, painted on a surface."""

from collections.abc import Iterable

from pygame import Color, Surface

from trainer.geometry import PAGE_MM
from trainer.library import Lesson, Ruling
from trainer.library.rulings import Weight, pattern_of
from trainer.ui.kit import raster
from trainer.ui.kit.theme import Theme
from trainer.ui.page.frame import Frame

_INSET = 6 / PAGE_MM[0]  # of the width in view
_RULE_MM = 0.3
_WIDTHS = {Weight.FINE: 0.75, Weight.PLAIN: 1.2, Weight.HEAVY: 2.2}  # times that
_THINNEST_PX = 1.2  # a thinner line fades away
_MOST_ZOOM = 1.3  # lines thicken no further in a close view, or they would look like strokes
_BAND_TINT = 0.22  # of the way from the paper's colour to the lines'


def paint_rulings(
    surface: Surface, frame: Frame, rulings: Iterable[Ruling], theme: Theme, writing: Lesson | None = None
) -> None:
    """Squares and uprights are set by the characters of `writing`, or else by the middle of the page."""
    left, right = frame.to_mm((0, 0))[0], frame.to_mm(surface.size)[0]
    inset_mm = _INSET * (right - left)
    pattern = pattern_of(tuple(rulings), left + inset_mm, right - inset_mm, writing)
    tint = Color(theme.paper).lerp(theme.rule, _BAND_TINT)
    for band in pattern.bands:
        raster.fill(surface, frame.place(band).clip(-1, max(surface.size) + 1), tint)
    scale = min(frame.scale, _MOST_ZOOM * max(surface.size) / PAGE_MM[0])
    hairline = max(_THINNEST_PX, _RULE_MM * scale)
    for weight, lines in pattern.lines.items():
        raster.strokes(surface, [frame.place(line) for line in lines], _WIDTHS[weight] * hairline, theme.rule)
