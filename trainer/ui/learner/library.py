"""The lessons, by course, and the Continue button."""

from __future__ import annotations

from collections.abc import Callable
from datetime import datetime
from functools import partial
from typing import TYPE_CHECKING

from pygame import FRect

from trainer.library import Course, Lesson
from trainer.practice.coach import Level, Mastery, Recommendation, masteries, recommend
from trainer.progress.names import folded
from trainer.ui.dialogs import QuestionDialog
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.painter import mix
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import BODY, HEADER, HEADING, MARGIN, SMALL, TARGET, TITLE
from trainer.ui.kit.widgets import Ui
from trainer.ui.learner.avatar import draw_avatar
from trainer.ui.learner.history import GalleryScreen, HistoryScreen
from trainer.ui.learner.practice import PracticeScreen
from trainer.ui.learner.preferences import PreferencesScreen
from trainer.ui.page import views
from trainer.ui.screen import Screen
from trainer.ui.wording import counted

if TYPE_CHECKING:
    from trainer.ui.app import App

_FILTERS: dict[str, tuple[str, tuple[Level, ...]]] = {
    "all": ("All", tuple(Level)),
    "new": ("New", (Level.NEW,)),
    "started": ("Started", (Level.LEARNING, Level.STUCK)),
    "mastered": ("Learnt", (Level.MASTERED,)),
}


