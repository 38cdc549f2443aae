"""The list of learners, and the classes they are in."""

from functools import partial

from pygame import FRect

from trainer.practice.coach import Level
from trainer.progress import Learner, SchoolClass
from trainer.progress.names import LONGEST_NAME, folded, learners_called
from trainer.progress.overview import LearnerStanding, Overview
from trainer.progress.review import wording
from trainer.ui.dialogs import Answer, Prompt, QuestionDialog, confirm
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import columns, inset, rows
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import BODY, SMALL, TARGET
from trainer.ui.kit.widgets import Action, Ui
from trainer.ui.learner.avatar import draw_avatar
from trainer.ui.teacher.class_data import ClassData
from trainer.ui.teacher.learner import LearnerScreen
from trainer.ui.teacher.roster import choose_roster
from trainer.ui.teacher.widgets import Chooser, Option, panel, row, tag


class PeoplePage:
    def __init__(self, class_data: ClassData) -> None:
        self._class_data, self._app = class_data, class_data.app
        self._search = TextEdit(longest=60)
        self._scroll, self._class_scroll = Scroll(), Scroll()
        self._archived = False

    def draw(self, ui: Ui, rect: FRect, overview: Overview) -> None:
        class_data = self._class_data
        side, main = columns(rect, 320, None, gap=18)
        self._draw_classes(ui, side)
        bar, listing = rows(main, TARGET, None, gap=18)
        search, add, roster = columns(bar, None, 210, 250)
        ui.field(search, "Search", self._search, icon="search")
        ui.button(add, "Add learner", self._add_learner, icon="plus")
        ui.button(
            roster, "Import class list", partial(choose_roster, class_data), icon="file", style="primary"
        )
        if school_class := class_data.school_class:
            listing, foot = rows(listing, None, TARGET, gap=18)
            members, rename, _, remove = columns(foot, 260, 220, None, 220)
            ui.button(members, "Choose learners", partial(self._choose_members, school_class), icon="people")
            ui.button(rename, "Rename class", partial(self._rename_class, school_class), icon="pencil")
            ui.button(
                remove,
                "Delete class",
                partial(self._remove_class, school_class),
                icon="trash",
                style="danger",
            )
        query = folded(self._search.text.strip())
        learners = class_data.members(class_data.school_class, self._archived)
        learners = [one for one in learners if query in folded(one.label)] if query else learners
        if query and not learners:
            ui.empty(listing, "search", "Nobody here has that name")
        elif self._archived and not learners:
            ui.empty(
                listing,
                "archive",
                "Nobody is archived",
                "Archive a learner who has left, under their Set-up.",
            )
        elif not learners:
            advice = "Import a class list from your spreadsheet, as .xlsx or CSV, or add learners one by one."
            ui.empty(listing, "people", "No learners here yet", advice)
        for index, place in ui.grid(listing, self._scroll, len(learners), 68, gap=10):
            self._draw_learner(ui, place, learners[index], overview)

    def _draw_learner(self, ui: Ui, place: FRect, learner: Learner, overview: Overview) -> None:
        class_data, soft = self._class_data, ui.theme.soft_ink
        standing = class_data.standings.get(learner.id, LearnerStanding())
        face = ui.tile(
            place, learner.label, lambda: self._app.push(LearnerScreen(class_data, learner)), key=learner.id
        )
        badge, words, notice, mastered, seen = columns(
            inset(face, 16, 4), 46, None, 112 * standing.simulated, 130 * bool(standing.cells), 170
        )
        draw_avatar(ui, badge.center, 23, learner)
        name, school_class = rows(words, 32, None, gap=0)
        ui.text(learner.label, name, bold=True)
        ui.text(learner.class_name or "No class", school_class, SMALL, soft)
        if standing.simulated:
            tag(ui, notice, "simulated")
        if standing.cells:
            ui.text(f"{len(standing.at(Level.MASTERED))} mastered", mastered, SMALL + 1, soft, align="right")
        days = standing.days_away(overview.now)
        ui.text(
            "has not begun" if days is None else f"drew {wording.last_seen(days)}",
            seen,
            SMALL + 1,
            soft,
            align="right",
        )

    def _draw_classes(self, ui: Ui, rect: FRect) -> None:
        class_data = self._class_data
        listing, new = rows(panel(ui, rect, "Classes", "people").move(0, -6), None, TARGET)
        entries = [(None, False), *((one, False) for one in class_data.classes), (None, True)]
        for index, place in ui.grid(listing.inflate(12, -20), self._class_scroll, len(entries), 50, gap=2):
            school_class, archived = entries[index]
            name = "Archived" if archived else school_class.name if school_class else "All learners"
            line = row(ui, place, name, partial(self._look_at, school_class, archived), index)
            chosen = school_class == class_data.school_class and archived == (
                self._archived and not school_class
            )
            if chosen:
                ui.box(place, ui.theme.accent_wash, 10, ui.theme.accent)
            words, count = columns(inset(line, 4, 0), None, 50)
            ui.text(name, words, BODY - 1, bold=chosen)
            ui.text(
                str(len(class_data.members(school_class, archived))),
                count,
                SMALL,
                ui.theme.soft_ink,
                align="right",
            )
        self._archived &= class_data.school_class is None
        ui.button(new, "New class", self._add_class, icon="plus")

    def _look_at(self, school_class: SchoolClass | None, archived: bool = False) -> None:
        self._archived, self._scroll.offset = archived, 0
        self._class_data.look_at(school_class)

    def _add_learner(self) -> None:
        class_data, app = self._class_data, self._app
        class_id = class_data.school_class.id if class_data.school_class else None

        def typed(name: str) -> None:
            add: Action = partial(class_data.change, partial(class_data.store.people.add, name, class_id))
            self._archived = False
            if known := learners_called(name, class_data.learners):
                words = "Is this another child with the same name? They will be told apart by a number."
                app.push(
                    QuestionDialog(
                        app,
                        f"{known[0].name} is already here",
                        words,
                        [Answer("Cancel"), Answer("Add another", add, "plus")],
                    )
                )
            else:
                add()

        app.push(Prompt(app, "The learner's name", typed, longest=LONGEST_NAME, names=True))

    def _add_class(self) -> None:
        def typed(name: str) -> None:
            self._class_data.change(partial(self._class_data.store.people.add_class, name), self._look_at)

        self._app.push(Prompt(self._app, "The name of the class", typed, longest=LONGEST_NAME, names=True))

    def _rename_class(self, school_class: SchoolClass) -> None:
        def typed(name: str) -> None:
            self._class_data.change(
                partial(self._class_data.store.people.rename_class, school_class.id, name)
            )

        self._app.push(
            Prompt(self._app, "New name", typed, school_class.name, longest=LONGEST_NAME, names=True)
        )

    def _remove_class(self, school_class: SchoolClass) -> None:
        remove = partial(
            self._class_data.change, partial(self._class_data.store.people.remove_class, school_class.id)
        )
        words = "Its learners and all their work stay. Only the class and what was assigned to it go."
        confirm(self._app, f"Delete {school_class.name}?", words, "Delete the class", remove)

    def _choose_members(self, school_class: SchoolClass) -> None:
        class_data = self._class_data

        def is_member(learner: Learner) -> bool:
            return any(one.id == learner.id for one in class_data.members(school_class))

        def toggle(learner: Learner) -> None:
            before = None if learner.class_id == school_class.id else learner.class_id  # a slip is undone
            class_data.change(
                partial(
                    class_data.store.people.set_class,
                    learner.id,
                    before if is_member(learner) else school_class.id,
                )
            )

        choices = [
            Option(
                one, one.label, "" if one.class_id in (None, school_class.id) else f"from {one.class_name}"
            )
            for one in class_data.members(None)
        ]
        self._app.push(
            Chooser(self._app, f"Who is in {school_class.name}?", choices, toggle, is_member, several=True)
        )
