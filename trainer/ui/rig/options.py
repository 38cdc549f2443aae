"""Dialogs that change the rig's settings: a port, and how the pad is read."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from pygame import FRect

from trainer.rig.morph.protocol import TOP_RATE_HZ
from trainer.ui.dialogs import Prompt
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.theme import BODY, HEADING, SMALL, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.rig.watching import WatchingScreen

if TYPE_CHECKING:
    from trainer.ui.app import App

_KNOWN_AS = {"pad": "a Sensel Morph", "stage": "an Arduino Uno"}
_DRIVERS = {"morph": "Sensel Morph", "sensel": "Sensel's library", "tablet": "Linux tablet", "none": "No pad"}
_DETAILS = {"low": "Fast, 500 a second", "medium": "Medium, 250", "high": "Fine, 125"}
_LEANS = {
    (0.0, 0.0): "Upright",
    (30.0, 45.0): "Right-handed",
    (30.0, 135.0): "Left-handed",
}  # degrees; chosen


class PortChooser(WatchingScreen):
    dialog = True

    def __init__(self, app: App, part: str) -> None:
        super().__init__(app)
        self._part, self._scroll = part, Scroll()

    def draw(self, ui: Ui) -> None:
        card = centred(ui.area, 820, 620)
        ui.card(card)
        heading, words, listing, buttons = rows(inset(card, 32, 26), 44, 52, None, TARGET)
        ui.text(f"The {self._part}'s port", heading, HEADING + 2, bold=True)
        warning = f"The app talks to the port that you choose, so choose only the {self._part}'s own."
        ui.text(warning, words, BODY - 2, ui.theme.soft_ink, lines=2, top=True)

        chosen, choices = self._choices()
        for index, place in ui.grid(listing, self._scroll, len(choices), height=60, gap=10):
            path, name = choices[index]
            label = path or "Automatic"
            face = ui.tile(place, label, partial(self._choose, path), selected=path == chosen)
            mark, left, right = columns(inset(face, 16, 0), 28, None, None)
            if path == chosen:
                ui.icon("check", mark.center, 24, ui.theme.accent)
            ui.text(label, left, bold=True)
            ui.text(name, right, SMALL + 1, ui.theme.soft_ink, align="right")

        other, _, cancel = columns(buttons, 260, None, 190)
        ui.button(other, "Type a port", partial(self._ask, chosen), icon="keyboard")
        ui.button(cancel, "Cancel", self.back, icon="close")

    def _choices(self) -> tuple[str, list[tuple[str, str]]]:
        names, chosen = {"": f"Finds {_KNOWN_AS[self._part]} by itself"}, ""
        if self.details is not None:
            settings, for_pad = self.details.settings, self._part == "pad"
            chosen, taken = (settings.pad.port, settings.stage.port)[:: 1 if for_pad else -1]
            for port in self.details.ports:
                if port.path != taken and not (port.is_uno if for_pad else port.is_morph):
                    names[port.path] = port.name
            names.setdefault(chosen, "")
        return chosen, list(names.items())

    def _ask(self, chosen: str) -> None:
        self.app.push(Prompt(self.app, "The port's name", self._choose, chosen, hint="COM3 or /dev/ttyUSB0"))

    def _choose(self, path: str) -> None:
        self.app.haptics.change_rig({f"{self._part}.port": path})
        self.app.remove(self)


class PadOptions(WatchingScreen):
    dialog = True

    def draw(self, ui: Ui) -> None:
        card = centred(ui.area, 900, 600)
        ui.card(card)
        heading, kind, speed, lean, last = rows(inset(card, 32, 26), 44, None, None, None, TARGET, gap=18)
        ui.text("Pad and pen options", heading, HEADING + 2, bold=True)
        ui.button(columns(last, None, 190)[1], "Done", self.back, icon="check", style="primary", default=True)
        if self.details is None:
            return
        pad, magnet, change = (
            self.details.settings.pad,
            self.details.settings.magnet,
            self.app.haptics.change_rig,
        )

        place = _titled(
            ui, kind, "Pad", "A tablet works as a mouse anyway; chosen here, it adds pressure and tilt."
        )
        ui.choices(place, _DRIVERS, pad.driver, lambda driver: change({"pad.driver": driver}))
        place = _titled(
            ui, speed, "Samples", "Finer detail tells the pen from a hand close by, but guides less smoothly."
        )
        ui.choices(
            place,
            _DETAILS,
            pad.detail,
            lambda detail: change({"pad.detail": detail, "pad.rate_hz": TOP_RATE_HZ[detail]}),
        )
        place = _titled(
            ui,
            lean,
            "How the pen leans",
            "The magnet allows for it, so that the tip is guided and not the barrel.",
        )
        ui.choices(
            place,
            _LEANS,
            (magnet.tilt_deg, magnet.tilt_toward_deg),
            lambda tilt: change({"magnet.tilt_deg": tilt[0], "magnet.tilt_toward_deg": tilt[1]}),
        )


def _titled(ui: Ui, row: FRect, title: str, note: str) -> FRect:
    name, words, place = rows(row, 30, None, TARGET, gap=2)
    ui.text(title, name, bold=True)
    ui.text(note, words, SMALL, ui.theme.soft_ink, top=True)
    return place
