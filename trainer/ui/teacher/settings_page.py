"""The PIN, the controller that guides the pen, the database and its backups."""

from functools import partial
from pathlib import Path
from typing import Any

from pygame import FRect

from trainer.language import N_, _
from trainer.progress.db.address import own_file
from trainer.settings import change_settings
from trainer.ui.dialogs import Answer, QuestionDialog, confirm
from trainer.ui.kit.layout import columns, inset, rows
from trainer.ui.kit.theme import BODY, SMALL, TARGET
from trainer.ui.kit.widgets import Action, Ui
from trainer.ui.teacher.class_data import ClassData
from trainer.ui.teacher.gate import ask_new_pin
from trainer.ui.teacher.storage import Storage
from trainer.ui.teacher.widgets import button_places, panel, remark

_PROFILES = {"default": N_("Recommended"), "paper": N_("As published")}
_STRATEGIES = {"mpcc": N_("Own pace"), "mpc": N_("Fixed pace"), "open-loop": N_("Open loop")}
_ABOUT_STRATEGIES = {
    "mpcc": N_("The magnet follows the learner's own pace (MPCC). This is the one for lessons."),
    "mpc": N_("The magnet keeps to a timetable and corrects for the pen (MPC). For comparison only."),
    "open-loop": N_("The magnet runs along the line whatever the pen does. For comparison only."),
}


class SettingsPage:
    def __init__(self, class_data: ClassData) -> None:
        self._class_data = class_data
        self._app = class_data.app
        self._storage = Storage(self._app, self._reopened)
        self._has_pin = False
        self._has_own_file = False

    def refresh(self, *, expecting_pin: bool = False) -> None:
        store = self._class_data.store

        def loaded(found: tuple[bool, bool]) -> None:
            self._has_pin, self._has_own_file = found
            if expecting_pin and not self._has_pin:
                self._warn_of_no_pin()

        self._app.tasks.run(lambda: (store.pin.is_set(), own_file(store.home).exists()), loaded)

    def _warn_of_no_pin(self) -> None:
        words = _("The PIN is kept with the learners, and this database has none.")
        answers = [Answer(_("Set a PIN"), self._ask_new_pin, "lock", "primary"), Answer(_("Not now"))]
        self._app.push(QuestionDialog(self._app, _("Anybody can open the teacher's area"), words, answers))

    def _reopened(self) -> None:
        self._class_data.refresh()
        self.refresh(expecting_pin=self._has_pin)

    def draw(self, ui: Ui, rect: FRect) -> None:
        upper, lower = rows(rect, 0.42 * rect.height, None, gap=18)
        pin, backups = columns(upper, None, None, gap=18)
        guidance, database = columns(lower, None, None, gap=18)
        self._draw_pin(ui, _section(ui, pin, _("PIN"), "lock"))
        self._draw_backups(ui, _section(ui, backups, _("Backups"), "save"))
        self._draw_guidance(ui, _section(ui, guidance, _("Guidance on this computer"), "magnet"))
        self._draw_database(ui, _section(ui, database, _("Where the work is kept"), "database"))

    def _draw_pin(self, ui: Ui, rect: FRect) -> None:
        state, about, buttons = rows(rect, 30, None, TARGET, gap=4)
        words = _(
            "A PIN keeps children out of these screens, lesson making and the rig's settings. It does not "
            "stop somebody who can open this computer's files."
        )
        remark(ui, about, words)
        change_label, remove_label = _("Change the PIN"), _("Remove the PIN")
        change, remove = button_places(ui, buttons, change_label, remove_label)
        if self._has_pin:
            ui.text(_("A PIN guards the teacher's area."), state, BODY - 1)
            ui.button(change, change_label, self._ask_new_pin, icon="lock")
            ui.button(remove, remove_label, self._ask_to_remove_pin, icon="trash")
        else:
            ui.text(_("Anybody can open the teacher's area."), state, BODY - 1)
            ui.button(change, _("Set a PIN"), self._ask_new_pin, icon="lock")

    def _ask_new_pin(self) -> None:
        def typed(digits: str) -> None:
            self._change_pin(partial(self._class_data.store.pin.set, digits), _("The PIN is set."))

        ask_new_pin(self._app, typed)

    def _ask_to_remove_pin(self) -> None:
        remove = partial(self._change_pin, self._class_data.store.pin.clear, _("The PIN is removed."))
        words = _("Anybody will be able to open the teacher's area.")
        confirm(self._app, _("Remove the PIN?"), words, _("Remove"), remove)

    def _change_pin(self, change: Action, when_done: str) -> None:
        self._class_data.run(change, lambda _nothing: self._app.toast(when_done))
        self.refresh()

    def _draw_backups(self, ui: Ui, rect: FRect) -> None:
        about, buttons = rows(rect, None, TARGET, gap=6)
        words = _(
            "A backup is one file with every learner, drawing and lesson in it. Making one is safe while "
            "children are drawing. One is also made before an update changes the database."
        )
        remark(ui, about, words)
        make_label, restore_label = _("Back up now"), _("Restore a backup")
        make, restore = button_places(ui, buttons, make_label, restore_label)
        ui.button(make, make_label, self._storage.back_up, icon="save")
        ui.button(restore, restore_label, self._storage.restore, icon="undo")

    def _draw_guidance(self, ui: Ui, rect: FRect) -> None:
        settings = self._app.state.settings
        about_strategy, strategy, _gap, about_profile, profile = rows(
            rect, None, TARGET, 6, None, TARGET, gap=6
        )
        remark(ui, about_strategy, _(_ABOUT_STRATEGIES[settings.strategy]))
        strategies = {name: _(label) for name, label in _STRATEGIES.items()}
        ui.choices(strategy, strategies, settings.strategy, partial(self._save, "strategy"))
        words = _("Recommended is tuned for handwriting. The other has the values of the research paper.")
        remark(ui, about_profile, words)
        profiles = {name: _(label) for name, label in _PROFILES.items()}
        ui.choices(profile, profiles, settings.profile, partial(self._save, "profile"))

    def _save(self, field: str, value: Any) -> None:
        app_state = self._app.state
        save = partial(change_settings, app_state.home, **{field: value})
        self._app.tasks.run(save, partial(setattr, app_state, "settings"))

    def _draw_database(self, ui: Ui, rect: FRect) -> None:
        store = self._class_data.store
        address = store.database.address
        state, place, about, buttons, last = rows(rect, 30, 46, None, TARGET, TARGET, gap=8)
        kind = _("In a file on this computer") if isinstance(address, Path) else _("On a shared server")
        ui.text(kind, state, BODY - 1)
        ui.text(str(address), place, SMALL, ui.theme.soft_ink, lines=2, top=True)
        if address == own_file(store.home):
            words = _(
                "With a shared database, every computer in the school shows the same learners, lessons "
                "and history."
            )
            remark(ui, about.union(buttons), words)
            ui.button(last, _("Use a shared database"), self._storage.connect, icon="plug")
            return
        ui.button(
            buttons,
            _("Copy this computer's work into it"),
            self._storage.copy_own_file_in,
            icon="database",
            enabled=self._has_own_file,
        )
        change_label, own_label = _("Change the server"), _("Use its own file")
        change, own = button_places(ui, last, change_label, own_label)
        ui.button(change, change_label, self._storage.connect, icon="plug")
        ui.button(own, own_label, self._storage.use_own_file, icon="file")


def _section(ui: Ui, rect: FRect, title: str, icon: str) -> FRect:
    return inset(panel(ui, rect, title, icon), 0, 5)
