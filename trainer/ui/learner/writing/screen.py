"""The screen on which the learner writes a word or a sentence of their own."""

from __future__ import annotations

from collections.abc import Callable
from datetime import datetime
from functools import partial
from typing import TYPE_CHECKING

import pygame
from pygame import FRect, Surface

from trainer.geometry import PAGE_MM
from trainer.language import N_, _
from trainer.language.bidi import reads_leftward
from trainer.library import Lesson
from trainer.library.letters import letter_lessons
from trainer.library.tasks import Task
from trainer.practice.coach import Plan, plan_attempt
from trainer.practice.composing import Composition, Paper, capital_height_mm, record_writing
from trainer.practice.composing.composition import MOST_ROWS
from trainer.practice.composing.paper import MARGIN_MM
from trainer.practice.records import AttemptRecord, Phase
from trainer.practice.words import PHASE_NAMES, Words
from trainer.rig.devices import PenSample
from trainer.rig.service import Report
from trainer.ui.dialogs import Answer, QuestionDialog
from trainer.ui.kit.layout import centred, columns, rows
from trainer.ui.kit.theme import GAP, HEADING, SMALL, TARGET
from trainer.ui.kit.widgets import Action, Ui
from trainer.ui.learner.bars import draw_message
from trainer.ui.learner.sketchpad import Sketchpad
from trainer.ui.learner.writing.desk import WritingDesk, choose_paper, lay_out, paint_model
from trainer.ui.page.frame import Frame
from trainer.ui.page.rulings import paint_rulings
from trainer.ui.screen import Screen
from trainer.ui.true_size import expected_device, is_true_size, true_scale

if TYPE_CHECKING:
    from trainer.ui.app import App

_INSTRUCTIONS = {
    Task.COPY: (N_("Copy this on the lines. Then press the tick."), "pencil"),
    Task.COVER: (N_("Look carefully. It hides when you start to write."), "eye"),
    Task.DICTATION: (N_("Listen, and write what you hear."), "sound"),
}
_LABELS = (N_("Undo"), N_("Rubber"), N_("Up"), N_("More lines"), N_("Done"))
_LEAST_RAIL, _BUTTON_HEIGHT = 100, 84
_UPRIGHT_MESSAGE = 72
_COVER_BUTTON_HEIGHT = 76


