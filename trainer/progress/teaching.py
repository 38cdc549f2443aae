"""Who is taught which handwriting, in which language, and so which lessons are theirs."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from msgspec.structs import replace

from trainer.authoring.japanese import COURSES, japanese_lessons
from trainer.authoring.own_name import OwnName, apart_from_earlier, guess_called, own_name, with_own_name
from trainer.authoring.schemes import Scheme, Schemes
from trainer.authoring.school.courses import taught_catalogue
from trainer.authoring.writing import with_writing
from trainer.language.choosing import language_for
from trainer.library import Catalogue, Lesson, load_catalogue
from trainer.library.tasks import CHECK_UPS
from trainer.library.versions import family_of
from trainer.practice.coach import assigned_lessons
from trainer.practice.preferences import School
from trainer.practice.records import AttemptSummary
from trainer.progress.check_ups import check_ups_due, writes_joined
from trainer.progress.model import Learner, SchoolClass, StorageError
from trainer.progress.overview import LearnerStanding, as_taught
from trainer.progress.store import Store

Who = Learner | SchoolClass | None  # None is the school


@dataclass
class Teaching:
    """One reading of the store. The first catalogue in each scheme takes a moment to make."""

    school: School = field(default_factory=School)
    schemes: Schemes = field(default_factory=Schemes)
    library: Catalogue = field(default_factory=Catalogue)  # as the files and the database hold it
    _catalogues: dict[tuple[str, str], Catalogue] = field(default_factory=dict, init=False)

    def scheme_for(self, who: Who = None) -> Scheme:
        """A learner's choice outranks their class's, and that the school's. One that is gone is skipped."""
        chosen = [who.preferences.scheme, who.class_scheme] if isinstance(who, Learner) else []
        chosen += [who.scheme] if isinstance(who, SchoolClass) else []
        return self.schemes.get(
            next((one for one in (*chosen, self.school.scheme) if one in self.schemes), "")
        )

    def users_of(self, scheme_id: str, learners: Iterable[Learner]) -> list[Learner]:
        """Those who are taught it, whoever chose it for them."""
        return [learner for learner in learners if self.scheme_for(learner).id == scheme_id]

    def language_for(self, who: Who = None) -> str:
        return language_for(
            who.preferences.language if isinstance(who, Learner) else "", self.school.language
        )

    def catalogue_for(self, who: Who = None) -> Catalogue:
        """Without My name."""
        return self.catalogue_in(self.scheme_for(who), self.language_for(who))

    def catalogue_in(self, scheme: Scheme, language: str) -> Catalogue:
        key = scheme.revision, language
        if key not in self._catalogues:
            taught = taught_catalogue(self.library, self.schemes, scheme, language)
            self._catalogues[key] = with_writing(taught, self.schemes, scheme, language)
            self._catalogues[key].problems += self.schemes.problems
        return self._catalogues[key]

    def catalogue_of_all(self, first: Who, learners: Iterable[Learner]) -> Catalogue:
        """The lessons of `first`, and any others that these learners have: one of each family."""
        shared = self.catalogue_for(first)
        by_family = {family_of(lesson.id): lesson for lesson in shared}
        for catalogue in {id(one): one for one in map(self.catalogue_for, learners)}.values():
            for lesson in catalogue:
                by_family.setdefault(family_of(lesson.id), lesson)
        courses = shared.copy(by_family.values()).courses()
        return shared.copy(lesson for course in courses for lesson in course.lessons)

    def name_of(self, learner: Learner) -> OwnName:
        return own_name(learner.name, learner.preferences.called, self.scheme_for(learner), self.schemes)

    def standings(
        self, learners: Iterable[Learner], stored: Mapping[str, LearnerStanding]
    ) -> dict[str, LearnerStanding]:
        """As the teacher's pages show them: by family, in the handwriting that each learner has now."""
        return {
            learner.id: as_taught(
                stored[learner.id],
                self.catalogue_for(learner),
                " ".join(learner.preferences.called.split()) or guess_called(learner.name),
            )
            for learner in learners
            if learner.id in stored
        }


@dataclass(frozen=True)
class OwnLessons:
    catalogue: Catalogue  # with My name
    assigned: list[str]  # lesson ids
    name: OwnName
    check_ups: dict[str, tuple[str, ...]]  # those still to be written, with the ids of their assignments


def read_teaching(store: Store) -> Teaching:
    school = store.school()
    japanese = japanese_lessons() if school.japanese else []
    library = load_catalogue(store.home, [*japanese, *store.authored_lessons()])
    for course in COURSES:
        library.describe(course.title, course.about)
    return Teaching(school, store.schemes.offered(), library)


def own_lessons(
    store: Store, teaching: Teaching, learner: Learner, history: Sequence[AttemptSummary]
) -> OwnLessons:
    def drawn_as(lesson: Lesson) -> Lesson | None:
        latest = next((one for one in reversed(history) if one.lesson_id == lesson.id), None)
        if latest is None or latest.lesson_revision == lesson.revision:
            return None
        try:
            return store.attempt(latest.id).lesson
        except StorageError:
            return replace(lesson, text="")  # it is not this revision, and no more can be known

    shared, name = teaching.catalogue_for(learner), teaching.name_of(learner)
    catalogue = shared.copy(
        with_own_name(shared, (apart_from_earlier(one, drawn_as) for one in name.lessons))
    )
    work: list[tuple[str | None, str | None]] = []
    assignments = store.assignments(learner.id)
    for assignment in assignments:
        if assignment.lesson_id is None:
            work.append((assignment.lesson_id, assignment.course))
        elif assignment.lesson_id in catalogue:
            lesson = catalogue.get(assignment.lesson_id)
            catalogue.add([lesson])  # it may be one that their courses leave out
            work.append((lesson.id, None))
    joined = writes_joined(learner, teaching.scheme_for(learner))
    due = check_ups_due(store, assignments, catalogue, history, joined)
    assigned = [
        key for key in dict.fromkeys(assigned_lessons(catalogue, work)) if key in due or key not in CHECK_UPS
    ]
    return OwnLessons(catalogue, assigned, name, due)
