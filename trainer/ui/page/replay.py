"""A graded attempt: the learner's ink over the model, coloured by error or as drawn, still or played back."""

import numpy as np
from pygame import FRect, Surface

from trainer.geometry import PAGE_MM, Array, length
from trainer.language import N_, _
from trainer.practice.pens import ink_line, pen_named, pressed_shares
from trainer.practice.records import AttemptRecord
from trainer.practice.result import advice_place, advice_way, answers, review
from trainer.scoring.letters import Question
from trainer.ui.kit.layout import columns, fitted_columns, inset
from trainer.ui.kit.theme import SMALL, Theme
from trainer.ui.kit.widgets import Ui
from trainer.ui.page import art, views
from trainer.ui.page.frame import Frame, Region, region_around
from trainer.ui.page.layers import Layer

_LONGEST_PAUSE_S = 0.5
_LONGEST_REPLAY_S = 20.0
_LEAD_IN_S = 0.3  # before each piece of ink
_LINGER_S = 0.4  # the nib stays at the end
_REVEAL_S = 0.9
_PALE_EDGE_MM, _MODEL_MM, _REFUSED_MM = 2.4, 0.35, 0.6  # widths of lines
_RING_ROOM_UNITS = 48
_SAMPLES_A_SHADE = 4  # a broad nib takes one colour at a time
_ALL_STARS = 3
_ANSWERS = {  # when all is well, and when it is not
    Question.LETTER: (N_("Easy to read"), N_("Hard to read")),
    Question.FORMATION: (N_("Well formed"), N_("Mind the strokes")),
    Question.SITTING: (N_("Sits well"), N_("Mind the lines")),
}


