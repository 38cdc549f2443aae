"""The page of an attempt: what the learner is shown of the model, and their ink."""

import math

import numpy as np
from pygame import FRect, Rect

from trainer.geometry import Points, length, resample, section, simplify
from trainer.library import Kind, Show
from trainer.practice.attempt import Attempt, sample_table
from trainer.practice.pens import SETTLES_AFTER, ink_line, pen_named
from trainer.scoring import Mode
from trainer.ui.kit.layout import clamp
from trainer.ui.kit.painter import mix
from trainer.ui.kit.widgets import Ui
from trainer.ui.learner.marks import Marks
from trainer.ui.page import art
from trainer.ui.page.layers import Layer

_FADE_S = 0.7
_REFUSED_OPACITY = 0.6  # when it starts to fade
_SKETCH_MM, _LATER_SKETCH_MM = 0.7, 0.5  # the lines to ink now, and the details that wait
_BROAD_TRACK_SPARE_MM = 1.0
_WAY_DOT_MM, _WAY_DOT_SHARE = 1.1, 0.4  # the largest dot, and the most of the track's width that it takes
_WAY_STEP, _WAY_LEAST_GAP = 2.8, 1.9  # in dots
_CUE_MM, _CUE_SHARE = 2.8, 0.7  # likewise
_CUES_APART_MM = (4.0, 36.0)  # least and most
_BEND_SHARE = 1 / 40  # a bend this deep, to its stroke's length, gets a cue
_BEND_RANGE_MM = (1.5, 4.0)
_SOFT_EDGE_PX = 3
_AROUND = [complex(x, y) for x in (-1, 0, 1) for y in (-1, 0, 1)]
_CONTEXT_SAMPLES = 32  # what a pen needs of the samples before those it is drawing


