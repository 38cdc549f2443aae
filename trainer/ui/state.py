"""What the screens share: the store, the lessons, and the learner who is drawing. Nothing here waits."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import msgspec

from trainer.authoring.own_name import OwnName
from trainer.language.choosing import follow_language, language_for
from trainer.library import Catalogue
from trainer.practice.coach import WeakLetter
from trainer.practice.preferences import Preferences, School
from trainer.practice.records import AttemptRecord, AttemptSummary
from trainer.progress import Learner, Store, open_store
from trainer.progress.review.check_ups import letters_for_the_coach
from trainer.progress.teaching import OwnLessons, Teaching, own_lessons, read_teaching
from trainer.settings import Settings, change_settings, load_settings
from trainer.ui.tasks import Failed, Tasks

Done = Callable[[], object]


class AppState:
    def __init__(self, home: Path, tasks: Tasks, database_url: str | None = None) -> None:
        self.home = home
        self.database_url = database_url  # given on the command line; it outranks the settings
        self.settings = Settings()
        self.school = School()
        self.learners: list[Learner] = []
        self.teaching = Teaching()  # the schemes, and who is taught which
        self.catalogue = Catalogue()  # in the school's scheme and language
        self.learner: Learner | None = None
        self.lessons = Catalogue()  # in this learner's scheme and language, with their own name
        self.own_name = OwnName("", ())
        self.history: list[AttemptSummary] = []  # this learner's, oldest first
        self.assigned: list[str] = []  # lesson ids
        self.check_ups: dict[str, tuple[str, ...]] = {}  # the assignments that each one due will answer
        self.language_problem = ""  # why English stands in for the language that was chosen
        self.weak_letters: list[WeakLetter] = []  # of their latest check-up
        self.saving = True  # False: attempts are graded and forgotten
        self._tasks = tasks
        self._store: Store | None = None

    @property
    def is_open(self) -> bool:
        return self._store is not None

    @property
    def store(self) -> Store:
        """Its calls can wait, so screens make them through `app.tasks.run`."""
        assert self._store is not None, "no screen but the first is shown before the store is open"
        return self._store

    @property
    def preferences(self) -> Preferences:
        return self.learner.preferences if self.learner else Preferences()

    @property
    def muted(self) -> bool:
        return self.settings.quiet or self.preferences.muted

    def set_quiet(self, quiet: bool) -> None:
        """At once, and in this computer's settings."""
        self.settings = msgspec.structs.replace(self.settings, quiet=quiet)
        self._tasks.run(partial(change_settings, self.home, quiet=quiet))

    def open(self, done: Done | None = None, failed: Failed | None = None) -> None:
        """Reads the settings and opens the database. One that is already open stays if that fails."""

        def work() -> tuple[Settings, Store, list[Learner], School]:
            settings = load_settings(self.home)
            store = open_store(self.database_url, home=self.home)
            try:
                store.pin.is_set()  # remembered, for a day when the database cannot be opened
                return settings, store, store.learners(), store.school()
            except BaseException:
                store.close()
                raise

        def opened(found: tuple[Settings, Store, list[Learner], School]) -> None:
            if self._store is not None:
                self._tasks.run(self._store.close)
            self.settings, self._store, self.learners, self.school = found
            self.leave()
            self.reload(done, failed)

        self._tasks.run(work, opened, failed)

    def reload(self, done: Done | None = None, failed: Failed | None = None) -> None:
        """Reads the learners and the lessons again, after a change here or at another station."""
        store = self.store

        def work() -> tuple[Teaching, list[Learner], Catalogue]:
            teaching = read_teaching(store)
            return teaching, store.learners(), teaching.catalogue_for()

        def loaded(found: tuple[Teaching, list[Learner], Catalogue]) -> None:
            self.teaching, self.learners, self.catalogue = found
            self.school = self.teaching.school
            self._follow_language()
            if done:
                done()

        self._tasks.run(work, loaded, failed)

    def choose(self, learner: Learner, done: Done) -> None:
        store = self.store
        library = self.teaching.library

        def work() -> tuple[Learner, list[AttemptSummary], OwnLessons, list[WeakLetter]]:
            fresh = next((one for one in store.learners() if one.id == learner.id), learner)
            history = store.history(learner.id)
            # A teacher at another station may have chosen a scheme that is new to this one.
            teaching = Teaching(store.school(), store.schemes.offered(), library)
            own = own_lessons(store, teaching, fresh, history)
            return fresh, history, own, letters_for_the_coach(store, history, own.catalogue)

        def loaded(found: tuple[Learner, list[AttemptSummary], OwnLessons, list[WeakLetter]]) -> None:
            self.learner, self.history, own, self.weak_letters = found
            self._follow_language()
            self.lessons, self.assigned, self.own_name = own.catalogue, own.assigned, own.name
            self.check_ups = own.check_ups
            done()

        self._tasks.run(work, loaded)

    def leave(self) -> None:
        self.learner = None
        self.history = []
        self.assigned = []
        self.check_ups = {}
        self.weak_letters = []
        self._follow_language()

    def language_of(self, learner: Learner | None) -> str:
        return language_for(learner.preferences.language if learner else "", self.school.language)

    def _follow_language(self) -> None:
        self.language_problem = follow_language(self.language_of(self.learner))

    def prefer(self, **changes: Any) -> None:
        """Changes some of the learner's preferences, now and in the store."""
        if self.learner is not None:
            preferences = msgspec.structs.replace(self.preferences, **changes)
            self.learner = replace(self.learner, preferences=preferences)
            self._tasks.run(
                partial(self.store.save_preferences, self.learner.id, preferences, tuple(changes))
            )

    def save(self, record: AttemptRecord, done: Callable[[bool], object], failed: Failed) -> None:
        """`done` is told True once the attempt is committed, and False if it waits in the spool."""
        assert self.learner is not None
        self.remember(record.summary)
        self._tasks.run(partial(self.store.save_attempt, self.learner.id, record), done, failed)

    def remember(self, attempt: AttemptSummary) -> None:
        """Adds an attempt to the learner's history. A check-up is then no longer assigned."""
        self.history = [*self.history, attempt]
        if attempt.counts and self.check_ups.pop(attempt.lesson_id, None) is not None:
            self.assigned = [key for key in self.assigned if key != attempt.lesson_id]
        if attempt.is_check_up:
            self._read_weak_letters()

    def _read_weak_letters(self) -> None:
        history = self.history

        def loaded(weak: list[WeakLetter]) -> None:
            if self.history[: len(history)] == history:  # it is still this learner
                self.weak_letters = weak

        self._tasks.run(partial(letters_for_the_coach, self.store, history, self.lessons), loaded)

    def close(self) -> None:
        if self._store is not None:
            self._store.close()
