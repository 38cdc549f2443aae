"""One sentence about one thing, in a child's words, and the place on the drawing that it is about."""

from collections.abc import Iterable, Sequence

from numpy.typing import ArrayLike

from trainer.scoring.advice import formation, neatness
from trainer.scoring.advice.evidence import Advice, Refused, Work
from trainer.scoring.drawing import Drawing, Mode, has_position, ink_line, ink_table
from trainer.scoring.grade import Score
from trainer.scoring.movement import fluency

FAULT_NAMES = {
    "mirrored": "Mirrored",
    "illegible": "Could not be read",
    "another-letter": "Another letter",
    "wrong-case": "Capital and small letter mixed up",
    "missing-letter": "Letter left out",
    "missing-accent": "Accent left out",
    "wrong-accent": "Another accent",
    "missing-stroke": "Stroke left out",
    "missing-dot": "Dot left out",
    "missing-crossbar": "Crossbar left out",
    "scribble": "Scribbled",
    "extra-stroke": "Extra stroke",
    "wrong-end": "Started at the wrong end",
    "wrong-way-round": "Loop drawn the wrong way round",
    "wrong-order": "Strokes out of order",
    "no-lift": "Joined two strokes",
    "gap": "Gap in a stroke",
    "open-loop": "Loop not closed",
    "stopped-short": "Stopped short",
    "late-start": "Missed the start",
    "overshoot": "Ran past the end",
    "corner-cut": "Corner cut",
    "other-form": "Another form of the letter",
    "off-line": "Not on the base line",
    "short-tail": "Tail too short",
    "too-small": "Too small",
    "too-large": "Too large",
    "drifting": "Drifted to one side",
    "too-fast": "Too fast",
    "many-lifts": "Lifted the pen often",
    "wobbly": "Wobbly line",
    "off-path": "Left the line",
}

# The first rule with something to say is heard. These are worth saying even after three stars...
_ALWAYS = (
    formation.mirrored,
    formation.scribbled,
    formation.wrong_end,
    formation.no_lift,
    formation.unfinished,
    formation.wrong_order,
    formation.open_loop,
    formation.wrong_size,
)
# ...and these explain a lower grade. The last always has something to say.
_BELOW_THREE_STARS = (
    formation.extra_stroke,
    neatness.unsteady,
    neatness.too_fast,
    neatness.many_lifts,
    neatness.drifting,
    neatness.poor_ends,
    neatness.corner_cut,
    neatness.wobbly,
    neatness.off_path,
)
_PRAISE = {
    Mode.TRACE: "Beautiful! You stayed right on the line.",
    Mode.CUES: "Beautiful! That is just the right shape.",
    Mode.RECALL: "Wonderful! You drew it all by yourself.",
}


def advise(
    model_strokes: Sequence[ArrayLike],
    ink_strokes: Sequence[ArrayLike],
    result: Score,
    *,
    refused: Sequence[tuple[int, str, ArrayLike]] = (),
    any_order: Iterable[int] = (),
) -> Advice:
    """The most useful thing to say about the ink that got `result`.

    `refused` holds the index, verdict and ink of each stroke that was turned down on the way. They are
    spoken of only where the stroke was never put right. `any_order` lists strokes that have no turn.
    """
    tables = [ink_table(ink) for ink in ink_strokes]
    slips = [Refused(index, verdict, ink_line(ink)) for index, verdict, ink in refused]
    never_drawn = {index for index, stroke in enumerate(result.strokes) if not stroke.finished}
    work = Work(
        asked=Drawing.read(model_strokes),
        graded=Drawing.read(result.model),
        ink=[ink_line(table) for table in tables],
        errors=[errors[has_position(table)] for errors, table in zip(result.errors_mm, tables, strict=True)],
        result=result,
        refused=[slip for slip in slips if len(slip.ink) and slip.index in never_drawn],
        any_order=frozenset(any_order),
        pace_mm_s=fluency(tables, timed=False).pace_mm_s,
    )
    for rule in _ALWAYS + (_BELOW_THREE_STARS if result.stars < 3 else ()):
        if advice := rule(work):
            return advice
    return Advice("", _PRAISE[result.mode])
