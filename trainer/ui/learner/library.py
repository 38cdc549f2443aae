"""The lessons, by course, and the Continue button."""

from __future__ import annotations

from collections.abc import Callable
from datetime import datetime
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from pygame import FRect

from trainer.language import N_, _
from trainer.library import Course, Lesson
from trainer.library.pictures import picture_id_for
from trainer.library.wording import course_title, title_of
from trainer.practice.coach import Level, Mastery, Recommendation, collection, masteries, shows_figures
from trainer.practice.pens import INKS
from trainer.progress.names import folded
from trainer.ui.avatar import draw_avatar, picture_of
from trainer.ui.dialogs import QuestionDialog
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import centred, clamp, columns, inset, rows
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import BODY, GAP, HEADER, MARGIN, SMALL, TARGET, TITLE
from trainer.ui.kit.widgets import Ui
from trainer.ui.learner.choosing import PictureScreen
from trainer.ui.learner.ending import EndingScreen
from trainer.ui.learner.free import FreeScreen
from trainer.ui.learner.history import GalleryScreen, HistoryScreen
from trainer.ui.learner.journey import draw_onward, draw_path, go_on, sitting_now, way_onward
from trainer.ui.learner.preferences import PreferencesScreen
from trainer.ui.learner.stickers import CollectionScreen, draw_sticker
from trainer.ui.page import views
from trainer.ui.page.pictures import draw_picture
from trainer.ui.screen import Screen
from trainer.ui.search import search
from trainer.ui.voice import draw_repeat_button

if TYPE_CHECKING:
    from trainer.ui.app import App

_COURSE_HEIGHT, _COURSE_GAP = 74, 10
_COURSES_ABOVE = 3  # kept in view over the course that the library opens on
_BANNER_HEIGHT, _SIDE_WIDTH, _DRAW_WIDTH = 124, 320, 150
_PLACES_HEIGHT = 68
_UNTRIED_COLOUR = 0.35  # of a letter's picture, until the letter has earned a star
_MOST_PROBLEMS_TOLD = 4
_HOW_TO_GO_ON = N_("Press the big button, or pick a picture.")  # its colour goes with the theme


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
    (N_("Stickers"), "sticker", CollectionScreen),
    (N_("Gallery"), "picture", GalleryScreen),
    (N_("History"), "clock", HistoryScreen),
    (N_("Settings"), "settings", PreferencesScreen),
)


