"""How a piece of writing went, with a way to practise the letter that is pointed out."""

from __future__ import annotations

from collections.abc import Callable
from datetime import datetime
from typing import TYPE_CHECKING

from pygame import FRect

from trainer.language import _
from trainer.library import Lesson
from trainer.library.letters import letter_lessons
from trainer.practice.coach import plan_attempt
from trainer.practice.records import AttemptRecord
from trainer.practice.result import advice_sentence
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.theme import BODY, HEADING, SMALL
from trainer.ui.kit.widgets import Ui
from trainer.ui.learner.practice import PracticeScreen
from trainer.ui.learner.prize import draw_prize
from trainer.ui.learner.result import ResultScreen
from trainer.ui.learner.stickers import CollectionScreen
from trainer.ui.page import views
from trainer.ui.page.written import WrittenReplay
from trainer.ui.screen import Screen

if TYPE_CHECKING:
    from trainer.ui.app import App

_FOOT_HEIGHT, _LETTER_WIDTH = 84, 76
_PRIZE_SIZE = (220, 380)
_NOT_ITS_SHAPE = ("missing-letter",)  # faults that tracing the letter would not mend


class WritingResultScreen(ResultScreen):
    def __init__(
        self,
        app: App,
        record: AttemptRecord,
        practise: Callable[[Lesson], Screen],
        storage_note: str = "",
        trial: bool = False,
        *,
        fresh: bool = True,
    ) -> None:
        super().__init__(app, record, practise, storage_note, trial, fresh=fresh)
        assert isinstance(self._replay, WrittenReplay) and record.lesson.writing
        self._written = self._replay
        self._written.own_ink = False  # the youngest need the praise most
        self._trial = trial
        self._has_spoken = False
        pointed = self._written.pointed
        text = pointed.character if pointed and record.summary.fault not in _NOT_ITS_SHAPE else ""
        lessons = app.state.catalogue if trial else app.state.lessons
        self._letter = letter_lessons(lessons, text, record.lesson.writing.joined).get(text)

    def shown(self) -> None:
        if self._has_spoken:  # back from practising
            return
        self._has_spoken = True
        best, pointed = self._written.best, self._written.pointed
        self.app.say(
            _("You have learnt it, and won a sticker!") if self._stickers else "",
            _("What a lovely “{letter}”!", letter=best[0].character) if best else "",
            _("Now look at your “{letter}”.", letter=pointed.character)
            if pointed and pointed.written
            else "",
            advice_sentence(self.record),
            _("Press the letter to practise it.") if self._letter else "",
        )

    def _practise_letter(self) -> None:
        """From its first step, since the learner needs to see it made again."""
        app = self.app
        if letter := self._letter:
            plan = plan_attempt(letter, [], app.state.preferences, datetime.now().astimezone())
            app.push(PracticeScreen(app, letter, plan=plan, trial=self._trial, detour=True))

    def _draw_page(self, ui: Ui, card: FRect, left_handed: bool, age_s: float) -> None:
        if self._first:
            super()._draw_page(ui, card, left_handed, age_s)
            return
        ui.card(card)
        drawing, foot = rows(inset(card, 12), None, _FOOT_HEIGHT, gap=6)
        if self._stickers:
            drawing, beside = columns(drawing, None, _PRIZE_SIZE[0], gap=4)
            beside = centred(beside, beside.width, min(beside.height, _PRIZE_SIZE[1]))
            draw_prize(ui, beside, self._stickers, age_s, lambda: self.app.push(CollectionScreen(self.app)))
        self._written.draw(ui, drawing, left_handed=left_handed)
        if self._letter:
            label = _("Practise")
            width = _LETTER_WIDTH + ui.text_width(label, HEADING, bold=True) + 56
            foot, button = columns(foot, None, width)
            face = ui.tile(button, label, self._practise_letter, selected=True)
            picture, words = columns(inset(face, 8), _LETTER_WIDTH, None)
            ui.box(picture, ui.theme.paper, 12)
            views.thumbnail(ui, picture, self._letter)
            ui.text(label, words, HEADING, ui.theme.accent_dark, bold=True)
        text = " ".join(self.record.lesson.text.split())
        words = inset(foot, 12, 0)
        sizes = (size for size in (HEADING, BODY) if ui.text_height(text, words.width, size) <= words.height)
        ui.text(text, words, next(sizes, SMALL), ui.theme.soft_ink, lines=3)
