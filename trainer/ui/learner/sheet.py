"""The page of an attempt: what the learner is shown of the model, and their ink."""

import math

import numpy as np
from pygame import FRect, Rect

from trainer.geometry import Points, length, resample, section, simplify
from trainer.library import Kind, Show
from trainer.practice.attempt import Attempt, sample_table
from trainer.practice.pens import SETTLES_AFTER, ink_line, pen_named
from trainer.scoring import Mode
from trainer.ui.kit.painter import mix
from trainer.ui.kit.widgets import Ui
from trainer.ui.page import art, views
from trainer.ui.page.frame import Frame
from trainer.ui.page.layers import Layer

_FADE_S = 0.7
_BEAT_S, _BEATS = 1.25, 8  # the start dot beckons for a while, and then lets the computer rest
_ALL_NUMBERS_UP_TO = 4  # strokes; a longer lesson shows two at a time
_CUES_APART_MM = 36.0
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
        self._numbers: list[tuple[float, float]] = []
        self._dot_labels = _dot_labels(attempt.lines) if attempt.lesson.kind is Kind.DOTS else []

    def draw(self, ui: Ui, page: FRect) -> None:
        attempt = self._attempt
        self._settle_ink(ui)
        details = attempt.done or attempt.lesson.strokes[attempt.order[attempt.index]].detail
        if not self._dry.fits(ui, page, (details, self._repaints)):
            ui.card(page)
            self._dry.prepare(ui, page, (details, self._repaints), opaque=True)
            self._paint_dry(ui, details)
            self._numbers = views.number_places(Frame.fitting(page), attempt.lesson.lines[:200])
        ui.card_edge(page)
        shown = None if attempt.done else attempt.order[attempt.index]
        stage = (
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
            self._fading.show(ui, opacity=0.6 * fading)
            ui.animate()

    def draw_marks(self, ui: Ui, page: FRect) -> None:
        """Numbers, dots and the start, which lie over the ink and any demonstration."""
        attempt, frame = self._attempt, Frame.fitting(page)
        with ui.clipped(page):
            if attempt.lesson.kind is Kind.DOTS:
                self._draw_dots(ui, frame)
            if attempt.done or (attempt.mode is Mode.RECALL and not attempt.hinting):
                return
            if attempt.lesson.kind not in (Kind.DOTS, Kind.INKING) and len(attempt.lines) > 1:
                ahead = [stroke for stroke in attempt.order[attempt.index :] if stroke < len(self._numbers)]
                for stroke in ahead if len(attempt.lines) <= _ALL_NUMBERS_UP_TO else ahead[:2]:
                    views.number_badge(ui, self._numbers[stroke], stroke + 1, stroke == ahead[0])
            if not attempt.under_way:
                self._draw_start(ui, frame)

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
                self._wet, self._fading, self._refused_at = self._fading, self._wet, ui.now
        if fresh or not attempt.wet or attempt.wet[0] is not self._wet_id:
            self._wet_id = None
        if kept != self._dried:
            self._repaints += 1

    def _paint_dry(self, ui: Ui, details: bool) -> None:
        attempt, theme = self._attempt, ui.theme
        surface, frame, lesson = self._dry.surface, self._dry.frame, attempt.lesson
        art.paint_paper(surface, frame, lesson, theme)
        if lesson.kind is Kind.DOTS or attempt.mode is Mode.RECALL:
            pass
        elif attempt.mode is Mode.CUES:
            self._paint_cues(self._dry, lesson.lines, mix(theme.paper, theme.faint, 0.45))
        elif lesson.kind is Kind.INKING:
            later = [stroke.points for stroke in lesson.strokes if stroke.detail and not details]
            now = [stroke.points for stroke in lesson.strokes if details or not stroke.detail]
            art.paint_lines(surface, frame, later, 0.5, mix(theme.paper, theme.sketch, 0.4))
            art.paint_lines(surface, frame, now, 0.7, theme.sketch)
        else:
            broad = lesson.nib == "broad"
            width_mm = pen_named("broad").width_mm + 1 if broad else art.track_width_mm(lesson)
            art.paint_lines(surface, frame, lesson.lines, width_mm, theme.track, broad)
        art.paint_ink(surface, frame, attempt.drawing)
        self._dried = [place for place, piece in enumerate(attempt.ink) if piece.kept]

    def _paint_cues(self, layer: Layer, lines: list[Points], colour: str) -> None:
        lesson = self._attempt.lesson
        marks = np.vstack([line[:1] if lesson.show is Show.START else _cues(line) for line in lines])
        size_mm = min(2.8, 0.7 * art.track_width_mm(lesson))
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
            size_mm = min(1.1, 0.4 * art.track_width_mm(attempt.lesson))
            way = resample(section(attempt.line, attempt.resume_mm, length(attempt.line)), 2.8 * size_mm)
            dots = _spaced_apart(way, 1.9 * size_mm)
            art.paint_lines(self._guided.surface, self._guided.frame, dots, size_mm, ui.theme.accent)

    def _draw_with_wet(self, ui: Ui, page: FRect) -> None:
        wet, pen = self._attempt.wet, pen_named(self._attempt.pen)
        if not wet:
            self._guided.show(ui)
            return
        if self._wet.prepare(ui, page) or self._wet_id is None:
            self._wet.clear()
            self._wet_id, self._wet_painted = wet[0], 0
        # Blending a whole clear layer in every frame is slow, so the blend is kept and only mended.
        if self._blended.prepare(ui, page, (self._guided.version, self._wet_id), opaque=True):
            self._blend(self._blended.surface.get_rect())
        first, frame = max(0, self._wet_painted - 1), self._wet.frame
        context = max(1, first - _CONTEXT_SAMPLES)
        points, widths = ink_line(sample_table(wet[:1] + wet[context:], 0.0), pen, first - context + 1)
        settled = max(0, len(wet) - SETTLES_AFTER - first)
        if first + settled > self._wet_painted:
            art.paint_line_of_ink(self._wet.surface, frame, points[:settled], widths[:settled], pen)
            self._wet_painted = first + settled
            low, high = (
                frame.place(points.min(axis=0) - pen.width_mm),
                frame.place(points.max(axis=0) + pen.width_mm),
            )
            self._blend(Rect(*low, *(high - low)).inflate(6, 6))
        self._blended.show(ui)
        tail = slice(max(0, settled - 1), None)  # it may yet move a little, so it lasts one frame
        art.paint_line_of_ink(ui.surface.subsurface(ui.px(page)), frame, points[tail], widths[tail], pen)

    def _blend(self, part: Rect) -> None:
        part = part.clip(self._blended.surface.get_rect())
        for layer in (self._guided, self._wet):
            self._blended.surface.blit(layer.surface, part, part)

    def _draw_start(self, ui: Ui, frame: Frame) -> None:
        attempt, theme = self._attempt, ui.theme
        start, line = frame.spot(attempt.start), attempt.line
        radius = float(np.clip(art.track_width_mm(attempt.lesson) * frame.scale * 0.55, 9, 16))
        reach_mm = min(length(line) - attempt.resume_mm, radius * 4.2 / frame.scale)
        if reach_mm * frame.scale > radius * 2:
            arrow = section(line, attempt.resume_mm, attempt.resume_mm + reach_mm)
            heading = views.heading_at(line, attempt.resume_mm + reach_mm - 2)
            ui.line(frame.place(arrow), theme.accent, radius * 0.34)
            views.arrow_head(ui, frame.spot(arrow[-1]), heading, theme.accent, radius * 0.95)
        beats = (ui.now - self._changed_at) / _BEAT_S
        if beats < _BEATS and not ui.reduced_motion:
            beat = round(beats % 1 * 30) / 30
            ui.circle(start, radius * (1 + beat), mix(theme.accent, theme.paper, 0.2 + 0.8 * beat), ring=2.5)
            ui.animate()
        ui.circle(start, radius, theme.accent)
        ui.circle(start, radius * 0.32, theme.on_accent)

    def _draw_dots(self, ui: Ui, frame: Frame) -> None:
        attempt, theme = self._attempt, ui.theme
        here = (attempt.index, attempt.next_dot)
        if not attempt.done and attempt.next_dot < len(attempt.line):
            ui.circle(frame.spot(attempt.line[attempt.next_dot]), 17, theme.accent, ring=3.5)
        for number, (index, corner, away) in enumerate(self._dot_labels, start=1):
            x, y = frame.spot(attempt.lesson.lines[index][corner])
            passed, following = (index, corner) < here, (index, corner) == here
            colour = theme.accent if passed or following else theme.ink
            ui.circle((x, y), 6.5, colour)
            reach = 33 if following or (number == 1 and not attempt.drawing) else 23
            place = (x + away.real * reach, y + away.imag * reach)
            ui.label(str(number), place, 23 if following else 18, theme.faint if passed else colour)


def _spaced_apart(points: Points, least_mm: float) -> list[Points]:
    """Each point as a dot, but none close to an earlier one, where a stroke goes back over itself."""
    cells: dict[complex, list[complex]] = {}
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
    turns = simplify(line, float(np.clip(length(line) / 40, 1.5, 4.0)))
    filled = [resample(turns[at : at + 2], _CUES_APART_MM) for at in range(max(1, len(turns) - 1))]
    return np.vstack(_spaced_apart(np.vstack(filled), 4.0))


def _dot_labels(lines: list[Points]) -> list[tuple[int, int, complex]]:
    """Each dot's stroke, its place in that stroke, and the side for its number: away from lines and dots."""
    paths = [line[:, 0] + 1j * line[:, 1] for line in lines]
    samples = np.vstack([resample(line, 2.0) for line in lines])
    taken = list(samples[:: 1 + len(samples) // 2000] @ np.array([1, 1j]))
    sides = np.exp(2j * np.pi * np.arange(16) / 16)
    labels = []
    for index, path in enumerate(paths):
        closed = len(path) > 2 and abs(path[0] - path[-1]) < 0.5
        for corner, dot in enumerate(path[:-1] if closed else path):
            room = np.abs(np.array(taken)[None, :] - (dot + 5.5 * sides)[:, None])
            side = complex(sides[np.sum(1 / (0.5 + room) ** 3, axis=1).argmin()])
            labels.append((index, corner, side))
            taken += [dot + 5 * side] * 3
    return labels
