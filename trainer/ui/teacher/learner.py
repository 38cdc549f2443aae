"""One learner: their progress, their attempts, their assignments and their set-up."""

from collections.abc import Callable
from datetime import datetime
from enum import Enum, auto
from functools import partial

from pygame import FRect

from trainer.authoring.own_name import OwnName
from trainer.language import N_, _, dates, ngettext
from trainer.library.versions import family_of
from trainer.library.wording import lesson_title
from trainer.practice.coach import Level
from trainer.practice.records import AttemptSummary
from trainer.progress import Learner
from trainer.progress.overview import LearnerStanding
from trainer.progress.review import trends, wording
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.theme import BODY, HEADING, SMALL, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.screen import Screen
from trainer.ui.teacher.assign import AssignPanel
from trainer.ui.teacher.attempt import AttemptScreen
from trainer.ui.teacher.charts import ChartView
from trainer.ui.teacher.check_up_panel import CheckUpPanel
from trainer.ui.teacher.class_data import ClassData
from trainer.ui.teacher.dialogs import Chooser, Option
from trainer.ui.teacher.learner_setup import SetupPanel
from trainer.ui.teacher.reports import offer_report
from trainer.ui.teacher.widgets import (
    Tab,
    dropdown,
    header_with_tabs,
    label_and_detail,
    level_mark,
    panel,
    remark,
    row,
    tag_if_simulated,
)
from trainer.ui.teacher.wording import count_of_attempts, last_drew


class _Page(Enum):
    PROGRESS = auto()
    ATTEMPTS = auto()
    CHECK_UP = auto()
    ASSIGN = auto()
    SETUP = auto()


class _Trend(Enum):
    GRADE = auto()
    ERROR = auto()
    PACE = auto()
    SMOOTHNESS = auto()
    TIME = auto()


_TABS = {
    _Page.PROGRESS: (N_("Progress"), "chart"),
    _Page.ATTEMPTS: (N_("Attempts"), "list"),
    _Page.CHECK_UP: (N_("Check-up"), "compare"),
    _Page.ASSIGN: (N_("Assign"), "flag"),
    _Page.SETUP: (N_("Set-up"), "settings"),
}
_MOST_FAULTS = 4
_LINE_HEIGHT = 42


