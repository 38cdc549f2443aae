"""The artwork that moves as a lesson is drawn: the car that follows the pen, the flower that grows."""

import cmath
import math
from itertools import groupby

import numpy as np
import pygame
from pygame import Rect, Surface

from trainer.geometry import Points, bounds, length, point_at, section
from trainer.library import Figure
from trainer.library.motion import Motion
from trainer.practice.exercise import Exercise
from trainer.practice.fading import Model, model_shown
from trainer.ui.kit import raster
from trainer.ui.kit.widgets import Ui
from trainer.ui.page import art
from trainer.ui.page.frame import Frame

_STEPS = 48  # of growing or appearing; each costs a repainting
_EDGE_MM = 0.5
_CATCH_UP_S = 0.09  # things glide to where they should be, and never jump
_THERE_MM = 0.1
_TURN_STEP_DEG = 4  # each angle is a picture to keep
_WHEELBASE_MM = 6.0  # a traveller faces as its route runs over this much


class _Piece:
    """Figures that move as one."""

    def __init__(self, figures: list[Figure], line: Points) -> None:
        self.figures, self.moves, self.stroke, self.line = figures, figures[0].moves, figures[0].stroke, line
        low, high = bounds(outline for figure in figures for outline in figure.outlines)
        edge_mm = _EDGE_MM + max(figure.width_mm for figure in figures) / 2
        self.low, self.high = low - edge_mm, high + edge_mm
        self.route = np.vstack([(low + high) / 2, line])
        self.length_mm = max(length(line), 1.0)
        self.along_mm = 0.0
        self.shown: tuple[Surface, Rect] | None = None  # on the sheet
        self.state: object = None

    def picture(self, ui: Ui, px_per_mm: float) -> Surface:
        def render() -> Surface:
            size = np.ceil((self.high - self.low) * px_per_mm).astype(int).tolist()
            first = self.figures[0]
            surface = raster.surface_to_shrink(size, first.fill or first.line or ui.theme.paper)
            art.paint_figures(surface, Frame(px_per_mm, tuple(-self.low * px_per_mm)), self.figures)
            return surface

        return ui.cached(("scenery", *self.figures, round(px_per_mm, 3)), render)


class Scenery:
    def __init__(self, exercise: Exercise) -> None:
        self._exercise = exercise
        lesson = exercise.lesson
        lines = lesson.lines

        def moves(figure: Figure) -> bool:  # an edit may have taken its stroke away
            return figure.moves is not Motion.STILL and figure.stroke < len(lines)

        self.still = [figure for figure in lesson.backdrop if not moves(figure)]
        groups = groupby(filter(moves, lesson.backdrop + lesson.picture), lambda one: (one.moves, one.stroke))
        self._pieces = [_Piece(list(figures), lines[stroke]) for (_moves, stroke), figures in groups]
        self._moved_at = -math.inf

    @property
    def moves(self) -> bool:
        return bool(self._pieces)

    def advance(self, ui: Ui, frame: Frame) -> None:
        """Moves everything on. `frame` is the sheet's."""
        attempt = self._exercise.attempt
        pull = 1 - math.exp((self._moved_at - ui.now) / _CATCH_UP_S)
        self._moved_at = ui.now
        for piece in self._pieces:
            share = self._exercise.share_of(piece.stroke)
            gives_away = model_shown(attempt) is not Model.WHOLE and piece.moves in (
                Motion.GROWS,
                Motion.SWELLS,
            )
            if ui.reduced_motion or gives_away or piece.stroke in attempt.turned:
                share = float(share == 1)
            wanted_mm = share * piece.length_mm
            if share == 1 and piece.moves.travels:  # it has trailed the pen, and now catches up
                wanted_mm = length(piece.route)
            if ui.reduced_motion or abs(wanted_mm - piece.along_mm) < _THERE_MM:
                piece.along_mm = wanted_mm
            else:
                piece.along_mm += (wanted_mm - piece.along_mm) * pull
                ui.animate()
            if not piece.moves.travels:
                _reshape(ui, piece, frame)

    def draw_under(self, ui: Ui, sheet_px: Rect) -> None:
        """What lies under the model and the ink."""
        for piece in self._pieces:
            if piece.shown:
                picture, place = piece.shown[0], piece.shown[1].move(sheet_px.topleft)
                ui.scene.blit(picture, place.left, place.top, within=place.clip(sheet_px))

    def draw_travellers(self, ui: Ui, frame: Frame) -> None:
        for piece in self._pieces:
            if piece.moves.travels:
                _draw_traveller(ui, piece, frame)


def _reshape(ui: Ui, piece: _Piece, frame: Frame) -> None:
    """Brings a piece that stays in its place up to date."""
    share = piece.along_mm / piece.length_mm
    size = np.ceil((piece.high - piece.low) * frame.scale).astype(int).tolist()
    whole = Rect(frame.place(piece.low).round().tolist(), size)
    if piece.moves is Motion.FILLS and 0 < share < 1:
        reached_mm = section(piece.line, 0, piece.along_mm)[:, 0].max()
        share = float(np.clip((reached_mm - piece.low[0]) / (piece.high[0] - piece.low[0]), 0, 1))
    else:
        share = round(share * _STEPS) / _STEPS
    if piece.state == (share, frame):
        return
    piece.state = (share, frame)
    picture, place = piece.picture(ui, frame.scale), whole
    if piece.moves is Motion.FILLS:
        place = Rect(whole.topleft, (round(share * whole.width), whole.height)).clip(whole)
    elif piece.moves is Motion.APPEARS:
        picture.set_alpha(round(255 * share))
    elif share < 1:
        picture = pygame.transform.smoothscale_by(picture, share)
        foot = piece.moves is Motion.GROWS
        place = picture.get_rect(midbottom=whole.midbottom) if foot else picture.get_rect(center=whole.center)
    piece.shown = picture, place


def _draw_traveller(ui: Ui, piece: _Piece, frame: Frame) -> None:
    px_per_mm = frame.scale * ui.scale
    picture = upright = piece.picture(ui, px_per_mm)
    around = np.array([0, -_WHEELBASE_MM / 2, _WHEELBASE_MM / 2])
    at, behind, ahead = point_at(piece.route, piece.along_mm + around)
    if piece.moves is Motion.STEERS:
        turn = complex(*(ahead - behind)) * complex(*(piece.route[1] - piece.route[0])).conjugate()
        angle = _TURN_STEP_DEG * round(math.degrees(cmath.phase(turn)) / _TURN_STEP_DEG)
        key = ("steered", *piece.figures, round(px_per_mm, 3), angle)
        picture = ui.cached(key, lambda: pygame.transform.rotozoom(upright, -angle, 1))
    ui.stamp(picture, frame.spot(at))