class OwnWritingScreen(Screen):
    fits_upright = True
    toast_on_top = True

    def __init__(self, app: App, lesson: Lesson, *, plan: Plan | None = None, trial: bool = False) -> None:
        """A `trial` is a teacher's: nothing is saved, and the result leads back."""
        super().__init__(app)
        assert lesson.writing is not None, "other lessons are traced"
        state = app.state
        self.lesson = lesson
        self.trial = trial
        self._letters = letter_lessons(
            state.catalogue if trial else state.lessons, lesson.text, lesson.writing.joined
        )
        self._history = [] if trial else state.history
        if plan is None or not plan.phase.is_writing:
            plan = plan_attempt(lesson, self._history, state.preferences, datetime.now().astimezone())
        paper = Paper.ruled_for(lesson, capital_height_mm(lesson, (), "mouse"), PAGE_MM[0])
        self.composition = Composition(lesson, Task(plan.phase), paper, state.preferences.ink)
        self.desk: WritingDesk | None = None  # as it was last drawn
        self._laid_out_for: object = None
        self._pad = Sketchpad(app.haptics, self.composition.sketch, self._take)
        self._has_dictated = False
        self._has_offered_lines = False
        self._finished = False

    @property
    def page(self) -> FRect:
        """Where the page that begins at the first row would lie."""
        return self._pad.view.page if self._pad.view else FRect()

    # Speaking

    @property
    def _instruction(self) -> Words:
        sentence, icon = _INSTRUCTIONS[self.composition.task]
        if self.composition.task is Task.COVER and not self.composition.shows_model:
            return Words("pencil", _("Write it from memory. Then press the tick."))
        return Words(icon, _(sentence))

    def shown(self) -> None:
        if self.app.state.preferences.muted or not self.app.voice.can_be_heard:
            self.composition.cannot_be_heard()
        if not self.composition.begun:
            self._introduce()

    def _introduce(self) -> None:
        """A dictation's text is said apart, so that it is known whether that itself was heard."""
        is_alphabet = all(len(word) == 1 for word in self.lesson.text.split())
        read_out = self.composition.task is not Task.DICTATION and not is_alphabet
        self.app.say(self._instruction.sentence, self.lesson.text if read_out else "")
        self._has_dictated = False

    def _dictate(self) -> None:
        self._has_dictated = True
        self.app.say(self.lesson.text)

    def update(self, now: float) -> None:
        composition, voice = self.composition, self.app.voice
        if self._finished or voice.busy:
            return
        if composition.task is Task.DICTATION:
            silent = not voice.can_be_heard or (self._has_dictated and voice.had_nothing_to_say)
            if silent:
                composition.cannot_be_heard()
                self._introduce()
                self.app.redraw()
            elif not self._has_dictated:
                self._dictate()
        if self._needs_lines and not (self._has_offered_lines or voice.busy):
            self._has_offered_lines = True
            self.app.say(_("Press the arrow for more lines."))

    # The pen

    def _take(self, sample: PenSample) -> None:
        if self._finished or self.desk is None:  # the ink is being read on another thread
            return
        if sample.down and not self.composition.sketch.wet:
            self.composition.pen_is_down(is_true_size(self.app, sample.device, self.desk.scale))
        self.composition.sketch.add(sample)

    def loop_reported(self, report: Report) -> None:
        view = self._pad.view
        if view and report.samples:
            # The pad is one page long, and lies under whichever rows are in view.
            moved = [sample._replace(y=sample.y + view.region[1]) for sample in report.samples]
            self._pad.pen.hear(view, moved)
            self.app.redraw()

    def hidden(self) -> None:
        self.composition.sketch.drop_wet()

    @property
    def _needs_lines(self) -> bool:
        return self.desk is not None and self.composition.is_at_the_end(self.desk.rows)

    # The buttons

    def _move(self, way: int) -> None:
        """The last row stays in view, except on a pad, where it is a new sheet."""
        if desk := self.desk:
            overlap = desk.rows > 1 and not self._pad.pen.needs_whole_page
            self.composition.move(way * (desk.rows - overlap))

    def _undo(self) -> None:
        if self.desk and not self._finished:
            self.composition.undo(self.desk.rows)

    def _toggle_rubber(self) -> None:
        sketch = self.composition.sketch
        if not sketch.wet:
            sketch.rubbing = not sketch.rubbing

    def key(self, event: pygame.Event) -> bool:
        if event.key == pygame.K_z and event.mod & (pygame.KMOD_CTRL | pygame.KMOD_GUI):
            self._undo()
        elif event.key in (pygame.K_PAGEUP, pygame.K_PAGEDOWN):
            self._move(1 if event.key == pygame.K_PAGEDOWN else -1)
        else:
            return False
        return True

    def back(self) -> None:
        self.app.ui.input.let_go()  # a line that is under way counts
        if self._finished:
            return
        if self.trial or not self.composition.sketch.drawing:
            self.app.pop()
            return
        answers = [
            Answer(_("Keep writing"), None, "pencil", "primary"),
            Answer(_("Finish now"), self._finish, "check"),
            Answer(_("Leave"), self.app.pop, "back"),
        ]
        words = _("Finish now keeps what you have written.")
        self.app.push(QuestionDialog(self.app, _("Stop writing?"), words, answers, aloud=True))

    def closing(self) -> None:
        self._finish(interrupted=True)

    # The end

    def _finish(self, interrupted: bool = False) -> None:
        """Assessing and saving are one task, which is finished even if the window closes."""
        app, state = self.app, self.app.state
        app.ui.input.let_go()
        if self._finished or not self.composition.sketch.drawing:
            return
        self._finished = True
        self.composition.sketch.drop_wet()
        learner = state.learner if state.saving and not self.trial else None
        record_it = partial(
            record_writing,
            self.composition,
            datetime.now().astimezone(),
            letters=self._letters,
            preferences=state.preferences,
            stylus=state.settings.stylus,
            assignments=state.check_ups.get(self.lesson.id, ()),
            interrupted=interrupted,
            simulated=app.simulated,
        )
        save = partial(state.store.save_attempt, learner.id) if learner else None
        app.tasks.run(partial(self._store, record_it, save), partial(self._show_result, save is not None))

    def _store(
        self, record_it: Callable[[], AttemptRecord], save: Callable[[AttemptRecord], bool] | None
    ) -> tuple[AttemptRecord, str]:
        """Off the window's thread. Gives the record, and anything that must be said about its saving."""
        record = record_it()
        try:
            committed = save is None or save(record)
        except Exception as error:
            return record, self.app.explain(error)
        return record, "" if committed else _("Kept on this computer until the database is back.")

    def _show_result(self, saved: bool, outcome: tuple[AttemptRecord, str]) -> None:
        record, storage_note = outcome
        if saved:
            self.app.state.remember(record.summary)
        self.app.swap(self, self.app.routes.result_of(record, storage_note, self.trial))

    # Drawing

    def draw(self, ui: Ui) -> None:
        title = _(PHASE_NAMES[Phase(self.composition.task)])
        title_width = ui.text_width(title, HEADING, bold=True) + 8
        back, heading, message = columns(ui.top_bar, TARGET + 8, None if ui.upright else title_width, None)
        if ui.upright:
            heading = heading.union(message)
            message, rail, room = rows(ui.body, _UPRIGHT_MESSAGE, _BUTTON_HEIGHT, None)
        else:
            width = max(_LEAST_RAIL, *(ui.text_width(_(one), SMALL - 1, bold=True) + 16 for one in _LABELS))
            rail, room = columns(ui.body, width, None, mirrored=self.app.state.preferences.left_handed)
        ui.back_button(back, self.back)
        ui.text(title, heading, HEADING, bold=True)
        draw_message(ui, message, self._instruction, self._introduce)
        desk = self._arrange(room)
        self._draw_model(ui, desk)
        self._draw_sheet(ui, desk)
        self._draw_rail(ui, rail)

    def _arrange(self, room: FRect) -> WritingDesk:
        app, composition, lesson = self.app, self.composition, self.lesson
        device, scale, whole_page = expected_device(app), true_scale(app), self._pad.pen.needs_whole_page
        wanted = tuple(room), device, scale, whole_page
        if self.desk is None or (wanted != self._laid_out_for and not composition.sketch.wet):
            self._laid_out_for = wanted
            if not composition.begun:
                capital_mm = capital_height_mm(lesson, self._history, device)
                composition.use(choose_paper(lesson, capital_mm, room, scale, whole_page))
            self.desk = lay_out(lesson, composition.paper, room, scale, whole_page)
        return self.desk

    def _draw_model(self, ui: Ui, desk: WritingDesk) -> None:
        composition, card = self.composition, desk.model
        if composition.shows_model:
            ui.card(card, ui.theme.white)
            paint = partial(paint_model, lesson=self.lesson, paper=desk.paper, theme=ui.theme)
            ui.picture(card, ("to write", self.lesson.revision, desk.paper), paint)
            return
        ui.card(card, ui.theme.accent_wash)
        buttons: list[tuple[str, str, Action]] = [(_("Peek"), "eye", composition.peek)]
        if composition.task is Task.DICTATION:
            buttons.insert(0, (_("Hear it again"), "sound", self._dictate))
        widths = [ui.button_width(label) + 2 * GAP for label, _icon, _action in buttons]
        row = centred(card, min(sum(widths) + GAP * (len(widths) - 1), ui.body.width), _COVER_BUTTON_HEIGHT)
        for place, (label, icon, action) in zip(columns(row, *widths), buttons, strict=True):
            ui.button(place, label, action, icon=icon, enabled=not self._finished)

    def _draw_sheet(self, ui: Ui, desk: WritingDesk) -> None:
        app, composition = self.app, self.composition
        rulings = desk.paper.rows(desk.rows, composition.first_row)

        def paint(surface: Surface, frame: Frame) -> None:
            paint_rulings(surface, frame, rulings, ui.theme)

        view = desk.view(composition.first_row)
        app.haptics.page_on_desktop = app.window.share_of_desktop(ui.px(desk.view(0).page))
        self._pad.draw(ui, view, paint, rulings)
        if self._finished:
            ui.spinner((desk.sheet.centerx, desk.sheet.bottom - 24))
        elif not (composition.begun or composition.first_row):
            from_edge_mm = MARGIN_MM * 0.7
            x_mm = desk.paper.width_mm - from_edge_mm if reads_leftward(self.lesson.text) else from_edge_mm
            ui.circle(view.frame.spot((x_mm, (rulings[0].middle + rulings[0].base) / 2)), 9, ui.theme.accent)

    def _draw_rail(self, ui: Ui, rail: FRect) -> None:
        composition, sketch, live = self.composition, self.composition.sketch, not self._finished
        buttons: list[tuple[str, Action, bool, bool]] = [
            ("undo", self._undo, sketch.can_undo, False),
            ("eraser", self._toggle_rubber, bool(sketch.ink), sketch.rubbing),
            ("up", partial(self._move, -1), composition.first_row > 0, False),
            ("down", partial(self._move, 1), composition.first_row < MOST_ROWS, self._needs_lines),
        ]
        if ui.upright:
            *places, done = columns(rail, *[None] * len(_LABELS), gap=10)
        else:
            *places, done = rows(rail, *[_BUTTON_HEIGHT] * len(buttons), None, gap=10)
        for place, label, (icon, action, enabled, on) in zip(places, _LABELS, buttons, strict=False):
            ui.button(
                place, _(label), action, icon=icon, labelled="below", enabled=live and enabled, selected=on
            )
        ready = live and bool(sketch.drawing)
        ui.button(
            done, _("Done"), self._finish, icon="check", labelled="below", style="primary", enabled=ready
        )
