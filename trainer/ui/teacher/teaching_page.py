"""What the whole school is taught, and how: handwriting, language, sittings, voice and size."""

from functools import cached_property, partial
from typing import Any

from pygame import FRect

from trainer.authoring.japanese import why_no_japanese
from trainer.authoring.schemes.wording import scheme_title
from trainer.language import _, ngettext, number
from trainer.library.language_tables import language_names
from trainer.ui.kit.layout import columns, inset, rows
from trainer.ui.kit.theme import BODY, SMALL, TARGET
from trainer.ui.kit.widgets import Action, Ui
from trainer.ui.teacher.class_data import ClassData
from trainer.ui.teacher.specimens import Prepared, Specimens
from trainer.ui.teacher.teaching_choices import (
    SITTINGS_MINUTES,
    choose_language,
    open_schemes,
)
from trainer.ui.teacher.voice import VoiceScreen
from trainer.ui.teacher.widgets import dropdown, panel, remark
from trainer.ui.true_size import display_of


class TeachingPage:
    def __init__(self, class_data: ClassData) -> None:
        self._class_data = class_data
        self._app = class_data.app
        self._specimens = Specimens(self._app)
        self._japanese: Prepared[str] = Prepared(self._app)

    @cached_property
    def _languages(self) -> dict[str, str]:
        return language_names()

    def _change(self, field: str, value: Any) -> None:
        self._class_data.change_teaching(partial(self._class_data.store.change_school, **{field: value}))

    def draw(self, ui: Ui, rect: FRect) -> None:
        upper, lower = rows(rect, None, 248, gap=18)
        voice, size, japanese = columns(lower, None, None, 440, gap=18)
        handwriting, side = columns(upper, None, japanese.width, gap=18)
        language, sitting = rows(side, None, None, gap=18)
        self._draw_handwriting(ui, panel(ui, handwriting, _("The school's handwriting"), "pencil"))
        self._draw_language(ui, panel(ui, language, _("Language"), "globe"))
        self._draw_sitting(ui, panel(ui, sitting, _("Minutes in a sitting"), "clock"))
        self._draw_voice(ui, panel(ui, voice, _("Voice"), "speech"))
        self._draw_size(ui, panel(ui, size, _("True size"), "card"))
        self._draw_japanese(ui, panel(ui, japanese, _("Japanese"), "book"))

    def _draw_handwriting(self, ui: Ui, rect: FRect) -> None:
        class_data = self._class_data
        scheme = class_data.teaching.scheme_for()
        picture, foot = rows(inset(rect, 0, 4), None, TARGET + 16)
        self._specimens.draw(ui, picture, scheme)
        label = _("Choose or make one")
        words, button = columns(foot, None, ui.button_width(label))
        title, about = rows(words, 30, None, gap=0)
        ui.text(scheme_title(scheme), title, BODY, bold=True)
        learners = class_data.members(None)
        if others := len(learners) - len(class_data.teaching.users_of(scheme.id, learners)):
            who = ngettext(
                "{count} learner is taught another.", "{count} learners are taught others.", others
            )
        else:
            who = _("Lessons, worksheets and marking follow it.")
        ui.text(who, about, SMALL, ui.theme.soft_ink, lines=2, top=True)
        ui.button(inset(button, 0, 8), label, partial(open_schemes, class_data), icon="grid", style="primary")

    def _draw_language(self, ui: Ui, rect: FRect) -> None:
        names = {"": _("This computer's"), **self._languages}
        chosen = self._app.state.school.language
        choose = partial(choose_language, self._class_data, names, chosen, partial(self._change, "language"))
        place = _under(ui, rect, _("For the screens, the voice and the words."))
        dropdown(ui, place, _("Language"), names.get(chosen, chosen), choose)

    def _draw_sitting(self, ui: Ui, rect: FRect) -> None:
        chosen = self._app.state.school.sitting_minutes
        lengths = {minutes: number(minutes, "d") for minutes in sorted({*SITTINGS_MINUTES, chosen})}
        place = _under(ui, rect, _("Learners see a goal, never a clock."))
        ui.choices(place, lengths, chosen, partial(self._change, "sitting_minutes"), BODY)

    def _draw_voice(self, ui: Ui, rect: FRect) -> None:
        def show() -> None:
            self._app.push(VoiceScreen(self._app))

        words = _("Hear what the trainer says, and put your own recordings in its place.")
        _offer(ui, rect, words, _("Hear the voice"), "sound", show)

    def _draw_size(self, ui: Ui, rect: FRect) -> None:
        if display_of(self._app.window) in self._app.state.settings.pixels_per_mm:
            words = _("This screen is measured, so writing lessons are at true size.")
        else:
            words = _("Match a bank card once, and writing lessons on this screen are at true size.")
        _offer(ui, rect, words, _("Measure the screen"), "scale", self._app.routes.true_size)

    def _draw_japanese(self, ui: Ui, rect: FRect) -> None:
        on = self._app.state.school.japanese
        words = _("Hiragana, katakana and the first 80 kanji, in their true stroke order.")
        missing, _problem = self._japanese.get(None, words, why_no_japanese)  # again in each language
        place = _under(ui, rect, missing or words)
        ui.switch(place, _("Offer these courses"), on, partial(self._change, "japanese"))


def _under(ui: Ui, rect: FRect, words: str) -> FRect:
    """Writes a remark, and returns the place for a control under it."""
    about, control = rows(inset(rect, 0, 4), None, TARGET, gap=4)
    remark(ui, about, words)
    return control


def _offer(ui: Ui, rect: FRect, words: str, label: str, icon: str, action: Action) -> None:
    ui.button(_under(ui, rect, words), label, action, icon=icon)
