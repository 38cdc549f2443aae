"""Sorts the pieces of a finished drawing among the strokes of the model, whatever their order."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from trainer.geometry import Array
from trainer.scoring.drawing import Drawing, Line, Mode, evenly, is_dot
from trainer.scoring.following import Match, Track, follow, step_for
from trainer.scoring.tracing import dot_error, is_far_too_long

# Costs are in tolerances, like the mean error that they are added to.
_OUT_OF_TURN = 0.15
_BACKWARDS = 0.1
_GOING_OVER = 0.7  # for a piece that adds nothing to what is drawn
_UNFINISHED = 0.3  # for a piece that leaves all of a stroke still to draw
_ASTRAY = 1.25  # a piece with a larger mean error belongs to no stroke
_CANDIDATES = 4


@dataclass(frozen=True)
class Piece:
    """A piece of ink on its stroke."""

    number: int  # its place in the ink
    index: int  # of the stroke
    error_mm: float
    match: Match | None = None  # None on a dot
    backwards: bool = False  # if so, `match` is of the ink reversed


@dataclass
class Inked:
    """One stroke of the model, and the ink that it has been given."""

    track: Track
    step_mm: float
    tolerance_mm: float
    dot: bool
    errors: Array  # mm, for each point of the track; infinite where no ink has passed
    pieces: list[Piece] = field(default_factory=list)

    def add(self, piece: Piece) -> None:
        self.pieces.append(piece)
        self.errors = np.minimum(self.errors, piece.match.model_errors if piece.match else piece.error_mm)

    @property
    def resume_mm(self) -> float:
        return float(np.isinf(self.errors).argmax() * self.track.step_mm)


def sort_pieces(drawing: Drawing, ink: Sequence[Line], mode: Mode) -> tuple[list[Inked], list[int]]:
    """Every stroke with its ink, and the numbers of the pieces that belong to none."""
    strokes = [_blank(line, drawing.tolerance_mm(mode, index)) for index, line in enumerate(drawing.lines)]
    strays, current = [], 0
    for number, line in enumerate(ink):
        piece = _best_home(drawing, strokes, current, number, line)
        if piece is None:
            strays.append(number)
            continue
        strokes[piece.index].add(piece)
        current = piece.index
    return strokes, strays


def _blank(line: Line, tolerance_mm: float) -> Inked:
    step_mm = step_for(line, tolerance_mm)
    track = Track.of(line, step_mm)
    return Inked(track, step_mm, tolerance_mm, is_dot(line), np.full(len(track.points), np.inf))


def _best_home(drawing: Drawing, strokes: list[Inked], current: int, number: int, ink: Line) -> Piece | None:
    in_turn = [current, current + 1] if strokes[current].pieces else [current]
    in_turn = [index for index in in_turn if index < len(strokes)]
    if np.isfinite(strokes[current].errors).mean() > 0.8:
        in_turn.reverse()
    best, least = None, np.inf
    for index in _candidates(drawing, strokes, in_turn, ink):
        toll = 0.0 if index in in_turn else _OUT_OF_TURN
        for piece, cost in _readings(strokes[index], index, number, ink, least - toll):
            if cost + toll < least:
                best, least = piece, cost + toll
        if least <= _OUT_OF_TURN:
            break
    return best


def _candidates(drawing: Drawing, strokes: list[Inked], in_turn: list[int], ink: Line) -> Iterator[int]:
    """The strokes worth trying. The search is put off, because the stroke in turn is nearly always right."""
    yield from in_turn
    around = drawing.around(ink, 3 * strokes[in_turn[0]].tolerance_mm).tolist()
    alike = [index for index in drawing.alike(ink, _CANDIDATES) if index in around and index not in in_turn]
    yield from alike
    # Part of a long stroke is unlike the whole, so look too for strokes that it lies along.
    probes = evenly(ink, 5)[:, None]
    others = [index for index in around if index not in alike and index not in in_turn]
    others = sorted(others, key=lambda index: -drawing.lengths[index])[: 8 * _CANDIDATES]
    gaps = {index: np.abs(strokes[index].track.points - probes).min(axis=1).mean() for index in others}
    yield from (
        index for index in sorted(gaps, key=gaps.__getitem__)[:2] if gaps[index] < strokes[index].tolerance_mm
    )


def _readings(
    stroke: Inked, index: int, number: int, ink: Line, to_beat: float
) -> Iterator[tuple[Piece, float]]:
    """The piece as part of this stroke, forwards and then backwards, with what each reading costs."""
    tolerance, model = stroke.tolerance_mm, stroke.track
    undrawn = np.isinf(stroke.errors)
    if to_beat <= (0.0 if undrawn.any() else _GOING_OVER):
        return
    if stroke.dot:
        error = dot_error(model.line, ink, tolerance)
        if error <= 2.5 * tolerance:
            yield Piece(number, index, error), error / tolerance / 2 + (0.0 if undrawn.any() else _GOING_OVER)
        return
    track = Track.of(ink, stroke.step_mm)
    if is_far_too_long(track, model, tolerance):
        return
    probes = track.points[:: max(len(track.points) // 8, 1), None]
    at_least_mm = np.abs(model.points - probes).min(axis=1).mean() - model.step_mm / 2
    if at_least_mm > 1.2 * min(to_beat, _ASTRAY) * tolerance:
        return
    tap = track.extent_mm < min(tolerance, model.extent_mm) / 3
    for backwards in (False, True):
        match = follow(model, track.reversed() if backwards else track, tolerance, stroke.resume_mm)
        wanders = track.length_mm > 3 * (match.end_mm - match.start_mm) + 2 * tolerance
        if match.error_mm > _ASTRAY * tolerance or wanders or (match.heading < 0.25 and not tap):
            continue
        passed = np.isfinite(match.model_errors)
        cost = match.error_mm / tolerance + _BACKWARDS * backwards
        cost += _GOING_OVER * (1 - undrawn[passed].mean()) + _UNFINISHED * (undrawn & ~passed).mean()
        if not stroke.pieces:
            cost += _UNFINISHED * tap
        yield Piece(number, index, match.error_mm, match, backwards), float(cost)
        if tap or (match.heading > 0.6 and undrawn[passed].mean() > 0.5):
            return
