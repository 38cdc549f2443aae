"""The magnet made visible: its halo, the nib that leans toward it, and what the controller is doing."""

import math
from collections import deque
from statistics import median

from pygame import FRect

from trainer.control import Insight
from trainer.control.magnet import PEAK_PULL_N
from trainer.rig.loop import LoopState
from trainer.rig.service import Report
from trainer.ui.kit import raster
from trainer.ui.kit.layout import columns, inset, rows
from trainer.ui.kit.theme import SMALL
from trainer.ui.kit.widgets import Ui
from trainer.ui.page import views
from trainer.ui.page.frame import Frame

_HALO_MM = 15.0
_LEAN_MM = 5.0  # how far the drawn nib gives way to the strongest pull
_LEAN_DEGREES = 40.0
_ARROW_MM_PER_N = 90.0


def draw_halo(ui: Ui, frame: Frame, state: LoopState) -> None:
    radius_px = round(_HALO_MM * frame.scale * ui.scale)
    halo = ui.cached(("halo", radius_px, ui.theme), lambda: raster.glow(radius_px, ui.theme.accent))
    halo.set_alpha(round(34 + 130 * math.sqrt(state.alpha)))
    ui.stamp(halo, frame.spot(state.magnet))


def draw_leaning_nib(
    ui: Ui, frame: Frame, pen_mm: tuple[float, float], state: LoopState | None, left_handed: bool
) -> None:
    x, y = state.force / PEAK_PULL_N if state else (0.0, 0.0)
    tip = frame.spot((pen_mm[0] + _LEAN_MM * x, pen_mm[1] + _LEAN_MM * y))
    views.nib(ui, tip, left_handed, lean=-_LEAN_DEGREES * x)


class Inspector:
    """The overlay for the curious: prediction, setpoint, plan, force and solve time."""

    def __init__(self) -> None:
        self._insight: Insight | None = None
        self._step_s: deque[float] = deque(maxlen=250)

    def take(self, report: Report) -> None:
        self._insight = report.insight
        self._step_s.extend(tick.work_s for tick in report.ticks)

    def draw(self, ui: Ui, page: FRect, state: LoopState | None, controller: str) -> None:
        theme, frame = ui.theme, Frame.fitting(page)
        if self._insight is not None and state is not None:
            predicted, setpoint, planned = self._insight
            ui.line(frame.place(planned), theme.accent, 4)
            ui.line(frame.place(predicted), theme.astray, 4)
            ui.circle(frame.spot(setpoint), 9, theme.ink, ring=3)
            if len(predicted) and state.force.any():
                end = predicted[0] + state.force * _ARROW_MM_PER_N
                ui.line(frame.place([predicted[0], end]), theme.far, 3)
                views.arrow_head(
                    ui, frame.spot(end), complex(*state.force) / math.hypot(*state.force), theme.far, 9
                )
        force = f"Force {math.hypot(*state.force):.2f} N, coil {state.alpha:.0%}" if state else "Force"
        lines = (
            (None, f"{controller}: {state.mode if state else 'not running'}"),
            (theme.astray, "Pen prediction"),
            (theme.ink, f"Setpoint, {state.theta:.0f} mm along" if state else "Setpoint"),
            (theme.accent, "Planned magnet path"),
            (theme.far, force),
            (
                None,
                f"Solve time {median(self._step_s) * 1e3:.2f} ms"
                if self._step_s
                else "Solve time: draw to see",
            ),
        )
        panel = FRect(page.left + 12, page.bottom - 186, 280, 174)
        ui.box(panel, theme.white, 12, theme.edge)
        for row, (colour, words) in zip(
            rows(inset(panel, 14, 9), *[None] * len(lines), gap=0), lines, strict=True
        ):
            swatch, label = columns(row, 20 if colour else 0, None, gap=0)
            if colour:
                ui.circle((swatch.left + 6, swatch.centery), 6, colour)
            ui.text(words, label, SMALL - 1, bold=colour is None)
