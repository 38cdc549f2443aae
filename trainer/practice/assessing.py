"""Assesses a word, a sentence or a few rows of a learner's own writing."""

from collections.abc import Mapping, Sequence

from numpy.typing import ArrayLike

from trainer.errors import BadValueError
from trainer.language import _
from trainer.library import Lesson, Ruling
from trainer.scoring.drawing import ink_table
from trainer.scoring.letters import Rules
from trainer.scoring.writing import WritingReport
from trainer.scoring.writing.asked import asked_in
from trainer.scoring.writing.assessment import assess

MOST_LETTERS = 500
MOST_PIECES = 2_000
MOST_SAMPLES = 1_000_000
_MOST_CHARACTERS = 20 * MOST_LETTERS  # with spaces and accents; a longer text is not even looked through


def assess_writing(
    text: str,
    ink: Sequence[ArrayLike],
    rulings: Sequence[Ruling] | None = None,
    *,
    models: Mapping[str, Lesson] | None = None,
    rules: Rules | None = None,
) -> WritingReport:
    """Finds each character of the text in the ink, and measures the writing. See docs/assessing.md.

    The ink is one table for each pen-down: x and y in millimetres, then optionally seconds and pressure.
    Without `rulings`, it finds the writer's own rows. `models` are the school's letters, by character.
    """
    asked = asked_in(text[:_MOST_CHARACTERS])
    if len(asked) > MOST_LETTERS or len(text) > _MOST_CHARACTERS:
        raise BadValueError(
            _("The text has more than {letters:,} letters; assess less at a time.", letters=MOST_LETTERS)
        )
    tables = [ink_table(piece) for piece in ink[: MOST_PIECES + 1]]
    if len(tables) > MOST_PIECES or sum(map(len, tables)) > MOST_SAMPLES:
        raise BadValueError(
            _(
                "Writing may have {pieces:,} pieces and {samples:,} samples; assess less at a time.",
                pieces=MOST_PIECES,
                samples=MOST_SAMPLES,
            )
        )
    ruled = list(rulings or ())
    if not all(ruling.top <= ruling.middle < ruling.base <= ruling.bottom for ruling in ruled):
        raise BadValueError(_("A ruling's lines must go down the page: top, middle, base and bottom."))
    return assess(text, asked, tables, ruled, models or {}, rules or Rules())
