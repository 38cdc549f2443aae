"""Dialogs that change the rig's settings: a port, and how the pad is read."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from pygame import FRect

from trainer.language import N_, _, pgettext
from trainer.rig.morph.protocol import TOP_RATE_HZ
from trainer.rig.status import Part
from trainer.ui.dialogs import Prompt
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.theme import BODY, HEADING, SMALL, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.rig.watching import WatchingScreen

if TYPE_CHECKING:
    from trainer.ui.app import App

T = TypeVar("T")


class _PortWords(NamedTuple):
    heading: str
    warning: str
    automatic: str


class _Lean(NamedTuple):
    tilt_deg: float
    toward_deg: float


_PORT_WORDS = {
    Part.PAD: _PortWords(
        N_("The pad's port"),
        N_("The app talks to the port that you choose, so choose only the pad's own."),
        N_("Finds a Sensel Morph by itself"),
    ),
    Part.STAGE: _PortWords(
        N_("The stage's port"),
        N_("The app talks to the port that you choose, so choose only the stage's own."),
        N_("Finds an Arduino Uno by itself"),
    ),
}
_AUTOMATIC = ""  # in place of a port's path
_DRIVERS = {
    "morph": N_("Sensel Morph"),
    "sensel": N_("Sensel's library"),
    "tablet": N_("Linux tablet"),
    "none": N_("No pad"),
}
_DETAILS = {"low": N_("Fast, 500 a second"), "medium": N_("Medium, 250"), "high": N_("Fine, 125")}
_LEANS = {  # these angles were chosen, not measured
    _Lean(0.0, 0.0): N_("Upright"),
    _Lean(30.0, 45.0): N_("Right-handed"),
    _Lean(30.0, 135.0): N_("Left-handed"),
}


class PortChooser(WatchingScreen):
    dialog = True

    def __init__(self, app: App, part: Part) -> None:
        """`part` is the pad or the stage."""
        super().__init__(app)
        self._part = part
        self._words = _PORT_WORDS[part]
        self._scroll = Scroll()

    def draw(self, ui: Ui) -> None:
        card = centred(ui.area, 820, 620)
        ui.card(card)
        heading, words, listing, buttons = rows(inset(card, 32, 26), 44, 52, None, TARGET)
        ui.text(_(self._words.heading), heading, HEADING + 2, bold=True)
        ui.text(_(self._words.warning), words, BODY - 2, ui.theme.soft_ink, lines=2, top=True)

        chosen = self._port_of(self._part)
        choices = list(self._names_by_path().items())
        for index, place in ui.grid(listing, self._scroll, len(choices), height=60, gap=10):
            path, name = choices[index]
            label = _("Automatic") if path == _AUTOMATIC else path
            face = ui.tile(place, label, partial(self._choose, path), selected=path == chosen)
            mark, left, right = columns(inset(face, 16, 0), 28, None, None)
            if path == chosen:
                ui.icon("check", mark.center, 24, ui.theme.accent)
            ui.text(label, left, bold=True)
            ui.text(name, right, SMALL + 1, ui.theme.soft_ink, align="right", lines=2)

        other, _gap, cancel = columns(buttons, 260, None, 190)
        ui.button(other, _("Type a port"), partial(self._ask, chosen), icon="keyboard")
        ui.button(cancel, _("Cancel"), self.back, icon="close")

    def _port_of(self, part: Part) -> str:
        if self.details is None:
            return _AUTOMATIC
        settings = self.details.settings
        return settings.pad.port if part is Part.PAD else settings.stage.port

    def _names_by_path(self) -> dict[str, str]:
        """Leaves out any port that belongs to the other part."""
        for_pad = self._part is Part.PAD
        taken = self._port_of(Part.STAGE if for_pad else Part.PAD)
        names = {_AUTOMATIC: _(self._words.automatic)}
        for port in self.details.ports if self.details else ():
            is_the_other_kind = port.is_uno if for_pad else port.is_morph
            if port.path != taken and not is_the_other_kind:
                names[port.path] = port.name
        names.setdefault(self._port_of(self._part), "")  # one that was typed, or is unplugged
        return names

    def _ask(self, chosen: str) -> None:
        hint = _("COM3 or /dev/ttyUSB0")
        self.app.push(Prompt(self.app, _("The port's name"), self._choose, chosen, hint=hint))

    def _choose(self, path: str) -> None:
        setting = "pad.port" if self._part is Part.PAD else "stage.port"
        self.app.haptics.change_rig({setting: path})
        self.app.remove(self)


class PadOptions(WatchingScreen):
    dialog = True

    def draw(self, ui: Ui) -> None:
        card = centred(ui.area, 900, 640)
        ui.card(card)
        heading, kind, speed, lean, foot = rows(inset(card, 32, 26), 44, None, None, None, TARGET, gap=18)
        ui.text(_("Pad and pen options"), heading, HEADING + 2, bold=True)
        _gap, done = columns(foot, None, 190)
        ui.button(done, _("Done"), self.back, icon="check", style="primary", default=True)
        if self.details is None:
            return
        pad = self.details.settings.pad
        magnet = self.details.settings.magnet

        note = _("A tablet works as a mouse anyway; chosen here, it adds pressure and tilt.")
        place = _titled(ui, kind, _("Pad"), note)
        ui.choices(place, _translated(_DRIVERS), pad.driver, self._choose_driver)

        note = _("Finer detail tells the pen from a hand close by, but guides less smoothly.")
        place = _titled(ui, speed, pgettext("of the pen, each second", "Samples"), note)
        ui.choices(place, _translated(_DETAILS), pad.detail, self._choose_detail)

        note = _("The magnet allows for it, so that the tip is guided and not the barrel.")
        place = _titled(ui, lean, _("How the pen leans"), note)
        chosen = _Lean(magnet.tilt_deg, magnet.tilt_toward_deg)
        ui.choices(place, _translated(_LEANS), chosen, self._choose_lean)

    def _choose_driver(self, driver: str) -> None:
        self.app.haptics.change_rig({"pad.driver": driver})

    def _choose_detail(self, detail: str) -> None:
        self.app.haptics.change_rig({"pad.detail": detail, "pad.rate_hz": TOP_RATE_HZ[detail]})

    def _choose_lean(self, lean: _Lean) -> None:
        self.app.haptics.change_rig(
            {"magnet.tilt_deg": lean.tilt_deg, "magnet.tilt_toward_deg": lean.toward_deg}
        )


def _translated(labels: Mapping[T, str]) -> dict[T, str]:
    return {value: _(label) for value, label in labels.items()}


def _titled(ui: Ui, row: FRect, title: str, note: str) -> FRect:
    """Returns the room for the choices, under their title and note."""
    name, words, place = rows(row, 30, None, TARGET, gap=2)
    ui.text(title, name, bold=True)
    ui.text(note, words, SMALL, ui.theme.soft_ink, lines=2, top=True)
    return place