class LibraryScreen(Screen):
    fits_upright = True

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
        stickers = collection(state.lessons, state.history)
        self._newest_sticker = stickers[-1].lesson if stickers else None
        won = {sticker.lesson.id for sticker in stickers}
        self._learnt = {
            course.id: sum(lesson.id in won for lesson in course.lessons) for course in self._courses
        }
        self._covers = {course.id: _cover(course) for course in self._courses}
        self._recommended = way_onward(state)
        self._sitting = sitting_now(state)
        self._listed_for = None
        if self._recommended and self._course_id not in self._learnt:
            self._turn_to_course_of(self._recommended.lesson)
        self.app.greet(self._about_the_goal(), _(_HOW_TO_GO_ON))

    def reminder(self) -> tuple[str, ...]:
        """Not for somebody who reads, nor straight after the greeting, which ends with the same words."""
        just_said = self.app.voice.said[-1:] == [_(_HOW_TO_GO_ON)]
        return () if just_said or shows_figures(self.app.state.preferences) else (_(_HOW_TO_GO_ON),)

    def _about_the_goal(self) -> str:
        if self._sitting.reached:
            return _("You reached the flag!")
        return _("Every drawing takes you nearer to the flag.")

    def _turn_to_course_of(self, lesson: Lesson) -> None:
        place = next(place for place, course in enumerate(self._courses) if lesson in course.lessons)
        self._course_id = self._courses[place].id
        self._course_scroll.offset = max(0, place - _COURSES_ABOVE) * (_COURSE_HEIGHT + _COURSE_GAP)

    def back(self) -> None:
        if self._search.text:
            self._search.set("")
        else:
            self.app.pop()

    def _practise(self, lesson: Lesson) -> None:
        self.app.routes.practise(lesson)

    def _continue(self, way: Recommendation) -> None:
        go_on(self.app, way.reason, partial(self._practise, way.lesson))

    def _look_at_goal(self) -> None:
        if self._sitting.reached:
            self.app.push(EndingScreen(self.app, lambda: None))
        else:
            self.app.say(self._about_the_goal())

    def _show_course(self, course: Course) -> None:
        self._course_id = course.id
        self._filter = _ALL
        self._search.set("")
        self.app.say(course_title(course.title))

    def _open_first(self) -> None:
        if self.app.ui.input.by_keyboard and self._search.text.strip() and self._lessons():
            self._practise(self._lessons()[0])

    def _set_filter(self, chosen: _Filter) -> None:
        self._filter = chosen
        self.app.say(_(chosen.label))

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
        mirrored = self.app.state.preferences.left_handed
        body = FRect(MARGIN, HEADER + 4, ui.area.width - 2 * MARGIN, ui.area.height - HEADER - 20)
        draw_width = max(_DRAW_WIDTH, ui.text_width(_("Draw"), BODY, bold=True) + 20)
        if ui.upright:
            self._draw_header(ui, ui.top_bar)
            places, banner, second, tools, rest = rows(
                body, _PLACES_HEIGHT, _BANNER_HEIGHT, _BANNER_HEIGHT, TARGET - 4, None, gap=18
            )
            goal, free = columns(second, None, 1.5 * draw_width, gap=18, mirrored=mirrored)
            side, listing = columns(rest, _SIDE_WIDTH, None, gap=18, mirrored=mirrored)
        else:
            widest = max(ui.text_width(_(label), SMALL - 1, bold=True) for label, *_rest in _OWN_SCREENS)
            header, places = columns(ui.top_bar, None, len(_OWN_SCREENS) * (max(widest, 100) + 2 * GAP))
            self._draw_header(ui, header)
            places = centred(places, places.width, _PLACES_HEIGHT)
            side, main = columns(body, _SIDE_WIDTH, None, gap=18, mirrored=mirrored)
            goal, side = rows(side, _BANNER_HEIGHT, None, gap=18)
            first, tools, listing = rows(main, _BANNER_HEIGHT, TARGET - 4, None, gap=18)
            banner, free = columns(first, None, draw_width, gap=18, mirrored=mirrored)
        self._draw_places(ui, places)
        if way := self._recommended:
            heading = _("Continue: {title}", title=title_of(way.lesson))
            known = self._mastery[way.lesson.id].best_stars > 0
            draw_onward(ui, banner, _("Continue"), heading, way, partial(self._continue, way), known)
        self._draw_free_page(ui, free)
        self._draw_goal(ui, goal)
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

    def _draw_header(self, ui: Ui, rect: FRect) -> None:
        state = self.app.state
        problems = [*state.lessons.problems, *filter(None, [state.own_name.problem])]
        back, avatar, name, warning, repeat = columns(
            rect, TARGET + 8, 68, None, TARGET + 4 if problems else 0, TARGET + 8, gap=12
        )
        ui.back_button(back, self.back)
        if state.learner:
            ui.target(avatar, _("My picture"), partial(self._open, PictureScreen))
            draw_avatar(ui, avatar.center, 32, state.learner, picture_of(state.learner, state.learners))
            ui.text(state.learner.label, name, TITLE - 4, bold=True)
        if problems:
            tell = partial(self._tell_problems, problems)
            ui.button(warning, _("Missing lessons"), tell, icon="warning", labelled="hidden", style="danger")
        draw_repeat_button(ui, repeat, self.app)

    def _draw_places(self, ui: Ui, rect: FRect) -> None:
        places = columns(rect, *[None] * len(_OWN_SCREENS), gap=12)
        for place, (label, icon, screen) in zip(places, _OWN_SCREENS, strict=True):
            ui.button(place, _(label), partial(self._open, screen), icon=icon, labelled="below", key=screen)
            if screen is CollectionScreen and self._newest_sticker:
                draw_sticker(ui, (place.centerx, place.centery - 12), 19, self._newest_sticker)

    def _tell_problems(self, problems: list[str]) -> None:
        heading = _("Some lessons are missing")
        self.app.push(QuestionDialog(self.app, heading, "\n".join(problems[:_MOST_PROBLEMS_TOLD])))

    def _open(self, screen: Callable[[App], Screen]) -> None:
        self.app.push(screen(self.app))

    def _draw_free_page(self, ui: Ui, rect: FRect) -> None:
        face = ui.tile(rect, _("Draw"), partial(self._open, FreeScreen))
        picture, pots, words = rows(inset(face, 8), None, 16, 30, gap=2)
        ui.icon("palette", picture.center, 54, ui.theme.accent)
        bright = list(INKS.values())[1:-1]
        for pot, ink in zip(
            columns(centred(pots, 108, 16), *[None] * len(bright), gap=0), bright, strict=True
        ):
            ui.circle(pot.center, 7, ink.colour)
        ui.text(_("Draw"), words, BODY, bold=True, align="centre")

    def _draw_goal(self, ui: Ui, rect: FRect) -> None:
        reached = self._sitting.reached
        face = ui.tile(rect, _("Today's goal"), self._look_at_goal, selected=reached)
        words, path = rows(inset(face, 14, 8), 48, None, gap=0)
        goal = _("You reached the flag!") if reached else _("Draw your way to the flag")
        ui.text(goal, words, SMALL + 1, bold=True, align="centre", lines=2)
        draw_path(ui, path, self.app.state, self._sitting.share)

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
        bar, sticker, count = columns(progress, None, 18, 30, gap=7)
        learnt = self._learnt[course.id]
        ui.progress_bar(centred(bar, bar.width, 8), learnt / len(course.lessons))
        if learnt:
            ui.icon("sticker", sticker.center, 20, ui.theme.accent)
            ui.text(str(learnt), count, SMALL - 1, ui.theme.soft_ink, bold=True)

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
        if len(lesson.text) == 1 and (goes_with := picture_id_for(lesson)):
            picture, beside = columns(picture, None, None, gap=0)
            beside = centred(beside, beside.width, beside.width)
            draw_picture(ui, beside, goes_with, 1.0 if mastery.best_stars else _UNTRIED_COLOUR)
            picture = centred(picture, picture.height, picture.height)  # a letter keeps its size
        views.thumbnail(ui, picture, lesson, mastery.best_stars > 0 and not lesson.writing)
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
