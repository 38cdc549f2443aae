"""The state of each part of the rig, with the remedy for whatever is wrong."""

from functools import partial

from pygame import FRect

from trainer.geometry import PAGE_MM
from trainer.language import _
from trainer.rig.status import Health, Order, Part, PartStatus, RigDetails
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.theme import BODY, GAP, SMALL, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.rig.calibration import CalibrationScreen
from trainer.ui.rig.options import PadOptions, PortChooser
from trainer.ui.rig.watching import WatchingScreen

_MARKS = {Health.OK: "check", Health.BUSY: "clock", Health.ABSENT: "minus", Health.PROBLEM: "warning"}
_SIDE_SHARE = 0.39  # of the width
_NAME_HEIGHT = 32
_CARD_MARGIN = 20
_MARK_RADIUS = 28
_MARK_WIDTH = 74
_MOST_PADDING = 60


class RigScreen(WatchingScreen):
    def draw(self, ui: Ui) -> None:
        details = self.details
        action, body = ui.header(_("Rig"), self.back, reserve=ui.button_width(_("Check again")) + 10)
        if details is None:
            advice = _("A demonstration uses no real rig, and shows none here.")
            ui.empty(body, "plug", _("Looking for the rig"), advice)
            return
        ui.button(action, _("Check again"), partial(self.app.haptics.order, Order.RETRY), icon="again")
        parts, side = columns(body, None, body.width * _SIDE_SHARE, gap=24)
        _draw_parts(ui, parts, details.findings)
        self._draw_side(ui, side, details)

    def _draw_side(self, ui: Ui, side: FRect, details: RigDetails) -> None:
        app = self.app
        pad_height = side.width * PAGE_MM[1] / PAGE_MM[0]
        pad, caption, calibrate, ports, options = rows(side, pad_height, 48, TARGET + 8, TARGET, TARGET)
        self.draw_pad(ui, pad)
        if app.haptics.rig.pad_ready:
            words = _("Try the pen. A resting hand should leave no mark.")
            ui.text(words, caption, SMALL, ui.theme.soft_ink, align="centre", lines=2, top=True)
        else:
            ui.text(_("No pad"), pad, BODY, ui.theme.faint, align="centre")
        ui.button(
            calibrate,
            _("Calibrate"),
            lambda: app.push(CalibrationScreen(app)),
            icon="target",
            style="primary",
            enabled=details.can_calibrate,
        )
        pad_port, stage_port = columns(ports, None, None)
        ui.button(pad_port, _("Pad port"), partial(self._choose_port, Part.PAD), icon="plug")
        ui.button(stage_port, _("Stage port"), partial(self._choose_port, Part.STAGE), icon="plug")
        ui.button(options, _("Pad and pen options"), lambda: app.push(PadOptions(app)), icon="settings")

    def _choose_port(self, part: Part) -> None:
        self.app.push(PortChooser(self.app, part))


def _draw_parts(ui: Ui, rect: FRect, statuses: list[PartStatus]) -> None:
    """A card with a long remedy takes room from the others."""
    width = rect.width - 2 * _CARD_MARGIN - _MARK_WIDTH
    needs = [_words_height(ui, status, width) for status in statuses]
    spare = rect.height - sum(needs) - GAP * (len(needs) - 1)
    padding = min(_MOST_PADDING, spare / len(needs))
    *cards, rest = rows(rect, *(need + padding for need in needs), None)
    for card, status in zip(cards, statuses, strict=True):
        _draw_part(ui, card, status)
    if all(status.health is Health.ABSENT for status in statuses):
        advice = _(
            "A rig is a pressure pad for real paper, with a magnet under it that guides the pen. "
            "Everything works without one. Plug in a pad or a stage, and it will appear here."
        )
        ui.empty(rest, "plug", _("No rig is connected"), advice)


def _draw_part(ui: Ui, card: FRect, status: PartStatus) -> None:
    theme = ui.theme
    wash, colour = {
        Health.OK: (theme.accent_wash, theme.accent),
        Health.PROBLEM: (theme.warning_wash, theme.warning),
    }.get(status.health, (theme.track, theme.soft_ink))
    ui.card(card, radius=18)
    mark, words = columns(inset(card, _CARD_MARGIN, 4), _MARK_WIDTH, None, gap=0)
    centre = (mark.left + _MARK_RADIUS, mark.centery)
    ui.circle(centre, _MARK_RADIUS, wash)
    ui.icon(_MARKS[status.health], centre, 30, colour)
    height = min(words.height, _words_height(ui, status, words.width))
    name, text = rows(centred(words, words.width, height), _NAME_HEIGHT, None, gap=0)
    ui.text(status.part.label, name, bold=True)
    shade = theme.ink if status.health is Health.PROBLEM else theme.soft_ink
    ui.text(_sentence(status), text, SMALL + 1, shade, lines=8, top=True)


def _words_height(ui: Ui, status: PartStatus, width: float) -> float:
    return _NAME_HEIGHT + ui.text_height(_sentence(status), width, SMALL + 1)


def _sentence(status: PartStatus) -> str:
    return status.text.replace("`", "")  # they mark a command, which a terminal needs
