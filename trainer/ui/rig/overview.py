"""The state of each part of the rig, with the remedy for whatever is wrong."""

from functools import partial

from pygame import FRect

from trainer.geometry import PAGE_MM
from trainer.rig.status import Health, Order, PartStatus, RigDetails
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.theme import BODY, GAP, SMALL, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.rig.calibration import CalibrationScreen
from trainer.ui.rig.options import PadOptions, PortChooser
from trainer.ui.rig.watching import WatchingScreen

_MARKS = {Health.OK: "check", Health.BUSY: "clock", Health.ABSENT: "minus", Health.PROBLEM: "warning"}
_CARD_HEIGHT = 112
_SIDE_SHARE = 0.39
_WITHOUT_A_RIG = (
    "A rig is a pressure pad for real paper, with a magnet under it that guides the pen. "
    "Everything works without one. Plug in a pad or a stage, and it will appear here."
)


class RigScreen(WatchingScreen):
    def draw(self, ui: Ui) -> None:
        details = self.details
        action, body = ui.header("Rig", self.back, reserve=ui.button_width("Check again") + 10)
        if details is None:
            ui.empty(
                body, "plug", "Looking for the rig", "A demonstration uses no real rig, and shows none here."
            )
            return
        ui.button(action, "Check again", partial(self.app.haptics.order, Order.RETRY), icon="again")
        parts, side = columns(body, None, body.width * _SIDE_SHARE, gap=24)
        count = len(details.findings)
        height = min(_CARD_HEIGHT * 1.15, (parts.height - GAP * (count - 1)) / count)
        *cards, rest = rows(parts, *[height] * count, None)
        for card, finding in zip(cards, details.findings, strict=True):
            _draw_finding(ui, card, finding)
        if all(finding.health is Health.ABSENT for finding in details.findings):
            ui.empty(rest, "plug", "No rig is connected", _WITHOUT_A_RIG)
        self._draw_side(ui, side, details)

    def _draw_side(self, ui: Ui, side: FRect, details: RigDetails) -> None:
        app = self.app
        pad_height = side.width * PAGE_MM[1] / PAGE_MM[0]
        pad, caption, calibrate, ports, options, _ = rows(
            side, pad_height, 48, TARGET + 8, TARGET, TARGET, None
        )
        self.draw_pad(ui, pad)
        if app.haptics.rig.pad_ready:
            words = "Try the pen. A resting hand should leave no mark."
            ui.text(words, caption, SMALL, ui.theme.soft_ink, align="centre", lines=2, top=True)
        else:
            ui.text("No pad", centred(pad, 200, 40), BODY, ui.theme.faint, align="centre")
        ui.button(
            calibrate,
            "Calibrate",
            lambda: app.push(CalibrationScreen(app)),
            icon="target",
            style="primary",
            enabled=details.can_calibrate,
        )
        for place, part in zip(columns(ports, None, None), ("pad", "stage"), strict=True):
            ui.button(place, f"{part.capitalize()} port", partial(self._choose_port, part), icon="plug")
        ui.button(options, "Pad and pen options", lambda: app.push(PadOptions(app)), icon="settings")

    def _choose_port(self, part: str) -> None:
        self.app.push(PortChooser(self.app, part))


def _draw_finding(ui: Ui, card: FRect, finding: PartStatus) -> None:
    theme = ui.theme
    wash, colour = {
        Health.OK: (theme.accent_wash, theme.accent),
        Health.PROBLEM: (theme.warning_wash, theme.warning),
    }.get(finding.health, (theme.track, theme.soft_ink))
    ui.card(card, radius=18)
    mark, words = columns(inset(card, 20, 8), 56, None, gap=18)
    ui.circle(mark.center, 28, wash)
    ui.icon(_MARKS[finding.health], mark.center, 30, colour)
    sentence = finding.text.replace("`", "")
    lines = 1 + int(1.08 * ui.text_width(sentence, SMALL + 1) / words.width)
    name, text = rows(centred(words, words.width, min(words.height, 32 + 30 * lines)), 32, None, gap=0)
    ui.text(finding.part, name, bold=True)
    shade = theme.ink if finding.health is Health.PROBLEM else theme.soft_ink
    ui.text(sentence, text, SMALL + 1, shade, lines=3, top=True)
