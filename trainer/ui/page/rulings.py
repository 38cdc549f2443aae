"""The ruled lines, painted on a surface."""

from collections.abc import Iterable

import numpy as np
from pygame import Surface

from trainer.library import Ruling
from trainer.ui.kit import raster
from trainer.ui.kit.theme import Theme
from trainer.ui.page.frame import Frame

_RULE_INSET_MM = 6.0
_DASH_MM = 2.0
_RULE_MM = 0.3
_BASELINE_WEIGHT = 2.2  # times the other rules
_THINNEST_PX = 1.2  # a thinner line fades away


def paint_rulings(surface: Surface, frame: Frame, rulings: Iterable[Ruling], theme: Theme) -> None:
    left = frame.to_mm((0, 0))[0] + _RULE_INSET_MM
    right = frame.to_mm(surface.size)[0] - _RULE_INSET_MM
    hairline = max(_THINNEST_PX, _RULE_MM * frame.scale)
    for ruling in rulings:
        top, base, bottom = (
            frame.place([[left, y], [right, y]]) for y in (ruling.top, ruling.base, ruling.bottom)
        )
        dashes = [
            [[x, ruling.middle], [x + _DASH_MM, ruling.middle]] for x in np.arange(left, right, 2 * _DASH_MM)
        ]
        raster.strokes(surface, [top, bottom, *frame.place(dashes)], hairline, theme.rule)
        raster.stroke(surface, base, _BASELINE_WEIGHT * hairline, theme.rule)
