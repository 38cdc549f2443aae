"""The first screen: who is drawing?"""

from __future__ import annotations

import math
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from pygame import FRect

from trainer.progress import Learner
from trainer.progress.names import folded, learners_called
from trainer.ui.dialogs import Answer, Prompt, QuestionDialog
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import BODY, HEADING, MARGIN, SMALL, TARGET, TITLE
from trainer.ui.kit.widgets import Action, Ui
from trainer.ui.learner.avatar import draw_avatar
from trainer.ui.learner.library import LibraryScreen
from trainer.ui.screen import Screen

if TYPE_CHECKING:
    from trainer.ui.app import App

_TILE = (212, 200)
_SEARCH_FROM = 10  # learners


class WelcomeScreen(Screen):
    def __init__(self, app: App) -> None:
        super().__init__(app)
        self.when_open: Action | None = None  # each of these two is called once
        self.after_entering: Action | None = None
        self.failure = ""
        self._scroll = Scroll()
        self._search = TextEdit(longest=60)
        self._found: tuple[object, str, list[Learner]] = (None, "", [])
        self.ready = False  # the learners and the lessons have been read

    def shown(self) -> None:
        app_state = self.app.state
        app_state.leave()
        self._search.set("")
        if app_state.is_open:
            app_state.reload(self._opened, lambda error: None)  # what was read before still serves
        elif not self.failure:
            self._open()

    def _open(self) -> None:
        self.failure = ""
        self.app.state.open(self._opened, self._failed)

    def _opened(self) -> None:
        self.ready, self.failure = True, ""
        then, self.when_open = self.when_open, None
        if then:
            then()

    def _failed(self, error: Exception) -> None:
        self.failure = self.app.explain(error)

    def back(self) -> None:
        answers = [Answer("Stay", None, "pencil", "primary"), Answer("Close", self._quit, "power")]
        self.app.push(
            QuestionDialog(self.app, "Close MagPen Trainer?", "Every finished drawing is kept.", answers)
        )

    def _quit(self) -> None:
        self.app.running = False

    def enter(self, learner: Learner) -> None:
        def chosen() -> None:
            if self.app.screen is self:
                self.app.push(LibraryScreen(self.app))
                self.app.tasks.run(self.app.sounds.prepare)
                then, self.after_entering = self.after_entering, None
                if then:
                    then()

        self.app.state.choose(learner, chosen)

    def _ask_name(self) -> None:
        self.app.push(
            Prompt(self.app, "What is your name?", self._named, hint="Your name", longest=60, names=True)
        )

    def _named(self, name: str) -> None:
        add = partial(self.app.tasks.run, partial(self.app.state.store.add_learner, name), self.enter)
        known = learners_called(name, self.app.state.learners)
        if not known:
            add()
            return
        # Where several have the name, only the child can say which, so the list is narrowed to them.
        choose = partial(self.enter, known[0]) if len(known) == 1 else partial(self._search.set, name)
        answers = [Answer("That is me", choose, "check", "primary"), Answer("I am new", add, "plus")]
        self.app.push(
            QuestionDialog(
                self.app, f"{known[0].name} is already here", "Have you drawn here before?", answers
            )
        )

    def _open_recovery(self) -> None:
        self.app.routes.recover_database(self._opened)

    def dropped(self, paths: list[Path]) -> bool:
        if not (self.ready and self.app.screen is self):
            return False
        self.app.routes.enter_teacher_area(dropped=paths)
        return True

    def _learners(self) -> list[Learner]:
        everybody, query = self.app.state.learners, folded(self._search.text.strip())
        if self._found[0] is not everybody or self._found[1] != query:
            found = [one for one in everybody if query in folded(f"{one.label} {one.class_name}")]
            self._found, self._scroll.offset = (everybody, query, found), 0
        return self._found[2]

    def draw(self, ui: Ui) -> None:
        theme = ui.theme
        actions, body = ui.header("", None, reserve=260)
        ui.box(FRect(MARGIN, actions.top, TARGET, TARGET), theme.accent, 16)
        ui.icon("logo", (MARGIN + TARGET / 2, actions.centery), 40, theme.on_accent)
        ui.text("MagPen Trainer", FRect(MARGIN + TARGET + 16, actions.top, 400, TARGET), HEADING, bold=True)
        if self.failure:
            message, button = rows(centred(body, 760, 340), None, TARGET + 8)
            ui.empty(message, "database", "The drawings cannot be opened", self.failure)
            again, mend = columns(centred(button, 540, button.height), None, None)
            ui.button(again, "Try again", self._open, icon="again", style="primary", default=True)
            ui.button(mend, "For the teacher", self._open_recovery, icon="teacher")
        elif self.ready:
            self._draw_learners(ui, body)
        else:
            ui.spinner(body.center)
        teacher, close = columns(actions, None, TARGET + 8)
        ui.button(teacher, "Teacher", self.app.routes.enter_teacher_area, icon="teacher", enabled=self.ready)
        ui.button(close, "Close", self.back, icon="power", labelled="hidden")

    def _draw_learners(self, ui: Ui, body: FRect) -> None:
        learners, app_state = self._learners(), self.app.state
        count, gap = len(learners) + 1, 20
        across = min(count, int((body.width - 10) // (_TILE[0] + gap)))
        height = math.ceil(count / across) * (_TILE[1] + gap) - gap + 4
        searching = len(app_state.learners) >= _SEARCH_FROM or bool(self._search.text)
        block = body if searching else centred(body, body.width, min(body.height, height + 220))
        heading, line, tiles = rows(block, 76, TARGET if searching else 36, None, gap=12 if searching else 20)
        ui.text("Who is drawing?", heading, TITLE + 16, bold=True, align="centre")
        if searching:
            ui.field(centred(line, 480, TARGET), "Find your name or class", self._search, icon="search")
        else:
            words = "Press your name." if learners else "Press the plus to begin."
            ui.text(
                app_state.store.problem or words, line, BODY + 1, ui.theme.soft_ink, align="centre", top=True
            )
        tiles = centred(inset(tiles, 0, 6), across * (_TILE[0] + gap) - gap + 23, tiles.height - 12)
        for index, place in ui.grid(tiles, self._scroll, count, _TILE[1], _TILE[0], gap):
            self._draw_tile(ui, place, learners[index] if index < len(learners) else None, index == 0)

    def _draw_tile(self, ui: Ui, place: FRect, learner: Learner | None, first: bool) -> None:
        name = learner.label if learner else "New learner"
        press = partial(self.enter, learner) if learner else self._ask_name
        face = ui.tile(
            place, name, press, key=learner and learner.id, selected=learner is None, default=first
        )
        picture, words = rows(inset(face, 12), 112, None, gap=0)
        if learner is None:
            ui.circle(picture.center, 46, ui.theme.accent)
            ui.icon("plus", picture.center, 50, ui.theme.on_accent)
        else:
            draw_avatar(ui, picture.center, 46, learner)
        if learner and learner.class_name:
            words, group = rows(words, None, 24, gap=0)
            ui.text(learner.class_name, group, SMALL - 1, ui.theme.soft_ink, align="centre")
        ui.text(name, words, BODY + 2, bold=True, align="centre", lines=2)
