"""What the teacher's pages show, read from the store away from the window's thread."""

from __future__ import annotations

from collections.abc import Callable
from datetime import datetime
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from trainer.language import _
from trainer.library import Catalogue
from trainer.progress import Learner, SchoolClass, Store
from trainer.progress.overview import LearnerStanding, Overview, make_overview
from trainer.progress.teaching import Teaching, read_teaching
from trainer.ui.teacher.dialogs import Chooser, Option
from trainer.ui.teacher.wording import count_of_learners

if TYPE_CHECKING:
    from trainer.ui.app import App

T = TypeVar("T")

_PATIENCE_S = 30.0  # after this a frozen server no longer holds up the queue that saves attempts
_Read = tuple[Teaching, list[Learner], list[SchoolClass], dict[str, LearnerStanding]]


class ClassData:
    def __init__(self, app: App) -> None:
        self.app = app
        self.learners: list[Learner] = []  # the archived too
        self.classes: list[SchoolClass] = []
        self.teaching = app.state.teaching
        self.catalogue: Catalogue = app.state.catalogue  # every lesson of the class being looked at
        self.standings: dict[str, LearnerStanding] = {}  # with one cell for each family of lessons
        self.school_class: SchoolClass | None = None  # the one being looked at; None for all learners
        self.overview: Overview | None = None  # until the first reading
        self.readings = 0  # so that a page with data of its own knows when to read again
        self.waiting = 0  # attempts in the spool
        self.failure = ""

    @property
    def store(self) -> Store:
        return self.app.state.store

    @property
    def title(self) -> str:
        return self.school_class.name if self.school_class else _("All learners")

    def members(self, school_class: SchoolClass | None, archived: bool = False) -> list[Learner]:
        return [
            one
            for one in self.learners
            if one.archived == archived and (school_class is None or one.class_id == school_class.id)
        ]

    def run(
        self,
        work: Callable[[], T],
        done: Callable[[T], object] | None = None,
        failed: Callable[[Exception], object] | None = None,
    ) -> None:
        self.app.tasks.run(partial(self.store.ask, work, _PATIENCE_S), done, failed)

    def change(self, work: Callable[[], T], done: Callable[[T], object] | None = None) -> None:
        """Makes a change and then reads everything again, so that the pages show only what is stored."""
        self.run(work, done)
        self.refresh()

    def change_teaching(self, work: Callable[[], T], done: Callable[[T], object] | None = None) -> None:
        """A change that the learners' screens must follow too. `done` is called once everything has."""

        def changed(result: T) -> None:
            self.refresh()
            self.app.state.reload(partial(done, result) if done else None)

        self.run(work, changed)

    def refresh(self) -> None:
        store = self.store

        def read() -> _Read:
            teaching, learners, classes = (
                read_teaching(store),
                store.people.learners(),
                store.people.classes(),
            )
            for who in (None, *classes, *learners):
                teaching.catalogue_for(who)  # made here, so that no page has to wait for one
            stored = store.attempts.standings([one.id for one in learners])
            return teaching, learners, classes, teaching.standings(learners, stored)

        def loaded(found: _Read) -> None:
            self.teaching, self.learners, self.classes, self.standings = found
            self.failure = ""
            self.readings += 1
            current = self.school_class
            self.look_at(next((one for one in self.classes if current and one.id == current.id), None))

        def failed(error: Exception) -> None:
            self.failure = self.app.explain(error)

        self.app.tasks.run(store.waiting, partial(setattr, self, "waiting"))
        self.run(read, loaded, failed)

    def look_at(self, school_class: SchoolClass | None) -> None:
        self.school_class = school_class
        now = datetime.now().astimezone()
        members = self.members(school_class)
        self.catalogue = self.teaching.catalogue_of_all(school_class, members)
        self.overview = make_overview(members, self.standings, self.catalogue, now)

    def choose_class(self) -> None:
        choices = [
            Option(one, one.name if one else _("All learners"), count_of_learners(len(self.members(one))))
            for one in (None, *self.classes)
        ]
        self.app.push(
            Chooser(self.app, _("Which class?"), choices, self.look_at, lambda one: one == self.school_class)
        )
