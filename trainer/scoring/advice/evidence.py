"""What the rules of advice look at."""

from dataclasses import dataclass
from functools import cached_property

from trainer.geometry import Array
from trainer.geometry.lines import Line, along
from trainer.scoring.drawing import Drawing, is_dot
from trainer.scoring.grade import Score, StrokeScore


@dataclass(frozen=True)
class Refused:
    index: int
    verdict: str
    ink: Line


@dataclass(frozen=True)
class Evidence:
    asked: Drawing  # the model where the lesson put it
    graded: Drawing  # the model where the learner put it
    ink: list[Line]
    errors: list[Array]  # mm, for each point of `ink`
    result: Score
    refused: list[Refused]
    any_order: frozenset[int]
    pace_mm_s: float | None

    @cached_property
    def ink_mm(self) -> float:
        return sum(float(along(line)[-1]) for line in self.ink if len(line))

    @cached_property
    def lines_drawn(self) -> list[tuple[Line, StrokeScore]]:
        """The strokes that have ink and are neither dots nor details, the least accurate first."""
        drawn = [
            (line, stroke)
            for line, stroke in zip(self.graded.lines, self.result.strokes, strict=True)
            if stroke.pieces and not stroke.loose and not is_dot(line)
        ]
        return sorted(drawn, key=lambda pair: pair[1].accuracy)

    @cached_property
    def worst_place(self) -> complex:
        """The ink that is farthest off, leaving the details alone."""
        numbers = [number for stroke in self.result.strokes if not stroke.loose for number in stroke.pieces]
        numbers = numbers or [number for number, line in enumerate(self.ink) if len(line)]
        if not numbers:
            return complex(self.graded.starts[0])
        worst = max(numbers, key=lambda number: self.errors[number].max())
        return complex(self.ink[worst][self.errors[worst].argmax()])
