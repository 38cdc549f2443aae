"""Sorts the pieces of a finished drawing among the strokes of the model, whatever their order."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from trainer.geometry.lines import Line, evenly
from trainer.scoring.drawing import Drawing, Mode
from trainer.scoring.following import Track, follow
from trainer.scoring.stroke_ink import Inked, Piece
from trainer.scoring.tracing import dot_error, is_far_too_long

# Costs are in tolerances, like the mean error that they are added to.
_OUT_OF_TURN = 0.15
_BACKWARDS = 0.1
_GOING_OVER = 0.7  # for a piece that adds nothing to what is drawn
_UNFINISHED = 0.3  # for a piece that leaves all of a stroke still to draw
_ASTRAY = 1.25  # a piece with a larger mean error belongs to no stroke
_ASTRAY_FROM_MEMORY = 1.8
_CANDIDATES = 4
_LONGEST_TRIED = 32  # of the strokes that a piece might lie along
_PROBES_ALONG, _PROBES_FOR_A_BOUND = 5, 8
_DOT_ASTRAY = 2.5
_BOUND_SLACK = 1.2  # a few probes only estimate the mean error
# Mean cosines between the ink's direction and the model's.
_LEAST_HEADING = 0.25
_PLAINLY_THIS_WAY = 0.6


def sort_pieces(
    drawing: Drawing, ink: Sequence[Line], mode: Mode, *, in_turn: bool = False
) -> tuple[list[Inked], list[int]]:
    """Every stroke with its ink, and the numbers of the pieces that belong to none.

    With `in_turn`, each piece can only go to the first stroke that is not yet finished.
    """
    strokes = [Inked(drawing, index, mode) for index in range(len(drawing.lines))]
    strays, current = [], 0
    for number, line in enumerate(ink):
        following = min(current + 1, len(strokes) - 1)
        expected = list(
            dict.fromkeys([following, current] if strokes[current].finished else [current, following])
        )
        candidates = expected[:1] if in_turn else _candidates(drawing, strokes, expected, line)
        if not strokes[current].pieces:
            expected = [current]
        piece = _best_home((strokes[index] for index in candidates), expected, number, line)
        if piece is None:
            strays.append(number)
        else:
            strokes[piece.index].add(piece)
            current = piece.index
    return strokes, strays


def _best_home(candidates: Iterable[Inked], expected: list[int], number: int, ink: Line) -> Piece | None:
    best, least = None, np.inf
    for stroke in candidates:
        toll = 0.0 if stroke.index in expected else _OUT_OF_TURN
        for piece, cost in _readings(stroke, number, ink, least - toll):
            if cost + toll < least:
                best, least = piece, cost + toll
        if least <= _OUT_OF_TURN:
            break
    return best


def _candidates(drawing: Drawing, strokes: list[Inked], expected: list[int], ink: Line) -> Iterator[int]:
    """The strokes worth trying. The search is put off, because the stroke in turn is nearly always right."""
    yield from expected
    around = drawing.around(ink, 3 * strokes[expected[0]].tolerance_mm).tolist()
    alike = [index for index in drawing.alike(ink, _CANDIDATES) if index in around and index not in expected]
    yield from alike
    # Part of a long stroke is unlike the whole, so look too for strokes that it lies along.
    probes = evenly(ink, _PROBES_ALONG)[:, None]
    others = [index for index in around if index not in alike and index not in expected]
    others = sorted(others, key=lambda index: -drawing.lengths[index])[:_LONGEST_TRIED]
    gaps = {index: np.abs(strokes[index].track.points - probes).min(axis=1).mean() for index in others}
    yield from (
        index for index in sorted(gaps, key=gaps.__getitem__)[:2] if gaps[index] < strokes[index].tolerance_mm
    )


def _readings(stroke: Inked, number: int, ink: Line, to_beat: float) -> Iterator[tuple[Piece, float]]:
    """The piece as part of this stroke, forwards and then backwards, with what each reading costs."""
    index, tolerance, model = stroke.index, stroke.tolerance_mm, stroke.track
    astray = _ASTRAY_FROM_MEMORY if stroke.mode is Mode.RECALL else _ASTRAY
    undrawn = np.isinf(stroke.own_errors)
    if to_beat <= (0.0 if undrawn.any() else _GOING_OVER):
        return
    if stroke.dot:
        error = dot_error(model.line, ink, tolerance)
        if error <= _DOT_ASTRAY * tolerance:
            yield Piece(number, index, error), error / tolerance / 2 + (0.0 if undrawn.any() else _GOING_OVER)
        return
    track = Track.of(ink, stroke.step_mm)
    if is_far_too_long(track, model, tolerance):
        return
    probes = track.points[:: max(len(track.points) // _PROBES_FOR_A_BOUND, 1), None]
    at_least_mm = np.abs(model.points - probes).min(axis=1).mean() - model.step_mm / 2
    if at_least_mm > _BOUND_SLACK * min(to_beat, astray) * tolerance:
        return
    tap = track.extent_mm < min(tolerance, model.extent_mm) / 3
    for backwards in (False, True):
        match = follow(model, track.reversed() if backwards else track, tolerance, stroke.resume_mm)
        wanders = track.length_mm > 3 * (match.end_mm - match.start_mm) + 2 * tolerance
        if match.error_mm > astray * tolerance or wanders or (match.heading < _LEAST_HEADING and not tap):
            continue
        passed = np.isfinite(match.model_errors)
        cost = match.error_mm / tolerance + _BACKWARDS * backwards
        cost += _GOING_OVER * (1 - undrawn[passed].mean()) + _UNFINISHED * (undrawn & ~passed).mean()
        if not stroke.pieces:
            cost += _UNFINISHED * tap
        yield Piece(number, index, match.error_mm, match, backwards), float(cost)
        if tap or (
            match.heading > _PLAINLY_THIS_WAY
            and cost < _UNFINISHED + _BACKWARDS
            and undrawn[passed].mean() > 0.5
        ):
            return
