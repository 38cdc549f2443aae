"""Reads learners' check-ups, and sets the practice that they call for."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache, cached_property, partial

import msgspec

from trainer.errors import UserError
from trainer.library import Catalogue, course_id
from trainer.library.tasks import CHECK_UP_COURSE, CHECK_UPS
from trainer.library.versions import family_of
from trainer.practice.checkup import (
    CheckUp,
    Finding,
    Going,
    Part,
    Sample,
    check_ups_of,
    findings_of,
    in_class,
    sample_of,
    weak_letters,
)
from trainer.practice.coach import WeakLetter, unpractised
from trainer.practice.coach.standing import tried_out
from trainer.practice.records import AttemptRecord, AttemptSummary
from trainer.progress.model import Assignment, DamagedError, Learner
from trainer.progress.store import Store

_SAMPLES_FOR_THE_COACH = 12  # it needs two check-ups, which may have had second goes


class Status(Enum):
    NEVER = auto()
    WAITING = auto()
    HALF_DONE = auto()
    DONE = auto()


@dataclass(frozen=True)
class Checked:
    """One learner's check-ups, without their ink."""

    learner: Learner
    check_ups: list[CheckUp]  # oldest first
    status: Status
    weak: list[WeakLetter]  # of the latest
    unpractised: list[WeakLetter]  # those of them that have not gone well since
    assigned: frozenset[str]  # the families of the single lessons that are set for them

    @cached_property
    def findings(self) -> dict[str, Finding]:
        return findings_of(self.check_ups)

    def to_assign(self, characters: Collection[str] | None = None) -> list[Assignment]:
        """Of these letters, or of all: the lessons that are needed and not yet set."""
        wanted = (one.lesson for one in self.unpractised)
        families = (family_of(one.id) for one in wanted if characters is None or one.text in characters)
        return [Assignment(family) for family in families if family not in self.assigned]


@dataclass(frozen=True)
class ClassLetter:
    character: str
    going: Going
    findings: list[tuple[Checked, Finding]]  # in the order of the class list

    def those(self, going: Going) -> list[tuple[Checked, Finding]]:
        return [pair for pair in self.findings if pair[1].going is going]


def class_letters(everybody: Iterable[Checked], joined: bool) -> list[ClassLetter]:
    """Over those whose latest check-up is in this style."""
    found: dict[str, list[tuple[Checked, Finding]]] = {}
    for checked in everybody:
        if checked.check_ups and checked.check_ups[-1].joined == joined:
            for character, finding in checked.findings.items():
                found.setdefault(character, []).append((checked, finding))
    return [
        ClassLetter(character, in_class(one for _who, one in found[character]), found[character])
        for character in sorted(found, key=alphabetical)
    ]


def alphabetical(character: str) -> tuple[bool, str]:
    return character.isupper(), character


def styles_of(everybody: Iterable[Checked]) -> list[bool]:
    """Whether joined, for each style that somebody's latest check-up is in. Print comes first."""
    return sorted({one.check_ups[-1].joined for one in everybody if one.check_ups})


def read_samples(store: Store, learner_id: str) -> list[Sample]:
    """Every finished piece, simulated or not, oldest first. No ink is read."""
    from trainer.progress.db.schema import attempts, drawings
    from trainer.progress.lessons import read_revision
    from trainer.progress.summaries import select_summaries, to_summary

    query = select_summaries().add_columns(drawings.c.details).join(drawings)
    query = query.where(attempts.c.learner_id == learner_id, attempts.c.lesson_id.in_(CHECK_UPS))
    samples = []
    with store.database.reading() as connection:
        lesson_of = cache(partial(read_revision, connection))
        for row in connection.execute(query).all():
            summary = to_summary(row)
            if not (summary.is_check_up and summary.counts):
                continue
            try:
                lesson, details = lesson_of(row.lesson_revision), msgspec.json.decode(row.details)
            except (DamagedError, msgspec.MsgspecError):
                continue  # the list of attempts tells of the damage
            samples.append(sample_of(AttemptRecord(summary=summary, lesson=lesson, ink=(), details=details)))
    return samples


def read_checked(store: Store, learner: Learner, catalogue: Catalogue) -> Checked:
    """`catalogue` is in the learner's own scheme."""
    samples = read_samples(store, learner.id)
    history = store.attempts.history(learner.id) if samples else []
    samples = own_samples(samples, history)
    check_ups = check_ups_of(samples)
    assignments = store.people.assignments(learner.id)
    weak = weak_letters(check_ups, catalogue)
    assigned = frozenset(family_of(one.lesson_id) for one in assignments if one.lesson_id)
    status = _status(samples, assignments, catalogue)
    return Checked(learner, check_ups, status, weak, unpractised(weak, history), assigned)


def own_samples(samples: Iterable[Sample], history: Sequence[AttemptSummary]) -> list[Sample]:
    """Leaves out demonstrations under a real learner's name."""
    own = {attempt.id for attempt in tried_out(history)}
    return [sample for sample in samples if sample.summary.id in own]


def _status(samples: Sequence[Sample], assignments: Iterable[Assignment], catalogue: Catalogue) -> Status:
    parts = sum(any(part in key and key in catalogue for key in CHECK_UPS) for part in Part)
    asked = answered = 0
    for work in assignments:
        is_whole = work.course is not None and course_id(work.course) == CHECK_UP_COURSE
        if is_whole or work.lesson_id in CHECK_UPS:
            asked += parts if is_whole else 1
            answers = {one.part for one in samples if set(work.ids) <= set(one.conditions.assignments)}
            answered += len(answers)
    if answered < asked:
        return Status.HALF_DONE if answered else Status.WAITING
    return Status.DONE if samples else Status.NEVER


def assign_practice(
    store: Store, everybody: Iterable[Checked], characters: Collection[str] | None = None
) -> None:
    """Each learner gets their own letters. A family of lessons means its version in their scheme."""
    for checked in everybody:
        if work := checked.to_assign(characters):
            store.people.assign(checked.learner, work)


def letters_for_the_coach(
    store: Store, history: Sequence[AttemptSummary], catalogue: Catalogue
) -> list[WeakLetter]:
    """For a learner's own station, where a check-up may still wait in the spool."""
    latest = [one for one in tried_out(history) if one.is_check_up][-_SAMPLES_FOR_THE_COACH:]
    try:
        return weak_letters(check_ups_of(sample_of(store.attempt(one.id)) for one in latest), catalogue)
    except UserError:
        return []  # they can wait until the database is back
