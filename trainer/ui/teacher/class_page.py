"""The class at a glance: learners against lessons, and who needs attention."""

from collections.abc import Sequence
from functools import partial

from pygame import FRect

from trainer.language import _, ngettext
from trainer.library.versions import family_of
from trainer.library.wording import course_title, title_of
from trainer.practice.coach import Level
from trainer.progress import Learner
from trainer.progress.overview import (
    AWAY_DAYS,
    LEVEL_NAMES,
    LONGEST_SHORT_TITLE,
    Cell,
    Column,
    LearnerStanding,
    Overview,
)
from trainer.progress.review import wording
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.responder import SCROLL_BAR_UNITS
from trainer.ui.kit.theme import BODY, SMALL, TARGET
from trainer.ui.kit.widgets import Action, Ui
from trainer.ui.page import views
from trainer.ui.teacher.class_data import ClassData
from trainer.ui.teacher.dialogs import Chooser, Option
from trainer.ui.teacher.learner import LearnerScreen
from trainer.ui.teacher.reports import offer_report
from trainer.ui.teacher.widgets import (
    dropdown,
    label_and_detail,
    level_mark,
    panel,
    panel_room,
    remark,
    row,
    tag_if_simulated,
)
from trainer.ui.teacher.wording import count_of_attempts, count_of_learners

_CELL = 44
_NAME_WIDTH = 246
_LINE_HEIGHT = 44


