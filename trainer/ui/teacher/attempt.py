"""One attempt: its replay, where and when it left the line, and the teacher's note."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from pygame import FRect

from trainer.language import _, dates, ngettext
from trainer.library.wording import lesson_title
from trainer.practice.records import AttemptRecord, AttemptSummary
from trainer.practice.result import advice_sentence
from trainer.progress import Learner
from trainer.progress.review import wording
from trainer.progress.review.errors import error_charts
from trainer.ui.dialogs import Prompt
from trainer.ui.kit.layout import columns, inset, rows
from trainer.ui.kit.theme import BODY, GAP, HEADING, SMALL, TARGET, TITLE
from trainer.ui.kit.widgets import Labelled, Ui
from trainer.ui.page.replay import Replay
from trainer.ui.page.written import replay_of
from trainer.ui.screen import Screen
from trainer.ui.teacher.charts import ChartView
from trainer.ui.teacher.class_data import ClassData
from trainer.ui.teacher.widgets import tag_if_simulated
from trainer.ui.teacher.written import writing_facts

_LONGEST_NOTE = 500  # characters
_CHARTS_SHARE = 0.4  # of the height
_FACT_SIZES = (SMALL, SMALL - 1, SMALL - 2)
_FACT_GAP = 6


class _Paragraph(NamedTuple):
    words: str
    bold: bool = False
    soft: bool = False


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
        self._class_data = class_data
        self._learner = learner
        self._attempts = attempts
        self._notes = notes
        self._replay: Replay | None = None
        self._charts: list[ChartView] = []
        self._show(index)

    def _show(self, index: int) -> None:
        self._index = index
        self._replay = None
        self._failure = ""
        read = partial(self._class_data.store.attempts.record, self._attempts[index].id)

        def loaded(replay: Replay) -> None:
            if index == self._index:
                self._replay = replay
                self._charts = [ChartView(chart) for chart in error_charts(replay.record, replay.score)]

        def failed(error: Exception) -> None:
            if index == self._index:
                self._failure = self.app.explain(error)

        self._class_data.run(lambda: replay_of(read()), loaded, failed)

    def draw(self, ui: Ui) -> None:
        body = self._draw_header(ui)
        if self._failure:
            ui.empty(body, "database", _("This attempt cannot be read"), self._failure)
        elif self._replay is None:
            ui.spinner(body.center)
        else:
            if self._replay.record.drawing and not self._replay.record.summary.is_writing:
                body, lower = rows(body, None, _CHARTS_SHARE * body.height)
                for place, chart in zip(columns(lower, None, None, None), self._charts, strict=True):
                    chart.draw(ui, place)
            paper, facts = columns(body, None, 500)
            self._draw_replay(ui, paper, self._replay)
            self._draw_facts(ui, facts, self._replay)

    def _draw_header(self, ui: Ui) -> FRect:
        index = self._index
        attempt = self._attempts[index]
        title = " · ".join([self._learner.label, lesson_title(attempt.lesson_id, attempt.lesson_title)])
        moment = dates.day_and_time(attempt.started_at)
        button_width = max(ui.button_width(_("Earlier")), ui.button_width(_("Later")))
        reserve = ui.text_width(moment, BODY - 1) + 2 * (GAP + button_width)
        actions, body = ui.header(title, self.back, reserve=reserve)
        when, earlier, later = columns(actions, None, button_width, button_width)
        ui.text(moment, when, BODY - 1, ui.theme.soft_ink, align="right")
        has_earlier = index + 1 < len(self._attempts)
        ui.button(earlier, _("Earlier"), partial(self._show, index + 1), icon="left", enabled=has_earlier)
        ui.button(later, _("Later"), partial(self._show, index - 1), icon="right", enabled=index > 0)
        return body

    def _draw_replay(self, ui: Ui, rect: FRect, replay: Replay) -> None:
        ui.card(rect)
        picture, foot = rows(inset(rect, 16, 12), None, 50, gap=4)
        replay.draw(ui, picture, left_handed=self._learner.preferences.left_handed)
        if not replay.record.drawing:
            words = _(
                "No stroke was finished, so there is nothing to replay. Any refused ink is in thin grey."
            )
            ui.text(words, foot, SMALL + 1, ui.theme.soft_ink, align="centre", lines=2)
            return
        # The three answers about a letter from memory need the room that the button's label would take.
        labelled: Labelled = "hidden" if replay.answers else "beside"
        key, play = columns(foot, None, TARGET if replay.answers else ui.button_width(_("Replay")))
        replay.draw_key(ui, inset(key, 0, 4))
        if replay.playing:
            ui.button(play, _("Stop"), replay.stop, icon="pause", labelled=labelled)
        else:
            ui.button(
                play, _("Replay"), replay.play, icon="play", labelled=labelled, style="primary", default=True
            )

    def _draw_facts(self, ui: Ui, rect: FRect, replay: Replay) -> None:
        attempt = replay.record.summary
        ui.card(rect)
        top, room, note = rows(inset(rect, 22, 12), 52, None, TARGET + 20, gap=4)
        _draw_grade(ui, tag_if_simulated(ui, top, attempt.simulated), attempt)
        _draw_paragraphs(ui, room, _paragraphs(replay))
        self._draw_note(ui, note, self._notes.get(attempt.id, ""))

    def _draw_note(self, ui: Ui, rect: FRect, written: str) -> None:
        picture, words = columns(inset(ui.tile(rect, _("Note"), self._write_note), 16, 6), 30, None, gap=12)
        ui.icon("note", picture.center, 30, ui.theme.accent)
        if written:
            ui.text(written, words, SMALL + 1, lines=3)
        else:
            invitation = _("Add a note. The learner does not see it.")
            ui.text(invitation, words, SMALL + 1, ui.theme.soft_ink, lines=3)

    def _write_note(self, draft: str | None = None) -> None:
        attempt_id = self._attempts[self._index].id

        def failed(text: str, error: Exception) -> None:
            self._write_note(text)  # under the message, so that what was typed is not lost
            self.app.report_failure(error)

        def typed(text: str) -> None:
            self._class_data.run(
                partial(self._class_data.store.attempts.set_note, attempt_id, text),
                lambda _nothing: self._notes.update({attempt_id: text}),
                partial(failed, text),
            )

        text = self._notes.get(attempt_id, "") if draft is None else draft
        self.app.push(Prompt(self.app, _("Your note"), typed, text, longest=_LONGEST_NOTE, allow_empty=True))


def _draw_paragraphs(ui: Ui, rect: FRect, paragraphs: list[_Paragraph]) -> None:
    """One under another, at the largest size that lets them all fit."""
    for size in _FACT_SIZES:
        heights = [ui.text_height(one.words, rect.width, size, one.bold) for one in paragraphs]
        if sum(heights) + _FACT_GAP * len(heights) <= rect.height:
            break
    places = rows(rect, *heights[:-1], None, gap=_FACT_GAP)
    for paragraph, place in zip(paragraphs, places, strict=True):
        colour = ui.theme.soft_ink if paragraph.soft else None
        ui.text(paragraph.words, place, size, colour, bold=paragraph.bold, lines=6, top=True)


def _draw_grade(ui: Ui, rect: FRect, attempt: AttemptSummary) -> None:
    if attempt.interrupted:
        ui.text(_("Not graded"), rect, HEADING, ui.theme.soft_ink, bold=True)
        return
    grade, stars = columns(rect, 116, 110)
    ui.text(_("{percent:.0f}%", percent=attempt.percent), grade, TITLE + 4, ui.theme.accent, bold=True)
    ui.stars(stars.center, attempt.stars, 32)


def _paragraphs(replay: Replay) -> list[_Paragraph]:
    attempt = replay.record.summary
    paragraphs = [
        _Paragraph(wording.conditions(attempt, say_simulated=False), bold=True),
        _Paragraph(" · ".join(_measures(attempt)), soft=True),
        _Paragraph(" · ".join(_setbacks(attempt)), soft=True),
    ]
    if replay.answers and not attempt.interrupted:
        paragraphs.append(_Paragraph(_("Marked as writing, not by the errors below."), soft=True))
    if attempt.is_writing:
        paragraphs += map(_Paragraph, writing_facts(replay.record))
    paragraphs.append(_Paragraph(_outcome(replay.record)))
    return [one for one in paragraphs if one.words]


def _measures(attempt: AttemptSummary) -> list[str]:
    facts = []
    if attempt.has_error:
        facts.append(_("Mean error {error:.1f} mm", error=attempt.mean_error_mm))
    facts.append(dates.duration(attempt.duration_s))
    if attempt.pace_mm_s is not None:
        facts.append(_("{pace:.0f} mm/s", pace=attempt.pace_mm_s))
    if attempt.sparc is not None:
        facts.append(_("smoothness {smoothness:.1f}", smoothness=attempt.sparc))
    return facts


def _setbacks(attempt: AttemptSummary) -> list[str]:
    facts = []
    if attempt.misses:
        facts.append(ngettext("{count} refused stroke", "{count} refused strokes", attempt.misses))
    if attempt.skips and not attempt.interrupted:  # strokes that were never reached are stored as skipped
        facts.append(ngettext("{count} skipped stroke", "{count} skipped strokes", attempt.skips))
    if attempt.hints:
        facts.append(ngettext("{count} hint", "{count} hints", attempt.hints))
    return facts


def _outcome(record: AttemptRecord) -> str:
    if record.summary.interrupted:
        return _("The window was closed part way through, so this says nothing about the learner.")
    advice = advice_sentence(record)
    return _("Advice given: “{advice}”", advice=advice) if advice else ""
