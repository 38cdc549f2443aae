"""Lines that grow. Only the new part is painted, so a frame costs the same however much is on the page."""

from collections.abc import Hashable, Sequence

import numpy as np
from pygame import FRect, Rect

from trainer.geometry import Array, Points, length, point_at, section
from trainer.ui.kit.plate import Plate
from trainer.ui.kit.widgets import Ui
from trainer.ui.page import art
from trainer.ui.page.frame import WHOLE_PAGE, Frame, Region

SETTLE_TOGETHER = 5  # points of wet ink; fewer stay with its tip, so that most frames paint only once
_PACE_MM_S = 75.0
_LIFT_S = 0.3
_LINGER_S = 0.5  # the finished lines stay in view
_INK_MM, _BROAD_INK_MM = 1.9, 5.0
_LONGEST_S = 7.0  # a long demonstration is sped up to fit


class Layer:
    """A surface over a part of the screen, kept from frame to frame. It notes what is painted on it."""

    def __init__(self) -> None:
        self.surface = Plate((1, 1))
        self.frame = Frame(1.0, (0.0, 0.0))
        self.version = 0  # counts fresh starts
        self._place = Rect()
        self._key: Hashable = None

    def fits(self, ui: Ui, rect: FRect, key: Hashable = None) -> bool:
        """False if the layer's size, the theme or `key` has changed."""
        self._place = ui.px(rect)
        return self._key == (self._place.size, ui.theme, key)

    def prepare(
        self, ui: Ui, rect: FRect, key: Hashable = None, region: Region = WHOLE_PAGE, opaque: bool = False
    ) -> bool:
        """Starts afresh, and says so, unless the layer still fits. An opaque one starts as what it covers."""
        if self.fits(ui, rect, key):
            return False
        size = self._place.size
        self._key = (size, ui.theme, key)
        self.version += 1
        if self.surface.size != size:
            self.surface = Plate(size, opaque)
            ui.layers.add(self)
        if opaque:
            ui.scene.paint(self.surface, self._place, self._place.topleft)
        else:
            self.surface.clear()
        self.frame = Frame.fitting(FRect(self.surface.get_rect()), region)
        return True

    def release(self) -> None:
        self.surface, self._key = Plate((1, 1)), None

    def show(self, ui: Ui) -> None:
        ui.scene.blit(self.surface, *self._place.topleft)


class Demonstration:
    """Strokes being drawn one after another, from the time of the first frame."""

    def __init__(self, lines: Sequence[Points], broad: bool = False, pace_mm_s: float = _PACE_MM_S) -> None:
        self._pace_mm_s = pace_mm_s
        self._lines = lines
        self._broad = broad
        self._lengths = np.array([length(line) for line in lines])
        durations = self._lengths / pace_mm_s + _LIFT_S
        self._hurry = max(1.0, float(durations.sum()) / _LONGEST_S)
        self._begins: Array = np.concatenate(([0.0], durations.cumsum())) + _LIFT_S
        self._layer = Layer()
        self._started_at: float | None = None
        self._painted = (0, 0.0)  # up to this stroke, and this far along it in mm

    def finished(self, now: float) -> bool:
        if self._started_at is None:
            return False
        return bool((now - self._started_at) * self._hurry > self._begins[-1] + _LINGER_S)

    def draw(self, ui: Ui, page: FRect, region: Region = WHOLE_PAGE) -> tuple[float, float]:
        """Draws what has been written so far, and returns where the pen is, in layout units."""
        ui.animate()
        if self._started_at is None:
            self._started_at = ui.now
        t = (ui.now - self._started_at) * self._hurry
        index = int(np.clip(np.searchsorted(self._begins, t) - 1, 0, len(self._lines) - 1))
        along = float(np.clip((t - self._begins[index]) * self._pace_mm_s, 0, self._lengths[index]))
        if self._layer.prepare(ui, page, region, region):
            self._painted = (0, 0.0)
        first, from_mm = self._painted
        fresh = [
            section(self._lines[i], from_mm if i == first else 0.0, along if i == index else self._lengths[i])
            for i in range(first, index + 1)
        ]
        width_mm = _BROAD_INK_MM if self._broad else _INK_MM
        art.paint_lines(self._layer.surface, self._layer.frame, fresh, width_mm, ui.theme.accent, self._broad)
        self._painted = (index, along)
        self._layer.show(ui)

        pen = point_at(self._lines[index], along)
        if index + 1 < len(self._lines):  # through the air to the next start
            lifted = np.clip(1 - (self._begins[index + 1] - t) / _LIFT_S, 0, 1)
            eased = lifted * lifted * (3 - 2 * lifted)  # smoothstep
            pen = pen + (self._lines[index + 1][0] - pen) * eased
        return Frame.fitting(page, region).spot(pen)