class Replay:
    def __init__(self, record: AttemptRecord, reveal: bool = False, own_ink: bool = False) -> None:
        """`reveal` fades the lesson's picture in, the first time. `own_ink` shows it as it was drawn."""
        self.record = record
        self.own_ink = own_ink
        self.score = review(record)
        self.answers = answers(record)  # if there are any, distance from the model is not what was marked
        self._way = advice_way(record)
        # With nothing standing, the ink that was turned down is all that there is to see.
        self._refused = [] if record.drawing else [piece.samples[:, :2] for piece in record.ink]
        self._pens = [pen_named(piece.pen) for piece in record.drawing]
        inked = [ink_line(piece.samples, pen) for piece, pen in zip(record.drawing, self._pens, strict=True)]
        self._lines = [points for points, _widths in inked]
        self._widths_mm = [widths for _points, widths in inked]
        place = advice_place(record)
        self._advice_mm = None if place is None else np.clip(place, 0, PAGE_MM)
        self._times = _playing_times(record)
        self._pictured = record.summary.stars > 0 and bool(record.lesson.picture)
        figures = record.lesson.backdrop + (record.lesson.picture if self._pictured else ())
        everything = [
            *self.score.model,
            *self._lines,
            *self._refused,
            *(line for figure in figures for line in figure.outlines),
        ]
        self._close_view = self._region = region_around([line.clip(0, PAGE_MM) for line in everything])
        self._ink = Layer()
        self._painted = [0] * len(self._lines)  # how many samples of each piece
        self._plays = 0
        self._began_at: float | None = None
        self._revealed_at: float | None = None if reveal else -np.inf
        self.playing = False

    def play(self) -> None:
        self._plays += 1
        self._began_at = None
        self.playing = True

    def stop(self) -> None:
        self.playing = False

    def draw(self, ui: Ui, rect: FRect, point_out: bool = True, left_handed: bool = False) -> None:
        """Fills `rect`, which should be paper. `point_out` rings the place that the advice is about."""
        self._region = self._with_room_for_ring(rect) if point_out else self._close_view
        self._draw_model(ui, rect)
        if self._began_at is None:
            self._began_at = ui.now
        played_s = ui.now - self._began_at
        if not self._times or played_s >= self._times[-1][-1] + _LINGER_S:
            self.playing = False
        tip_mm = self._draw_ink(ui, rect, played_s if self.playing else np.inf)
        frame = Frame.fitting(rect, self._region)
        with ui.clipped(rect):
            if self.playing:
                ui.animate()
                if tip_mm is not None:
                    views.nib(ui, frame.spot(tip_mm), left_handed)
            elif point_out and self._advice_mm is not None:
                self._draw_way(ui, frame)
                views.point_out(ui, frame.spot(self._advice_mm), "bulb", rect)

    def _with_room_for_ring(self, rect: FRect) -> Region:
        """The close view, widened if the advice's ring would otherwise be cut at the edge."""
        inner = inset(rect, _RING_ROOM_UNITS)
        if self._advice_mm is None or min(inner.size) <= 0:
            return self._close_view
        if inner.collidepoint(Frame.fitting(rect, self._close_view).spot(self._advice_mm)):
            return self._close_view
        left, top, width, height = self._close_view
        low = np.minimum((left, top), self._advice_mm)
        size = np.maximum((left + width, top + height), self._advice_mm) - low
        frame = Frame.fitting(inner, (*low, *size))
        return (*frame.to_mm(rect.topleft), rect.width / frame.scale, rect.height / frame.scale)

    def _draw_ink(self, ui: Ui, rect: FRect, until_s: float) -> Array | None:
        """Shows the ink up to this time, and returns its last point."""
        if self._ink.prepare(ui, rect, (self._plays, self.own_ink, self._region), self._region):
            self._painted = [0] * len(self._lines)
        tip_mm = None
        for number, (line, times) in enumerate(zip(self._lines, self._times, strict=True)):
            count = int(np.searchsorted(times, until_s, side="right"))
            if count > self._painted[number]:
                self._paint_piece(number, slice(max(0, self._painted[number] - 1), count), ui.theme)
                self._painted[number] = count
            if count:
                tip_mm = line[count - 1]
        self._ink.show(ui)
        return tip_mm

    def _paint_piece(self, number: int, part: slice, theme: Theme) -> None:
        surface, frame = self._ink.surface, self._ink.frame
        points, pen, tolerance_mm = self._lines[number][part], self._pens[number], self.score.tolerance_mm
        if self.own_ink or self.answers:
            art.paint_line_of_ink(surface, frame, points, self._widths_mm[number][part], pen)
            return
        errors_mm = self.score.errors_mm[number][part]
        if pen.name != "broad":
            pressed = pressed_shares(self.record.drawing[number].samples[part], pen)
            art.paint_errors(surface, frame, points, errors_mm, tolerance_mm, theme, pressed)
            return
        colours = art.error_colours(errors_mm, tolerance_mm, theme).astype(np.uint8)
        for first in range(0, len(points), _SAMPLES_A_SHADE):
            run, colour = points[first : first + _SAMPLES_A_SHADE + 1], "#" + colours[first].tobytes().hex()
            art.paint_lines(surface, frame, [run], pen.width_mm, colour, broad=True)

    def _draw_way(self, ui: Ui, frame: Frame) -> None:
        if self._way is not None and len(self._way) > 1:
            tip = frame.spot(self._way[-1])
            heading = views.heading_at(self._way, length(self._way))
            ui.line(frame.place(self._way), ui.theme.astray, 6)
            views.arrow_head(ui, tip, heading, ui.theme.astray, 20)
            ui.circle(frame.spot(self._way[0]), 10, ui.theme.astray)

    def draw_key(self, ui: Ui, rect: FRect) -> None:
        """What the ink's colours mean, or for writing, how each question went."""
        if self.answers:
            _draw_answers(ui, rect, self.answers)
        elif self._lines:
            _draw_colours(ui, rect)

    def _draw_model(self, ui: Ui, rect: FRect) -> None:
        lesson = self.record.lesson
        identity = (self.record.summary.id, self.own_ink, self._region)
        broad = lesson.nib == "broad"

        def paint(surface: Surface, pictured: bool) -> None:
            frame = Frame.fitting(FRect(surface.get_rect()), self._region)
            art.paint_paper(surface, frame, lesson, ui.theme, pictured)
            if self.own_ink and self._lines and self._advice_mm is None:
                return  # the model is shown beside a child's own ink only to explain the advice
            if not pictured:
                width_mm = pen_named("broad").width_mm if broad else art.track_width_mm(lesson)
                art.paint_lines(surface, frame, self.score.model, width_mm, ui.theme.track, broad)
            elif not self.own_ink:  # a pale edge keeps the ink readable on a dark picture
                art.paint_lines(surface, frame, self._lines, _PALE_EDGE_MM, ui.theme.paper)
            art.paint_lines(surface, frame, self.score.model, _MODEL_MM, ui.theme.faint)
            art.paint_lines(surface, frame, self._refused, _REFUSED_MM, ui.theme.soft_ink)

        if self._revealed_at is None:
            self._revealed_at = ui.now
        share = 1.0 if ui.reduced_motion else min((ui.now - self._revealed_at) / _REVEAL_S, 1.0)
        if not self._pictured or share < 1:
            ui.picture(rect, ("model", identity), lambda surface: paint(surface, False))
        if self._pictured:
            ui.picture(rect, ("pictured", identity), lambda surface: paint(surface, True), opacity=share)
            if share < 1:
                ui.animate()


