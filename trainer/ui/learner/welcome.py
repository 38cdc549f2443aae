"""The first screen: who is drawing?"""

from __future__ import annotations

import math
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from pygame import FRect

from trainer.language import _
from trainer.progress import Learner
from trainer.progress.names import folded, learners_called
from trainer.ui.avatar import draw_avatar, picture_of, pictures_of
from trainer.ui.dialogs import Answer, Prompt, QuestionDialog
from trainer.ui.full_screen import let_out, switch_full_screen
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import BODY, GAP, HEADING, MARGIN, SMALL, TARGET, TITLE
from trainer.ui.kit.widgets import Action, Ui
from trainer.ui.learner.choosing import AimScreen, NicknameScreen, PictureScreen
from trainer.ui.learner.library import LibraryScreen
from trainer.ui.screen import Screen
from trainer.ui.voice import draw_repeat_button
from trainer.ui.window import APP_NAME

if TYPE_CHECKING:
    from trainer.ui.app import App

_TILE_WIDTH, _TILE_HEIGHT, _TILE_GAP = 212, 216, 20
_LONGEST_NAME = 60
_SEARCH_FROM = 10  # learners


class WelcomeScreen(Screen):
    fits_upright = True

    def __init__(self, app: App) -> None:
        super().__init__(app)
        self.when_open: Action | None = None  # each of these two is called once
        self.after_entering: Action | None = None
        self.failure = ""
        self._scroll = Scroll()
        self._search = TextEdit(longest=_LONGEST_NAME)
        self._searched: tuple[list[Learner], str] | None = None  # who was searched, and for what
        self._found: list[Learner] = []
        self._pictures: dict[str, str] = {}
        self.ready = False  # the learners and the lessons have been read
        self._silent = False  # the question would cut other words off, or be cut off, or is unwanted

    def shown(self) -> None:
        state = self.app.state
        self._silent = bool(self.app.voice.unbegun) or state.preferences.muted
        state.leave()
        self._search.set("")
        if state.is_open:
            state.reload(self._opened, lambda error: None)  # what was read before still serves
        elif not self.failure:
            self._open()

    def _open(self) -> None:
        self.failure = ""
        self.app.state.open(self._opened, self._failed)

    def _opened(self) -> None:
        self.ready = True
        self.failure = ""
        then, self.when_open = self.when_open, None
        if then:
            then()
        elif self.app.screen is self and not self._silent:
            self._ask_who()

    @property
    def shows_learners(self) -> bool:
        """They do not wait for the lessons, which take longer to read."""
        return self.ready or (self.app.state.is_open and self.when_open is None)

    def _when_ready(self, action: Action) -> None:
        if self.ready:
            action()
        else:
            self.when_open = action

    def _ask_who(self) -> None:
        how = _("Press your picture.") if self.app.state.learners else _("Press the plus to begin.")
        self.app.say(_("Who is drawing?"), how)

    def _toggle_quiet(self) -> None:
        state = self.app.state
        state.set_quiet(not state.settings.quiet)
        if state.settings.quiet:
            self.app.toast(_("This computer is now quiet for everybody."))
        else:
            self._ask_who()

    def _failed(self, error: Exception) -> None:
        self.failure = self.app.explain(error)

    def back(self) -> None:
        close = partial(let_out, self.app, self._quit)
        answers = [Answer(_("Stay"), None, "pencil", "primary"), Answer(_("Close"), close, "power")]
        self.app.push(
            QuestionDialog(
                self.app,
                _("Close MagPen Trainer?"),
                _("Every finished drawing is kept."),
                answers,
                aloud=True,
            )
        )

    def _quit(self) -> None:
        self.app.running = False

    def enter(self, learner: Learner) -> None:
        """Straight to the library, with nothing asked: for the command line, the demo and benchmarks."""
        self.app.state.choose(learner, partial(self._arrive, ask=False))

    def _greet(self, learner: Learner) -> None:
        self._silent = True
        self.app.state.choose(learner, partial(self._arrive, ask=self.after_entering is None))

    def _arrive(self, ask: bool) -> None:
        app, state = self.app, self.app.state
        if app.screen is not self or state.learner is None:
            return
        app.tasks.run(app.sounds.prepare)
        app.tasks.run(partial(import_module, "numpy.ma"))  # or NumPy would, just as the pen first lands
        if ask and not state.preferences.picture:
            if not state.history:
                app.push(PictureScreen(app, self._ask_aim))
                return
            # They have found their name by it once, so no newcomer may move it.
            state.prefer(picture=picture_of(state.learner, state.learners))
        app.push(LibraryScreen(app))
        then, self.after_entering = self.after_entering, None
        if then:
            then()

    def _ask_aim(self) -> None:
        def open_library() -> None:
            self.app.replace(LibraryScreen(self.app))

        if self.app.state.preferences.aim:  # a teacher has set it
            open_library()
        else:
            self.app.replace(AimScreen(self.app, open_library))

    def _ask_name(self) -> None:
        heading, hint = _("What is your name?"), _("Your name")
        self.app.push(
            Prompt(
                self.app,
                heading,
                self._named,
                hint=hint,
                longest=_LONGEST_NAME,
                names=True,
                allow_empty=True,
                spoken=[_("If you cannot type it, just press the tick.")],
            )
        )

    def _named(self, name: str) -> None:
        def add() -> None:
            self._silent = True
            self.app.tasks.run(partial(self.app.state.store.add_learner, name), self._greet)

        if not name:
            self.app.push(NicknameScreen(self.app, self._ask_aim))
            return
        known = learners_called(name, self.app.state.learners)
        if not known:
            add()
            return
        # Where several have the name, only the child can say which, so the list is narrowed to them.
        choose = partial(self._greet, known[0]) if len(known) == 1 else partial(self._search.set, name)
        answers = [Answer(_("That is me"), choose, "check", "primary"), Answer(_("I am new"), add, "plus")]
        heading = _("{name} is already here", name=known[0].name)
        self.app.push(
            QuestionDialog(self.app, heading, _("Have you drawn here before?"), answers, aloud=True)
        )

    def _open_recovery(self) -> None:
        self.app.routes.recover_database(self._opened)

    def dropped(self, paths: list[Path]) -> bool:
        if not (self.ready and self.app.screen is self):
            return False
        self.app.routes.enter_teacher_area(dropped=paths)
        return True

    def _learners(self) -> list[Learner]:
        """Those who match the search. It is run again only when it or the learners have changed."""
        everybody = self.app.state.learners
        query = folded(self._search.text.strip())
        if self._searched is None or self._searched[0] is not everybody or self._searched[1] != query:
            if self._searched is None or self._searched[0] is not everybody:
                self._pictures = pictures_of(everybody)
            self._searched = (everybody, query)
            self._found = [one for one in everybody if query in folded(f"{one.label} {one.class_name}")]
            self._scroll.offset = 0
        return self._found

    def draw(self, ui: Ui) -> None:
        theme = ui.theme
        teacher_width = max(180, ui.button_width(_("Teacher")))
        actions, body = ui.header("", None, reserve=teacher_width + 4 * (GAP + TARGET + 8))
        ui.box(FRect(MARGIN, actions.top, TARGET, TARGET), theme.accent, 16)
        ui.icon("logo", (MARGIN + TARGET / 2, actions.centery), 40, theme.on_accent)
        name = FRect(MARGIN + TARGET + 16, actions.top, 260, TARGET)
        if name.left + ui.text_width(APP_NAME, HEADING, bold=True) + 2 * GAP < actions.left:
            ui.text(APP_NAME, name, HEADING, bold=True)
        if self.failure:
            self._draw_failure(ui, body)
        elif self.shows_learners:
            self._draw_learners(ui, body)
        else:
            ui.spinner(body.center)
        repeat, sound, teacher, size, close = columns(actions, None, None, teacher_width, None, None)
        quiet = self.app.state.settings.quiet
        if not quiet:
            draw_repeat_button(ui, repeat, self.app)
        ui.button(
            sound,
            _("Sounds"),
            self._toggle_quiet,
            icon="mute" if quiet else "sound",
            labelled="hidden",
            selected=quiet,
            enabled=self.ready,
        )
        ui.button(
            teacher, _("Teacher"), self.app.routes.enter_teacher_area, icon="teacher", enabled=self.ready
        )
        full = self.app.window.full_screen
        ui.button(
            size,
            _("Leave full screen") if full else _("Full screen"),
            partial(switch_full_screen, self.app),
            icon="shrink" if full else "expand",
            labelled="hidden",
        )
        ui.button(close, _("Close"), self.back, icon="power", labelled="hidden")

    def _draw_failure(self, ui: Ui, body: FRect) -> None:
        message, buttons = rows(centred(body, 760, 400), None, TARGET + 8)
        ui.empty(message, "database", _("The drawings cannot be opened"), self.failure)
        width = max(260, ui.button_width(_("Try again")), ui.button_width(_("For the teacher")))
        again, mend = columns(centred(buttons, 2 * width + GAP, buttons.height), None, None)
        ui.button(again, _("Try again"), self._open, icon="again", style="primary", default=True)
        ui.button(mend, _("For the teacher"), self._open_recovery, icon="teacher")

    def _draw_learners(self, ui: Ui, body: FRect) -> None:
        state = self.app.state
        learners = self._learners()
        count = len(learners) + 1  # and the tile for a new one
        across = min(count, int((body.width - 10) // (_TILE_WIDTH + _TILE_GAP)))
        width = across * (_TILE_WIDTH + _TILE_GAP) - _TILE_GAP + 23  # with room for a scroll bar
        height = math.ceil(count / across) * (_TILE_HEIGHT + _TILE_GAP) - _TILE_GAP
        if len(state.learners) >= _SEARCH_FROM or self._search.text:
            heading, line, tiles = rows(body, 76, TARGET, None, gap=12)
            ui.field(centred(line, 480, TARGET), _("Find your name or class"), self._search, icon="search")
        else:
            block = centred(body, body.width, min(body.height, height + 224))
            heading, line, tiles = rows(block, 76, 56, None, gap=10)
            prompt = _("Press your picture.") if learners else _("Press the plus to begin.")
            words = state.store.problem or state.language_problem or prompt
            ui.text(words, line, BODY + 1, ui.theme.soft_ink, align="centre", lines=2)
        ui.text(_("Who is drawing?"), heading, TITLE + 16, bold=True, align="centre")
        tiles = centred(tiles, width, tiles.height - 12)
        for index, place in ui.grid(tiles, self._scroll, count, _TILE_HEIGHT, _TILE_WIDTH, _TILE_GAP):
            self._draw_tile(ui, place, learners[index] if index < len(learners) else None, first=index == 0)

    def _draw_tile(self, ui: Ui, place: FRect, learner: Learner | None, first: bool) -> None:
        if learner is None:
            name = _("New learner")
            face = ui.tile(
                place,
                name,
                partial(self._when_ready, self._ask_name),
                key="new",
                selected=True,
                default=first,
            )
        else:
            name = learner.label
            greet = partial(self._when_ready, partial(self._greet, learner))
            face = ui.tile(place, name, greet, key=learner.id, default=first)
        picture, words = rows(inset(face, 12), 128, None, gap=0)
        if learner is None:
            ui.circle(picture.center, 54, ui.theme.accent)
            ui.icon("plus", picture.center, 58, ui.theme.on_accent)
        else:
            draw_avatar(ui, picture.center, 60, learner, self._pictures[learner.id])
        if learner and learner.class_name:
            words, group = rows(words, None, 24, gap=0)
            ui.text(learner.class_name, group, SMALL - 1, ui.theme.soft_ink, align="centre")
        ui.text(name, words, BODY + 2, bold=True, align="centre", lines=2)
