"""What a teacher decides for one learner: name, class, strictness and pins; archiving and erasing."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from pygame import FRect

from trainer.language import N_, _, pgettext
from trainer.practice.preferences import Preferences, Strictness
from trainer.practice.words import PHASE_NAMES
from trainer.progress import Learner
from trainer.progress.names import LONGEST_NAME
from trainer.ui.dialogs import Prompt, confirm
from trainer.ui.kit.layout import columns, rows
from trainer.ui.kit.theme import BODY, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.screen import Screen
from trainer.ui.teacher.class_data import ClassData
from trainer.ui.teacher.dialogs import Busy, Chooser, options
from trainer.ui.teacher.learner_teaching import OwnTeachingPanel
from trainer.ui.teacher.widgets import dropdown, panel, remark

_STRICTNESSES = {
    Strictness.GENTLE: N_("Gentle"),
    Strictness.NORMAL: N_("Normal"),
    Strictness.STRICT: N_("Strict"),
}
# Translators: how strongly the magnet guides the pen.
_STRENGTHS = {None: N_("Automatic"), 0.0: N_("Off"), 0.3: N_("Light"), 0.6: N_("Medium"), 1.0: N_("Full")}
_STAGES = {None: N_("Automatic")} | {one: name for one, name in PHASE_NAMES.items() if not one.is_writing}


class SetupPanel:
    def __init__(self, class_data: ClassData, screen: Screen) -> None:
        """`screen` is closed when its learner has been erased."""
        self._class_data = class_data
        self._app = class_data.app
        self._screen = screen
        self._own_teaching = OwnTeachingPanel(class_data)
        self._shows_marking = True

    def draw(self, ui: Ui, rect: FRect, learner: Learner) -> None:
        teaching, details = columns(rect, None, 460, gap=18)
        tabs, teaching = rows(teaching, 48, None, gap=12)
        names = {True: _("Marking and guidance"), False: _("Handwriting and language")}
        ui.choices(tabs, names, self._shows_marking, partial(setattr, self, "_shows_marking"), BODY - 1)
        if self._shows_marking:
            self._draw_marking(ui, teaching, learner)
        else:
            self._own_teaching.draw(ui, teaching, learner)
        who, leaving = rows(details, 0.33 * rect.height, None)
        self._draw_name_and_class(ui, panel(ui, who, _("Name and class"), "person").move(0, 4), learner)
        self._draw_leaving(ui, panel(ui, leaving, _("When a learner leaves"), "archive"), learner)

    def _draw_name_and_class(self, ui: Ui, rect: FRect, learner: Learner) -> None:
        name, school_class = rows(rect, TARGET, TARGET)
        words, rename = columns(name, None, ui.button_width(_("Rename")))
        ui.text(learner.name, words, BODY + 1)
        ui.button(rename, _("Rename"), partial(self._rename, learner), icon="pencil")
        class_name = learner.class_name or _("No class")
        dropdown(ui, school_class, _("Class"), class_name, partial(self._move, learner))

    def _draw_leaving(self, ui: Ui, rect: FRect, learner: Learner) -> None:
        about_archive, archive, _gap, about_erase, erase = rows(rect, None, TARGET, 8, None, TARGET, gap=8)
        words = _(
            "Archiving hides them from every list and keeps their work. You can bring them back under "
            "Learners."
        )
        remark(ui, about_archive, words)
        toggle = partial(self._class_data.store.people.set_archived, learner.id, not learner.archived)
        ui.button(
            archive,
            _("Bring back") if learner.archived else pgettext("a verb", "Archive"),
            partial(self._class_data.change, toggle),
            icon="archive",
            selected=learner.archived,
        )
        remark(ui, about_erase, _("Erasing removes their name, drawings, grades and your notes for good."))
        ui.button(erase, _("Erase"), partial(self._ask_to_erase, learner), icon="trash", style="danger")

    def _draw_marking(self, ui: Ui, rect: FRect, learner: Learner) -> None:
        def draw_preference(room: FRect, about: str, field: str, labels: Mapping[Any, str]) -> None:
            words, buttons = rows(room.move(0, -4), None, TARGET, gap=8)
            remark(ui, words.move(0, 6), about)
            choices = {value: _(label) for value, label in labels.items()}
            chosen = getattr(learner.preferences, field)
            ui.choices(buttons, choices, chosen, partial(self._prefer, learner, field))

        grading, guidance, stage = rows(rect, None, None, None)
        about = _(
            "Gentle lets the pen stray further from the line. Grades that were already given stay as "
            "they are."
        )
        draw_preference(panel(ui, grading, _("Grading"), "target"), about, "strictness", _STRICTNESSES)
        about = _(
            "Automatic takes the magnet's help away as the learner improves. A lesson can only be "
            "mastered without it."
        )
        draw_preference(panel(ui, guidance, _("Guidance"), "magnet"), about, "pinned_strength", _STRENGTHS)
        about = _(
            "Automatic goes from watching to drawing from memory. Choose a stage to keep every lesson there."
        )
        title = pgettext("of a lesson", "Stage")
        draw_preference(panel(ui, stage, title, "eye"), about, "pinned_phase", _STAGES)

    def _prefer(self, learner: Learner, field: str, value: Any) -> None:
        people = self._class_data.store.people
        self._class_data.change(
            partial(people.save_preferences, learner.id, Preferences(**{field: value}), [field])
        )

    def _rename(self, learner: Learner) -> None:
        def typed(name: str) -> None:
            self._class_data.change(partial(self._class_data.store.people.rename, learner.id, name))

        self._app.push(
            Prompt(self._app, _("New name"), typed, learner.name, longest=LONGEST_NAME, names=True)
        )

    def _move(self, learner: Learner) -> None:
        def chosen(class_id: str | None) -> None:
            self._class_data.change(partial(self._class_data.store.people.set_class, learner.id, class_id))

        names: dict[str | None, str] = {one.id: one.name for one in self._class_data.classes}
        choices = options(names | {None: _("No class")})
        self._app.push(
            Chooser(self._app, _("Which class?"), choices, chosen, lambda one: one == learner.class_id)
        )

    def _ask_to_erase(self, learner: Learner) -> None:
        app = self._app

        def erase() -> None:
            work = partial(self._class_data.store.erase_learner, learner.id)
            app.push(Busy(app, _("Erasing"), work, erased))

        def erased(_nothing: None) -> None:
            app.remove(self._screen)
            app.toast(_("{name} is erased.", name=learner.label))

        words = _(
            "Their drawings, grades and your notes will be gone, and this cannot be undone. "
            "Backups, reports and pictures that were saved earlier still hold them."
        )
        confirm(app, _("Erase {name}?", name=learner.label), words, _("Erase for good"), erase)
