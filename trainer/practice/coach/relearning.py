"""A letter that went badly in a check-up is learnt afresh, even if it was mastered on its own."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime

from trainer.language import N_, _
from trainer.library import Lesson
from trainer.practice.coach.standing import Standing, tried_out
from trainer.practice.records import AttemptSummary

_REASONS = {
    "mirrored": N_("It faced the other way in your check-up."),
    "wrong-way-round": N_("It went round the other way in your check-up."),
    "wrong-end": N_("It began at the other end in your check-up."),
}
_PLAIN_REASON = N_("This one was tricky in your check-up.")


@dataclass(frozen=True)
class WeakLetter:
    lesson: Lesson
    since: datetime  # the check-up
    fault: str

    @property
    def reason(self) -> str:
        return _(_REASONS.get(self.fault, _PLAIN_REASON))


def unpractised(weak: Iterable[WeakLetter], history: Sequence[AttemptSummary]) -> list[WeakLetter]:
    """Those that the attempts since the check-up have not been enough to master."""
    own = tried_out(history)

    def is_mastered(letter: WeakLetter) -> bool:
        since = (one for one in own if one.lesson_id == letter.lesson.id and one.started_at > letter.since)
        return Standing.after(letter.lesson, since).first_mastered_by is not None

    return [letter for letter in weak if not is_mastered(letter)]


def afresh(history: Sequence[AttemptSummary], weak: Iterable[WeakLetter]) -> list[AttemptSummary]:
    """The history to plan from: a letter still to be practised has none from before its check-up."""
    since = {letter.lesson.id: letter.since for letter in unpractised(weak, history)}
    return [one for one in history if one.lesson_id not in since or one.started_at > since[one.lesson_id]]
