"""The way in, and the screen that holds the teacher's pages."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from pygame import FRect

from trainer.progress.pin import Pin
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.theme import SMALL, TARGET
from trainer.ui.kit.widgets import Action, Ui
from trainer.ui.screen import Screen
from trainer.ui.teacher import roster
from trainer.ui.teacher.assign import AssignPage
from trainer.ui.teacher.class_data import ClassData
from trainer.ui.teacher.class_page import ClassPage
from trainer.ui.teacher.gate import behind_pin
from trainer.ui.teacher.people_page import PeoplePage
from trainer.ui.teacher.settings_page import SettingsPage
from trainer.ui.teacher.storage import Storage
from trainer.ui.teacher.widgets import tabs
from trainer.ui.wording import counted

if TYPE_CHECKING:
    from trainer.ui.app import App

_REFRESH_S = 20.0  # other stations keep saving while the teacher watches


def open_teacher_area(app: App, dropped: Sequence[Path] = ()) -> None:
    """Asks for the PIN if there is one. Dropped files then become lessons, or a class list is imported."""

    def enter() -> None:
        app.push(area := TeacherScreen(app))
        if dropped:
            area.dropped(list(dropped))

    behind_pin(app, app.state.store.pin, enter)


def open_recovery(app: App, reopened: Action) -> None:
    """For a database that cannot be opened. The PIN asked for is the one this computer last saw."""
    behind_pin(app, Pin(app.state.home), Storage(app, reopened).offer_remedies)


class TeacherScreen(Screen):
    def __init__(self, app: App) -> None:
        super().__init__(app)
        self._class_data = class_data = ClassData(app)
        self._class, self._people = ClassPage(class_data), PeoplePage(class_data)
        self._assign, self._settings = AssignPage(class_data), SettingsPage(class_data)
        self._page = "Class"
        self._refreshed_at = app.now
        self._lessons_may_have_changed = False

    def shown(self) -> None:
        if self._lessons_may_have_changed:
            self._lessons_may_have_changed = False
            self.app.state.reload(self._class_data.refresh)
        self._refreshed_at = self.app.now
        if not self._class_data.failure:  # asking a server that is away would hold up every dialog
            self._class_data.refresh()

    def update(self, now: float) -> None:
        if now - self._refreshed_at > _REFRESH_S and not self.app.tasks.pending:
            self._refreshed_at = now
            self._class_data.refresh()

    def dropped(self, paths: list[Path]) -> bool:
        if len(paths) == 1 and paths[0].suffix.lower() in roster.ENDINGS:
            self._turn_to("Learners")
            roster.preview_roster(self._class_data, paths[0])
            return True
        return self._open_studio().dropped(paths)

    def _turn_to(self, page: str) -> None:
        self._page = page
        if page == "Assign":
            self._assign = AssignPage(self._class_data)
        elif page == "Settings":
            self._settings.refresh()

    def _open_studio(self) -> Screen:
        from trainer.ui.studio import StudioScreen

        self.app.push(studio := StudioScreen(self.app))
        self._lessons_may_have_changed = True
        return studio

    def _open_rig(self) -> None:
        from trainer.ui.rig import RigScreen

        self.app.push(RigScreen(self.app))

    def draw(self, ui: Ui) -> None:
        class_data = self._class_data
        actions, body = ui.header("Teacher", self.back, reserve=ui.area.width - 330)
        entries: list[tuple[str, str, Action]] = [
            ("Class", "grid", partial(self._turn_to, "Class")),
            ("Learners", "people", partial(self._turn_to, "Learners")),
            ("Assign", "flag", partial(self._turn_to, "Assign")),
            ("Lessons", "book", self._open_studio),
            ("Rig", "magnet", self._open_rig),
            ("Settings", "settings", partial(self._turn_to, "Settings")),
        ]
        tabs(ui, actions, entries, self._page)
        problem = class_data.failure or class_data.store.problem
        if problem and (class_data.overview or self._page == "Settings"):
            banner, body = rows(body, 50, None, gap=10)
            self._draw_banner(ui, banner, problem)
        if self._page == "Settings":
            self._settings.draw(ui, body)
        elif class_data.overview is None and class_data.failure:
            message, button = rows(centred(body, 760, 340), None, TARGET + 8)
            ui.empty(message, "database", "The learners cannot be read", class_data.failure)
            ui.button(
                centred(button, 240, button.height),
                "Try again",
                class_data.refresh,
                icon="again",
                style="primary",
            )
        elif class_data.overview is None:
            ui.spinner(body.center)
        elif self._page == "Class":
            self._class.draw(ui, body, class_data.overview)
        elif self._page == "Learners":
            self._people.draw(ui, body, class_data.overview)
        else:
            self._assign.draw(ui, body)

    def _draw_banner(self, ui: Ui, rect: FRect, problem: str) -> None:
        waiting = self._class_data.waiting
        ui.box(rect, ui.theme.warning_wash, 14)
        picture, words = columns(inset(rect, 16, 0), 26, None)
        ui.icon("warning", picture.center, 26, ui.theme.warning)
        kept = f" Kept safe on this computer until then: {counted(waiting, 'drawing')}." if waiting else ""
        ui.text(problem + kept, words, SMALL, ui.theme.warning, lines=2)