class Sheet:
    """Ink is painted as it arrives on a wet layer, which joins the dry one if the stroke is accepted."""

    def __init__(self, attempt: Attempt) -> None:
        self._attempt = attempt
        self._dry = Layer()  # paper, model and accepted ink
        self._guided = Layer()  # that, with the way to go
        self._wet = Layer()  # only the piece being drawn
        self._blended = Layer()  # those two together
        self._fading = Layer()  # only the piece last refused
        self._dried: list[int] = []  # the positions in `attempt.ink` of what is on the dry layer
        self._pieces_seen = 0
        self._wet_id: object = None  # the first sample of the piece on the wet layer
        self._wet_painted = 0
        self._refused_at = -math.inf
        self._changed_at = 0.0
        self._repaints = 0
        self._marks = Marks(attempt)

    def draw(self, ui: Ui, page: FRect) -> None:
        attempt = self._attempt
        self._settle_ink(ui)
        details = attempt.done or attempt.lesson.strokes[attempt.order[attempt.index]].detail
        if not self._dry.fits(ui, page, (details, self._repaints)):
            ui.card(page)
            self._dry.prepare(ui, page, (details, self._repaints), opaque=True)
            self._paint_dry(ui, details)
        ui.card_edge(page)
        shown = None if attempt.done else attempt.order[attempt.index]
        stage = (  # the way is painted again when any of this changes
            self._dry.version,
            len(self._dried),
            shown,
            shown in attempt.turned,
            attempt.resume_mm,
            attempt.hinting,
        )
        if self._guided.prepare(ui, page, stage, opaque=True):
            self._guided.surface.blit(self._dry.surface)
            self._paint_way(ui)
            self._changed_at = ui.now
        self._draw_with_wet(ui, page)
        fading = 1 - (ui.now - self._refused_at) / _FADE_S
        if fading > 0 and self._fading.fits(ui, page):
            self._fading.show(ui, opacity=_REFUSED_OPACITY * fading)
            ui.animate()

    def draw_marks(self, ui: Ui, page: FRect) -> None:
        """Numbers, dots and the start, which lie over the ink and any demonstration."""
        with ui.clipped(page):
            self._marks.draw(ui, page, waiting_since=self._changed_at)

    def _settle_ink(self, ui: Ui) -> None:
        """Catches up with lifts, undo and skips."""
        attempt = self._attempt
        kept = [place for place, piece in enumerate(attempt.ink) if piece.kept]
        fresh = attempt.ink[self._pieces_seen :]
        self._pieces_seen = len(attempt.ink)
        if len(fresh) == 1 and self._wet_id is not None:
            pen = pen_named(fresh[0].pen)
            rest = ink_line(fresh[0].samples, pen, max(0, self._wet_painted - 1))
            art.paint_line_of_ink(self._wet.surface, self._wet.frame, *rest, pen)
            if fresh[0].kept:
                self._dry.surface.blit(self._wet.surface)
                self._dried.append(len(attempt.ink) - 1)
            else:
                self._wet, self._fading = self._fading, self._wet
                self._refused_at = ui.now
        if fresh or not attempt.wet or attempt.wet[0] is not self._wet_id:
            self._wet_id = None
        if kept != self._dried:
            self._repaints += 1

    def _paint_dry(self, ui: Ui, details: bool) -> None:
        attempt, theme = self._attempt, ui.theme
        surface, frame = self._dry.surface, self._dry.frame
        lesson = attempt.lesson
        art.paint_paper(surface, frame, lesson, theme)
        if lesson.kind is Kind.DOTS or attempt.mode is Mode.RECALL:
            pass  # no model is shown
        elif attempt.mode is Mode.CUES:
            self._paint_cues(self._dry, lesson.lines, mix(theme.paper, theme.faint, 0.45))
        elif lesson.kind is Kind.INKING:
            later = [stroke.points for stroke in lesson.strokes if stroke.detail and not details]
            now = [stroke.points for stroke in lesson.strokes if details or not stroke.detail]
            art.paint_lines(surface, frame, later, _LATER_SKETCH_MM, mix(theme.paper, theme.sketch, 0.4))
            art.paint_lines(surface, frame, now, _SKETCH_MM, theme.sketch)
        else:
            broad = lesson.nib == "broad"
            width_mm = (
                pen_named("broad").width_mm + _BROAD_TRACK_SPARE_MM if broad else art.track_width_mm(lesson)
            )
            art.paint_lines(surface, frame, lesson.lines, width_mm, theme.track, broad)
        art.paint_ink(surface, frame, attempt.drawing)
        self._dried = [place for place, piece in enumerate(attempt.ink) if piece.kept]

    def _paint_cues(self, layer: Layer, lines: list[Points], colour: str) -> None:
        lesson = self._attempt.lesson
        marks = np.vstack([line[:1] if lesson.show is Show.START else _cues(line) for line in lines])
        size_mm = min(_CUE_MM, _CUE_SHARE * art.track_width_mm(lesson))
        art.paint_lines(layer.surface, layer.frame, list(marks[:, None]), size_mm, colour)

    def _paint_way(self, ui: Ui) -> None:
        """A dotted line along what is left of the stroke to draw now, or else its own cues picked out."""
        attempt = self._attempt
        if attempt.mode is Mode.CUES and not attempt.done:
            self._paint_cues(
                self._guided, [attempt.lesson.lines[attempt.order[attempt.index]]], ui.theme.accent
            )
        shown = attempt.mode is Mode.TRACE and attempt.lesson.kind is not Kind.DOTS
        if not attempt.done and (shown or attempt.hinting):
            size_mm = min(_WAY_DOT_MM, _WAY_DOT_SHARE * art.track_width_mm(attempt.lesson))
            way = resample(
                section(attempt.line, attempt.resume_mm, length(attempt.line)), _WAY_STEP * size_mm
            )
            dots = _spaced_apart(way, _WAY_LEAST_GAP * size_mm)
            art.paint_lines(self._guided.surface, self._guided.frame, dots, size_mm, ui.theme.accent)

    def _draw_with_wet(self, ui: Ui, page: FRect) -> None:
        wet = self._attempt.wet
        pen = pen_named(self._attempt.pen)
        if not wet:
            self._guided.show(ui)
            return
        if self._wet.prepare(ui, page) or self._wet_id is None:
            self._wet.clear()
            self._wet_id = wet[0]
            self._wet_painted = 0
        # Blending a whole clear layer in every frame is slow, so the blend is kept and only mended.
        if self._blended.prepare(ui, page, (self._guided.version, self._wet_id), opaque=True):
            self._blend(self._blended.surface.get_rect())
        frame = self._wet.frame
        first = max(0, self._wet_painted - 1)  # the new ink joins on to the last sample painted
        # The pen's width depends on when it landed, and on the samples just before.
        recent_from = max(1, first - _CONTEXT_SAMPLES)
        samples = [wet[0], *wet[recent_from:]]
        left_out = recent_from - 1
        points, widths = ink_line(sample_table(samples, 0.0), pen, first - left_out)
        settled = max(0, len(wet) - SETTLES_AFTER - first)
        if first + settled > self._wet_painted:
            art.paint_line_of_ink(self._wet.surface, frame, points[:settled], widths[:settled], pen)
            self._wet_painted = first + settled
            low = frame.place(points.min(axis=0) - pen.width_mm)
            high = frame.place(points.max(axis=0) + pen.width_mm)
            self._blend(Rect(*low, *(high - low)).inflate(2 * _SOFT_EDGE_PX, 2 * _SOFT_EDGE_PX))
        self._blended.show(ui)
        tail = slice(max(0, settled - 1), None)  # it may yet move a little, so it lasts one frame
        art.paint_line_of_ink(ui.surface.subsurface(ui.px(page)), frame, points[tail], widths[tail], pen)

    def _blend(self, part: Rect) -> None:
        part = part.clip(self._blended.surface.get_rect())
        for layer in (self._guided, self._wet):
            self._blended.surface.blit(layer.surface, part, part)


def _spaced_apart(points: Points, least_mm: float) -> list[Points]:
    """Each point as a dot, but none close to an earlier one, where a stroke goes back over itself."""
    cells: dict[
        complex, list[complex]
    ] = {}  # the dots so far, in squares, so that only near ones are checked
    dots = []
    for row, point in enumerate((points @ np.array([1, 1j])).tolist()):
        cell = complex(point.real // least_mm, point.imag // least_mm)
        near = (other for step in _AROUND for other in cells.get(cell + step, ()))
        if all(abs(point - other) >= least_mm for other in near):
            cells.setdefault(cell, []).append(point)
            dots.append(points[row : row + 1])
    return dots


def _cues(line: Points) -> Points:
    """The ends, the corners and the outermost points of bends, with more where those are far apart."""
    least_mm, most_mm = _CUES_APART_MM
    turns = simplify(line, clamp(length(line) * _BEND_SHARE, *_BEND_RANGE_MM))
    filled = [resample(turns[at : at + 2], most_mm) for at in range(max(1, len(turns) - 1))]
    return np.vstack(_spaced_apart(np.vstack(filled), least_mm))