class LibraryScreen(Screen):
    def __init__(self, app: App) -> None:
        super().__init__(app)
        self._course = ""
        self._filter = "all"
        self._search = TextEdit(longest=60)
        self._course_scroll, self._lesson_scroll = Scroll(), Scroll()
        self._listing: tuple[object, list[Lesson]] = (None, [])

    def shown(self) -> None:
        app_state, now = self.app.state, datetime.now().astimezone()
        self._courses = app_state.lessons.courses()
        self._mastery: dict[str, Mastery] = masteries(app_state.lessons, app_state.history, now)
        self._stars = {
            c.title: sum(self._mastery[one.id].best_stars for one in c.lessons) for c in self._courses
        }
        self._covers = {course.title: _cover(course) for course in self._courses}
        self._advice = (
            recommend(app_state.lessons, app_state.history, now, app_state.assigned)
            if self._courses
            else None
        )
        self._listing = (None, [])
        if self._advice and self._course not in self._stars:
            self._course = next(c.title for c in self._courses if self._advice.lesson in c.lessons)
            place = list(self._stars).index(self._course)
            self._course_scroll.offset = max(0, place - 4) * 84

    def back(self) -> None:
        if self._search.text:
            self._search.set("")
        else:
            self.app.pop()

    def _practise(self, lesson: Lesson, coached: bool = False) -> None:
        self.app.state.following_coach = coached
        self.app.push(PracticeScreen(self.app, lesson))

    def _show_course(self, title: str) -> None:
        self._course, self._filter = title, "all"
        self._search.set("")

    def _open_first(self) -> None:
        if self.app.ui.input.by_keyboard and self._search.text.strip() and self._lessons():
            self._practise(self._lessons()[0])

    def _set_filter(self, name: str) -> None:
        self._filter = name

    def _lessons(self) -> list[Lesson]:
        query = self._search.text.strip()
        key = (self._course, self._filter, query)
        if key != self._listing[0]:
            if self._listing[0] is not None:
                self._lesson_scroll.offset = 0
            if query:
                found = search(list(self.app.state.lessons), query)
            else:
                found = next((course.lessons for course in self._courses if course.title == self._course), [])
            levels = _FILTERS[self._filter][1]
            self._listing = (key, [lesson for lesson in found if self._mastery[lesson.id].level in levels])
        return self._listing[1]

    def draw(self, ui: Ui) -> None:
        self._draw_header(ui)
        body = FRect(MARGIN, HEADER + 4, ui.area.width - 2 * MARGIN, ui.area.height - HEADER - 20)
        left_handed = self.app.state.preferences.left_handed
        side, main = columns(body, 320, None, gap=18, mirrored=left_handed)
        banner, tools, shelf = rows(main, 124, TARGET - 4, None, gap=18)
        if self._advice:
            self._draw_continue(ui, banner, self._advice)
        for index, place in ui.grid(side, self._course_scroll, len(self._courses), 74, gap=10):
            self._draw_course(ui, place, self._courses[index])
        field, filters = columns(tools, None, 470)
        ui.field(field, "Find a lesson", self._search, icon="search", on_enter=self._open_first)
        ui.choices(
            filters, {name: label for name, (label, _) in _FILTERS.items()}, self._filter, self._set_filter
        )
        lessons = self._lessons()
        if not lessons:
            ui.empty(shelf, "search", "No lessons like that", "Try another word, or press All.")
        for index, place in ui.grid(shelf, self._lesson_scroll, len(lessons), 186, least_width=160):
            self._draw_lesson(ui, place, lessons[index])

    def _draw_header(self, ui: Ui) -> None:
        app, learner = self.app, self.app.state.learner
        problems = app.state.lessons.problems
        actions, _ = ui.header("", self.back, reserve=690)
        stars, *places = columns(actions, None, 170, 170, 180, gap=12)
        if learner:
            draw_avatar(ui, (136, actions.centery), 28, learner)
            name = FRect(178, actions.top, actions.left - 190 - 70 * bool(problems), actions.height)
            ui.text(learner.label, name, TITLE - 4, bold=True)
        if problems:
            heading = f"{counted(len(problems), 'lesson file')} had to be skipped"
            tell = partial(app.push, QuestionDialog(app, heading, "\n".join(problems[:4])))
            place = FRect(actions.left - 70, actions.top, TARGET + 4, TARGET)
            ui.button(place, "Skipped files", tell, icon="warning", labelled="hidden", style="danger")
        ui.icon("star", (stars.left + 24, stars.centery), 36, ui.theme.star)
        ui.text(str(sum(self._stars.values())), inset(stars, 24, 0).move(28, 0), HEADING, bold=True)
        screens: tuple[tuple[str, str, Callable[[App], Screen]], ...] = (
            ("Gallery", "picture", GalleryScreen),
            ("History", "clock", HistoryScreen),
            ("Settings", "settings", PreferencesScreen),
        )
        for place, (label, icon, screen) in zip(places, screens, strict=True):
            ui.button(place, label, partial(self._open, screen), icon=icon)

    def _open(self, screen: Callable[[App], Screen]) -> None:
        self.app.push(screen(self.app))

    def _draw_continue(self, ui: Ui, rect: FRect, advice: Recommendation) -> None:
        theme, lesson = ui.theme, advice.lesson
        look = ui.target(rect, "Continue", partial(self._practise, lesson, True), default=True, radius=22)
        ui.box(rect.move(0, 4), theme.accent_dark, 22)
        face = rect.move(0, 2 * look.pressed)
        ui.box(face, mix(theme.accent, theme.accent_dark, 0.2 * look.hovered), 22)
        picture, words, play = columns(inset(face, 14), 140, None, 110, gap=22)
        ui.box(picture, theme.paper, 14)
        views.thumbnail(ui, inset(picture, 6), lesson, self._mastery[lesson.id].best_stars > 0)
        first, second = rows(inset(words, 0, 4), 50, None, gap=0)
        ui.text(f"Continue: {lesson.title}", first, TITLE, theme.on_accent, bold=True)
        ui.text(advice.reason, second, BODY, theme.on_accent)
        ui.circle(play.center, 42, theme.on_accent)
        ui.icon("play", play.center, 48, theme.accent)

    def _draw_course(self, ui: Ui, place: FRect, course: Course) -> None:
        chosen = course.title == self._course and not self._search.text.strip()
        face = ui.tile(
            place, course.title, partial(self._show_course, course.title), selected=chosen, key="course"
        )
        picture, words = columns(inset(face, 10, 7), 68, None, gap=12)
        views.thumbnail(ui, picture, self._covers[course.title])
        title, progress = rows(words, 34, None, gap=0)
        ui.text(course.title, title, BODY - 1, bold=True)
        bar, star, count = columns(progress, None, 18, 44, gap=7)
        earned = self._stars[course.title]
        ui.progress_bar(centred(bar, bar.width, 8), earned / (3 * len(course.lessons)))
        ui.icon(
            "star" if earned else "star-empty", star.center, 18, ui.theme.star if earned else ui.theme.faint
        )
        ui.text(str(earned), count, SMALL - 1, ui.theme.soft_ink, bold=True)

    def _draw_lesson(self, ui: Ui, place: FRect, lesson: Lesson) -> None:
        mastery, theme = self._mastery[lesson.id], ui.theme
        face = ui.tile(place, lesson.title, partial(self._practise, lesson), key=lesson.id)
        picture, title, stars = rows(inset(face, 10, 9), None, 28, 26, gap=1)
        views.thumbnail(ui, picture, lesson, mastery.best_stars > 0)
        ui.text(lesson.title, title, SMALL + 1, bold=True, align="centre")
        ui.stars(stars.center, mastery.best_stars)
        mastered = mastery.level is Level.MASTERED
        badge = (
            "again"
            if mastery.due
            else "check"
            if mastered
            else "flag"
            if lesson.id in self.app.state.assigned
            else ""
        )
        if badge:
            corner = (face.right - 22, face.top + 22)
            ui.circle(corner, 15, theme.accent if badge == "check" else theme.star)
            ui.icon(badge, corner, 18, theme.on_accent if badge == "check" else theme.ink)


def _cover(course: Course) -> Lesson:
    """A course of letters is known by the first in the alphabet, and any other by its first lesson."""
    written = [lesson for lesson in course.lessons if lesson.text.isalnum() and lesson.text != "0"]
    return min(written, key=lambda lesson: folded(lesson.text), default=course.lessons[0])


def search(lessons: list[Lesson], query: str) -> list[Lesson]:
    """The lessons whose title, text or course has every word. Those that are exactly the query come first."""
    wanted = folded(query)
    found = [
        lesson
        for lesson in lessons
        if (about := folded(f"{lesson.title} {lesson.text} {lesson.course}"))
        and all(word in about for word in wanted.split())
    ]
    return sorted(
        found,
        key=lambda one: (
            wanted not in (folded(one.text), folded(one.title)),
            wanted not in folded(one.title),
        ),
    )
