"""The way in, and the screen that holds the teacher's pages."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum, auto
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from pygame import FRect

from trainer.language import _, ngettext
from trainer.progress.pin import Pin
from trainer.ui.kit.layout import centred, columns, fitted_columns, inset, rows
from trainer.ui.kit.theme import SMALL, TARGET
from trainer.ui.kit.widgets import Action, Ui
from trainer.ui.screen import Screen
from trainer.ui.teacher import roster
from trainer.ui.teacher.assign import AssignPage
from trainer.ui.teacher.check_up_page import CheckUpPage
from trainer.ui.teacher.class_data import ClassData
from trainer.ui.teacher.class_page import ClassPage
from trainer.ui.teacher.gate import behind_pin
from trainer.ui.teacher.people_page import PeoplePage
from trainer.ui.teacher.settings_page import SettingsPage
from trainer.ui.teacher.storage import Storage
from trainer.ui.teacher.teaching_choices import open_schemes
from trainer.ui.teacher.teaching_page import TeachingPage
from trainer.ui.teacher.widgets import Tab

if TYPE_CHECKING:
    from trainer.ui.app import App

_REFRESH_S = 20.0  # other stations keep saving while the teacher watches
_TAB_WIDTH, _TAB_HEIGHT, _TAB_GAP = 128, 70, 6
_BACK_AND_TITLE = 290  # the least width that the tabs leave for them


class _Page(Enum):
    CLASS = auto()
    CHECK_UP = auto()
    LEARNERS = auto()
    ASSIGN = auto()
    TEACHING = auto()
    SETTINGS = auto()


def open_teacher_area(app: App, dropped: Sequence[Path] = ()) -> None:
    """Asks for the PIN if there is one. Dropped files then become lessons, or a class list is imported."""

    def enter() -> None:
        area = TeacherScreen(app)
        app.push(area)
        if dropped:
            area.dropped(list(dropped))

    behind_pin(app, app.state.store.pin, enter)


def open_recovery(app: App, reopened: Action) -> None:
    """For a database that cannot be opened. The PIN asked for is the one this computer last saw."""
    behind_pin(app, Pin(app.state.home), Storage(app, reopened).offer_remedies)


class TeacherScreen(Screen):
    def __init__(self, app: App) -> None:
        super().__init__(app)
        self._class_data = ClassData(app)
        self._class = ClassPage(self._class_data)
        self._check_up = CheckUpPage(self._class_data)
        self._people = PeoplePage(self._class_data)
        self._assign = AssignPage(self._class_data)
        self._teaching = TeachingPage(self._class_data)
        self._settings = SettingsPage(self._class_data)
        self._page = _Page.CLASS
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
            self._turn_to(_Page.LEARNERS)
            roster.preview_roster(self._class_data, paths[0])
            return True
        if self._page is _Page.TEACHING:
            return open_schemes(self._class_data).dropped(paths)
        return self._open_studio().dropped(paths)

    def _turn_to(self, page: _Page) -> None:
        self._page = page
        if page is _Page.ASSIGN:
            self._assign = AssignPage(self._class_data)
        elif page is _Page.CHECK_UP:
            self._check_up = CheckUpPage(self._class_data)
        elif page is _Page.SETTINGS:
            self._settings.refresh()

    def _open_studio(self) -> Screen:
        self._lessons_may_have_changed = True
        return self.app.routes.studio()

    def _tabs(self) -> list[Tab]:
        def page_tab(page: _Page, label: str, icon: str) -> Tab:
            return Tab(label, icon, partial(self._turn_to, page), selected=page is self._page)

        return [
            page_tab(_Page.CLASS, _("Class"), "grid"),
            page_tab(_Page.CHECK_UP, _("Check-up"), "compare"),
            page_tab(_Page.LEARNERS, _("Learners"), "people"),
            page_tab(_Page.ASSIGN, _("Assign"), "flag"),
            page_tab(_Page.TEACHING, _("Teaching"), "pencil"),
            Tab(_("Lessons"), "book", self._open_studio),
            Tab(_("Rig"), "magnet", self.app.routes.rig),
            page_tab(_Page.SETTINGS, _("Settings"), "settings"),
        ]

    def draw(self, ui: Ui) -> None:
        class_data = self._class_data
        body = self._draw_header(ui)
        problem = class_data.failure or class_data.store.problem
        if problem and (class_data.overview or self._page is _Page.SETTINGS):
            banner, body = rows(body, 50, None, gap=10)
            self._draw_banner(ui, banner, problem)
        if self._page is _Page.SETTINGS:
            self._settings.draw(ui, body)
        elif class_data.overview is None and class_data.failure:
            self._draw_failure(ui, body)
        elif class_data.overview is None:
            ui.spinner(body.center)
        elif self._page is _Page.CLASS:
            self._class.draw(ui, body, class_data.overview)
        elif self._page is _Page.CHECK_UP:
            self._check_up.draw(ui, body)
        elif self._page is _Page.TEACHING:
            self._teaching.draw(ui, body)
        elif self._page is _Page.LEARNERS:
            self._people.draw(ui, body, class_data.overview)
        else:
            self._assign.draw(ui, body)

    def _draw_header(self, ui: Ui) -> FRect:
        """Each label is under its icon, so that eight tabs fit in a long language. Returns the body."""
        tabs = self._tabs()
        width = min(len(tabs) * (_TAB_WIDTH + _TAB_GAP), ui.area.width - _BACK_AND_TITLE)
        bar, body = ui.header(_("Teacher"), self.back, reserve=width)
        needs = [ui.text_width(tab.label, SMALL - 1, bold=True) + 20 for tab in tabs]
        places = fitted_columns(centred(bar, bar.width, _TAB_HEIGHT), needs, _TAB_GAP)
        for place, tab in zip(places, tabs, strict=True):
            ui.button(
                place,
                tab.label,
                tab.on_press,
                icon=tab.icon,
                labelled="below",
                selected=tab.selected,
                key="tab",
            )
        return body

    def _draw_failure(self, ui: Ui, rect: FRect) -> None:
        message, foot = rows(centred(rect, 760, 340), None, TARGET + 8)
        ui.empty(message, "database", _("The learners cannot be read"), self._class_data.failure)
        button = centred(foot, 240, foot.height)
        ui.button(button, _("Try again"), self._class_data.refresh, icon="again", style="primary")

    def _draw_banner(self, ui: Ui, rect: FRect, problem: str) -> None:
        ui.box(rect, ui.theme.warning_wash, 14)
        picture, words = columns(inset(rect, 16, 0), 26, None)
        ui.icon("warning", picture.center, 26, ui.theme.warning)
        if self._class_data.waiting:
            problem = ngettext(
                "{problem} Kept safe on this computer until then: {count} drawing.",
                "{problem} Kept safe on this computer until then: {count} drawings.",
                self._class_data.waiting,
                problem=problem,
            )
        ui.text(problem, words, SMALL, ui.theme.warning, lines=2)
