"""The lessons, by course, and the Continue button."""

from __future__ import annotations

from collections.abc import Callable
from datetime import datetime
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from pygame import FRect

from trainer.language import N_, _, ngettext
from trainer.library import Course, Lesson
from trainer.library.wording import course_title, title_of
from trainer.practice.coach import Level, Mastery, Recommendation, masteries, recommend
from trainer.progress.names import folded
from trainer.ui.avatar import draw_avatar
from trainer.ui.dialogs import QuestionDialog
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import centred, clamp, columns, inset, rows
from trainer.ui.kit.painter import mix
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import BODY, HEADER, HEADING, MARGIN, SMALL, TARGET, TITLE
from trainer.ui.kit.widgets import Ui
from trainer.ui.learner.history import GalleryScreen, HistoryScreen
from trainer.ui.learner.preferences import PreferencesScreen
from trainer.ui.page import views
from trainer.ui.screen import Screen
from trainer.ui.search import search

if TYPE_CHECKING:
    from trainer.ui.app import App

_COURSE_HEIGHT, _COURSE_GAP = 74, 10
_COURSES_ABOVE = 4  # kept in view over the course that the library opens on
_STARS_A_LESSON = 3
_MOST_PROBLEMS_TOLD = 4


class _Filter(NamedTuple):
    label: str
    levels: tuple[Level, ...]


_ALL = _Filter(N_("All"), tuple(Level))
_FILTERS = (
    _ALL,
    _Filter(N_("New"), (Level.NEW,)),
    _Filter(N_("Started"), (Level.LEARNING, Level.STUCK)),
    _Filter(N_("Learnt"), (Level.MASTERED,)),
)
_OWN_SCREENS: tuple[tuple[str, str, Callable[[App], Screen]], ...] = (
    (N_("Gallery"), "picture", GalleryScreen),
    (N_("History"), "clock", HistoryScreen),
    (N_("Settings"), "settings", PreferencesScreen),
)


