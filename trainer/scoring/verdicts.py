"""The verdict on one stroke, given as the pen lifts."""

from collections.abc import Iterable, Sequence
from enum import StrEnum

import numpy as np
from numpy.typing import ArrayLike

from trainer.errors import BadValueError
from trainer.geometry.lines import Line, along
from trainer.language import _
from trainer.scoring import recall
from trainer.scoring.drawing import Drawing, Mode, ink_line, ink_table, is_dot, read_mode
from trainer.scoring.following import Match, Track, follow, step_for
from trainer.scoring.tracing import Coverage, fit_of, is_far_too_long, trace
from trainer.scoring.tremor import steadied

_RIVALS_TRACED = 3
_RIVALS_RECALLED = 16
_STROKES_REMEMBERED = 8
# Odds beforehand, as natural logarithms: for the stroke that was asked for against any one other, and for a
# stroke drawn forwards against backwards, and whole against unfinished.
_BENEFIT_OF_DOUBT = 0.9
_BACKWARDS = 2.5
_STOPPING = 1.0
# Another stroke wins ink only if it fits better by this many tolerances...
_PLAINLY_BETTER = 0.15
_BETTER_THAN_A_BEGINNING = 0.8  # ...or, against a mere beginning, with this share of the error


class Verdict(StrEnum):
    OK = "ok"
    REVERSED = "reversed"
    OUT_OF_ORDER = "out-of-order"  # another stroke of the model
    INCOMPLETE = "incomplete"  # a good beginning, which can be resumed
    OFF_PATH = "off-path"


def judge_stroke(
    model_strokes: Sequence[ArrayLike],
    index: int,
    ink: ArrayLike,
    mode: str = "trace",
    *,
    leniency: float = 1.0,
    loose: Iterable[int] = (),
    drawn: Sequence[ArrayLike | None] = (),
    drill: bool = False,
) -> Verdict:
    """Whether `ink` is stroke `index` of the model and, if not, why.

    `loose` lists the details, which get more room and may go either way. `drawn` is the accepted ink of
    the earlier strokes, None for one skipped; from memory, the model is moved to agree with it. The strokes
    of a `drill` may go either way, and twice round. A tremor is no reason to refuse a stroke.
    """
    drawing = Drawing.read(model_strokes, leniency, loose, drill)
    line = ink_line(ink)
    seen = read_mode(mode)
    if not 0 <= index < len(drawing.lines):
        raise BadValueError(
            _(
                "There is no stroke {index}; the model has 0 to {last}.",
                index=index,
                last=len(drawing.lines) - 1,
            )
        )
    if not len(line):
        return Verdict.INCOMPLETE
    verdict = _judge(drawing, index, line, seen, drawn)
    if verdict is not Verdict.OK and (meant := steadied(ink_table(ink))):
        without_tremor = _judge(drawing, index, meant.line, seen, drawn)
        if without_tremor is Verdict.OK or verdict is Verdict.OFF_PATH:
            return without_tremor
    return verdict


def _judge(
    drawing: Drawing, index: int, line: Line, seen: Mode, drawn: Sequence[ArrayLike | None]
) -> Verdict:
    if seen is not Mode.RECALL:
        return _judge_in_place(drawing, index, line, seen)
    recent = range(max(index - _STROKES_REMEMBERED, 0), min(index, len(drawn)))
    earlier = [(number, ink_line(piece)) for number in recent if (piece := drawn[number]) is not None]
    earlier = [(number, piece) for number, piece in earlier if len(piece)]
    if earlier:
        verdict = _judge_from_memory(recall.placement_after(drawing, earlier).move(drawing), index, line)
        if verdict is not Verdict.OFF_PATH:
            return verdict
        # One odd stroke must not trap a learner who now draws the rest where the lesson has it.
    return _judge_from_memory(drawing, index, line)


def _judge_in_place(drawing: Drawing, index: int, ink: Line, mode: Mode) -> Verdict:
    model, tolerance, loose = drawing.lines[index], drawing.tolerance_mm(mode, index), index in drawing.loose
    fit, error = trace(model, ink, tolerance, loose=loose, drill=drawing.drill)
    either_way = drawing.either_way(index)
    verdict = {
        Coverage.WHOLE: Verdict.OK,
        Coverage.BEGINNING: Verdict.INCOMPLETE,
        Coverage.NONE: Verdict.OFF_PATH,
    }[fit]
    if fit is not Coverage.WHOLE:
        backwards, backwards_error = trace(model[::-1], ink, tolerance, loose=loose, drill=drawing.drill)
        if backwards is Coverage.WHOLE:
            verdict, error = Verdict.OK if either_way else Verdict.REVERSED, backwards_error
        elif backwards is Coverage.BEGINNING and fit is Coverage.NONE:
            verdict, error = Verdict.INCOMPLETE if either_way else Verdict.REVERSED, backwards_error
    if loose and verdict is Verdict.OK:
        return verdict

    # Ink between two close strokes goes to the one that was asked for, unless it is plainly on the other.
    to_beat = np.inf if verdict is Verdict.OFF_PATH else min(error / 2, error - _PLAINLY_BETTER * tolerance)
    if verdict is Verdict.INCOMPLETE and error > _PLAINLY_BETTER * tolerance:
        to_beat = max(to_beat, _BETTER_THAN_A_BEGINNING * error)
    if to_beat > 0:
        near = set(drawing.around(ink, 2 * tolerance).tolist())
        for rival in drawing.alike(ink, _RIVALS_TRACED + 1):
            if rival != index and rival in near and _error_as(drawing, rival, ink, mode) < to_beat:
                return Verdict.OUT_OF_ORDER
    return verdict


