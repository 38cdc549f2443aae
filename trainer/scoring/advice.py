"""One sentence about one thing, in a child's words, and the place on the drawing that it is about."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from trainer.geometry import Array
from trainer.scoring import recall
from trainer.scoring.drawing import (
    Drawing,
    Line,
    Mode,
    along,
    extent,
    ink_line,
    is_crossbar,
    is_dot,
    spread_over,
    to_line,
)
from trainer.scoring.grade import Score, StrokeScore, score
from trainer.scoring.movement import fluency
from trainer.scoring.verdicts import Verdict

FAULT_NAMES = {
    "mirrored": "Mirrored",
    "missing-stroke": "Stroke left out",
    "missing-dot": "Dot left out",
    "missing-crossbar": "Crossbar left out",
    "scribble": "Scribbled",
    "extra-stroke": "Extra stroke",
    "wrong-end": "Started at the wrong end",
    "wrong-way-round": "Loop drawn the wrong way round",
    "wrong-order": "Strokes out of order",
    "open-loop": "Loop not closed",
    "stopped-short": "Stopped short",
    "late-start": "Missed the start",
    "overshoot": "Ran past the end",
    "corner-cut": "Corner cut",
    "too-small": "Too small",
    "too-large": "Too large",
    "drifting": "Drifted to one side",
    "too-fast": "Too fast",
    "many-lifts": "Lifted the pen often",
    "wobbly": "Wobbly line",
    "off-path": "Left the line",
}

_MOST_STROKES_MIRRORED = 12  # a picture is not mirrored by mistake
_HURRIED_SIZES_PER_S = 3.5

Refusal: TypeAlias = tuple[int, str, ArrayLike]


@dataclass(frozen=True)
class Advice:
    code: str  # a key of FAULT_NAMES; empty for praise
    sentence: str
    at: tuple[float, float] | None = None  # mm


def _advice(code: str, sentence: str, at: complex) -> Advice:
    return Advice(code, sentence, (float(at.real), float(at.imag)))


@dataclass(frozen=True)
class _Work:
    """Everything that the rules look at."""

    asked: Drawing  # the model where the lesson put it
    graded: Drawing
    samples: Sequence[ArrayLike]
    ink: list[Line]
    result: Score
    refused: list[tuple[int, str, Line]]

    def strict_strokes(self) -> Iterator[tuple[Line, StrokeScore]]:
        """The strokes that have ink and are neither dots nor details, the least accurate first."""
        pairs = sorted(
            zip(self.graded.lines, self.result.strokes, strict=True), key=lambda pair: pair[1].accuracy
        )
        return (
            (line, stroke)
            for line, stroke in pairs
            if stroke.pieces and not stroke.loose and not is_dot(line)
        )


def advise(
    model_strokes: Sequence[ArrayLike],
    ink_strokes: Sequence[ArrayLike],
    result: Score,
    *,
    refused: Sequence[Refusal] = (),
) -> Advice:
    """The most useful thing to say. `refused` holds the index, verdict and ink of each stroke turned down."""
    asked = Drawing.read(model_strokes)
    refusals = [
        (index, verdict, ink_line(ink)) for index, verdict, ink in refused if 0 <= index < len(asked.lines)
    ]
    ink = [ink_line(stroke) for stroke in ink_strokes]
    refusals = [refusal for refusal in refusals if len(refusal[2])]
    work = _Work(asked, Drawing.read(result.model), ink_strokes, ink, result, refusals)

    # What is drawn comes before how it is formed, and that before how neatly.
    rules: list[Callable[[_Work], Advice | None]] = [
        _mirrored,
        _scribbled,
        _wrong_end,
        _unfinished,
        _wrong_order,
    ]
    rules += [_open_loop, _wrong_size]
    if result.stars < 3:
        rules += [
            _extra_stroke,
            _too_fast,
            _many_lifts,
            _drifting,
            _poor_ends,
            _corner_cut,
            _wobbly,
            _off_path,
        ]
    for rule in rules:
        if advice := rule(work):
            return advice
    if result.mode is Mode.RECALL:
        return Advice("", "Wonderful! You drew it all by yourself.")
    return Advice(
        "", "Beautiful! You stayed right on the line." if result.mode is Mode.TRACE else "Beautiful shape!"
    )


def _mirrored(work: _Work) -> Advice | None:
    asked = work.asked
    if len(asked.lines) > _MOST_STROKES_MIRRORED:
        return None
    mirror = Drawing([2 * asked.centre.real - line.conj() for line in asked.lines])
    sentence = "It faces the other way. Look which side this part goes."
    for index, verdict, ink in work.refused:
        either_way = (ink, ink[::-1])
        if (
            verdict == Verdict.OFF_PATH
            and any(recall.resembles(mirror, index, line) for line in either_way)
            and not any(recall.resembles(asked, index, line) for line in either_way)
        ):
            return _advice("mirrored", sentence, _most_lopsided(work.graded.lines[index], work.graded))
    if work.result.stars == 0 and 0 < len(work.ink) <= 2 * len(asked.lines):
        models = [np.column_stack((line.real, line.imag)) for line in mirror.lines]
        as_mirrored = score(models, work.samples, mode=Mode.RECALL).percent
        models = [np.column_stack((line.real, line.imag)) for line in asked.lines]
        if as_mirrored >= 50 and as_mirrored >= score(models, work.samples, mode=Mode.RECALL).percent + 40:
            return _advice(
                "mirrored", sentence, _most_lopsided(spread_over(work.graded.lines, 100), work.graded)
            )
    return None


def _most_lopsided(line: Line, drawing: Drawing) -> complex:
    """The point of the line that is farthest from the drawing's mirror image."""
    points, mirror = (
        spread_over([line], 100),
        2 * drawing.centre.real - spread_over(drawing.lines, 200).conj(),
    )
    return complex(points[np.abs(points[:, None] - mirror).min(axis=1).argmax()])


