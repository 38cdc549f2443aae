"""The studio's dealings with the database, none of which make the window wait."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from trainer.authoring.library_changes import Added, add_lessons
from trainer.language import _, ngettext
from trainer.language.bidi import reads_leftward
from trainer.library import DEFAULT_COURSE, Lesson
from trainer.library.wording import course_title
from trainer.ui.dialogs import confirm
from trainer.ui.kit.widgets import Action

if TYPE_CHECKING:
    from trainer.ui.app import App


class StudioStorage:
    def __init__(self, app: App, on_change: Action, on_added: Callable[[Added], object]) -> None:
        self.app = app
        self.own: dict[str, Lesson] = {}  # the authored lessons by id, oldest first
        self.loaded = False
        self.busy = False  # a change is on its way to the database
        self._on_change = on_change
        self._on_added = on_added

    @property
    def courses(self) -> list[str]:
        """Every course by the name that its lessons hold, the teacher's own first."""
        own = [lesson.course for lesson in self.own.values() if lesson.course]
        others = [course.title for course in self.app.state.catalogue.courses()]
        return list(dict.fromkeys([DEFAULT_COURSE, *own, *others]))

    def refresh(self, then: Action | None = None) -> None:
        """Reads the lessons again, for the studio and for the learners' library."""

        def read(lessons: list[Lesson]) -> None:
            self.own = {lesson.id: lesson for lesson in lessons}
            self.loaded = True
            self.busy = False
            self._on_change()
            if then:
                then()

        def reloaded() -> None:
            self.app.tasks.run(self.app.state.store.authored_lessons, read, self._failed)

        self.app.state.reload(reloaded, self._failed)

    def _failed(self, error: Exception) -> None:
        self.loaded = True
        self.busy = False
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
            self.app.tasks.run(work, lambda _nothing: self.refresh(then), self._failed)

        if len(lessons) == 1:
            question = _('Remove "{title}" from the library?', title=lessons[0].title)
        else:
            question = ngettext(
                "Remove {count:,} lesson from the library?",
                "Remove {count:,} lessons from the library?",
                len(lessons),
            )
        confirm(self.app, question, _("Learners' earlier attempts are kept."), _("Remove"), go)


def _news(added: Added) -> str:
    known = len(added.known)
    if not added.saved:
        return ngettext(
            "That lesson is in the library already.", "Those lessons are in the library already.", known
        )
    if not known:
        return _where_saved(added.saved)
    # Translators: {saved} is a sentence such as "3 lessons are in the learners' library."
    return ngettext(
        "{saved} It had {count:,} already.",
        "{saved} It had {count:,} already.",
        known,
        saved=_where_saved(added.saved),
    )


def _set_apart(words: str) -> str:
    """Or Arabic or Hebrew at the start of a sentence would turn the whole sentence round."""
    return f"\N{FIRST STRONG ISOLATE}{words}\N{POP DIRECTIONAL ISOLATE}" if reads_leftward(words) else words


def _where_saved(lessons: Sequence[Lesson]) -> str:
    first = lessons[0]
    title, course = _set_apart(first.title), _set_apart(course_title(first.course))
    if len(lessons) == 1:
        return _('"{title}" is in the learners\' library, under {course}.', title=title, course=course)
    if all(lesson.course == first.course for lesson in lessons):
        return ngettext(
            "{count:,} lesson is in the learners' library, under {course}.",
            "{count:,} lessons are in the learners' library, under {course}.",
            len(lessons),
            course=course,
        )
    return ngettext(
        "{count:,} lesson is in the learners' library.",
        "{count:,} lessons are in the learners' library.",
        len(lessons),
    )
