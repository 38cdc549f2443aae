"""A letter or a word from memory. Nothing is refused on the way: it is marked whole, once it has ended."""

from collections.abc import Sequence
from functools import lru_cache

from trainer.geometry import Array
from trainer.library import Kind, Lesson
from trainer.practice.attempt import Attempt, spread_mm
from trainer.practice.coach import Plan
from trainer.practice.preferences import Preferences, Strictness
from trainer.practice.records import Phase
from trainer.scoring import Verdict
from trainer.scoring.letters import Marker, Rules, WritingMark

# How long the pen stays up before the writing has ended.
PAUSE_S = 2.0
OWED_PAUSE_S = 6.0  # while a stroke, a bar or a dot is still to come
WORD_OWED_PAUSE_S = 10.0  # a child stops to think between letters

_TOUCH_MM = 8.0  # ink no larger than this, with nothing else on the page, is a tap or a palm
_LONGEST_DOT_S = 1.0


def is_written_whole(lesson: Lesson, phase: Phase) -> bool:
    return lesson.kind is Kind.CHARACTER and phase is Phase.MEMORY


def rules_for(preferences: Preferences) -> Rules:
    strictness = preferences.strictness
    return Rules(strictness.leniency, strictness is Strictness.STRICT, preferences.left_handed)


def mark_writing(lesson: Lesson, ink: Sequence[Array], rules: Rules) -> WritingMark:
    return _marker(lesson).mark(ink, rules)


@lru_cache(maxsize=128)
def _marker(lesson: Lesson) -> Marker:
    return Marker(lesson.lines, lesson.text, lesson.rulings, lesson.others)


class WritingAttempt(Attempt):
    """Every piece stands until it is undone, and the attempt is done only when `end` is called."""

    def __init__(self, lesson: Lesson, plan: Plan, preferences: Preferences | None = None) -> None:
        super().__init__(lesson, plan, preferences)
        self._marked: tuple[object, WritingMark] | None = None

    @property
    def mark(self) -> WritingMark:
        """Of what stands now."""
        standing = [piece.kept for piece in self.ink]
        if self._marked is None or self._marked[0] != standing:
            ink = [piece.samples for piece in self.drawing]
            self._marked = standing, mark_writing(self.lesson, ink, rules_for(self.preferences))
        return self._marked[1]

    def has_paused(self, seconds: float) -> bool:
        """Whether the pen has been up long enough for the writing to have ended."""
        if self.wet or seconds < PAUSE_S or not self._has_begun:
            return False
        longest_s = WORD_OWED_PAUSE_S if len(self.lesson.text) > 1 else OWED_PAUSE_S
        return seconds >= longest_s or self.mark.complete

    @property
    def _has_begun(self) -> bool:
        least_mm = min(_TOUCH_MM, max(map(spread_mm, self.lines)) / 2)
        return any(spread_mm(piece.samples) >= least_mm for piece in self.drawing)

    def end(self) -> None:
        self.drop_wet()
        self._go_to(len(self.lines))

    def skip(self) -> None:
        """There is no stroke in turn to skip."""

    @property
    def _may_choose(self) -> bool:
        return False

    def _only_brushed(self, table: Array) -> bool:
        """A tap may be a dot. But a touch that goes nowhere and stays long is a palm."""
        stayed = table[-1, 2] - table[0, 2] > _LONGEST_DOT_S
        return bool(self.wet[0].device == "touch" and stayed and not self.under_way and not self._owes_a_dot)

    @property
    def _owes_a_dot(self) -> bool:
        return bool(self.drawing) and any(len(line) == 1 for line in self.lines)

    def _place(self, table: Array) -> Verdict:
        self._remember()
        self.ink.append(self._piece(table, self.index, str(Verdict.OK), kept=True))
        return Verdict.OK
