"""The magnet made visible: its halo, the nib that leans toward it, and what the controller is doing."""

import math
from collections import deque
from collections.abc import Sequence
from statistics import median

from pygame import FRect

from trainer.control import Insight
from trainer.control.magnet import PEAK_PULL_N
from trainer.language import N_, _
from trainer.rig.loop import LoopMode, LoopState
from trainer.rig.service import Report
from trainer.ui.kit import raster
from trainer.ui.kit.layout import columns, inset, rows
from trainer.ui.kit.theme import SMALL
from trainer.ui.kit.widgets import Ui
from trainer.ui.page import views
from trainer.ui.page.frame import Frame

_HALO_MM = 15.0
_HALO_ALPHA_OFF, _HALO_ALPHA_FULL = 34, 164  # of 255, with the coil off and at full power
_LEAN_MM = 5.0  # how far the drawn nib gives way to the strongest pull
_LEAN_DEGREES = 40.0
_ARROW_MM_PER_N = 90.0
_STEPS_TIMED = 250  # half a second of the loop
_MODE_NAMES = {
    LoopMode.IDLE: N_("idle"),
    LoopMode.TRAVELLING: N_("travelling"),
    LoopMode.STALE: N_("stale sample"),
    LoopMode.FAILED: N_("failed solve"),
    LoopMode.GUIDING: N_("guiding"),
}


def draw_halo(ui: Ui, frame: Frame, state: LoopState) -> None:
    radius_px = round(_HALO_MM * frame.scale * ui.scale)
    halo = ui.cached(("halo", radius_px, ui.theme), lambda: raster.glow(radius_px, ui.theme.accent))
    brightness = math.sqrt(state.alpha)  # so that a weak pull still shows
    halo.set_alpha(round(_HALO_ALPHA_OFF + (_HALO_ALPHA_FULL - _HALO_ALPHA_OFF) * brightness))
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
        self._step_s: deque[float] = deque(maxlen=_STEPS_TIMED)

    def take(self, report: Report) -> None:
        self._insight = report.insight
        self._step_s.extend(tick.work_s for tick in report.ticks)

    def draw(self, ui: Ui, page: FRect, frame: Frame, state: LoopState | None, controller: str) -> None:
        """`controller` is the strategy's and the profile's ids."""
        if self._insight is not None and state is not None:
            _draw_insight(ui, frame, self._insight, state)
        theme = ui.theme
        if state:
            mode = _(_MODE_NAMES[state.mode])
            setpoint = _("Setpoint, {distance:.0f} mm along", distance=state.theta)
            force = _(
                "Force {force:.2f} N, coil {power:.0%}", force=math.hypot(*state.force), power=state.alpha
            )
        else:
            mode = _("not running")
            setpoint = _("Setpoint")
            force = _("Force")
        if self._step_s:
            solving = _("Solve time {milliseconds:.2f} ms", milliseconds=median(self._step_s) * 1e3)
        else:
            solving = _("Solve time: draw to see")
        legend = (
            (None, _("{controller}: {mode}", controller=controller, mode=mode)),
            (theme.astray, _("Pen prediction")),
            (theme.ink, setpoint),
            (theme.accent, _("Planned magnet path")),
            (theme.far, force),
            (None, solving),
        )
        _draw_legend(ui, page, legend)


def _draw_insight(ui: Ui, frame: Frame, insight: Insight, state: LoopState) -> None:
    predicted, setpoint, planned = insight
    ui.line(frame.place(planned), ui.theme.accent, 4)
    ui.line(frame.place(predicted), ui.theme.astray, 4)
    ui.circle(frame.spot(setpoint), 9, ui.theme.ink, ring=3)
    if len(predicted) and state.force.any():
        end = predicted[0] + state.force * _ARROW_MM_PER_N
        pull = complex(*state.force)
        ui.line(frame.place([predicted[0], end]), ui.theme.far, 3)
        views.arrow_head(ui, frame.spot(end), pull / abs(pull), ui.theme.far, 9)


def _draw_legend(ui: Ui, page: FRect, legend: Sequence[tuple[str | None, str]]) -> None:
    """Each line has the colour that it explains, or none."""
    widest = max(ui.text_width(words, SMALL - 1) for _colour, words in legend)
    panel = FRect(page.left + 12, page.bottom - 186, max(280, widest + 48), 174)
    ui.box(panel, ui.theme.white, 12, ui.theme.edge)
    for row, (colour, words) in zip(
        rows(inset(panel, 14, 9), *[None] * len(legend), gap=0), legend, strict=True
    ):
        swatch, label = columns(row, 20 if colour else 0, None, gap=0)
        if colour:
            ui.circle((swatch.left + 6, swatch.centery), 6, colour)
        ui.text(words, label, SMALL - 1, bold=colour is None)
