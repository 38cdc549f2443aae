"""The list of learners, and the classes they are in."""

from functools import partial
from typing import NamedTuple

from pygame import FRect

from trainer.language import _, ngettext
from trainer.practice.coach import Level
from trainer.progress import Learner, SchoolClass
from trainer.progress.names import LONGEST_NAME, folded, learners_called
from trainer.progress.overview import LearnerStanding, Overview
from trainer.ui.avatar import draw_avatar, pictures_of
from trainer.ui.dialogs import Answer, Prompt, QuestionDialog, confirm
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import columns, inset, rows
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import BODY, SMALL, TARGET
from trainer.ui.kit.widgets import Action, Ui
from trainer.ui.teacher.class_data import ClassData
from trainer.ui.teacher.dialogs import Chooser, Option
from trainer.ui.teacher.learner import LearnerScreen
from trainer.ui.teacher.roster import choose_roster
from trainer.ui.teacher.widgets import LONGEST_SEARCH, button_places, panel, row, tag_if_simulated
from trainer.ui.teacher.wording import last_drew


class _Group(NamedTuple):
    """A line in the list of classes."""

    name: str
    school_class: SchoolClass | None = None
    archived: bool = False


class PeoplePage:
    def __init__(self, class_data: ClassData) -> None:
        self._class_data = class_data
        self._app = class_data.app
        self._search = TextEdit(longest=LONGEST_SEARCH)
        self._scroll = Scroll()
        self._class_scroll = Scroll()
        self._archived = False
        self._pictures: dict[str, str] = {}
        self._pictures_read = -1  # the reading that they are of

    def draw(self, ui: Ui, rect: FRect, overview: Overview) -> None:
        if self._pictures_read != self._class_data.readings:
            self._pictures_read = self._class_data.readings
            self._pictures = pictures_of(self._class_data.members(None))  # as on the first screen
        school_class = self._class_data.school_class
        if school_class:  # it may have been chosen on another page
            self._archived = False
        side, main = columns(rect, 320, None, gap=18)
        self._draw_classes(ui, side)
        bar, listing = rows(main, TARGET, None, gap=18)
        self._draw_bar(ui, bar)
        if school_class:
            listing, foot = rows(listing, None, TARGET, gap=18)
            self._draw_class_buttons(ui, foot, school_class)
        self._draw_learners(ui, listing, overview)

    def _draw_bar(self, ui: Ui, rect: FRect) -> None:
        add_label, import_label = _("Add learner"), _("Import class list")
        search, add, roster = columns(rect, None, ui.button_width(add_label), ui.button_width(import_label))
        ui.field(search, _("Search"), self._search, icon="search")
        ui.button(add, add_label, self._add_learner, icon="plus")
        ui.button(
            roster, import_label, partial(choose_roster, self._class_data), icon="file", style="primary"
        )

    def _draw_class_buttons(self, ui: Ui, rect: FRect, school_class: SchoolClass) -> None:
        choose, rename, delete = _("Choose learners"), _("Rename class"), _("Delete class")
        left, middle, right = button_places(ui, rect, choose, rename, delete)
        ui.button(left, choose, partial(self._choose_members, school_class), icon="people")
        ui.button(middle, rename, partial(self._rename_class, school_class), icon="pencil")
        ui.button(right, delete, partial(self._remove_class, school_class), icon="trash", style="danger")

    def _draw_learners(self, ui: Ui, rect: FRect, overview: Overview) -> None:
        query = folded(self._search.text.strip())
        learners = self._class_data.members(self._class_data.school_class, self._archived)
        if query:
            learners = [one for one in learners if query in folded(one.label)]
        if query and not learners:
            ui.empty(rect, "search", _("Nobody here has that name"))
        elif self._archived and not learners:
            advice = _("Archive a learner who has left, under their Set-up.")
            ui.empty(rect, "archive", _("Nobody is archived"), advice)
        elif not learners:
            advice = _(
                "Import a class list from your spreadsheet, as .xlsx or CSV, or add learners one by one."
            )
            ui.empty(rect, "people", _("No learners here yet"), advice)
        for index, place in ui.grid(rect, self._scroll, len(learners), 68, gap=10):
            self._draw_learner(ui, place, learners[index], overview)

    def _draw_learner(self, ui: Ui, place: FRect, learner: Learner, overview: Overview) -> None:
        soft = ui.theme.soft_ink
        standing = self._class_data.standings.get(learner.id, LearnerStanding())
        face = ui.tile(place, learner.label, partial(self._open, learner), key=learner.id)
        badge, words, progress, seen = columns(inset(face, 16, 4), 46, None, 130, 210)
        draw_avatar(ui, badge.center, 23, learner, self._pictures.get(learner.id, ""))
        name, school_class = rows(tag_if_simulated(ui, words, standing.simulated), 32, None, gap=0)
        ui.text(learner.label, name, bold=True)
        ui.text(learner.class_name or _("No class"), school_class, SMALL, soft)
        if standing.attempts:
            # Translators: a number of lessons.
            mastered = ngettext("{count} mastered", "{count} mastered", len(standing.at(Level.MASTERED)))
            ui.text(mastered, progress, SMALL + 1, soft, align="right", lines=2)
        ui.text(last_drew(standing.days_away(overview.now)), seen, SMALL + 1, soft, align="right", lines=2)

    def _draw_classes(self, ui: Ui, rect: FRect) -> None:
        class_data = self._class_data
        listing, new = rows(panel(ui, rect, _("Classes"), "people").move(0, -6), None, TARGET)
        groups = [
            _Group(_("All learners")),
            *(_Group(one.name, one) for one in class_data.classes),
            _Group(_("Archived"), archived=True),
        ]
        for index, place in ui.grid(listing.inflate(12, -20), self._class_scroll, len(groups), 50, gap=2):
            name, school_class, archived = groups[index]
            line = row(ui, place, name, partial(self._look_at, school_class, archived), index)
            chosen = school_class == class_data.school_class and archived == self._archived
            if chosen:
                ui.box(place, ui.theme.accent_wash, 10, ui.theme.accent)
            words, count = columns(inset(line, 4, 0), None, 50)
            ui.text(name, words, BODY - 1, bold=chosen)
            size = len(class_data.members(school_class, archived))
            ui.text(str(size), count, SMALL, ui.theme.soft_ink, align="right")
        ui.button(new, _("New class"), self._add_class, icon="plus")

    def _open(self, learner: Learner) -> None:
        self._app.push(LearnerScreen(self._class_data, learner))

    def _look_at(self, school_class: SchoolClass | None, archived: bool = False) -> None:
        self._archived = archived
        self._scroll.offset = 0
        self._class_data.look_at(school_class)

    def _add_learner(self) -> None:
        app = self._app
        class_data = self._class_data
        class_id = class_data.school_class.id if class_data.school_class else None

        def typed(name: str) -> None:
            add: Action = partial(class_data.change, partial(class_data.store.people.add, name, class_id))
            self._archived = False
            if known := learners_called(name, class_data.learners):
                heading = _("{name} is already here", name=known[0].name)
                words = _("Is this another child with the same name? They will be told apart by a number.")
                answers = [Answer(_("Cancel")), Answer(_("Add another"), add, "plus")]
                app.push(QuestionDialog(app, heading, words, answers))
            else:
                add()

        app.push(Prompt(app, _("The learner's name"), typed, longest=LONGEST_NAME, names=True))

    def _add_class(self) -> None:
        def typed(name: str) -> None:
            self._class_data.change(partial(self._class_data.store.people.add_class, name), self._look_at)

        self._app.push(Prompt(self._app, _("The name of the class"), typed, longest=LONGEST_NAME, names=True))

    def _rename_class(self, school_class: SchoolClass) -> None:
        def typed(name: str) -> None:
            self._class_data.change(
                partial(self._class_data.store.people.rename_class, school_class.id, name)
            )

        self._app.push(
            Prompt(self._app, _("New name"), typed, school_class.name, longest=LONGEST_NAME, names=True)
        )

    def _remove_class(self, school_class: SchoolClass) -> None:
        remove = partial(
            self._class_data.change, partial(self._class_data.store.people.remove_class, school_class.id)
        )
        words = _("Its learners and all their work stay. Only the class and what was assigned to it go.")
        confirm(
            self._app,
            _("Delete {school_class}?", school_class=school_class.name),
            words,
            _("Delete the class"),
            remove,
        )

    def _choose_members(self, school_class: SchoolClass) -> None:
        class_data = self._class_data

        def is_member(learner: Learner) -> bool:
            return any(one.id == learner.id for one in class_data.members(school_class))

        def toggle(learner: Learner) -> None:
            """`learner` is as they were when the list opened, so a slip puts them back where they were."""
            if not is_member(learner):
                class_id: str | None = school_class.id
            elif learner.class_id == school_class.id:
                class_id = None
            else:
                class_id = learner.class_id
            class_data.change(partial(class_data.store.people.set_class, learner.id, class_id))

        def other_class(learner: Learner) -> str:
            if learner.class_id in (None, school_class.id):
                return ""
            return _("from {school_class}", school_class=learner.class_name)

        choices = [Option(one, one.label, other_class(one)) for one in class_data.members(None)]
        heading = _("Who is in {school_class}?", school_class=school_class.name)
        self._app.push(Chooser(self._app, heading, choices, toggle, is_member, several=True))