class LibraryScreen(Screen):
    def __init__(self, app: App) -> None:
        super().__init__(app)
        self._course_id = ""
        self._filter = _ALL
        self._search = TextEdit(longest=60)
        self._course_scroll = Scroll()
        self._lesson_scroll = Scroll()
        self._listed: list[Lesson] = []
        self._listed_for: tuple[str, _Filter, str] | None = None  # the course, filter and search

    def shown(self) -> None:
        state = self.app.state
        now = datetime.now().astimezone()
        self._courses = state.lessons.courses()
        self._mastery: dict[str, Mastery] = masteries(state.lessons, state.history, now)
        self._stars = {
            course.id: sum(self._mastery[lesson.id].best_stars for lesson in course.lessons)
            for course in self._courses
        }
        self._covers = {course.id: _cover(course) for course in self._courses}
        self._recommended = (
            recommend(state.lessons, state.history, now, state.assigned) if self._courses else None
        )
        self._listed_for = None
        if self._recommended and self._course_id not in self._stars:
            self._turn_to_course_of(self._recommended.lesson)

    def _turn_to_course_of(self, lesson: Lesson) -> None:
        place = next(place for place, course in enumerate(self._courses) if lesson in course.lessons)
        self._course_id = self._courses[place].id
        self._course_scroll.offset = max(0, place - _COURSES_ABOVE) * (_COURSE_HEIGHT + _COURSE_GAP)

    def back(self) -> None:
        if self._search.text:
            self._search.set("")
        else:
            self.app.pop()

    def _practise(self, lesson: Lesson, coached: bool = False) -> None:
        self.app.state.following_coach = coached
        self.app.routes.practise(lesson)

    def _show_course(self, course: Course) -> None:
        self._course_id = course.id
        self._filter = _ALL
        self._search.set("")

    def _open_first(self) -> None:
        if self.app.ui.input.by_keyboard and self._search.text.strip() and self._lessons():
            self._practise(self._lessons()[0])

    def _set_filter(self, chosen: _Filter) -> None:
        self._filter = chosen

    def _lessons(self) -> list[Lesson]:
        query = self._search.text.strip()
        wanted = (self._course_id, self._filter, query)
        if wanted != self._listed_for:
            if self._listed_for is not None:  # coming back from a lesson keeps the place
                self._lesson_scroll.offset = 0
            if query:
                found = search(list(self.app.state.lessons), query)
            else:
                found = next((course.lessons for course in self._courses if course.id == self._course_id), [])
            self._listed = [
                lesson for lesson in found if self._mastery[lesson.id].level in self._filter.levels
            ]
            self._listed_for = wanted
        return self._listed

    def draw(self, ui: Ui) -> None:
        self._draw_header(ui)
        body = FRect(MARGIN, HEADER + 4, ui.area.width - 2 * MARGIN, ui.area.height - HEADER - 20)
        left_handed = self.app.state.preferences.left_handed
        side, main = columns(body, 320, None, gap=18, mirrored=left_handed)
        banner, tools, listing = rows(main, 124, TARGET - 4, None, gap=18)
        if self._recommended:
            self._draw_continue(ui, banner, self._recommended)
        for index, place in ui.grid(
            side, self._course_scroll, len(self._courses), _COURSE_HEIGHT, gap=_COURSE_GAP
        ):
            self._draw_course(ui, place, self._courses[index])
        field, filters = columns(tools, None, 470)
        ui.field(field, _("Find a lesson"), self._search, icon="search", on_enter=self._open_first)
        ui.choices(filters, {one: _(one.label) for one in _FILTERS}, self._filter, self._set_filter)
        lessons = self._lessons()
        if not lessons:
            ui.empty(listing, "search", _("No lessons like that"), _("Try another word, or press All."))
        for index, place in ui.grid(listing, self._lesson_scroll, len(lessons), 186, least_width=160):
            self._draw_lesson(ui, place, lessons[index])

    def _draw_header(self, ui: Ui) -> None:
        state = self.app.state
        problems = state.lessons.problems
        widths = [max(170, ui.button_width(_(label))) for label, _icon, _screen in _OWN_SCREENS]
        back, avatar, name, warning, star, count, *places = columns(
            ui.top_bar, TARGET + 8, 60, None, TARGET + 4 if problems else 0, 36, 72, *widths, gap=12
        )
        ui.back_button(back, self.back)
        if state.learner:
            draw_avatar(ui, avatar.center, 28, state.learner)
            ui.text(state.learner.label, name, TITLE - 4, bold=True)
        if problems:
            tell = partial(self._tell_problems, problems)
            ui.button(warning, _("Skipped files"), tell, icon="warning", labelled="hidden", style="danger")
        ui.icon("star", star.center, 36, ui.theme.star)
        ui.text(str(sum(self._stars.values())), count, HEADING, bold=True)
        for place, (label, icon, screen) in zip(places, _OWN_SCREENS, strict=True):
            ui.button(place, _(label), partial(self._open, screen), icon=icon, key=screen)

    def _tell_problems(self, problems: list[str]) -> None:
        heading = ngettext(
            "{count:,} lesson file had to be skipped",
            "{count:,} lesson files had to be skipped",
            len(problems),
        )
        self.app.push(QuestionDialog(self.app, heading, "\n".join(problems[:_MOST_PROBLEMS_TOLD])))

    def _open(self, screen: Callable[[App], Screen]) -> None:
        self.app.push(screen(self.app))

    def _draw_continue(self, ui: Ui, rect: FRect, recommended: Recommendation) -> None:
        theme = ui.theme
        lesson = recommended.lesson
        look = ui.target(
            rect, _("Continue"), partial(self._practise, lesson, coached=True), default=True, radius=22
        )
        ui.box(rect.move(0, 4), theme.accent_dark, 22)
        face = rect.move(0, 2) if look.pressed else rect
        ui.box(face, mix(theme.accent, theme.accent_dark, 0.2) if look.hovered else theme.accent, 22)
        picture, words, play = columns(inset(face, 14), 140, None, 110, gap=22)
        ui.box(picture, theme.paper, 14)
        views.thumbnail(ui, inset(picture, 6), lesson, self._mastery[lesson.id].best_stars > 0)
        first, second = rows(inset(words, 0, 4), 50, None, gap=0)
        heading = _("Continue: {title}", title=title_of(lesson))
        size = TITLE if ui.fits_on_a_line(heading, first.width, TITLE, bold=True) else HEADING
        ui.text(heading, first, size, theme.on_accent, bold=True)
        ui.text(recommended.reason, second, BODY, theme.on_accent)
        ui.circle(play.center, 42, theme.on_accent)
        ui.icon("play", play.center, 48, theme.accent)

    def _draw_course(self, ui: Ui, place: FRect, course: Course) -> None:
        title = course_title(course.title)
        chosen = course.id == self._course_id and not self._search.text.strip()
        face = ui.tile(
            place, title, partial(self._show_course, course), selected=chosen, key=("course", course.id)
        )
        picture, words = columns(inset(face, 10, 7), 68, None, gap=12)
        views.thumbnail(ui, picture, self._covers[course.id])
        if ui.fits_on_a_line(title, words.width, BODY - 1, bold=True):
            heading, progress = rows(words, 34, None, gap=0)
            ui.text(title, heading, BODY - 1, bold=True)
        else:
            heading, progress = rows(words.inflate(0, 6), 46, None, gap=0)
            ui.text(title, heading, SMALL, bold=True, lines=2)
        bar, star, count = columns(progress, None, 18, 44, gap=7)
        earned = self._stars[course.id]
        ui.progress_bar(centred(bar, bar.width, 8), earned / (_STARS_A_LESSON * len(course.lessons)))
        icon, colour = ("star", ui.theme.star) if earned else ("star-empty", ui.theme.faint)
        ui.icon(icon, star.center, 18, colour)
        ui.text(str(earned), count, SMALL - 1, ui.theme.soft_ink, bold=True)

    def _draw_lesson(self, ui: Ui, place: FRect, lesson: Lesson) -> None:
        title = title_of(lesson)
        mastery = self._mastery[lesson.id]
        face = inset(ui.tile(place, title, partial(self._practise, lesson), key=("lesson", lesson.id)), 10, 9)
        if ui.fits_on_a_line(title, face.width, SMALL + 1, bold=True):
            size, height = SMALL + 1, 28.0
        else:  # a long title takes room from the picture
            size = SMALL - 1
            height = clamp(ui.text_height(title, face.width, size, bold=True), 28, 66)
        picture, words, stars = rows(face, None, height, 26, gap=1)
        views.thumbnail(ui, picture, lesson, mastery.best_stars > 0)
        ui.text(title, words, size, bold=True, align="centre", lines=3)
        ui.stars(stars.center, mastery.best_stars)
        corner = (face.right - 12, face.top + 13)
        if mastery.due:
            _draw_badge(ui, corner, "again", ui.theme.star, ui.theme.ink)
        elif mastery.level is Level.MASTERED:
            _draw_badge(ui, corner, "check", ui.theme.accent, ui.theme.on_accent)
        elif lesson.id in self.app.state.assigned:
            _draw_badge(ui, corner, "flag", ui.theme.star, ui.theme.ink)


def _draw_badge(ui: Ui, centre: tuple[float, float], icon: str, ground: str, colour: str) -> None:
    ui.circle(centre, 15, ground)
    ui.icon(icon, centre, 18, colour)


def _cover(course: Course) -> Lesson:
    """Letters are known by the first in the alphabet, digits by 1, and other courses by their first."""
    written = [lesson for lesson in course.lessons if lesson.text.isalnum() and lesson.text != "0"]
    return min(written, key=lambda lesson: folded(lesson.text), default=course.lessons[0])
