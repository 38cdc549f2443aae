"""Saving a drawing as PNG and SVG."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import pygame

from trainer.files import replacing, unused_path, write_text
from trainer.folders import export_folder
from trainer.language import _
from trainer.library.wording import title_of
from trainer.practice.gallery import FREE_TITLE
from trainer.practice.records import AttemptRecord
from trainer.practice.svg_picture import drawing_svg, paper_size_mm
from trainer.ui.dialogs import QuestionDialog, Working
from trainer.ui.kit.theme import load_theme
from trainer.ui.page.frame import Frame
from trainer.ui.page.views import paint_drawing

if TYPE_CHECKING:
    from trainer.ui.app import App

_PX_PER_MM = 10


def write_pictures(record: AttemptRecord, folder: Path, title: str) -> tuple[Path, Path]:
    theme = load_theme()
    surface = pygame.Surface([round(side * _PX_PER_MM) for side in paper_size_mm(record)], depth=24)
    surface.fill(theme.paper)
    paint_drawing(surface, Frame(_PX_PER_MM, (0, 0)), record, theme)
    png, svg = unused_path(folder, title, ".png"), unused_path(folder, title, ".svg")
    with replacing(png) as draft, draft.open("wb") as file:
        pygame.image.save(surface, file, "png")
    write_text(svg, drawing_svg(record, theme.paper))
    return png, svg


def save_picture(app: App, record: AttemptRecord) -> None:
    learner = app.state.learner
    title = _(FREE_TITLE) if record.summary.is_free else title_of(record.lesson)
    name = f"{learner.name} - {title}" if learner else title

    def saved(paths: tuple[Path, Path]) -> None:
        png, svg = paths
        where = _("{png} and {svg} are in\n{folder}", png=png.name, svg=svg.name, folder=png.parent)
        app.push(QuestionDialog(app, _("Your picture is saved"), where))
        if learner:
            app.say(_("Your picture is saved"))

    app.push(Working(app, _("Saving"), lambda progress: write_pictures(record, export_folder(), name), saved))
