"""How an attempt went, just drawn or opened from the history, and the way onward."""

from __future__ import annotations

from collections.abc import Callable
from datetime import datetime
from functools import partial
from typing import TYPE_CHECKING

from pygame import FRect

from trainer.language import _
from trainer.library import Lesson
from trainer.library.pictures import picture_id_for, word_for
from trainer.library.wording import lesson_title, title_of
from trainer.practice.coach import Sitting, Sticker, afresh, collection, first_try, plan_repeat, shows_figures
from trainer.practice.praise import said_of, said_of_sticker, sentence_for
from trainer.practice.records import AttemptRecord, AttemptSummary
from trainer.practice.words import PHASE_NAMES
from trainer.speech import introduce
from trainer.ui.kit.layout import centred, clamp, columns, fit, inset, rows
from trainer.ui.kit.theme import BODY, GAP, HEADING, SMALL, TARGET
from trainer.ui.kit.widgets import Action, Labelled, Ui
from trainer.ui.learner.celebration import draw_confetti
from trainer.ui.learner.ending import EndingScreen
from trainer.ui.learner.journey import (
    draw_onward,
    draw_path,
    draw_picture_button,
    go_on,
    sitting_now,
    way_onward,
)
from trainer.ui.learner.pictures import save_picture
from trainer.ui.learner.prize import draw_prize
from trainer.ui.learner.stickers import CollectionScreen
from trainer.ui.learner.verdict import Verdict
from trainer.ui.page.pictures import draw_picture
from trainer.ui.page.replay import Replay
from trainer.ui.page.written import replay_of
from trainer.ui.screen import Screen
from trainer.ui.voice import draw_repeat_button

if TYPE_CHECKING:
    from trainer.ui.app import App

_STARS_FOR_A_FANFARE = 2
_STARS_FOR_CONFETTI = 3
_WALKS_AT_S, _WALKING_S = 0.8, 0.8  # the learner's picture, along the path
_BUTTON_HEIGHT, _NEXT_WIDTH = 100, 560
_BESIDE_DRAWING = 270  # the width kept for a letter's picture or a new sticker
_UNEARNED_COLOUR = 0.3


