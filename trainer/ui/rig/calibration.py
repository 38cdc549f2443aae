"""The guided calibration. The loop runs it; this screen says what to do and shows how far it has come."""

from __future__ import annotations

from typing import TYPE_CHECKING

from pygame import FRect

from trainer.language import N_, _, ngettext
from trainer.rig.calibration.survey import CIRCLES, Progress, SurveyStep
from trainer.rig.status import Order
from trainer.ui.kit.layout import columns, inset, rows
from trainer.ui.kit.theme import BODY, HEADING, SMALL, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.page.frame import Frame
from trainer.ui.rig.watching import WatchingScreen

if TYPE_CHECKING:
    from trainer.rig.calibration.alignment import Calibration

_STEPS = (
    N_("Fix the pad so that it cannot slide, and lay scrap paper on it."),
    N_("When asked, stand the pen upright in the middle and hold it very loosely."),
    N_("The magnet leads the pen round seven small circles. It takes about a minute."),
)
_HEADINGS = {
    SurveyStep.PREPARING: N_("Getting ready"),
    SurveyStep.WAITING: N_("Put the pen down"),
    SurveyStep.LEADING: N_("Follow the magnet"),
    SurveyStep.DONE: N_("Calibrated"),
    SurveyStep.FAILED: N_("That did not work"),
}
_PEN_RING_MM = 16
_CIRCLE_MM = 9
# Roughly where the pen starts and where the circles will be, for the picture shown beforehand.
_START_MM = (115, 65)
_CIRCLES_MM = ((100, 35), (100, 92), (160, 92), (212, 112), (212, 18), (18, 18), (18, 112))


class CalibrationScreen(WatchingScreen):
    def draw(self, ui: Ui) -> None:
        progress = self.details.calibration if self.details else None
        _actions, body = ui.header(_("Calibrate the rig"), self.back)
        picture, panel = columns(body, None, 480, gap=24)
        frame = self.draw_pad(ui, picture)
        ui.card(panel)
        heading, words, button = rows(inset(panel, 28, 24), 44, None, TARGET + 8)
        title = _(_HEADINGS[progress.phase]) if progress else _("Before you start")
        ui.text(title, heading, HEADING + 2, bold=True)

        if progress is None:
            _draw_route(ui, frame)
            _draw_steps(ui, words)
            self._start_button(ui, button, _("Start"))
            return
        _draw_marks(ui, frame, progress)
        if progress.result is not None:
            _draw_result(ui, words, progress.result)
            ui.button(button, _("Done"), self.back, icon="check", style="primary", default=True)
            return
        instruction, count, bar, _gap = rows(words, None, 30, 16, 10)
        ui.text(progress.instruction, instruction, HEADING - 2, lines=12, top=True)
        if progress.phase is SurveyStep.FAILED:
            self._start_button(ui, button, _("Try again"))
            return
        measured = ngettext(
            "{done} of {count} circle", "{done} of {count} circles", CIRCLES, done=len(progress.measured)
        )
        ui.text(measured, count, BODY - 1, ui.theme.soft_ink)
        ui.progress_bar(bar, progress.share)
        ui.button(button, _("Stop"), self._stop, icon="close", style="danger", default=True)

    def _start_button(self, ui: Ui, place: FRect, label: str) -> None:
        ready = self.details is not None and self.details.can_calibrate
        label = label if ready else _("Waiting for the rig")
        ui.button(place, label, self._start, icon="play", style="primary", default=True, enabled=ready)

    def _start(self) -> None:
        self.app.haptics.order(Order.CALIBRATE)

    def _stop(self) -> None:
        self.app.haptics.order(Order.END_CALIBRATION)

    def hidden(self) -> None:
        self._stop()
        super().hidden()


def _draw_route(ui: Ui, frame: Frame) -> None:
    ui.line(frame.place([_START_MM, *_CIRCLES_MM]), ui.theme.track, 4)
    for middle in _CIRCLES_MM:
        ui.circle(frame.spot(middle), _CIRCLE_MM * frame.scale, ui.theme.white)
        ui.circle(frame.spot(middle), _CIRCLE_MM * frame.scale, ui.theme.accent, ring=3)
    ui.circle(frame.spot(_START_MM), 30, ui.theme.accent_wash)
    ui.icon("pencil", frame.spot(_START_MM), 34, ui.theme.accent)


def _draw_steps(ui: Ui, room: FRect) -> None:
    *places, note = rows(room, None, None, None, 116)
    for number, (place, step) in enumerate(zip(places, _STEPS, strict=True), 1):
        mark, words = columns(place, 40, None)
        ui.circle(mark.center, 20, ui.theme.accent_wash)
        ui.label(str(number), mark.center, BODY, ui.theme.accent_dark)
        ui.text(_(step), words, BODY - 1, lines=4)
    ui.box(note, ui.theme.warning_wash, 14)
    mark, words = columns(inset(note, 14, 8), 32, None)
    ui.icon("warning", mark.center, 30, ui.theme.warning)
    safety = _(
        "The stage moves and the magnet is strong. Keep fingers out of the frame, and implants well away."
    )
    ui.text(safety, words, SMALL, lines=5)


def _draw_marks(ui: Ui, frame: Frame, progress: Progress) -> None:
    for middle in progress.measured:
        ui.circle(frame.spot(middle), 17, ui.theme.accent)
        ui.icon("check", frame.spot(middle), 20, ui.theme.on_accent)
    if progress.pen_wanted_at is not None:
        centre = frame.spot(progress.pen_wanted_at)
        radius = _PEN_RING_MM * frame.scale
        ui.circle(centre, radius, ui.theme.accent, ring=3)
        ui.label(_("Pen here"), (centre[0], centre[1] + radius + 20), BODY, ui.theme.ink)


def _draw_result(ui: Ui, room: FRect, result: Calibration) -> None:
    home_x, home_y = result.offset_mm
    steps_x, steps_y = result.steps_per_mm
    facts = [
        (_("Residual"), _("{distance:.2f} mm", distance=result.residual_mm)),
        (_("Home on the page"), _("{x:.1f}, {y:.1f} mm", x=home_x, y=home_y)),
        (_("Turned by"), f"{result.rotation_deg:.1f}°"),
        (_("Mirrored"), _("Yes") if result.mirrored else _("No")),
        (_("Steps per mm"), f"{steps_x:.2f}, {steps_y:.2f}"),
    ]
    *lines, note = rows(room, *[44] * len(facts), None, gap=6)
    for line, (name, value) in zip(lines, facts, strict=True):
        left, right = columns(line, None, ui.text_width(value, BODY - 1, bold=True))
        ui.text(name, left, BODY - 1, ui.theme.soft_ink)
        ui.text(value, right, BODY - 1, bold=True, align="right")
    words = _(
        "It is stored and in use. The residual is how far the circles disagree: "
        "under half a millimetre is good. Calibrate again whenever the pad has been moved."
    )
    ui.text(words, inset(note, 0, 12), SMALL + 1, ui.theme.soft_ink, lines=7, top=True)