class ClassPage:
    def __init__(self, class_data: ClassData) -> None:
        self._class_data = class_data
        self._app = class_data.app
        self._course_id: str | None = None  # None: every lesson that somebody has tried
        self._first_column = 0
        self._scroll = Scroll()
        self._pointed_at = ""

    def draw(self, ui: Ui, rect: FRect, overview: Overview) -> None:
        class_data = self._class_data
        main, side = columns(rect, None, 340, gap=18)
        bar, matrix = rows(main, TARGET, None)
        which, course, report = columns(bar, None, None, ui.button_width(_("Report")) + 20)
        dropdown(ui, which, _("Which class"), class_data.title, class_data.choose_class)
        dropdown(ui, course, _("Which lessons"), _lessons_label(self._course_id), self._choose_course)
        members = [learner for learner, _standing in overview.rows]
        write = partial(offer_report, self._app, members, class_data.title)
        ui.button(report, _("Report"), write, icon="print", style="primary", enabled=bool(members))
        ui.card(matrix)
        shown = self._columns(overview)
        if not members:
            advice = _("Add them under Learners, or import your class list there.")
            ui.empty(matrix, "people", _("No learners here yet"), advice)
        elif not shown:
            advice = _("Each lesson appears here as soon as a learner has drawn it.")
            ui.empty(matrix, "grid", _("Nobody has drawn yet"), advice)
        else:
            self._draw_matrix(ui, inset(matrix, 16, 10), overview, shown)
        self._draw_attention(ui, side, overview)

    def _columns(self, overview: Overview) -> list[Column]:
        if self._course_id is not None:
            for course in self._class_data.catalogue.courses():
                if course.id == self._course_id:
                    title = course_title(course.id)
                    return [
                        Column(family_of(one.id), title_of(one), title, one.text) for one in course.lessons
                    ]
        return overview.columns

    def _choose_course(self) -> None:
        def chosen(course_id: str | None) -> None:
            self._course_id = course_id
            self._first_column = 0

        ids = [None, *(course.id for course in self._class_data.catalogue.courses())]
        choices = [Option(one, _lessons_label(one)) for one in ids]
        self._app.push(
            Chooser(self._app, _("Which lessons?"), choices, chosen, lambda one: one == self._course_id)
        )

    def _open(self, learner: Learner, lesson_id: str | None = None) -> None:
        self._app.push(LearnerScreen(self._class_data, learner, lesson_id))

    def _draw_matrix(self, ui: Ui, rect: FRect, overview: Overview, shown: list[Column]) -> None:
        head, body, foot = rows(rect, 48, None, 38, gap=8)
        across = max(1, int((rect.width - _NAME_WIDTH - SCROLL_BAR_UNITS) // _CELL))
        last_start = max(0, len(shown) - across)
        self._first_column = min(self._first_column, last_start)
        page = shown[self._first_column : self._first_column + across]
        self._pointed_at = ""
        corner = FRect(head.topleft, (_NAME_WIDTH - 8, head.height))
        if len(shown) > across:
            self._draw_pager(ui, corner, across, len(shown))
        else:
            ui.text(count_of_learners(len(overview.rows)), inset(corner, 8, 0), SMALL, ui.theme.soft_ink)
        for place, column in zip(_cells(head, len(page)), page, strict=True):
            self._draw_heading(ui, place, column, overview)
        for index, place in ui.grid(body, self._scroll, len(overview.rows), _CELL, gap=0):
            self._draw_row(ui, place, *overview.rows[index], page)
        self._draw_key(ui, foot)

    def _draw_pager(self, ui: Ui, rect: FRect, across: int, total: int) -> None:
        first = self._first_column
        last = first + across
        earlier, later, words = columns(rect, 48, 48, None, gap=8)
        back, on = partial(self._turn, -across), partial(self._turn, across)
        ui.button(earlier, _("Earlier lessons"), back, icon="left", labelled="hidden", enabled=first > 0)
        ui.button(later, _("Later lessons"), on, icon="right", labelled="hidden", enabled=last < total)
        span = _("{first}–{last} of {total}", first=first + 1, last=last, total=total)
        ui.text(span, words, SMALL - 1, ui.theme.soft_ink)

    def _turn(self, columns_on: int) -> None:
        self._first_column = max(0, self._first_column + columns_on)

    def _draw_heading(self, ui: Ui, place: FRect, column: Column, overview: Overview) -> None:
        row(ui, place, column.title, partial(self._list_learners, column, overview), column.lesson_id)
        if _last_is_pointed_at(ui):
            self._pointed_at = " · ".join([column.title, column.course])
        catalogue = self._class_data.catalogue
        if len(column.short_title) > LONGEST_SHORT_TITLE and column.lesson_id in catalogue:
            views.thumbnail(ui, inset(place, 2), catalogue.get(column.lesson_id))
        else:
            ui.text(column.short_title[:LONGEST_SHORT_TITLE], place, BODY + 1, bold=True, align="centre")

    def _draw_row(
        self, ui: Ui, place: FRect, learner: Learner, standing: LearnerStanding, page: list[Column]
    ) -> None:
        start = FRect(place.topleft, (_NAME_WIDTH - 4, place.height))
        name = row(ui, start, learner.label, partial(self._open, learner), learner.id)
        ui.text(learner.label, tag_if_simulated(ui, name, standing.simulated), BODY - 2)
        for spot, column in zip(_cells(place, len(page)), page, strict=True):
            if cell := standing.cells.get(column.lesson_id):
                about = _("{learner}, {lesson}", learner=learner.label, lesson=column.title)
                show = partial(self._open, learner, column.lesson_id)
                row(ui, spot, about, show, (learner.id, column.lesson_id))
                if _last_is_pointed_at(ui):
                    self._pointed_at = " · ".join([column.title, count_of_attempts(cell.attempts)])
            level_mark(ui, inset(spot, 4), cell.level if cell else Level.NEW)

    def _draw_key(self, ui: Ui, rect: FRect) -> None:
        names = {level: _(name) for level, name in LEVEL_NAMES.items()}
        widths = [ui.text_width(name, SMALL) + 44 for name in names.values()]
        *places, rest = columns(inset(rect, 8, 0), *widths, None, gap=4)
        for place, (level, name) in zip(places, names.items(), strict=True):
            swatch, words = columns(place, 24, None, gap=7)
            level_mark(ui, centred(swatch, 24, 24), level)
            ui.text(name, words, SMALL, ui.theme.soft_ink)
        ui.text(self._pointed_at, rest, SMALL, align="right", lines=2)

    def _list_learners(self, column: Column, overview: Overview) -> None:
        """Everybody who has tried one lesson, the stuck first."""
        tried = [
            (one, cell) for one, standing in overview.rows if (cell := standing.cells.get(column.lesson_id))
        ]
        if not tried:
            self._app.toast(_("Nobody here has drawn {lesson} yet.", lesson=column.title))
            return
        tried.sort(key=lambda entry: entry[1].level is not Level.STUCK)
        choices = [Option(learner, learner.label, _level_and_attempts(cell)) for learner, cell in tried]
        show = partial(self._open, lesson_id=column.lesson_id)
        self._app.push(Chooser(self._app, column.title, choices, show))

    def _draw_attention(self, ui: Ui, rect: FRect, overview: Overview) -> None:
        top, middle, bottom = rows(rect, None, None, None)
        stuck: list[Option[Action]] = [
            Option(partial(self._open, one), one.label, wording.titles(cells))
            for one, cells in overview.stuck
        ]
        none_stuck = _("Nobody has tried a lesson again and again without getting further.")
        self._draw_list(ui, top, _("Stuck"), "warning", stuck, none_stuck)

        away: list[Option[Action]] = [
            Option(partial(self._open, one), one.label, wording.absence(days)) for one, days in overview.away
        ]
        none_away = ngettext(
            "Nobody has been away for {count} day or more.",
            "Nobody has been away for {count} days or more.",
            AWAY_DAYS,
        )
        self._draw_list(ui, middle, _("Away"), "clock", away, none_away)

        hard: list[Option[Action]] = [
            Option(partial(self._list_learners, one.column, overview), one.column.title, wording.trouble(one))
            for one in overview.trouble
        ]
        none_hard = _("No lesson is troubling several learners.")
        self._draw_list(ui, bottom, _("Hard for the class"), "flag", hard, none_hard)

    def _draw_list(
        self, ui: Ui, rect: FRect, title: str, icon: str, entries: Sequence[Option[Action]], empty: str
    ) -> None:
        fitting = int(panel_room(rect).height // _LINE_HEIGHT)
        overflows = len(entries) > fitting
        corner = FRect(rect.right - 96, rect.top + 8, 86, _LINE_HEIGHT)
        room = panel(ui, rect, title, icon, reserve=corner.width - 10 if overflows else 0)
        if not entries:
            remark(ui, inset(room, 0, 6), empty)
        elif overflows:
            label = _("All {count}", count=len(entries))
            show_all = partial(self._list_all, title, entries)
            ui.button(corner, label, show_all, style="quiet", size=SMALL, key=icon)
        places = rows(room.inflate(16, 0), *[_LINE_HEIGHT] * fitting, gap=0)
        for entry, place in zip(entries, places, strict=False):
            name, detail = label_and_detail(ui, row(ui, place, entry.label, entry.value, icon), entry.detail)
            ui.text(entry.label, name, BODY - 2, lines=2)
            ui.text(entry.detail, detail, SMALL, ui.theme.soft_ink, align="right", lines=2)

    def _list_all(self, title: str, entries: Sequence[Option[Action]]) -> None:
        self._app.push(Chooser(self._app, title, entries, lambda action: action()))


def _lessons_label(course_id: str | None) -> str:
    return _("All lessons tried") if course_id is None else course_title(course_id)


def _level_and_attempts(cell: Cell) -> str:
    return " · ".join([_(LEVEL_NAMES[cell.level]), count_of_attempts(cell.attempts)])


def _last_is_pointed_at(ui: Ui) -> bool:
    """Whether the control just drawn is under the pointer, or has the keyboard's focus."""
    target = ui.input.targets[-1]
    if ui.input.by_keyboard:
        return target.identity == ui.input.focus
    return bool(ui.input.hover and target.visible.collidepoint(ui.input.hover))


def _cells(line: FRect, count: int) -> list[FRect]:
    left = line.left + _NAME_WIDTH
    return [FRect(left + place * _CELL, line.top, _CELL, line.height) for place in range(count)]