class ResultScreen(Screen):
    fits_upright = True

    def __init__(
        self,
        app: App,
        record: AttemptRecord,
        practise: Callable[[Lesson], Screen],
        storage_note: str = "",
        trial: bool = False,
        *,
        fresh: bool = True,
        detour: bool = False,
    ) -> None:
        """`fresh` says that it was drawn just now. `practise` makes the screen for another go."""
        super().__init__(app)
        state, summary = app.state, record.summary
        self.record = record
        self._practise = practise
        self._fresh = fresh
        self._opened_at = app.now
        self._figures = trial or app.simulated or shows_figures(state.preferences)
        self._replay = replay_of(record, reveal=fresh, own_ink=not self._figures)
        self._first_try = None if trial else first_try(summary, state.history)
        self._first: Replay | None = None  # while it is shown beside this one
        self._picture = picture_id_for(record.lesson)
        on_the_way = fresh and not (trial or detour)
        self._onward = way_onward(state, climbing=True) if on_the_way else None
        self._onward_is_known = any(
            one.stars for one in state.history if self._onward and one.lesson_id == self._onward.lesson.id
        )
        self._sitting = sitting_now(state) if on_the_way else Sitting()
        self._ends_sitting = self._sitting.just_reached and self._sitting.attempts[-1].id == summary.id
        self._stickers = self._stickers_if_won() if fresh and not trial else []
        self._sentence = sentence_for(record, state.history)
        self._verdict = Verdict(record, storage_note, self._figures, fresh, mastered=bool(self._stickers))
        if fresh:
            app.play("celebrate" if summary.stars >= _STARS_FOR_A_FANFARE else "finished")

    def _stickers_if_won(self) -> list[Sticker]:
        """The collection, if this very attempt added to it."""
        state = self.app.state
        won = [
            one
            for one in collection([self.record.lesson], state.history)
            if one.won_by == self.record.summary
        ]
        if not won:
            return []
        others = (lesson for lesson in state.lessons if lesson.id != self.record.lesson.id)
        return [*collection(others, state.history), *won]

    def shown(self) -> None:
        if self._stickers:
            self.app.greet(*said_of_sticker(self.record.lesson, len(self._stickers) - 1))
        else:
            self.app.greet(*said_of(self.record, self._sentence))

    def reminder(self) -> tuple[str, ...]:
        return (_("Press the big button to go on."),) if self._onward and not self._figures else ()

    def _compare(self, first: AttemptSummary) -> None:
        if self._first:
            self._first = None
            return

        def loaded(replay: Replay) -> None:
            self._first = replay

        store, own_ink = self.app.state.store, self._replay.own_ink
        self.app.tasks.run(lambda: replay_of(store.attempt(first.id), own_ink=own_ink), loaded)

    def _play(self) -> None:
        self._replay.play()
        if self._first:
            self._first.play()

    def _toggle_picture(self) -> None:
        self._replay.own_ink = not self._replay.own_ink
        self._first = None

    def _leave(self, way: Action) -> None:
        """Whichever way the learner leaves the result that reached the flag, the ending comes first."""
        if self._ends_sitting:
            self._ends_sitting = False
            self.app.push(EndingScreen(self.app, way))
        else:
            way()

    def back(self) -> None:
        self._leave(self.app.pop)

    def _again(self) -> None:
        state, lesson = self.app.state, self.record.lesson
        if self._onward:  # the same step, since Next is the way up
            now = datetime.now().astimezone()
            history = afresh(state.history, state.weak_letters)
            plan = plan_repeat(lesson, self.record.summary, history, state.preferences, now)
            self.app.routes.practise(lesson, plan)
            self.app.remove(self)
            return
        if not self._fresh and lesson.id in state.lessons:
            lesson = state.lessons.get(lesson.id)  # it may have been edited since
        self.app.replace(self._practise(lesson))

    def _next(self) -> None:
        if onward := self._onward:
            go_on(self.app, onward.reason, lambda: self.app.replace(self._practise(onward.lesson)))

    def draw(self, ui: Ui) -> None:
        left_handed = self.app.state.preferences.left_handed
        body = self._draw_header(ui)
        if ui.upright:
            path_height = TARGET if self._onward else 0
            page, panel, path, buttons = rows(
                body, None, 290 if self._figures else 220, path_height, _BUTTON_HEIGHT
            )
            again, onward = columns(buttons, 170, None, mirrored=left_handed)
        else:
            cards, buttons = rows(body, None, _BUTTON_HEIGHT, gap=16)
            page, panel = columns(cards, None, 410, gap=18, mirrored=left_handed)
            again, path, onward = columns(buttons, 170, None, _NEXT_WIDTH, gap=32, mirrored=left_handed)
        age_s = ui.now - self._opened_at
        self._draw_page(ui, page, left_handed, age_s)
        stars_at = self._verdict.draw(ui, panel, self._sentence, age_s)
        self._draw_buttons(ui, again, onward)
        if self._onward:
            walked = 1.0 if ui.reduced_motion else clamp((age_s - _WALKS_AT_S) / _WALKING_S, 0, 1)
            sitting = self._sitting
            draw_path(
                ui,
                path,
                self.app.state,
                sitting.share - (sitting.share - sitting.share_before) * (1 - walked),
            )
            if walked < 1:
                ui.animate()
        if self._fresh and (self._stickers or self.record.summary.stars == _STARS_FOR_CONFETTI):
            draw_confetti(ui, stars_at, age_s)

    def _draw_header(self, ui: Ui) -> FRect:
        summary = self.record.summary
        tools: list[tuple[str, str, Action, bool]] = []
        if first := self._first_try:
            tools.append((_("First try"), "compare", partial(self._compare, first), self._first is not None))
        tools.append((_("Replay"), "eye", self._play, False))
        if self._figures:
            tools.append((_("Picture"), "picture", self._toggle_picture, self._replay.own_ink))
        tools.append((_("Save"), "save", partial(save_picture, self.app, self.record), False))
        labelled: Labelled = "beside" if self._figures and not ui.upright else "hidden"
        widths = [ui.button_width(label) if labelled == "beside" else TARGET + 8 for label, *_rest in tools]
        title = lesson_title(summary.lesson_id, summary.lesson_title)
        actions, body = ui.header(title, self.back, reserve=sum(widths) + GAP * len(widths) + TARGET + 8)
        *places, repeat = columns(actions, *widths, None)
        for place, (label, icon, action, selected) in zip(places, tools, strict=True):
            ui.button(place, label, action, icon=icon, labelled=labelled, selected=selected)
        draw_repeat_button(ui, repeat, self.app)
        return body

    def _draw_page(self, ui: Ui, card: FRect, left_handed: bool, age_s: float) -> None:
        ui.card(card)
        drawing = inset(card, 10)
        if self._figures and not self._replay.own_ink:
            drawing, foot = rows(drawing, None, 44, gap=0)
            self._replay.draw_key(ui, centred(foot, min(foot.width, 720), foot.height))
        if self._first:
            self._draw_comparison(ui, drawing, self._first, left_handed)
            return
        if self._stickers:
            drawing, beside = columns(drawing, None, _BESIDE_DRAWING, gap=4)
            beside = centred(beside, beside.width - 8, min(beside.height - 12, 440))
            draw_prize(ui, beside, self._stickers, age_s, lambda: self.app.push(CollectionScreen(self.app)))
        elif self._picture:
            drawing, beside = columns(drawing, None, _BESIDE_DRAWING, gap=4)
            self._draw_picture(ui, centred(beside, beside.width - 16, beside.width + 40), self._picture)
        self._replay.draw(ui, drawing, left_handed=left_handed)

    def _draw_picture(self, ui: Ui, rect: FRect, picture_id: str) -> None:
        lesson = self.record.lesson
        word = word_for(lesson)
        ui.target(rect, word, partial(self.app.say, introduce(lesson.text, word)), key="word")
        picture, words = rows(rect, None, 48, gap=4)
        draw_picture(
            ui, fit(picture, 1, 1), picture_id, 1.0 if self.record.summary.stars else _UNEARNED_COLOUR
        )
        ui.text(word, words, HEADING + 2, ui.theme.soft_ink, bold=True, align="centre")

    def _draw_comparison(self, ui: Ui, rect: FRect, first: Replay, left_handed: bool) -> None:
        ui.box(FRect(rect.centerx - 1, rect.top + 16, 2, rect.height - 32), ui.theme.track, 0)
        captions = [_("First try"), _("This try")]
        if self._figures:
            captions = [
                _("First try: {grade:.0f}%", grade=first.record.summary.percent),
                _("This try: {grade:.0f}%", grade=self.record.summary.percent),
            ]
        for half, replay, caption in zip(
            columns(rect, None, None), (first, self._replay), captions, strict=True
        ):
            summary = replay.record.summary
            heading, stage, stars, picture = rows(half, 40, 26, 34, None, gap=0)
            ui.text(caption, heading, BODY, bold=True, align="centre")
            conditions = (
                _(PHASE_NAMES[summary.phase]),
                _("with help") if summary.guided else _("without help"),
            )
            ui.text(" · ".join(conditions), stage, SMALL, ui.theme.soft_ink, align="centre")
            ui.stars(stars.center, summary.stars, 26)
            replay.draw(ui, picture, point_out=False, left_handed=left_handed)

    def _draw_buttons(self, ui: Ui, again: FRect, onward: FRect) -> None:
        draw_picture_button(ui, again, _("Again"), "again", partial(self._leave, self._again))
        if way := self._onward:
            same = way.lesson.id == self.record.lesson.id
            heading = _("Next") if same else _("Next: {title}", title=title_of(way.lesson))
            draw_onward(
                ui, onward, _("Next"), heading, way, partial(self._leave, self._next), self._onward_is_known
            )
        else:
            ui.button(
                onward, _("Done"), self.back, icon="check", size=HEADING + 2, style="primary", default=True
            )