class LearnerScreen(Screen):
    def __init__(
        self, class_data: ClassData, learner: Learner, lesson_id: str | None = None, *, check_up: bool = False
    ) -> None:
        """With a lesson, it opens on the attempts at that lesson; with `check_up`, on the check-ups."""
        super().__init__(class_data.app)
        self._class_data = class_data
        self._learner = learner
        self._lesson_id = lesson_id
        self._page = _Page.ATTEMPTS if lesson_id else _Page.CHECK_UP if check_up else _Page.PROGRESS
        self._history: list[AttemptSummary] | None = None
        self._notes: dict[str, str] = {}
        self._failure = ""
        self._shown: list[AttemptSummary] = []  # those of the chosen lesson, the latest first
        self._charts: dict[_Trend, ChartView] = {}
        self._faults: list[tuple[str, int]] = []
        self._accuracy = _Trend.GRADE
        self._fluency = _Trend.PACE
        self._scroll = Scroll()
        self._assign = AssignPanel(class_data)
        self._check_ups = CheckUpPanel(class_data)
        self._setup = SetupPanel(class_data, self)
        attempts = class_data.store.attempts
        class_data.run(
            lambda: (attempts.history(learner.id), attempts.notes(learner.id)), self._loaded, self._failed
        )

    def _loaded(self, found: tuple[list[AttemptSummary], dict[str, str]]) -> None:
        self._history, self._notes = found
        if trends.is_mostly_timed(self._history):
            self._fluency = _Trend.SMOOTHNESS
        self._look_at(self._lesson_id)

    def _failed(self, error: Exception) -> None:
        self._failure = self.app.explain(error)

    def _turn_to(self, page: _Page) -> None:
        self._page = page
        if page in (_Page.ASSIGN, _Page.CHECK_UP):  # each changes what the other shows
            self._class_data.refresh()
        elif page is _Page.SETUP:
            teaching, learner = self._class_data.teaching, self._learner
            self.app.tasks.run(partial(teaching.name_of, learner), self._warn_of_name)

    def _warn_of_name(self, name: OwnName) -> None:
        if name.problem:
            self.app.toast(name.problem)

    def _choose_accuracy(self, trend: _Trend) -> None:
        self._accuracy = trend

    def _choose_fluency(self, trend: _Trend) -> None:
        self._fluency = trend

    def _look_at(self, lesson_id: str | None) -> None:
        """In whichever handwriting it was drawn. None is every lesson."""
        lesson_id = lesson_id and family_of(lesson_id)
        history = [one for one in self._history or [] if lesson_id in (None, family_of(one.lesson_id))]
        self._lesson_id = lesson_id
        self._shown = history[::-1]
        self._scroll.offset = 0
        self._faults = trends.commonest_faults(history, _MOST_FAULTS)
        self._charts = {
            _Trend.GRADE: ChartView(trends.grade_chart(history)),
            _Trend.ERROR: ChartView(trends.error_chart(history)),
            _Trend.PACE: ChartView(trends.pace_chart(history)),
            _Trend.SMOOTHNESS: ChartView(trends.smoothness_chart(history)),
            _Trend.TIME: ChartView(trends.practice_chart(history, datetime.now().astimezone())),
        }

    def _list_attempts_at(self, lesson_id: str) -> None:
        self._look_at(lesson_id)
        self._turn_to(_Page.ATTEMPTS)

    def draw(self, ui: Ui) -> None:
        class_data = self._class_data
        learner = next((one for one in class_data.learners if one.id == self._learner.id), self._learner)
        self._learner = learner  # it may have been renamed or moved
        tabs = [
            Tab(_(label), icon, partial(self._turn_to, page), selected=page is self._page)
            for page, (label, icon) in _TABS.items()
        ]
        body = header_with_tabs(ui, learner.label, self.back, tabs)
        if self._page is _Page.ASSIGN:
            self._assign.draw(ui, body, learner)
        elif self._page is _Page.CHECK_UP:
            self._check_ups.draw(ui, body, learner)
        elif self._page is _Page.SETUP:
            self._setup.draw(ui, body, learner)
        elif self._failure:
            ui.empty(body, "database", _("The attempts cannot be read"), self._failure)
        elif self._history is None:
            ui.spinner(body.center)
        elif not self._history:
            advice = _("Charts and drawings appear here after {name}'s first lesson.", name=learner.name)
            ui.empty(body, "pencil", _("Nothing drawn yet"), advice)
        else:
            standing = class_data.standings.get(learner.id, LearnerStanding())
            bar, rest = rows(body, TARGET, None)
            self._draw_bar(ui, bar, standing)
            if self._page is _Page.PROGRESS:
                self._draw_progress(ui, rest, standing)
            else:
                self._draw_attempts(ui, rest)

    def _draw_bar(self, ui: Ui, rect: FRect, standing: LearnerStanding) -> None:
        which, middle, report = columns(rect, 250, None, ui.button_width(_("Report")) + 20)
        title = _title(self._shown[0]) if self._lesson_id and self._shown else _("All lessons")
        dropdown(ui, which, _("Which lesson"), title, self._choose_lesson)
        facts = (
            ngettext(
                "{mastered} of {count} lesson mastered",
                "{mastered} of {count} lessons mastered",
                len(standing.cells),
                mastered=len(standing.at(Level.MASTERED)),
            ),
            _("{duration} of drawing", duration=dates.duration(standing.practice_s)),
            last_drew(standing.days_away(datetime.now().astimezone())),
        )
        words = tag_if_simulated(ui, middle, standing.simulated)
        ui.text("  ·  ".join(facts), inset(words, 6, 0), BODY - 1, ui.theme.soft_ink, lines=2)
        write = partial(offer_report, self.app, self._learner, self._learner.label)
        ui.button(report, _("Report"), write, icon="print", style="primary")

    def _choose_lesson(self) -> None:
        by_lesson: dict[str, list[AttemptSummary]] = {}
        for attempt in reversed(self._history or []):
            by_lesson.setdefault(family_of(attempt.lesson_id), []).append(attempt)
        choices: list[Option[str | None]] = [Option(None, _("All lessons"))]
        for lesson_id, attempts in by_lesson.items():
            choices.append(Option(lesson_id, _title(attempts[0]), count_of_attempts(len(attempts))))
        self.app.push(
            Chooser(self.app, _("Which lesson?"), choices, self._look_at, lambda one: one == self._lesson_id)
        )

    def _draw_progress(self, ui: Ui, rect: FRect, standing: LearnerStanding) -> None:
        upper, lower = rows(rect, None, 0.41 * rect.height)
        accuracy, fluency = columns(upper, None, None)
        labels = {_Trend.GRADE: _("Grade"), _Trend.ERROR: _("Error")}
        self._draw_either(ui, accuracy, labels, self._accuracy, self._choose_accuracy)
        labels = {_Trend.PACE: _("Pace"), _Trend.SMOOTHNESS: _("Smoothness")}
        self._draw_either(ui, fluency, labels, self._fluency, self._choose_fluency)
        time, faults, lessons = columns(lower, None, 0.3 * rect.width, 0.3 * rect.width)
        self._charts[_Trend.TIME].draw(ui, time)
        self._draw_faults(ui, panel(ui, faults, _("Commonest faults")))
        self._draw_unfinished(ui, panel(ui, lessons, _("Working on")), standing)

    def _draw_either(
        self,
        ui: Ui,
        rect: FRect,
        labels: dict[_Trend, str],
        chosen: _Trend,
        on_choose: Callable[[_Trend], object],
    ) -> None:
        """One of two charts, with a button for each in its corner."""
        width = sum(ui.button_width(label, icon=False, size=SMALL) for label in labels.values())
        buttons = FRect(rect.right - 14 - width, rect.top + 8, width, 44)
        self._charts[chosen].draw(ui, rect, reserve=buttons.width)
        ui.choices(buttons, labels, chosen, on_choose, SMALL)

    def _draw_faults(self, ui: Ui, rect: FRect) -> None:
        if not self._faults:
            remark(ui, rect, _("None: every attempt earned praise."))
        places = rows(rect, *[None] * _MOST_FAULTS, gap=0)
        for (fault, count), place in zip(self._faults, places, strict=False):
            words, bar = rows(centred(place, place.width, 38), 28, 6, gap=1)
            times = ngettext("{count} time", "{count} times", count)
            name, detail = label_and_detail(ui, words, times)
            ui.text(fault, name, SMALL + 1)
            ui.text(times, detail, SMALL, ui.theme.soft_ink, align="right")
            ui.progress_bar(bar, count / len(self._shown))

    def _draw_unfinished(self, ui: Ui, rect: FRect, standing: LearnerStanding) -> None:
        cells = [(key, cell) for key, cell in standing.cells.items() if cell.level is not Level.MASTERED]
        cells.sort(key=lambda entry: (entry[1].level is not Level.STUCK, -entry[1].attempts))
        if not cells:
            remark(ui, rect, _("Every lesson that was begun is mastered."))
        places = rows(rect.inflate(16, 0), *[_LINE_HEIGHT] * int(rect.height // _LINE_HEIGHT), gap=0)
        for (lesson_id, cell), place in zip(cells, places, strict=False):
            title = lesson_title(lesson_id, cell.title)
            tries = count_of_attempts(cell.attempts)
            line = row(ui, place, title, partial(self._list_attempts_at, lesson_id), lesson_id)
            mark, words = columns(line, 28, None, gap=10)
            level_mark(ui, centred(mark, 28, 28), cell.level)
            name, detail = label_and_detail(ui, words, tries)
            ui.text(title, name, SMALL + 1, lines=2)
            ui.text(tries, detail, SMALL, ui.theme.soft_ink, align="right")

    def _draw_attempts(self, ui: Ui, rect: FRect) -> None:
        soft = ui.theme.soft_ink
        for index, place in ui.grid(rect, self._scroll, len(self._shown), 68, gap=10):
            attempt = self._shown[index]
            face = ui.tile(place, _title(attempt), partial(self._open, index), key=attempt.id)
            when, words, note, marks = columns(inset(face, 20, 4), 170, None, 30, 280)
            title, how = rows(words, 32, None, gap=0)
            ui.text(dates.day_and_time(attempt.started_at), when, SMALL + 1, soft, lines=2)
            facts = [wording.conditions(attempt)]
            if attempt.fault:
                facts.append(trends.fault_name(attempt.fault))
            ui.text(_title(attempt), title, bold=True)
            ui.text(" · ".join(facts), how, SMALL, soft)
            if self._notes.get(attempt.id):
                ui.icon("note", note.center, 28, ui.theme.accent)
            _draw_marks(ui, marks, attempt)

    def _open(self, index: int) -> None:
        self.app.push(AttemptScreen(self._class_data, self._learner, self._shown, index, self._notes))


def _title(attempt: AttemptSummary) -> str:
    return lesson_title(attempt.lesson_id, attempt.lesson_title)


def _draw_marks(ui: Ui, rect: FRect, attempt: AttemptSummary) -> None:
    if attempt.interrupted:
        ui.text(_("Not graded"), rect, BODY - 1, ui.theme.soft_ink, align="right")
        return
    error, grade, stars = columns(rect, None, 72, 100, gap=8)
    if attempt.has_error:
        distance = _("{error:.1f} mm", error=attempt.mean_error_mm)
        ui.text(distance, error, SMALL + 1, ui.theme.soft_ink, align="right")
    percent = _("{percent:.0f}%", percent=attempt.percent)
    ui.text(percent, grade, HEADING - 2, ui.theme.accent, bold=True, align="right")
    ui.stars(stars.center, attempt.stars, 28)
