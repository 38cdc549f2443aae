"""What a result tells the learner. Praise changes from one drawing to the next, so that it is still heard."""

from collections.abc import Sequence

from trainer.language import N_, _
from trainer.library import Kind, Lesson
from trainer.library.pictures import word_for
from trainer.library.wording import title_of
from trainer.practice.records import AttemptRecord, AttemptSummary
from trainer.practice.result import advice_sentence
from trainer.scoring.advice.sayings import Saying
from trainer.speech import introduce

HEADLINES = (N_("Keep trying!"), N_("Good start!"), N_("Well done!"), N_("Brilliant!"))  # by stars
_OTHER_WAYS = {
    Saying.WELL_TRACED.name: (
        N_("What a steady hand!"),
        N_("You followed it all the way."),
        N_("That was careful work."),
        N_("Look how neat that is!"),
    ),
    Saying.RIGHT_SHAPE.name: (
        N_("You knew just where to go."),
        N_("What a good shape!"),
        N_("Look how neat that is!"),
    ),
}
_FOR_A_STICKER = (
    N_("You have learnt it, and won a sticker!"),
    N_("You can do it by yourself. Here is your sticker!"),
    N_("Hooray! Another sticker to keep."),
    N_("You did it! This sticker is yours."),
)


def sentence_for(record: AttemptRecord, history: Sequence[AttemptSummary]) -> str:
    """The advice, or where that is plain praise, its turn among several ways of saying it."""
    summary = record.summary
    others = _OTHER_WAYS.get(str(record.details.get("advice_code")), ())
    earlier = sum(
        one.started_at < summary.started_at and one.guided == summary.guided and not one.fault
        for one in history
    )
    turn = earlier % (len(others) + 1)
    return _(others[turn - 1]) if turn else advice_sentence(record)


def said_of(record: AttemptRecord, sentence: str) -> tuple[str, ...]:
    """A child who cannot read the headline would hear only the correction, however many stars they won."""
    summary = record.summary
    if not summary.stars:
        return (sentence,)
    if summary.fault:
        return _(HEADLINES[summary.stars]), sentence
    return (title_of(record.lesson), sentence) if record.lesson.kind is Kind.DOTS else (sentence,)


def said_of_sticker(lesson: Lesson, stickers_before: int) -> tuple[str, ...]:
    cheer = _(_FOR_A_STICKER[stickers_before % len(_FOR_A_STICKER)])
    return (cheer, introduce(lesson.text, word_for(lesson))) if len(lesson.text) == 1 else (cheer,)
