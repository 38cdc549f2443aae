"""The class at a glance: learners against lessons, and who needs attention."""

from collections.abc import Sequence
from functools import partial

from pygame import FRect

from trainer.practice.coach import Level
from trainer.progress import Learner
from trainer.progress.overview import AWAY_DAYS, LEVEL_NAMES, Column, LearnerStanding, Overview
from trainer.progress.review import wording
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.theme import BODY, SMALL, TARGET
from trainer.ui.kit.widgets import Action, Ui
from trainer.ui.page import views
from trainer.ui.teacher.class_data import ClassData
from trainer.ui.teacher.learner import LearnerScreen
from trainer.ui.teacher.reports import offer_report
from trainer.ui.teacher.widgets import Chooser, Option, dropdown, level_mark, options, panel, remark, row, tag
from trainer.ui.wording import counted

_CELL, _NAME, _LINE = 44, 230, 44
_TRIED = "All lessons tried"


class ClassPage:
    def __init__(self, class_data: ClassData) -> None:
        self._class_data, self._app = class_data, class_data.app
        self._course = _TRIED
        self._first_column = 0
        self._scroll = Scroll()
        self._pointed_at = ""

    def draw(self, ui: Ui, rect: FRect, overview: Overview) -> None:
        class_data = self._class_data
        main, side = columns(rect, None, 340, gap=18)
        bar, matrix = rows(main, TARGET, None)
        which, course, _, report = columns(bar, 270, 270, None, 170)
        dropdown(ui, which, "Which class", class_data.title, class_data.choose_class)
        dropdown(ui, course, "Which lessons", self._course, self._choose_course)
        members = [learner for learner, _ in overview.rows]
        write = partial(offer_report, self._app, members, class_data.title)
        ui.button(report, "Report", write, icon="print", style="primary", enabled=bool(members))
        ui.card(matrix)
        shown = self._columns(overview)
        if not members:
            ui.empty(
                matrix,
                "people",
                "No learners here yet",
                "Add them under Learners, or import your class list there.",
            )
        elif not shown:
            advice = "Each lesson appears here as soon as a learner has drawn it."
            ui.empty(matrix, "grid", "Nobody has drawn yet", advice)
        else:
            self._draw_matrix(ui, inset(matrix, 16, 10), overview, shown)
        self._draw_attention(ui, side, overview)

    def _columns(self, overview: Overview) -> list[Column]:
        lessons = [lesson for lesson in self._class_data.catalogue if lesson.course == self._course]
        return [Column(one.id, one.title, one.course, one.text) for one in lessons] or overview.columns

    def _choose_course(self) -> None:
        def chosen(course: str) -> None:
            self._course, self._first_column = course, 0

        titles = [_TRIED, *(course.title for course in self._class_data.catalogue.courses())]
        choices = options({title: title for title in titles})
        self._app.push(Chooser(self._app, "Which lessons?", choices, chosen, lambda one: one == self._course))

    def _open(self, learner: Learner, lesson_id: str | None = None) -> None:
        self._app.push(LearnerScreen(self._class_data, learner, lesson_id))

    def _draw_matrix(self, ui: Ui, rect: FRect, overview: Overview, shown: list[Column]) -> None:
        head, body, foot = rows(rect, 48, None, 34, gap=10)
        across = max(1, int((rect.width - _NAME - 22) // _CELL))
        first = self._first_column = max(0, min(self._first_column, len(shown) - across))
        page, self._pointed_at = shown[first : first + across], ""
        if len(shown) > across:
            earlier, later, words = columns(
                FRect(head.topleft, (_NAME - 8, head.height)), 48, 48, None, gap=8
            )
            more = first + across < len(shown)
            ui.button(
                earlier,
                "Earlier lessons",
                partial(self._turn, -across),
                icon="left",
                labelled="hidden",
                enabled=first > 0,
            )
            ui.button(
                later,
                "Later lessons",
                partial(self._turn, across),
                icon="right",
                labelled="hidden",
                enabled=more,
            )
            ui.text(f"{first + 1}–{first + len(page)} of {len(shown)}", words, SMALL - 1, ui.theme.soft_ink)
        else:
            ui.text(counted(len(overview.rows), "learner"), inset(head, 8, 0), SMALL, ui.theme.soft_ink)
        for place, column in zip(_cells(head, len(page)), page, strict=True):
            self._draw_heading(ui, place, column, overview)
        for index, place in ui.grid(body, self._scroll, len(overview.rows), _CELL, gap=0):
            self._draw_row(ui, place, *overview.rows[index], page)
        self._draw_key(ui, foot)

    def _turn(self, columns_on: int) -> None:
        self._first_column += columns_on

    def _draw_heading(self, ui: Ui, place: FRect, column: Column, overview: Overview) -> None:
        row(ui, place, column.title, partial(self._list_learners, column, overview), column.lesson_id)
        if _last_is_pointed_at(ui):
            self._pointed_at = f"{column.title} · {column.course}"
        catalogue = self._class_data.catalogue
        if len(column.short_title) > 2 and column.lesson_id in catalogue:
            views.thumbnail(ui, inset(place, 2), catalogue.get(column.lesson_id))
        else:
            ui.text(column.short_title[:2], place, BODY + 1, bold=True, align="centre")

    def _draw_row(
        self, ui: Ui, place: FRect, learner: Learner, standing: LearnerStanding, page: list[Column]
    ) -> None:
        name = row(
            ui,
            FRect(place.topleft, (_NAME - 4, place.height)),
            learner.label,
            partial(self._open, learner),
            learner.id,
        )
        if standing.simulated:
            name, notice = columns(name, None, 94, gap=2)
            tag(ui, notice, "simulated")
        ui.text(learner.label, name, BODY - 2)
        for spot, column in zip(_cells(place, len(page)), page, strict=True):
            if cell := standing.cells.get(column.lesson_id):
                about = f"{learner.label}, {column.title}"
                row(
                    ui,
                    spot,
                    about,
                    partial(self._open, learner, column.lesson_id),
                    (learner.id, column.lesson_id),
                )
                if _last_is_pointed_at(ui):
                    self._pointed_at = f"{column.title} · {counted(cell.attempts, 'attempt')}"
            level_mark(ui, inset(spot, 4), cell.level if cell else Level.NEW)

    def _draw_key(self, ui: Ui, rect: FRect) -> None:
        widths = [ui.text_width(name, SMALL) + 44 for name in LEVEL_NAMES.values()]
        *places, rest = columns(inset(rect, 8, 0), *widths, None, gap=4)
        for place, (level, name) in zip(places, LEVEL_NAMES.items(), strict=True):
            swatch, words = columns(place, 24, None, gap=7)
            level_mark(ui, centred(swatch, 24, 24), level)
            ui.text(name, words, SMALL, ui.theme.soft_ink)
        ui.text(self._pointed_at, rest, SMALL, align="right")

    def _list_learners(self, column: Column, overview: Overview) -> None:
        """Everybody who has tried one lesson, the stuck first."""
        tried = [
            (one, cell) for one, standing in overview.rows if (cell := standing.cells.get(column.lesson_id))
        ]
        choices = [
            Option(learner, learner.label, f"{LEVEL_NAMES[cell.level]}, {counted(cell.attempts, 'attempt')}")
            for learner, cell in sorted(tried, key=lambda entry: entry[1].level is not Level.STUCK)
        ]
        if choices:
            self._app.push(
                Chooser(self._app, column.title, choices, partial(self._open, lesson_id=column.lesson_id))
            )
        else:
            self._app.toast(f"Nobody here has drawn {column.title} yet.")

    def _draw_attention(self, ui: Ui, rect: FRect, overview: Overview) -> None:
        places = rows(rect, None, None, None)
        stuck: list[Option[Action]] = [
            Option(partial(self._open, one), one.label, wording.titles(cells))
            for one, cells in overview.stuck
        ]
        away: list[Option[Action]] = [
            Option(partial(self._open, one), one.label, wording.absence(days)) for one, days in overview.away
        ]
        hard: list[Option[Action]] = [
            Option(partial(self._list_learners, one.column, overview), one.column.title, wording.trouble(one))
            for one in overview.trouble
        ]
        self._draw_list(
            ui,
            places[0],
            "Stuck",
            "warning",
            stuck,
            "Nobody has tried a lesson again and again without getting further.",
        )
        self._draw_list(
            ui, places[1], "Away", "clock", away, f"Nobody has been away for {AWAY_DAYS} days or more."
        )
        self._draw_list(
            ui, places[2], "Hard for the class", "flag", hard, "No lesson is troubling several learners."
        )

    def _draw_list(
        self, ui: Ui, rect: FRect, title: str, icon: str, entries: Sequence[Option[Action]], empty: str
    ) -> None:
        room = panel(ui, rect, title, icon)
        fitting = int(room.height // _LINE)
        if not entries:
            remark(ui, inset(room, 0, 6), empty)
        elif len(entries) > fitting:
            corner = FRect(rect.right - 96, rect.top + 8, 86, _LINE)
            ui.button(
                corner,
                f"All {len(entries)}",
                partial(self._list_all, title, entries),
                style="quiet",
                size=SMALL,
                key=title,
            )
        for entry, place in zip(entries, rows(room.inflate(16, 0), *[_LINE] * fitting, gap=0), strict=False):
            line = row(ui, place, entry.label, entry.value, title)
            label, detail = columns(
                line, None, min(ui.text_width(entry.detail, SMALL), 0.6 * line.width), gap=8
            )
            ui.text(entry.label, label, BODY - 2)
            ui.text(entry.detail, detail, SMALL, ui.theme.soft_ink, align="right")

    def _list_all(self, title: str, entries: Sequence[Option[Action]]) -> None:
        self._app.push(Chooser(self._app, title, entries, lambda action: action()))


def _last_is_pointed_at(ui: Ui) -> bool:
    """Whether the control just drawn is under the pointer, or has the keyboard's focus."""
    target = ui.input.targets[-1]
    if ui.input.by_keyboard:
        return target.identity == ui.input.focus
    return bool(ui.input.hover and target.visible.collidepoint(ui.input.hover))


def _cells(line: FRect, count: int) -> list[FRect]:
    return [FRect(line.left + _NAME + place * _CELL, line.top, _CELL, line.height) for place in range(count)]
