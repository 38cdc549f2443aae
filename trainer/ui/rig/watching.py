"""What the rig's screens share: the loop's report on the rig, and a live picture of the pad."""

from __future__ import annotations

from collections import deque
from typing import TYPE_CHECKING

from pygame import FRect

from trainer.geometry import PAGE_MM
from trainer.rig.status import RigDetails
from trainer.ui.kit.layout import fit, inset
from trainer.ui.kit.widgets import Ui
from trainer.ui.page.frame import Frame
from trainer.ui.screen import Screen

if TYPE_CHECKING:
    from trainer.rig.service import Report
    from trainer.ui.app import App

_TRAIL_POINTS = 400
_TRAIL_STEP_MM = 0.7
_MAGNET_RADIUS_MM = 9


class WatchingScreen(Screen):
    """The loop reports the rig's details only while such a screen is on top."""

    def __init__(self, app: App) -> None:
        super().__init__(app)
        self.details: RigDetails | None = app.haptics.rig.details
        self._trail: deque[tuple[float, float]] = deque(maxlen=_TRAIL_POINTS)
        self._lifted = True

    def shown(self) -> None:
        self.app.haptics.watch_rig = True

    def hidden(self) -> None:
        self.app.haptics.watch_rig = False

    def loop_reported(self, report: Report) -> None:
        for sample in report.samples:
            if sample.down and self._lifted:
                self._trail.clear()
            self._lifted = not sample.down
            last = self._trail[-1] if self._trail else None
            if last is None or abs(last[0] - sample.x) + abs(last[1] - sample.y) > _TRAIL_STEP_MM:
                self._trail.append((sample.x, sample.y))
        if report.rig.details is not None and report.rig.details != self.details:
            self.details = report.rig.details
            self.app.redraw()

    def draw_pad(self, ui: Ui, room: FRect) -> Frame:
        """The pad from above, with the pen's latest stroke and the magnet."""
        theme = ui.theme
        pad = fit(room, *PAGE_MM)
        frame = Frame.fitting(pad)
        ui.box(pad, theme.white, 14, theme.edge, 2)
        with ui.clipped(inset(pad, 3)):
            if self.details and self.details.magnet:
                centre = frame.spot(self.details.magnet)
                radius = _MAGNET_RADIUS_MM * frame.scale
                ui.circle(centre, radius, theme.accent_wash)
                ui.icon("magnet", centre, radius * 1.1, theme.accent)
            if len(self._trail) > 1:
                ui.line(frame.place(list(self._trail)), theme.soft_ink, 2)
            if self.details and self.details.pen:
                ui.circle(frame.spot(self.details.pen), 7, theme.ink)
        return frame
