"""What a teacher decides for one learner: name, class, strictness and pins; archiving and erasing."""

from functools import partial
from typing import Any

from pygame import FRect

from trainer.practice.preferences import Preferences, Strictness
from trainer.practice.records import Phase
from trainer.practice.words import PHASE_NAMES
from trainer.progress import Learner
from trainer.progress.names import LONGEST_NAME
from trainer.ui.dialogs import Prompt, confirm
from trainer.ui.kit.layout import columns, rows
from trainer.ui.kit.theme import BODY, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.screen import Screen
from trainer.ui.teacher.class_data import ClassData
from trainer.ui.teacher.widgets import Busy, Chooser, dropdown, options, panel, remark

_STRENGTHS = {None: "Automatic", 0.0: "Off", 0.3: "Light", 0.6: "Medium", 1.0: "Full"}
_STAGES = {phase: PHASE_NAMES[phase] if phase else "Automatic" for phase in (None, *Phase)}


class SetupPanel:
    def __init__(self, class_data: ClassData, screen: Screen) -> None:
        """`screen` is closed when its learner has been erased."""
        self._class_data, self._app, self._screen = class_data, class_data.app, screen

    def draw(self, ui: Ui, rect: FRect, learner: Learner) -> None:
        teaching, details = columns(rect, None, 460, gap=18)
        self._draw_teaching(ui, teaching, learner)
        who, leaving = rows(details, 0.33 * rect.height, None)
        name, school_class = rows(panel(ui, who, "Name and class", "person").move(0, 4), TARGET, TARGET)
        words, rename = columns(name, None, 170)
        ui.text(learner.name, words, BODY + 1)
        ui.button(rename, "Rename", partial(self._rename, learner), icon="pencil")
        dropdown(ui, school_class, "Class", learner.class_name or "No class", partial(self._move, learner))
        room = panel(ui, leaving, "When a learner leaves", "archive")
        about_archive, archive, _, about_erase, erase = rows(room, None, TARGET, 8, None, TARGET, gap=8)
        remark(
            ui,
            about_archive,
            "Archiving hides them from every list and keeps their work. You can bring them back under "
            "Learners.",
        )
        toggle = partial(self._class_data.store.people.set_archived, learner.id, not learner.archived)
        ui.button(
            archive,
            "Bring back" if learner.archived else "Archive",
            partial(self._class_data.change, toggle),
            icon="archive",
            selected=learner.archived,
        )
        remark(ui, about_erase, "Erasing removes their name, drawings, grades and your notes for good.")
        ui.button(erase, "Erase", partial(self._ask_to_erase, learner), icon="trash", style="danger")

    def _draw_teaching(self, ui: Ui, rect: FRect, learner: Learner) -> None:
        levels = {level: level.title() for level in Strictness}
        settings: list[tuple[str, str, str, dict[Any, str], str]] = [
            (
                "strictness",
                "Grading",
                "target",
                levels,
                "Gentle lets the pen stray further from the line. Grades that were already given stay as "
                "they are.",
            ),
            (
                "pinned_strength",
                "Guidance",
                "magnet",
                _STRENGTHS,
                "Automatic takes the magnet's help away as the learner improves. A lesson can only be "
                "mastered without it.",
            ),
            (
                "pinned_phase",
                "Stage",
                "eye",
                _STAGES,
                "Automatic goes from watching to drawing from memory. Choose a stage to keep every lesson "
                "there.",
            ),
        ]
        for place, (field, title, icon, choices, about) in zip(
            rows(rect, None, None, None), settings, strict=True
        ):
            words, buttons = rows(panel(ui, place, title, icon).move(0, -4), None, TARGET)
            remark(ui, words.move(0, 6), about)
            ui.choices(
                buttons, choices, getattr(learner.preferences, field), partial(self._prefer, learner, field)
            )

    def _prefer(self, learner: Learner, field: str, value: Any) -> None:
        people = self._class_data.store.people
        self._class_data.change(
            partial(people.save_preferences, learner.id, Preferences(**{field: value}), [field])
        )

    def _rename(self, learner: Learner) -> None:
        def typed(name: str) -> None:
            self._class_data.change(partial(self._class_data.store.people.rename, learner.id, name))

        self._app.push(Prompt(self._app, "New name", typed, learner.name, longest=LONGEST_NAME, names=True))

    def _move(self, learner: Learner) -> None:
        def chosen(class_id: str | None) -> None:
            self._class_data.change(partial(self._class_data.store.people.set_class, learner.id, class_id))

        names: dict[str | None, str] = {one.id: one.name for one in self._class_data.classes}
        choices = options(names | {None: "No class"})
        self._app.push(
            Chooser(self._app, "Which class?", choices, chosen, lambda one: one == learner.class_id)
        )

    def _ask_to_erase(self, learner: Learner) -> None:
        app, erase = self._app, partial(self._class_data.store.erase_learner, learner.id)

        def erased(_: None) -> None:
            app.remove(self._screen)
            app.toast(f"{learner.label} is erased.")

        words = (
            "Their drawings, grades and your notes will be gone, and this cannot be undone. "
            "Backups, reports and pictures that were saved earlier still hold them."
        )
        confirm(
            app,
            f"Erase {learner.label}?",
            words,
            "Erase for good",
            lambda: app.push(Busy(app, "Erasing", erase, erased)),
        )
