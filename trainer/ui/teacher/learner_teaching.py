"""The part of a learner's set-up that can differ from the school's: name, handwriting, language, sitting."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import Any

from pygame import FRect

from trainer.authoring.own_name import OwnName, guess_called
from trainer.authoring.schemes.wording import scheme_title
from trainer.language import _
from trainer.library.language_tables import language_names
from trainer.practice.preferences import Preferences
from trainer.progress import Learner
from trainer.progress.names import LONGEST_NAME
from trainer.ui.dialogs import Prompt
from trainer.ui.kit.layout import columns, inset, rows
from trainer.ui.kit.theme import SMALL, TARGET
from trainer.ui.kit.widgets import Action, Ui
from trainer.ui.teacher.class_data import ClassData
from trainer.ui.teacher.dialogs import Chooser, options
from trainer.ui.teacher.specimens import Prepared, draw_writing, ready
from trainer.ui.teacher.teaching_choices import (
    SITTINGS_MINUTES,
    choose_language,
    open_schemes,
    sitting_name,
)
from trainer.ui.teacher.widgets import dropdown, panel


class OwnTeachingPanel:
    def __init__(self, class_data: ClassData) -> None:
        self._class_data = class_data
        self._app = class_data.app
        self._name: Prepared[OwnName] = Prepared(self._app)

    @cached_property
    def _languages(self) -> dict[str, str]:
        return language_names()

    def _saver(self, learner: Learner, field: str) -> Callable[[Any], None]:
        def save(value: Any) -> None:
            people = self._class_data.store.people
            work = partial(people.save_preferences, learner.id, Preferences(**{field: value}), [field])
            self._class_data.change_teaching(work)

        return save

    def draw(self, ui: Ui, rect: FRect, learner: Learner) -> None:
        name, first, second = rows(rect, None, 136, 136)
        self._draw_name(ui, panel(ui, name, _("What they are called"), "heart"), learner)
        scheme, language = columns(first, None, None)
        sitting, figures = columns(second, None, None)
        own, school = learner.preferences, self._class_data.teaching.school
        title = scheme_title(self._class_data.teaching.scheme_for(learner))
        _setting(
            ui, scheme, _("Handwriting"), "pencil", title, partial(open_schemes, self._class_data, learner)
        )
        names = {"": _("As the school"), **self._languages}
        choose = partial(
            choose_language, self._class_data, names, own.language, self._saver(learner, "language")
        )
        _setting(ui, language, _("Language"), "globe", names.get(own.language, own.language), choose)
        minutes = sorted({*SITTINGS_MINUTES, own.sitting_minutes or SITTINGS_MINUTES[0]})
        usual = _("As the school: {length}", length=sitting_name(school.sitting_minutes))
        lengths = {one: sitting_name(one) if one else usual for one in (None, *minutes)}
        self._draw_choice(ui, sitting, _("A sitting"), "clock", learner, "sitting_minutes", lengths)
        shown = {None: _("As suits their aim"), False: _("Stars only"), True: _("Stars and figures")}
        self._draw_choice(ui, figures, _("Results"), "chart", learner, "figures", shown)

    def _draw_choice(
        self, ui: Ui, rect: FRect, title: str, icon: str, learner: Learner, field: str, names: dict[Any, str]
    ) -> None:
        chosen = getattr(learner.preferences, field)

        def choose() -> None:
            save = self._saver(learner, field)
            self._app.push(Chooser(self._app, title, options(names), save, lambda one: one == chosen))

        _setting(ui, rect, title, icon, names.get(chosen, names[None]), choose)

    def _draw_name(self, ui: Ui, rect: FRect, learner: Learner) -> None:
        teaching, called = self._class_data.teaching, learner.preferences.called

        def write() -> OwnName:
            name = teaching.name_of(learner)
            for lesson in name.lessons:
                ready(lesson)
            return name

        name, _problem = self._name.get(None, (learner, teaching.scheme_for(learner)), write)
        upper, note = rows(inset(rect, 0, 4), None, 70, gap=6)
        control, picture = columns(upper, None, None, gap=24)
        shown = called or guess_called(learner.name)
        place = FRect(control.left, control.centery - TARGET / 2, control.width, TARGET)
        ui.button(place, shown, partial(self._ask_name, learner), icon="pencil", key="called")
        if name and name.lessons:
            draw_writing(ui, picture, name.lessons[0])
        if name and name.problem:
            ui.text(name.problem, note, SMALL, ui.theme.warning, lines=3)
            return
        if called:
            sentences = [_("My name teaches this. Leave it empty to go back to the guess.")]
        else:
            sentences = [_("My name teaches this guess. Press it to enter another name.")]
        if name and name.in_a_font:
            sentences.append(_("Their handwriting cannot write it, so the stroke order is a guess."))
        ui.text(" ".join(sentences), note, SMALL, ui.theme.soft_ink, lines=3)

    def _ask_name(self, learner: Learner) -> None:
        prompt = Prompt(
            self._app,
            _("What they are called"),
            self._saver(learner, "called"),
            learner.preferences.called,
            hint=guess_called(learner.name),
            longest=LONGEST_NAME,
            names=True,
            allow_empty=True,
        )
        self._app.push(prompt)


def _setting(ui: Ui, rect: FRect, title: str, icon: str, value: str, on_press: Action) -> None:
    room = panel(ui, rect, title, icon)
    dropdown(ui, FRect(room.left, room.top + 6, room.width, TARGET), title, value, on_press)