def _playing_times(record: AttemptRecord) -> list[Array]:
    """When each sample appears: at the learner's own pace, but with long pauses cut."""
    times = []
    clock = 0.0
    for piece in record.drawing:
        gaps = np.diff(piece.samples[:, 2], prepend=np.nan)
        steps = np.nan_to_num(gaps, nan=_LEAD_IN_S).clip(0, _LONGEST_PAUSE_S)
        times.append(clock + steps.cumsum())
        clock = float(times[-1][-1])
    return [piece / max(1.0, clock / _LONGEST_REPLAY_S) for piece in times]


def _draw_answers(ui: Ui, rect: FRect, stars_left: dict[Question, int]) -> None:
    """A tick where all is well, and the advice's own bulb where a star was lost."""
    theme = ui.theme
    shown = []
    for question, (well, not_yet) in _ANSWERS.items():
        stars = stars_left.get(question)
        if stars is None:  # it could not be asked
            shown.append((_(well), "minus", theme.background, theme.faint))
        elif stars == _ALL_STARS:
            shown.append((_(well), "check", theme.accent_wash, theme.accent_dark))
        else:
            shown.append((_(not_yet), "bulb", theme.warning_wash, theme.warning))
    needs = [ui.text_width(words, SMALL, bold=True) + 46 for words, *_look in shown]
    for place, (words, icon, wash, colour) in zip(fitted_columns(rect, needs, gap=8), shown, strict=True):
        ui.box(place, wash, place.height / 2)
        picture, label = columns(inset(place, 10, 0), 24, None, gap=2)
        ui.icon(icon, picture.center, 24, colour)
        ui.text(words, label, SMALL, colour, bold=True, align="centre", lines=2)


def _draw_colours(ui: Ui, rect: FRect) -> None:
    keys = (
        (_("On the line"), ui.theme.near, 6),
        (_("A little off"), ui.theme.astray, 9),
        (_("Far off"), ui.theme.far, 13),
    )
    needs = [ui.text_width(words, SMALL) + 39 for words, *_look in keys]
    for place, (words, colour, thickness) in zip(fitted_columns(rect, needs), keys, strict=True):
        swatch, label = columns(place, 30, None, gap=9)
        ui.box(inset(swatch, 0, (swatch.height - thickness) / 2), colour, thickness)
        ui.text(words, label, SMALL, ui.theme.soft_ink, lines=2)
