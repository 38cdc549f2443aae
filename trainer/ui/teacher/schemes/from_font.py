"""Choosing the font, and the script, of a new scheme."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from pygame import FRect

from trainer.authoring.fonts import (
    FONT_ENDINGS,
    FontChoice,
    FontScript,
    faces,
    font_scripts,
    scheme_from_font,
)
from trainer.authoring.fonts.alphabets import MOST_LETTERS
from trainer.authoring.schemes import Scheme
from trainer.language import _
from trainer.ui.dialogs import Working
from trainer.ui.filepicker import FilePicker
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import columns, inset, rows
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import HEADING, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.screen import Screen
from trainer.ui.studio.fontlist import FontList, FontOption
from trainer.ui.studio.fontsettings import FontSettings
from trainer.ui.studio.recent_fonts import remember_font
from trainer.ui.studio.widgets import captioned
from trainer.ui.teacher.specimens import Prepared
from trainer.ui.teacher.widgets import remark

if TYPE_CHECKING:
    from trainer.ui.app import App

_LARGE_SCRIPTS = ("Hani", "Hang")  # with more characters than a scheme takes


class FontScreen(Screen):
    def __init__(self, app: App, on_made: Callable[[Scheme], object]) -> None:
        """It closes before `on_made` is called."""
        super().__init__(app)
        self._on_made = on_made
        self._fonts = FontList(app, self._choose, self._browse)
        self._settings = FontSettings(app)
        self._option = FontOption()
        self._script = ""  # empty: the font's likeliest
        self._scripts: Prepared[list[FontScript]] = Prepared(app)
        self._letters = TextEdit(longest=MOST_LETTERS)
        self._scroll = Scroll()

    def _choose(self, option: FontOption) -> None:
        self._option, self._script = option, ""
        self._settings.use(option.font)

    def _browse(self) -> None:
        endings = [*FONT_ENDINGS, ".svg"]
        self.app.push(
            FilePicker(self.app, _("Choose a font file"), endings, lambda path: self.dropped([path]))
        )

    def dropped(self, paths: list[Path]) -> bool:
        def read(progress: Callable[[float], None]) -> list[FontChoice]:
            return [font for path in paths for font in faces(path)]

        self.app.push(Working(self.app, _("Reading {name}", name=paths[0].name), read, self._fonts.add))
        return True

    def update(self, now: float) -> None:
        self._fonts.update()

    def _make(self, font: FontChoice, script: str) -> None:
        def made(scheme: Scheme) -> None:
            self.app.tasks.run(partial(remember_font, self.app.state.home, font))
            self.app.remove(self)
            self._on_made(scheme)

        letters = self._letters.text if script in _LARGE_SCRIPTS else ""
        work = partial(scheme_from_font, font, script, letters=letters)
        self.app.push(Working(self.app, _("Finding the strokes of each letter"), work, made))

    def draw(self, ui: Ui) -> None:
        _actions, body = ui.header(_("Handwriting from a font"), self.back)
        listing, side = columns(body, 560, None, gap=20)
        self._fonts.draw(ui, listing, self._option, "")
        ui.card(side)
        if font := self._settings.font:
            self._draw_font(ui, inset(side, 24, 20), font)
        else:
            advice = _("Pick your school's font from the list, or drop its file on this window.")
            ui.empty(inset(side, 24), "text", _("Choose a font"), advice)

    def _draw_font(self, ui: Ui, rect: FRect, font: FontChoice) -> None:
        name, about, choices, settings, make = rows(rect, 64, 100, None, TARGET, TARGET + 8)
        ui.text(font.name, name, HEADING, bold=True, lines=2)
        scripts, problem = self._scripts.get(self._option, None, partial(font_scripts, font))
        if scripts is None and not problem:
            ui.spinner(choices.center)
            return
        if not scripts:
            problem = problem or _("The font {font} has no whole alphabet; choose another.", font=font.name)
            ui.empty(about.union(choices), "warning", _("That font cannot be used"), problem)
            return
        words = _(
            "A font holds shapes but no stroke order, so the trainer guesses. Next you see every letter, "
            "and can correct any before learners do."
        )
        remark(ui, about, words)
        chosen = self._script or scripts[0].code
        if chosen in _LARGE_SCRIPTS:
            choices, field = rows(choices, None, TARGET)
            ui.field(field, _("The characters to teach"), self._letters)
        choices = captioned(ui, choices, _("Which script?"))
        for index, place in ui.grid(choices, self._scroll, len(scripts), TARGET, 240, gap=8):
            script = scripts[index]
            choose = partial(setattr, self, "_script", script.code)
            ui.button(place, script.name, choose, selected=script.code == chosen)
        self._settings.draw(ui, settings)
        go = partial(self._make, font, chosen)
        ui.button(make, _("Make the alphabet"), go, icon="check", style="primary")
