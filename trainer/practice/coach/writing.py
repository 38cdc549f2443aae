"""When a learner is ready to write words and sentences of their own."""

from collections.abc import Collection, Iterable, Iterator, Sequence

from trainer.library import Catalogue, Lesson
from trainer.library.letters import letter_lessons
from trainer.library.tasks import Task
from trainer.practice.preferences import Aim

_TURN_EVERY = 3  # new lessons


def ready_to_write(
    lessons: Iterable[Lesson], new: Sequence[Lesson], mastered: Collection[str], aim: Aim | None
) -> Iterator[Lesson]:
    """The new writing lessons whose small letters are all mastered.

    Within a course, words come before sentences, and copying before what is hidden.
    """
    if aim is Aim.FIRST_MARKS or not mastered:
        return
    catalogue = Catalogue(lessons)
    stages: dict[str, tuple[Task, bool]] = {}
    for lesson in new:
        if lesson.writing is None:
            continue
        stage = lesson.writing.task, " " in lesson.text
        if stages.setdefault(lesson.course, stage) == stage:
            letters = letter_lessons(catalogue, lesson.text.lower(), lesson.writing.joined).values()
            if all(letter.id in mastered for letter in letters):
                yield lesson


def is_writings_turn(begun: Sequence[Lesson]) -> bool:
    return not any(lesson.writing for lesson in begun[1 - _TURN_EVERY :])
