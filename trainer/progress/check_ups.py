"""A check-up is done once for each time that it is assigned."""

from collections.abc import Iterable, Sequence

from trainer.authoring.schemes import Scheme
from trainer.errors import UserError
from trainer.library import Catalogue, course_id
from trainer.library.tasks import CHECK_UP_COURSE, CHECK_UPS
from trainer.practice.coach.standing import tried_out
from trainer.practice.composing import conditions_of
from trainer.practice.preferences import Aim
from trainer.practice.records import AttemptSummary
from trainer.progress.model import Assignment, Learner, SchoolClass
from trainer.progress.store import Store

WHOLE_CHECK_UP = Assignment(course=CHECK_UP_COURSE)


def assign_check_up(store: Store, who: Learner | SchoolClass, work: Assignment = WHOLE_CHECK_UP) -> None:
    """Sets it afresh, so that those who did the last one are asked again."""
    store.people.unassign(who, work)
    store.people.assign(who, [work])


def writes_joined(learner: Learner, scheme: Scheme) -> bool:
    aim = learner.preferences.aim
    return aim is Aim.JOINED or (scheme.joined and aim is not Aim.PRINT)


def check_ups_due(
    store: Store,
    assignments: Iterable[Assignment],
    catalogue: Catalogue,
    history: Sequence[AttemptSummary],
    joined: bool,
) -> dict[str, tuple[str, ...]]:
    """The lessons still to be written, by id, each with the ids of the assignments that it will answer.

    The whole course means the lessons of the learner's own style.
    """
    offered = [catalogue.get(key) for key in CHECK_UPS if key in catalogue]
    own = [one for one in offered if one.writing and one.writing.joined == joined] or offered
    asked: dict[str, tuple[str, ...]] = {}
    for assignment in assignments:
        whole = assignment.course is not None and course_id(assignment.course) == CHECK_UP_COURSE
        for lesson in own if whole else (one for one in offered if one.id == assignment.lesson_id):
            asked[lesson.id] = asked.get(lesson.id, ()) + assignment.ids
    return {key: ids for key, ids in asked.items() if not _is_answered(store, history, key, ids)}


def _is_answered(store: Store, history: Sequence[AttemptSummary], lesson_id: str, ids: Sequence[str]) -> bool:
    for attempt in reversed(tried_out(history)):
        if attempt.lesson_id == lesson_id:
            try:
                answered = conditions_of(store.attempt(attempt.id)).assignments
            except UserError:
                return True  # it can wait until the database is back
            if answered:
                return set(ids) <= set(answered)
    return False
