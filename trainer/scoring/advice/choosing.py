"""One sentence about one thing, in a child's words, and the place on the drawing that it is about."""

from collections.abc import Iterable, Sequence

from numpy.typing import ArrayLike

from trainer.scoring.advice import formation, neatness
from trainer.scoring.advice.evidence import Evidence, Refused
from trainer.scoring.advice.sayings import Advice, Saying
from trainer.scoring.drawing import Drawing, Mode, has_position, ink_line, ink_table
from trainer.scoring.grade import Score
from trainer.scoring.movement import fluency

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
    Mode.TRACE: Saying.WELL_TRACED,
    Mode.CUES: Saying.RIGHT_SHAPE,
    Mode.RECALL: Saying.WELL_RECALLED,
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
    evidence = Evidence(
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
        if advice := rule(evidence):
            return advice
    return _PRAISE[result.mode].advice()
