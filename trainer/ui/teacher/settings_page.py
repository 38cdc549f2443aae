"""The PIN, the controller that guides the pen, the database and its backups."""

from functools import partial
from pathlib import Path
from typing import Any

import msgspec
from pygame import FRect

from trainer.progress.db.address import own_file
from trainer.settings import Settings, load_settings, save_settings
from trainer.ui.dialogs import Answer, QuestionDialog, confirm
from trainer.ui.kit.layout import columns, rows
from trainer.ui.kit.theme import BODY, SMALL, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.teacher.class_data import ClassData
from trainer.ui.teacher.gate import ask_new_pin
from trainer.ui.teacher.storage import Storage
from trainer.ui.teacher.widgets import panel, remark

_PROFILES = {"default": "Recommended", "paper": "As published"}
_STRATEGIES = {"mpcc": "Own pace", "mpc": "Fixed pace", "open-loop": "Open loop"}
_ABOUT_STRATEGIES = {
    "mpcc": "The magnet follows the learner's own pace (MPCC). This is the one for lessons.",
    "mpc": "The magnet keeps to a timetable and corrects for the pen (MPC). For comparison only.",
    "open-loop": "The magnet runs along the line whatever the pen does. For comparison only.",
}


class SettingsPage:
    def __init__(self, class_data: ClassData) -> None:
        self._class_data, self._app = class_data, class_data.app
        self._storage = Storage(self._app, self._reopened)
        self._has_pin = self._has_own_file = False

    def refresh(self, *, expecting_pin: bool = False) -> None:
        store = self._class_data.store

        def loaded(found: tuple[bool, bool]) -> None:
            self._has_pin, self._has_own_file = found
            if expecting_pin and not self._has_pin:
                words = "The PIN is kept with the learners, and this database has none."
                ask = partial(ask_new_pin, self._app, self._set_pin)
                answers = [Answer("Set a PIN", ask, "lock", "primary"), Answer("Not now")]
                self._app.push(
                    QuestionDialog(self._app, "Anybody can open the teacher's area", words, answers)
                )

        self._app.tasks.run(lambda: (store.pin.is_set(), own_file(store.home).exists()), loaded)

    def _reopened(self) -> None:
        self._class_data.refresh()
        self.refresh(expecting_pin=self._has_pin)

    def draw(self, ui: Ui, rect: FRect) -> None:
        (pin, backups), (guidance, database) = (
            columns(line, None, None, gap=18) for line in rows(rect, 0.42 * rect.height, None, gap=18)
        )
        self._draw_pin(ui, _padded(panel(ui, pin, "PIN", "lock")))
        self._draw_backups(ui, _padded(panel(ui, backups, "Backups", "save")))
        self._draw_guidance(ui, _padded(panel(ui, guidance, "Guidance on this computer", "magnet")))
        self._draw_database(ui, _padded(panel(ui, database, "Where the work is kept", "database")))

    def _draw_pin(self, ui: Ui, rect: FRect) -> None:
        state, about, buttons = rows(rect, 30, None, TARGET, gap=6)
        ui.text(
            "A PIN guards the teacher's area." if self._has_pin else "Anybody can open the teacher's area.",
            state,
            BODY - 1,
        )
        remark(
            ui,
            about,
            "A PIN keeps children out of these screens, lesson making and the rig's settings. It does not "
            "stop somebody who can open this computer's files.",
            4,
        )
        change, remove = columns(buttons, None, None)
        ui.button(
            change,
            "Change the PIN" if self._has_pin else "Set a PIN",
            partial(ask_new_pin, self._app, self._set_pin),
            icon="lock",
        )
        if self._has_pin:
            ask = partial(
                confirm,
                self._app,
                "Remove the PIN?",
                "Anybody will be able to open the teacher's area.",
                "Remove",
                partial(self._set_pin, ""),
            )
            ui.button(remove, "Remove the PIN", ask, icon="trash")

    def _set_pin(self, digits: str) -> None:
        pin, words = self._class_data.store.pin, "The PIN is set." if digits else "The PIN is removed."
        self._class_data.run(
            partial(pin.set, digits) if digits else pin.clear, lambda _: self._app.toast(words)
        )
        self.refresh()

    def _draw_backups(self, ui: Ui, rect: FRect) -> None:
        about, buttons = rows(rect, None, TARGET, gap=6)
        remark(
            ui,
            about,
            "A backup is one file with every learner, drawing and lesson in it. Making one is safe while "
            "children are drawing. One is also made before an update changes the database.",
            5,
        )
        make, restore = columns(buttons, None, None)
        ui.button(make, "Back up now", self._storage.back_up, icon="save")
        ui.button(restore, "Restore a backup", self._storage.restore, icon="undo")

    def _draw_guidance(self, ui: Ui, rect: FRect) -> None:
        settings = self._app.state.settings
        about_strategy, strategy, _, about_profile, profile = rows(rect, None, TARGET, 6, None, TARGET, gap=6)
        remark(ui, about_strategy, _ABOUT_STRATEGIES[settings.strategy])
        ui.choices(strategy, _STRATEGIES, settings.strategy, partial(self._save, "strategy"))
        remark(
            ui,
            about_profile,
            "Recommended is tuned for handwriting. The other has the values of the research paper.",
        )
        ui.choices(profile, _PROFILES, settings.profile, partial(self._save, "profile"))

    def _save(self, field: str, value: Any) -> None:
        app_state = self._app.state

        def save() -> Settings:
            save_settings(
                app_state.home,
                settings := msgspec.structs.replace(load_settings(app_state.home), **{field: value}),
            )
            return settings

        self._app.tasks.run(save, partial(setattr, app_state, "settings"))

    def _draw_database(self, ui: Ui, rect: FRect) -> None:
        store = self._class_data.store
        address = store.database.address
        state, place, about, buttons, last = rows(rect, 30, 46, None, TARGET, TARGET, gap=8)
        ui.text(
            "In a file on this computer" if isinstance(address, Path) else "On a shared server",
            state,
            BODY - 1,
        )
        ui.text(str(address), place, SMALL, ui.theme.soft_ink, lines=2, top=True)
        if isinstance(address, Path) and address == own_file(store.home):
            remark(
                ui,
                about.union(buttons),
                "With a shared database, every computer in the school shows the same learners, lessons "
                "and history.",
            )
            ui.button(last, "Use a shared database", self._storage.connect, icon="plug")
            return
        ui.button(
            buttons,
            "Copy this computer's work into it",
            self._storage.copy_own_file_in,
            icon="database",
            enabled=self._has_own_file,
        )
        change, own = columns(last, None, None)
        ui.button(change, "Change the server", self._storage.connect, icon="plug")
        ui.button(own, "Use its own file", self._storage.use_own_file, icon="file")


def _padded(room: FRect) -> FRect:
    return room.inflate(0, -10)
