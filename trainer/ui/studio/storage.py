"""The studio's dealings with the database, none of which make the window wait."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from trainer.authoring.library_changes import Added, add_lessons
from trainer.library import DEFAULT_COURSE, Lesson
from trainer.ui.dialogs import confirm
from trainer.ui.kit.widgets import Action
from trainer.ui.wording import counted

if TYPE_CHECKING:
    from trainer.ui.app import App


class StudioStorage:
    def __init__(self, app: App, on_change: Action, on_added: Callable[[Added], object]) -> None:
        self.app = app
        self.own: dict[str, Lesson] = {}  # the authored lessons by id, oldest first
        self.loaded = False
        self.busy = False  # a change is on its way to the database
        self._on_change, self._on_added = on_change, on_added

    @property
    def courses(self) -> list[str]:
        return list(dict.fromkeys([DEFAULT_COURSE, *(one.course for one in self.own.values() if one.course)]))

    def refresh(self, then: Action | None = None) -> None:
        """Reads the lessons again, for the studio and for the learners' library."""

        def read(lessons: list[Lesson]) -> None:
            self.own, self.loaded, self.busy = {lesson.id: lesson for lesson in lessons}, True, False
            self._on_change()
            if then:
                then()

        def reloaded() -> None:
            self.app.tasks.run(self.app.state.store.authored_lessons, read, self._failed)

        self.app.state.reload(reloaded, self._failed)

    def _failed(self, error: Exception) -> None:
        self.loaded, self.busy = True, False
        self.app.report_failure(error)

    def add(
        self,
        lessons: Sequence[Lesson],
        then: Action | None = None,
        *,
        revise: bool = False,
        imported: bool = False,
    ) -> None:
        """`then` is called only once the lessons are safe, so that a failure loses nobody's work."""

        def finished(added: Added) -> None:
            self._on_added(added)
            self.app.toast(_news(added))
            if then:
                then()

        self.busy = True
        work = partial(add_lessons, self.app.state.store, lessons, revise=revise, imported=imported)
        self.app.tasks.run(work, lambda added: self.refresh(partial(finished, added)), self._failed)

    def remove(self, lessons: Sequence[Lesson], then: Action | None = None) -> None:
        """Asks first."""
        store = self.app.state.store

        def work() -> None:
            for lesson in lessons:
                store.remove_lesson(lesson.id)

        def go() -> None:
            self.busy = True
            self.app.tasks.run(work, lambda _: self.refresh(then), self._failed)

        what = f'"{lessons[0].title}"' if len(lessons) == 1 else counted(len(lessons), "lesson")
        confirm(
            self.app, f"Remove {what} from the library?", "Learners' earlier attempts are kept.", "Remove", go
        )


def _news(added: Added) -> str:
    if not added.saved:
        return f"{'That lesson is' if len(added.known) == 1 else 'Those lessons are'} in the library already."
    what = f'"{added.saved[0].title}" is' if len(added.saved) == 1 else f"{len(added.saved):,} lessons are"
    courses = {lesson.course for lesson in added.saved}
    where = f", under {courses.pop()}" if len(courses) == 1 else ""
    known = f" It had {len(added.known):,} already." if added.known else ""
    return f"{what} in the learners' library{where}.{known}"
