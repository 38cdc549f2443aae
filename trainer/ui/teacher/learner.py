"""One learner: their progress, their attempts, their assignments and their set-up."""

from datetime import datetime
from functools import partial

from pygame import FRect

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
from trainer.ui.teacher.class_data import ClassData
from trainer.ui.teacher.learner_setup import SetupPanel
from trainer.ui.teacher.reports import offer_report
from trainer.ui.teacher.widgets import Chooser, Option, dropdown, level_mark, panel, remark, row, tabs, tag
from trainer.ui.wording import counted, day_and_time

_TABS = {"Progress": "chart", "Attempts": "list", "Assign": "flag", "Set-up": "settings"}


class LearnerScreen(Screen):
    def __init__(self, class_data: ClassData, learner: Learner, lesson_id: str | None = None) -> None:
        """With a lesson, it opens on the attempts at that lesson."""
        super().__init__(class_data.app)
        self._class_data, self._learner, self._lesson_id = class_data, learner, lesson_id
        self._tab = "Attempts" if lesson_id else "Progress"
        self._history: list[AttemptSummary] | None = None
        self._notes: dict[str, str] = {}
        self._failure = ""
        self._shown: list[AttemptSummary] = []  # those of the chosen lesson, the latest first
        self._charts: dict[str, ChartView] = {}
        self._faults: list[tuple[str, int]] = []
        self._chosen = {"accuracy": "Grade", "fluency": "Pace"}
        self._scroll = Scroll()
        self._assign = AssignPanel(class_data)
        self._setup = SetupPanel(class_data, self)
        attempts = class_data.store.attempts
        class_data.run(
            lambda: (attempts.history(learner.id), attempts.notes(learner.id)), self._loaded, self._failed
        )

    def _loaded(self, found: tuple[list[AttemptSummary], dict[str, str]]) -> None:
        self._history, self._notes = found
        if trends.is_mostly_timed(self._history):
            self._chosen["fluency"] = "Smoothness"
        self._look_at(self._lesson_id)

    def _failed(self, error: Exception) -> None:
        self._failure = self.app.explain(error)

    def _look_at(self, lesson_id: str | None, tab: str | None = None) -> None:
        history = [one for one in self._history or [] if lesson_id in (None, one.lesson_id)]
        self._lesson_id, self._shown, self._scroll.offset = lesson_id, history[::-1], 0
        self._tab, self._faults = tab or self._tab, trends.commonest_faults(history, 4)
        self._charts = {
            "Grade": ChartView(trends.grade_chart(history)),
            "Error": ChartView(trends.error_chart(history)),
            "Pace": ChartView(trends.pace_chart(history)),
            "Smoothness": ChartView(trends.smoothness_chart(history)),
            "Time": ChartView(trends.practice_chart(history, datetime.now().astimezone())),
        }

    def draw(self, ui: Ui) -> None:
        class_data = self._class_data
        learner = self._learner = next(
            (one for one in class_data.learners if one.id == self._learner.id), self._learner
        )
        standing = class_data.standings.get(learner.id, LearnerStanding())
        actions, body = ui.header(learner.label, self.back, reserve=690)
        tabs(
            ui,
            actions,
            [(name, icon, partial(setattr, self, "_tab", name)) for name, icon in _TABS.items()],
            self._tab,
        )
        if self._tab == "Assign":
            self._assign.draw(ui, body, learner)
        elif self._tab == "Set-up":
            self._setup.draw(ui, body, learner)
        elif self._failure:
            ui.empty(body, "database", "The attempts cannot be read", self._failure)
        elif self._history is None:
            ui.spinner(body.center)
        elif not self._history:
            ui.empty(
                body,
                "pencil",
                "Nothing drawn yet",
                f"Charts and drawings appear here after {learner.name}'s first lesson.",
            )
        else:
            bar, rest = rows(body, TARGET, None)
            self._draw_bar(ui, bar, standing)
            if self._tab == "Progress":
                self._draw_progress(ui, rest, standing)
            else:
                self._draw_attempts(ui, rest)

    def _draw_bar(self, ui: Ui, rect: FRect, standing: LearnerStanding) -> None:
        which, words, notice, report = columns(rect, 250, None, 112 * standing.simulated, 170)
        title = self._shown[0].lesson_title if self._lesson_id and self._shown else "All lessons"
        dropdown(ui, which, "Which lesson", title, self._choose_lesson)
        facts = (
            f"{len(standing.at(Level.MASTERED))} of {counted(len(standing.cells), 'lesson')} mastered",
            f"{wording.duration(standing.practice_s)} of drawing",
            f"last drew {wording.last_seen(standing.days_away(datetime.now().astimezone()))}",
        )
        ui.text("  ·  ".join(facts), inset(words, 6, 0), BODY - 1, ui.theme.soft_ink)
        if standing.simulated:
            tag(ui, notice, "simulated")
        write = partial(offer_report, self.app, self._learner, self._learner.label)
        ui.button(report, "Report", write, icon="print", style="primary")

    def _choose_lesson(self) -> None:
        by_lesson: dict[str, list[AttemptSummary]] = {}
        for attempt in reversed(self._history or []):
            by_lesson.setdefault(attempt.lesson_id, []).append(attempt)
        choices: list[Option[str | None]] = [Option(None, "All lessons")]
        choices += [
            Option(key, some[0].lesson_title, counted(len(some), "attempt"))
            for key, some in by_lesson.items()
        ]
        self.app.push(
            Chooser(self.app, "Which lesson?", choices, self._look_at, lambda key: key == self._lesson_id)
        )

    def _draw_progress(self, ui: Ui, rect: FRect, standing: LearnerStanding) -> None:
        upper, lower = rows(rect, None, 0.41 * rect.height)
        pairs = {"accuracy": ("Grade", "Error"), "fluency": ("Pace", "Smoothness")}
        for place, (topic, names) in zip(columns(upper, None, None), pairs.items(), strict=True):
            self._charts[self._chosen[topic]].draw(ui, place)
            corner = FRect(place.right - 280, place.top + 12, 266, 48)
            choose = partial(self._chosen.__setitem__, topic)
            ui.choices(corner, {name: name for name in names}, self._chosen[topic], choose, SMALL)
        time, faults, lessons = columns(lower, None, 0.3 * rect.width, 0.27 * rect.width)
        self._charts["Time"].draw(ui, time)
        self._draw_faults(ui, panel(ui, faults, "Commonest faults"))
        self._draw_unfinished(ui, panel(ui, lessons, "Working on"), standing)

    def _draw_faults(self, ui: Ui, rect: FRect) -> None:
        if not self._faults:
            remark(ui, rect, "None: every attempt earned praise.")
        for (fault, count), place in zip(self._faults, rows(rect, *[None] * 4, gap=0), strict=False):
            words, bar = rows(centred(place, place.width, 38), 28, 6, gap=1)
            name, times = columns(words, None, 90)
            ui.text(fault, name, SMALL + 1)
            ui.text(counted(count, "time"), times, SMALL, ui.theme.soft_ink, align="right")
            ui.progress_bar(bar, count / len(self._shown))

    def _draw_unfinished(self, ui: Ui, rect: FRect, standing: LearnerStanding) -> None:
        cells = [(key, cell) for key, cell in standing.cells.items() if cell.level is not Level.MASTERED]
        cells.sort(key=lambda entry: (entry[1].level is not Level.STUCK, -entry[1].attempts))
        if not cells:
            remark(ui, rect, "Every lesson that was begun is mastered.")
        places = rows(rect.inflate(16, 0), *[42] * int(rect.height // 42), gap=0)
        for (lesson_id, cell), place in zip(cells, places, strict=False):
            line = row(ui, place, cell.title, partial(self._look_at, lesson_id, "Attempts"), lesson_id)
            mark, title, tries = columns(line, 28, None, 104, gap=10)
            level_mark(ui, centred(mark, 28, 28), cell.level)
            ui.text(cell.title, title, SMALL + 1)
            ui.text(counted(cell.attempts, "attempt"), tries, SMALL, ui.theme.soft_ink, align="right")

    def _draw_attempts(self, ui: Ui, rect: FRect) -> None:
        for index, place in ui.grid(rect, self._scroll, len(self._shown), 68, gap=10):
            attempt, soft = self._shown[index], ui.theme.soft_ink
            face = inset(
                ui.tile(place, attempt.lesson_title, partial(self._open, index), key=attempt.id), 20, 4
            )
            when, words, note, error, grade, stars = columns(face, 190, None, 30, 110, 84, 100)
            title, how = rows(words, 32, None, gap=0)
            ui.text(day_and_time(attempt.started_at), when, SMALL + 1, soft)
            ui.text(attempt.lesson_title, title, bold=True)
            fault = f"  —  {trends.fault_name(attempt.fault)}" if attempt.fault else ""
            ui.text(wording.conditions(attempt) + fault, how, SMALL, soft)
            if self._notes.get(attempt.id):
                ui.icon("note", note.center, 28, ui.theme.accent)
            ui.text(f"{attempt.mean_error_mm:.1f} mm", error, SMALL + 1, soft, align="right")
            ui.text(f"{attempt.percent:.0f}%", grade, HEADING - 2, ui.theme.accent, bold=True, align="right")
            ui.stars(stars.center, attempt.stars, 28)

    def _open(self, index: int) -> None:
        self.app.push(AttemptScreen(self._class_data, self._learner, self._shown, index, self._notes))