def _error_as(drawing: Drawing, index: int, ink: Line, mode: Mode) -> float:
    """The error of the ink as the whole of a stroke, drawn either way; infinite if it is not that stroke."""
    model, tolerance = drawing.lines[index], drawing.tolerance_mm(mode)
    for line in (model, model[::-1]):
        if abs(line[0] - ink[0]) <= 4 * tolerance:
            fit, error = trace(line, ink, tolerance)
            if fit is Coverage.WHOLE:
                return error
    return np.inf


def _judge_from_memory(drawing: Drawing, index: int, ink: Line) -> Verdict:
    loose = index in drawing.loose
    rivals = [other for other in drawing.alike(ink, _RIVALS_RECALLED) if other != index]
    forwards, backwards = recall.surprises(
        drawing, [drawing.lines[number] for number in (index, *rivals)], ink
    )
    doubt = _BENEFIT_OF_DOUBT * drawing.leniency * (2 if loose else 1)
    as_rivals = np.minimum(forwards, backwards + _BACKWARDS)[1:]
    best_rival = as_rivals.min(initial=np.inf)
    stopped = recall.stops_on_the_way(drawing, index, ink)

    if not stopped and forwards[0] <= best_rival + doubt and recall.resembles(drawing, index, ink):
        return Verdict.OK
    if backwards[0] <= min(forwards[0], best_rival + doubt) and recall.resembles(drawing, index, ink[::-1]):
        return Verdict.OK if loose else Verdict.REVERSED
    as_beginning = 0.0 if stopped else recall.surprise_as_beginning(drawing, index, ink)
    if best_rival < as_beginning + _STOPPING:
        best = int(as_rivals.argmin())
        if recall.resembles(
            drawing, rivals[best], ink if forwards[1 + best] <= backwards[1 + best] else ink[::-1]
        ):
            return Verdict.OUT_OF_ORDER
    return Verdict.INCOMPLETE if as_beginning < np.inf else Verdict.OFF_PATH


def reached_mm(
    model_stroke: ArrayLike, ink: ArrayLike, mode: str = "trace", *, leniency: float = 1.0
) -> float:
    """How far along the stroke the ink has come without leaving it: the place to resume from."""
    drawing, line, seen = Drawing.read([model_stroke], leniency), ink_line(ink), read_mode(mode)
    if not len(line) or is_dot(drawing.lines[0]):
        return 0.0
    meant = steadied(ink_table(ink))
    return max(_reached_mm(drawing, line, seen), _reached_mm(drawing, meant.line, seen) if meant else 0.0)


def _reached_mm(drawing: Drawing, line: Line, seen: Mode) -> float:
    model = drawing.lines[0]
    tolerance = drawing.tolerance_mm(seen)
    if seen is Mode.RECALL:
        line = (line - line[0]) / recall.size_begun(model, line, tolerance)[1] + model[0]
    step_mm = step_for(model, tolerance)
    track, whole = Track.of(model, step_mm), Track.of(line, step_mm)

    def good_match(ink: Track) -> Match | None:
        match = None if is_far_too_long(ink, track, tolerance) else follow(track, ink, tolerance)
        return match if match and fit_of(match) is not Coverage.NONE else None

    match = good_match(whole)
    if match is None:  # search by halves for the longest beginning that is good
        good, bad = 0, len(whole.fine)
        while bad - good > 1 + bad // 100:
            middle = (good + bad) // 2
            trial = good_match(Track.of(whole.fine[:middle], step_mm))
            match, good, bad = (trial, middle, bad) if trial else (match, good, middle)
    if match is None:
        return 0.0
    # The last of the ink may already be leaving the line.
    on_line = match.ink_errors <= max(tolerance / 2, 2 * float(np.median(match.ink_errors)))
    reached = match.last if on_line[-1] else match.places[on_line][-1]
    return float(np.interp(reached * track.step_mm, track.progress_mm, along(model)))
