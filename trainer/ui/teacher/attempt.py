"""One attempt: its replay, where and when it left the line, and the teacher's note."""

from collections.abc import Sequence
from functools import partial

from pygame import FRect

from trainer.practice.records import AttemptSummary
from trainer.progress import Learner
from trainer.progress.review import wording
from trainer.progress.review.errors import error_charts
from trainer.ui.dialogs import Prompt
from trainer.ui.kit.layout import columns, inset, rows
from trainer.ui.kit.theme import BODY, SMALL, TARGET, TITLE
from trainer.ui.kit.widgets import Ui
from trainer.ui.page.replay import Replay
from trainer.ui.screen import Screen
from trainer.ui.teacher.charts import ChartView
from trainer.ui.teacher.class_data import ClassData
from trainer.ui.teacher.widgets import tag
from trainer.ui.wording import counted, day_and_time

_LONGEST_NOTE = 500


class AttemptScreen(Screen):
    def __init__(
        self,
        class_data: ClassData,
        learner: Learner,
        attempts: Sequence[AttemptSummary],
        index: int,
        notes: dict[str, str],
    ) -> None:
        """`attempts` has the latest first. `notes`, by attempt id, is kept up to date."""
        super().__init__(class_data.app)
        self._class_data, self._learner, self._attempts, self._notes = class_data, learner, attempts, notes
        self._replay: Replay | None = None
        self._charts: list[ChartView] = []
        self._show(index)

    def _show(self, index: int) -> None:
        self._index, self._replay, self._failure = index, None, ""
        store, attempt_id = self._class_data.store, self._attempts[index].id

        def loaded(replay: Replay) -> None:
            if index == self._index:
                self._replay = replay
                self._charts = [ChartView(chart) for chart in error_charts(replay.record, replay.score)]

        def failed(error: Exception) -> None:
            if index == self._index:
                self._failure = self.app.explain(error)

        self._class_data.run(lambda: Replay(store.attempts.record(attempt_id)), loaded, failed)

    def draw(self, ui: Ui) -> None:
        attempt, index = self._attempts[self._index], self._index
        actions, body = ui.header(f"{self._learner.label} · {attempt.lesson_title}", self.back, reserve=560)
        when, earlier, later = columns(actions, None, 150, 150)
        ui.text(day_and_time(attempt.started_at), when, BODY - 1, ui.theme.soft_ink, align="right")
        ui.button(
            earlier,
            "Earlier",
            partial(self._show, index + 1),
            icon="left",
            enabled=index + 1 < len(self._attempts),
        )
        ui.button(later, "Later", partial(self._show, index - 1), icon="right", enabled=index > 0)
        if self._failure:
            ui.empty(body, "database", "This attempt cannot be read", self._failure)
        elif self._replay is None:
            ui.spinner(body.center)
        else:
            upper, lower = rows(body, None, 0.4 * body.height)
            paper, facts = columns(upper, None, 480)
            self._draw_replay(ui, paper, self._replay)
            self._draw_facts(ui, facts, self._replay)
            for place, chart in zip(columns(lower, None, None, None), self._charts, strict=True):
                chart.draw(ui, place)

    def _draw_replay(self, ui: Ui, rect: FRect, replay: Replay) -> None:
        ui.card(rect)
        picture, foot = rows(inset(rect, 16, 12), None, 50, gap=4)
        replay.draw(ui, picture, left_handed=self._learner.preferences.left_handed)
        key, play = columns(foot, None, 140)
        replay.draw_key(ui, inset(key, 0, 4))
        if replay.playing:
            ui.button(play, "Stop", replay.stop, icon="pause")
        else:
            ui.button(play, "Replay", replay.play, icon="play", style="primary", default=True)

    def _draw_facts(self, ui: Ui, rect: FRect, replay: Replay) -> None:
        attempt, soft = replay.record.summary, ui.theme.soft_ink
        ui.card(rect)
        top, how, measures, advice, note = rows(inset(rect, 22, 14), 52, 28, 52, None, TARGET + 34, gap=6)
        grade, stars, _, notice = columns(top, 116, 110, None, 112)
        ui.text(f"{attempt.percent:.0f}%", grade, TITLE + 4, ui.theme.accent, bold=True)
        ui.stars(stars.center, attempt.stars, 32)
        if attempt.simulated:
            tag(ui, notice, "simulated")
        ui.text(wording.conditions(attempt).removesuffix(" · simulated"), how, SMALL + 1, bold=True)
        ui.text(" · ".join(_measures(attempt)), measures, SMALL, soft, lines=2, top=True)
        if replay.record.advice:
            ui.text(f"Advice given: “{replay.record.advice}”", advice, SMALL + 1, lines=3, top=True)
        written = self._notes.get(attempt.id, "")
        picture, words = columns(inset(ui.tile(note, "Note", self._write_note), 16, 6), 30, None, gap=12)
        ui.icon("note", picture.center, 30, ui.theme.accent)
        ui.text(
            written or "Add a note. The learner does not see it.",
            words,
            SMALL + 1,
            None if written else soft,
            lines=3,
        )

    def _write_note(self, draft: str | None = None) -> None:
        attempt_id, attempts = self._attempts[self._index].id, self._class_data.store.attempts

        def failed(text: str, error: Exception) -> None:
            self._write_note(text)  # under the message, so that what was typed is not lost
            self.app.report_failure(error)

        def typed(text: str) -> None:
            self._class_data.run(
                partial(attempts.set_note, attempt_id, text),
                lambda _: self._notes.update({attempt_id: text}),
                partial(failed, text),
            )

        text = self._notes.get(attempt_id, "") if draft is None else draft
        self.app.push(Prompt(self.app, "Your note", typed, text, longest=_LONGEST_NOTE, allow_empty=True))


def _measures(attempt: AttemptSummary) -> list[str]:
    error = f"Mean error {attempt.mean_error_mm:.1f} mm" if attempt.has_drawing else "No stroke finished"
    parts = [error, wording.duration(attempt.duration_s)]
    if attempt.pace_mm_s is not None:
        parts.append(f"{attempt.pace_mm_s:.0f} mm/s")
    if attempt.sparc is not None:
        parts.append(f"smoothness {attempt.sparc:.1f}")
    helps = ((attempt.misses, "refused stroke"), (attempt.skips, "skipped stroke"), (attempt.hints, "hint"))
    return parts + [counted(count, thing) for count, thing in helps if count]