def _scribbled(work: _Work) -> Advice | None:
    ink_mm = sum(along(line)[-1] for line in work.ink if len(line))
    if work.result.stars or ink_mm < 2 * work.graded.lengths.sum() + 2 * work.result.tolerance_mm:
        return None
    return _advice("scribble", "Start here, and draw each line just once.", work.graded.starts[0])


def _is_loop(line: Line) -> bool:
    return bool(abs(line[-1] - line[0]) < 0.03 * along(line)[-1]) and not is_dot(line)


def _wrong_end(work: _Work) -> Advice | None:
    indices = Counter(index for index, verdict, _ in work.refused if verdict == Verdict.REVERSED)
    indices.update(index for index, stroke in enumerate(work.result.strokes) if stroke.backwards)
    if not indices or not _is_habit(indices.total(), work):
        return None
    line = work.graded.lines[indices.most_common(1)[0][0]]
    if _is_loop(line):
        return _advice("wrong-way-round", "Start here, and go round the other way.", line[0])
    return _advice("wrong-end", "Start this line at this end.", line[0])


def _is_habit(slips: int, work: _Work) -> bool:
    """One slip matters in a letter, and not in a picture of sixty strokes."""
    return slips >= len(work.graded.lines) / 10


def _unfinished(work: _Work) -> Advice | None:
    strokes = work.result.strokes
    undone = [index for index, stroke in enumerate(strokes) if not stroke.finished]
    undone = [index for index in undone if not strokes[index].loose] or (
        undone if work.result.stars < 3 else []
    )
    if not undone:
        return None
    line, stroke = work.graded.lines[undone[0]], strokes[undone[0]]
    points = to_line(stroke.points)
    if not stroke.pieces:
        middle = points[len(points) // 2]
        if is_dot(line):
            return _advice("missing-dot", "Don't forget the dot. It goes here.", middle)
        if work.result.strays or any(index == undone[0] for index, _, _ in work.refused):
            return _advice("off-path", "Start here, and follow this line slowly.", line[0])
        if is_crossbar(stroke.points) and any(other.pieces for other in strokes):
            return _advice("missing-crossbar", "Don't forget the line across. It goes here.", middle)
        return _advice("missing-stroke", "This line is still waiting for you.", middle)

    unpassed = np.isinf(stroke.gaps_mm)
    if not unpassed.any() or stroke.gaps_mm[~unpassed].max() > 2 * work.result.tolerance_mm:
        return _corner_cut(work) or _off_path(work)
    if _is_loop(line) and unpassed.mean() < 0.4:
        return _close_the_loop(points, unpassed)
    if unpassed[-1] and unpassed[::-1].argmin() >= unpassed.argmin():
        return _advice("stopped-short", "Keep going, all the way to here.", line[-1])
    if unpassed[0]:
        return _advice("late-start", "Put your pen right here to start.", line[0])
    return _advice("missing-stroke", "There is a gap here. Join it up.", _middle_of(points[unpassed]))


def _middle_of(points: Line) -> complex:
    return complex(points[np.abs(points - points.mean()).argmin()])


def _close_the_loop(points: Line, unpassed: Array | np.typing.NDArray[np.bool_]) -> Advice:
    return _advice(
        "open-loop", "Go all the way round, and close the gap here.", _middle_of(points[unpassed > 0])
    )


def _wrong_order(work: _Work) -> Advice | None:
    indices = [index for index, verdict, _ in work.refused if verdict == Verdict.OUT_OF_ORDER]
    drawn = [
        (index, stroke.pieces[0])
        for index, stroke in enumerate(work.result.strokes)
        if stroke.pieces and not stroke.loose
    ]
    indices += [index for (index, turn), (_, later) in pairwise(drawn) if later < turn]
    if not indices or not _is_habit(len(indices), work):
        return None
    sentence = "Draw this line first." if indices[0] == 0 else "This line comes sooner. Follow the numbers."
    return _advice("wrong-order", sentence, work.graded.starts[indices[0]])


def _open_loop(work: _Work) -> Advice | None:
    for line, stroke in work.strict_strokes():
        unpassed = np.isinf(stroke.gaps_mm)
        if _is_loop(line) and unpassed.any():
            gap_mm = abs(work.ink[stroke.pieces[0]][0] - work.ink[stroke.pieces[-1]][-1])
            if min(gap_mm, unpassed.mean() * along(line)[-1]) > 0.6 * work.result.tolerance_mm:
                return _close_the_loop(to_line(stroke.points), unpassed)
    return None


def _wrong_size(work: _Work) -> Advice | None:
    """From memory the size is not marked down, but it is worth a word."""
    if work.result.mode is not Mode.RECALL:
        return None
    ink_mm, asked_mm = sum(along(line)[-1] for line in work.ink if len(line)), work.asked.lengths.sum()
    if ink_mm < 0.7 * asked_mm:
        return _advice("too-small", "Now make it bigger.", work.graded.centre)
    if work.graded.lengths.sum() > 1.4 * asked_mm:
        return _advice("too-large", "Now make it smaller.", work.graded.centre)
    return None


def _extra_stroke(work: _Work) -> Advice | None:
    strays = [work.ink[number] for number in work.result.strays]
    longest = max(strays, key=extent, default=None)
    if longest is None or extent(longest) < work.result.tolerance_mm:
        return None
    return _advice("extra-stroke", "You don't need this line.", spread_over([longest], 1)[0])


def _worst_place(work: _Work) -> complex:
    """The ink that is farthest off, leaving the details alone."""
    numbers = [number for stroke in work.result.strokes if not stroke.loose for number in stroke.pieces]
    numbers = numbers or [number for number, line in enumerate(work.ink) if len(line)]
    if not numbers:
        return complex(work.graded.starts[0])
    number = max(numbers, key=lambda number: work.result.errors_mm[number].max())
    x, y = np.asarray(work.samples[number], dtype=np.float64)[work.result.errors_mm[number].argmax(), :2]
    return complex(x, y) if np.isfinite([x, y]).all() else complex(work.ink[number][0])


def _too_fast(work: _Work) -> Advice | None:
    pace = fluency(work.samples, timed=False).pace_mm_s
    if pace is None or pace < max(_HURRIED_SIZES_PER_S * min(work.graded.feature_mm, 45.0), 50.0):
        return None
    return _advice("too-fast", "Slow down a little, most of all here.", _worst_place(work))


def _drifting(work: _Work) -> Advice | None:
    if work.result.mode is Mode.RECALL:
        return None
    strokes = list(work.strict_strokes())
    if not strokes:
        return None
    ink = spread_over([work.ink[number] for _, stroke in strokes for number in stroke.pieces], 300)
    model = spread_over([line for line, _ in strokes], 1000)
    offsets = ink - model[np.abs(ink[:, None] - model).argmin(axis=1)]
    drift = complex(offsets.mean())
    that_way = np.mean((offsets * drift.conjugate()).real > 0.3 * abs(drift) ** 2)
    if that_way < 0.6 or abs(drift) < max(0.55 * np.abs(offsets).mean(), 0.1 * work.result.tolerance_mm):
        return None
    if abs(drift.real) > abs(drift.imag):
        side = "to the right" if drift.real > 0 else "to the left"
    else:
        side = "too low" if drift.imag > 0 else "too high"
    return _advice("drifting", f"Your line went {side}. Keep your pen on the path.", _worst_place(work))


def _poor_ends(work: _Work) -> Advice | None:
    tolerance = work.result.tolerance_mm
    for line, stroke in work.strict_strokes():
        if _is_loop(line):
            continue
        points, unpassed = to_line(stroke.points), np.isinf(stroke.gaps_mm)
        step_mm = along(line)[-1] / (len(points) - 1)
        onward = (points[-1] - points[-2]) / max(abs(points[-1] - points[-2]), 1e-9)
        beyond = (work.ink[stroke.pieces[-1]][-1] - points[-1]) * onward.conjugate()
        if not unpassed[-1] and beyond.real > max(0.9 * tolerance, abs(beyond.imag)):
            return _advice("overshoot", "Stop your pen here.", line[-1])
        if unpassed[::-1].argmin() * step_mm > 0.9 * tolerance:
            return _advice("stopped-short", "Keep going, all the way to here.", line[-1])
        if unpassed.argmin() * step_mm > 0.9 * tolerance:
            return _advice("late-start", "Put your pen right here to start.", line[0])
    return None


def _corner_cut(work: _Work) -> Advice | None:
    for _, stroke in work.strict_strokes():
        points, gaps = to_line(stroke.points), np.where(np.isfinite(stroke.gaps_mm), stroke.gaps_mm, 0.0)
        worst = int(gaps.argmax())
        if gaps[worst] < max(0.6 * work.result.tolerance_mm, 2 * gaps.mean()):
            continue
        for corner in sorted(
            range(max(worst - 2, 2), min(worst + 3, len(points) - 2)), key=lambda at: abs(at - worst)
        ):
            before, after = points[corner] - points[corner - 2], points[corner + 2] - points[corner]
            ink = spread_over([work.ink[number] for number in stroke.pieces], 400)
            inside = (ink[np.abs(ink - points[corner]).argmin()] - points[corner]) * (
                after - before
            ).conjugate()
            if abs(np.angle(after * before.conjugate())) > np.radians(55) and inside.real > 0:
                return _advice("corner-cut", "Go right into this corner before you turn.", points[corner])
    return None


def _many_lifts(work: _Work) -> Advice | None:
    for line, stroke in work.strict_strokes():
        # A long line needs a rest now and then, and dots may be joined one at a time.
        if len(stroke.pieces) >= 3 + along(line)[-1] / 100 + _corner_count(line):
            return _advice(
                "many-lifts", "Try this line in one go, without lifting.", work.ink[stroke.pieces[0]][-1]
            )
    return None


def _corner_count(line: Line) -> int:
    sides = np.diff(line)
    return int(np.count_nonzero(np.abs(np.angle(sides[1:] * sides[:-1].conj())) > np.radians(20)))


def _wobbly(work: _Work) -> Advice | None:
    """Error that comes and goes all along the line, with no one bad place."""
    errors = [
        work.result.errors_mm[number] for _, stroke in work.strict_strokes() for number in stroke.pieces
    ]
    if not errors or work.result.mode is not Mode.TRACE:
        return None
    every = np.concatenate(errors)
    returns = np.count_nonzero(np.diff((every < 0.3 * every.mean()).astype(int)) > 0)
    if returns < 4 or every.max() > 4 * every.mean():
        return None
    return _advice("wobbly", "Look ahead of your pen, and glide smoothly here.", _worst_place(work))


def _off_path(work: _Work) -> Advice:
    if work.result.mode is Mode.TRACE:
        return _advice("off-path", "Stay closer to the line here.", _worst_place(work))
    return _advice("off-path", "Look at the shape of this part once more.", _worst_place(work))
