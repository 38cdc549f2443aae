"""One stroke of the model, together with the pieces of ink that were drawn for it."""

from dataclasses import dataclass

import numpy as np

from trainer.geometry import Array
from trainer.geometry.lines import extent, to_points
from trainer.scoring import recall
from trainer.scoring.drawing import Drawing, Mode, is_crossbar, is_dot
from trainer.scoring.following import Match, Track, step_for
from trainer.scoring.tracing import END_LIMIT, FAR_LIMIT

# These ask a little less than `judge_stroke` does, so that a stroke it accepted always counts.
_LEAST_SIZE = 0.56  # of the stroke's length and extent
_LOOP_GAP_SHARE = 0.18
_FAR_LIMIT = 1.2 * FAR_LIMIT
_MOST_PIECES_RECALLED = 8
_ON_THE_SAME_LINE = 0.75  # steps


@dataclass(frozen=True)
class Piece:
    """A piece of ink on its stroke."""

    number: int  # its place in the ink
    index: int  # of the stroke
    error_mm: float
    match: Match | None = None  # None on a dot
    backwards: bool = False  # if so, `match` is of the ink reversed


class Inked:
    def __init__(self, drawing: Drawing, index: int, mode: Mode) -> None:
        line = drawing.lines[index]
        self._drawing, self.index, self.mode = drawing, index, mode
        self.dot, self.loose = is_dot(line), index in drawing.loose
        self.drill = drawing.drill
        self.tolerance_mm = drawing.tolerance_mm(mode, index)
        self.step_mm = step_for(line, self.tolerance_mm)
        self.track = Track.of(line, self.step_mm)
        # For each point of the track, in mm; infinite where no ink has passed.
        self.own_errors = self.errors = np.full(len(self.track.points), np.inf)
        self.pieces: list[Piece] = []
        self.finished = False

    def add(self, piece: Piece) -> None:
        self.pieces.append(piece)
        self.own_errors = np.minimum(
            self.own_errors, piece.match.model_errors if piece.match else piece.error_mm
        )
        self.errors = self._with_retraces() if len(self.pieces) > 1 else self.own_errors
        self.finished = self.finished or self.dot or self._is_whole()

    def _with_retraces(self) -> Array:
        """A pen that hops back up the stem of an n, rather than going over it, leaves nothing undrawn."""
        passed, points = np.flatnonzero(np.isfinite(self.own_errors)), self.track.points
        hopped = passed[0] + np.flatnonzero(np.isinf(self.own_errors[passed[0] : passed[-1]]))
        distances = np.abs(points[hopped, None] - points[passed])
        far_along = np.abs(hopped[:, None] - passed) > 1
        on_ink = far_along & (distances < _ON_THE_SAME_LINE * self.track.step_mm)
        errors = self.own_errors.copy()
        errors[hopped] = np.where(on_ink, errors[passed], np.inf).min(axis=1)
        return errors

    @property
    def matches(self) -> list[Match]:
        return [piece.match for piece in self.pieces if piece.match]

    @property
    def resume_mm(self) -> float:
        return float(np.isinf(self.own_errors).argmax() * self.track.step_mm)

    @property
    def backwards(self) -> bool:
        """Details and drills may go either way. So may crossbars: only the app knows which hand writes."""
        balance = sum(
            piece.match.covered_mm * (1 if piece.backwards else -1) for piece in self.pieces if piece.match
        )
        either_way = self._drawing.either_way(self.index) or is_crossbar(to_points(self.track.line))
        return balance > 0 and not either_way

    def gaps_mm(self) -> Array:
        """How far each point of the stroke is from its ink, also where none passed."""
        passed = np.flatnonzero(np.isfinite(self.errors))
        if len(passed) == len(self.errors):
            return self.errors
        across = np.interp(np.arange(len(self.errors)), passed, self.errors[passed])
        return np.asarray(np.hypot(across, self._along_to_ink_mm()))

    def _along_to_ink_mm(self) -> Array:
        indices, passed = np.arange(len(self.errors)), np.flatnonzero(np.isfinite(self.errors))
        later = np.searchsorted(passed, indices)
        after, before = passed.take(later, mode="clip"), passed.take(later - 1, mode="clip")
        return np.asarray(np.minimum(abs(after - indices), abs(before - indices)) * self.track.step_mm)

    def _is_whole(self) -> bool:
        if self.mode is not Mode.RECALL or len(self.pieces) > _MOST_PIECES_RECALLED:
            return self._is_covered()
        return self._is_recalled() or ((self.track.closed or len(self.pieces) > 1) and self._is_covered())

    def _is_covered(self) -> bool:
        model, tolerance, matches = self.track, self.tolerance_mm, self.matches
        passed = np.isfinite(self.errors)
        slack_mm = END_LIMIT * tolerance + model.step_mm
        places_mm = np.flatnonzero(passed) * model.step_mm
        head_mm, tail_mm = places_mm[0], model.length_mm - places_mm[-1]
        widest_mm = np.diff(places_mm).max(initial=head_mm + tail_mm if model.closed else 0.0)
        if model.closed:
            spanned = widest_mm <= min(
                2 * slack_mm, max(_LOOP_GAP_SHARE * model.length_mm, tolerance / 2) + model.step_mm
            )
        else:
            spanned = max(head_mm, tail_mm, widest_mm / 2) <= slack_mm
        return bool(
            spanned
            and self.errors[passed].max() <= _FAR_LIMIT * tolerance
            and sum(match.ink.length_mm for match in matches) >= _LEAST_SIZE * model.length_mm
            and extent(np.concatenate([match.ink.points for match in matches]))
            >= _LEAST_SIZE * model.extent_mm
            and (passed.mean() >= _LEAST_SIZE or model.extent_mm < 4 * tolerance)
        )

    def _is_recalled(self) -> bool:
        """From memory it is the shape that must be whole, and not the cover of the model."""
        ink = np.concatenate([match.ink.line for match in self.matches])
        where_drawn, where_asked = self._drawing, self._drawing.asked or self._drawing
        whole = recall.resembles(where_drawn, self.index, ink) or recall.resembles(
            where_asked, self.index, ink
        )
        return whole and not recall.stops_on_the_way(where_drawn, self.index, ink)
