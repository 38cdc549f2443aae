"""A piece of writing on its rows, with the letters that went well and the one thing that is pointed out."""

import numpy as np
from pygame import Color, FRect, Surface

from trainer.language import _
from trainer.practice.composing import writing_report
from trainer.practice.composing.judging import best_written, well_written
from trainer.practice.composing.records import pointed_letter
from trainer.practice.records import AttemptRecord
from trainer.practice.result import advice_place
from trainer.ui.kit import raster
from trainer.ui.kit.layout import columns, fitted_columns, inset
from trainer.ui.kit.theme import SMALL, Theme
from trainer.ui.kit.widgets import Ui
from trainer.ui.page import art, views
from trainer.ui.page.frame import Frame
from trainer.ui.page.replay import Replay

_PLAIN, _PRAISED, _POINTED = range(3)
_THINNEST_PX = 2.0
_STAR_UNITS = 26


class WrittenReplay(Replay):
    def __init__(self, record: AttemptRecord, reveal: bool = False, own_ink: bool = False) -> None:
        super().__init__(record, reveal, own_ink)
        self.report = report = writing_report(record)
        pointed = pointed_letter(record)
        self.pointed = report.letters[pointed] if report and pointed is not None else None
        earned = report if record.summary.stars else None  # in a scribble, a letter is only luck
        self.best = best_written(earned, pointed) if earned else []
        self._marks = [np.full(len(line), _PLAIN) for line in self._lines]
        marked = [(letter, _PRAISED) for letter in (well_written(earned, pointed) if earned else ())]
        for letter, mark in [*marked, *([(self.pointed, _POINTED)] if self.pointed else [])]:
            for span in letter.ink:
                self._marks[span.piece][span.first : span.last + 1] = mark
        # The rows may go on below the page.
        place = advice_place(record)
        self._advice_mm = None if place is None else np.array(place)
        self._close_view = self._region = views.drawing_region(record)

    def draw(self, ui: Ui, rect: FRect, point_out: bool = True, left_handed: bool = False) -> None:
        super().draw(ui, rect, point_out, left_handed)
        if point_out and not (self.playing or self.own_ink):
            frame = Frame.fitting(rect, self._region)
            for left, top, right, _bottom in (letter.box for letter in self.best if letter.box):
                x, y = frame.spot(((left + right) / 2, top))
                ui.icon("star", (x, max(y - 0.7 * _STAR_UNITS, rect.top + 12)), _STAR_UNITS, ui.theme.star)

    def _draw_model(self, ui: Ui, rect: FRect) -> None:
        def paint(surface: Surface) -> None:
            frame = Frame.fitting(FRect(surface.get_rect()), self._region)
            art.paint_paper(surface, frame, self.record.lesson, ui.theme)

        ui.picture(rect, ("rows", self.record.summary.id, self._region), paint)

    def _paint_piece(self, number: int, part: slice, theme: Theme) -> None:
        if self.own_ink:
            super()._paint_piece(number, part, theme)
            return
        frame = self._ink.frame
        colours = np.array([Color(name).rgb for name in (theme.ink, theme.near, theme.astray)], float)
        widths = np.maximum(self._widths_mm[number][part] * frame.scale, _THINNEST_PX)
        points = frame.place(self._lines[number][part])
        raster.stroke(self._ink.surface, points, widths, colours[self._marks[number][part]])

    def draw_key(self, ui: Ui, rect: FRect) -> None:
        keys = [(_("Went well"), ui.theme.near), (_("To practise"), ui.theme.astray)]
        needs = [ui.text_width(words, SMALL) + 39 for words, _colour in keys]
        for place, (words, colour) in zip(fitted_columns(rect, needs), keys, strict=True):
            swatch, label = columns(place, 30, None, gap=9)
            ui.box(inset(swatch, 0, (swatch.height - 6) / 2), colour, 6)
            ui.text(words, label, SMALL, ui.theme.soft_ink, lines=2)


def replay_of(record: AttemptRecord, reveal: bool = False, own_ink: bool = False) -> Replay:
    return (WrittenReplay if record.summary.is_writing else Replay)(record, reveal, own_ink)
