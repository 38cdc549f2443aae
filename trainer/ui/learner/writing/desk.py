"""Where the model and the rows lie, and how many rows are in view."""

from typing import NamedTuple

from pygame import FRect, Surface

from trainer.geometry import PAGE_MM
from trainer.library import Lesson
from trainer.practice.composing import Paper
from trainer.practice.composing.sizes import paper_for
from trainer.ui.kit.theme import GAP, Theme
from trainer.ui.learner.desk import View
from trainer.ui.page import art
from trainer.ui.page.frame import Frame
from trainer.ui.page.rulings import paint_rulings

_UPRIGHT_WIDTH_MM = 150.0
_LEAST_TRUE_WIDTH_MM = 90.0  # a narrower screen holds too little of a row, and so is not at true size
_MODEL_SHARE = 0.3  # of the height, for a model that would like more
_LEAST_MODEL_UNITS = 96  # room for the buttons that cover it
_ROWS_WANTED = 2
_MODEL_SHRINKS_BY, _SMALLEST_MODEL = 0.93, 0.05
_MODEL_LINE = 0.14  # of the small letters' height


class WritingDesk(NamedTuple):
    paper: Paper
    rows: int  # in view
    model: FRect
    sheet: FRect

    @property
    def scale(self) -> float:
        return self.sheet.width / self.paper.width_mm

    def view(self, first_row: int) -> View:
        top_mm = first_row * self.paper.pitch_mm
        return View(self.sheet, (0.0, top_mm, self.paper.width_mm, self.sheet.height / self.scale))


def choose_paper(
    lesson: Lesson, capital_mm: float, room: FRect, true_scale: float | None, whole_page: bool
) -> Paper:
    if true_scale and not whole_page and room.width / true_scale >= _LEAST_TRUE_WIDTH_MM:
        return paper_for(lesson, capital_mm, min(PAGE_MM[0], float(int(room.width / true_scale))))
    upright = room.height > room.width and not whole_page
    return paper_for(lesson, capital_mm, _UPRIGHT_WIDTH_MM if upright else PAGE_MM[0])


def lay_out(
    lesson: Lesson, paper: Paper, room: FRect, true_scale: float | None, whole_page: bool
) -> WritingDesk:
    """At true size if a row fits so. A pad's pen can land anywhere on the `whole_page`."""
    height = room.height - GAP
    least_mm = PAGE_MM[1] if whole_page else _ROWS_WANTED * paper.pitch_mm
    scale = min(room.width / paper.width_mm, (1 - _MODEL_SHARE) * height / least_mm)
    if true_scale and not whole_page:
        wide_enough = true_scale * paper.width_mm <= room.width
        if wide_enough and true_scale * paper.pitch_mm <= height - _LEAST_MODEL_UNITS:
            scale = true_scale
    model_height = max(_LEAST_MODEL_UNITS, len(paper.model(lesson)) * paper.pitch_mm * scale)
    spare_mm = (height - min(model_height, _MODEL_SHARE * height)) / scale
    rows = max(1, paper.rows_in(min(PAGE_MM[1], spare_mm)))
    sheet_height = scale * (PAGE_MM[1] if whole_page else rows * paper.pitch_mm)
    model = FRect(0, room.top, scale * paper.width_mm, min(model_height, height - sheet_height))
    model.centerx = room.centerx
    return WritingDesk(paper, rows, model, FRect(model.left, model.bottom + GAP, model.width, sheet_height))


def paint_model(surface: Surface, lesson: Lesson, paper: Paper, theme: Theme) -> None:
    """The size of the rows below, or as much smaller as it takes to show it all."""
    full_scale, share = surface.width / paper.width_mm, 1.0
    while True:
        wider = Paper(paper.first, paper.pitch_mm, paper.width_mm / share)
        rows, scale = wider.model(lesson), full_scale * share
        spare = surface.height - len(rows) * paper.pitch_mm * scale
        if spare > -1 or share < _SMALLEST_MODEL:
            break
        share *= _MODEL_SHRINKS_BY
    frame = Frame(scale, (0.0, spare / 2))
    paint_rulings(surface, frame, paper.rows(len(rows)), theme)
    lines = [line for row in rows for line in row]
    art.paint_lines(surface, frame, lines, _MODEL_LINE * paper.x_height_mm, theme.accent_dark)
