"""Lessons out of the studio: as a file for another computer, or as a worksheet."""

from __future__ import annotations

import webbrowser
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from trainer import folders
from trainer.files import unused_path
from trainer.library import Lesson, write_lessons
from trainer.ui.dialogs import Answer, QuestionDialog, Working
from trainer.ui.filepicker import FilePicker
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.theme import BODY, HEADING, SMALL, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.screen import Screen
from trainer.ui.studio.widgets import CAPTION, captioned
from trainer.ui.wording import counted

if TYPE_CHECKING:
    from trainer.ui.app import App

_LAYOUTS = {"pad": "For the pad", "practice": "Practice rows", "blank": "Ruled paper"}
_LAYOUT_ADVICE = {
    "pad": "One lesson a sheet at true size, with marks to line it up on the pad.",
    "practice": "Ruled rows to trace and then copy, for a app_state and a pencil.",
    "blank": "A sheet of empty ruled rows.",
}
_MODELS = {"full": "Full model", "dotted": "Dotted", "start": "Start points only"}
_PAPERS = {"a4": "A4", "letter": "US Letter"}


def export_lessons(app: App, lessons: Sequence[Lesson], name: str) -> None:
    """Asks for a folder, and writes a file there that replaces none."""

    def write(folder: Path, progress: Callable[[float], None]) -> Path:
        path = unused_path(folder, name, ".toml")
        write_lessons(path, lessons)
        return path

    def written(path: Path) -> None:
        words = f"{path}\nOn another computer, drop this file on the Lessons screen."
        app.push(QuestionDialog(app, f"Exported {counted(len(lessons), 'lesson')}", words))

    def chosen(folder: Path) -> None:
        app.push(Working(app, "Exporting", partial(write, folder), written))

    with suppress(OSError):  # the picker says so if the folder is not there
        folders.export_folder().mkdir(parents=True, exist_ok=True)
    app.push(
        FilePicker(app, f"Export {counted(len(lessons), 'lesson')}", (), chosen, folders.export_folder())
    )


class WorksheetDialog(Screen):
    dialog = True

    def __init__(self, app: App, lessons: Sequence[Lesson], name: str) -> None:
        super().__init__(app)
        self._lessons, self._name = lessons, name
        self._chosen = {"layout": "pad" if lessons else "blank", "model": "full", "paper": "a4"}

    def draw(self, ui: Ui) -> None:
        card = centred(ui.area, 760, 560)
        ui.card(card)
        tall = CAPTION + TARGET
        heading, layout, advice, model, paper, _, buttons = rows(
            inset(card, 32, 28), 44, tall, 28, tall, tall, None, TARGET + 8, gap=12
        )
        what = self._lessons[0].title if len(self._lessons) == 1 else counted(len(self._lessons), "lesson")
        ui.text(f"Worksheet: {what}" if self._lessons else "Worksheet", heading, HEADING + 2, bold=True)
        layouts = _LAYOUTS if self._lessons else {"blank": _LAYOUTS["blank"]}
        questions = [(layout, "layout", "Sheet", layouts), (paper, "paper", "Paper", _PAPERS)]
        if self._chosen["layout"] != "blank":
            questions.insert(1, (model, "model", "How much is printed", _MODELS))
        for rect, key, caption, options in questions:
            choose = partial(self._chosen.__setitem__, key)
            ui.choices(captioned(ui, rect, caption), options, self._chosen[key], choose, BODY - 1)
        ui.text(_LAYOUT_ADVICE[self._chosen["layout"]], advice, SMALL + 1, ui.theme.soft_ink)
        make, cancel = columns(buttons, None, None)
        ui.button(make, "Make the PDF", self._make, icon="print", style="primary", default=True)
        ui.button(cancel, "Cancel", self.back)

    def _make(self) -> None:
        self.app.replace(Working(self.app, "Making the worksheet", self._write, self._written))

    def _write(self, progress: Callable[[float], None]) -> Path:
        from trainer.authoring.worksheet import write_worksheet

        blank = self._chosen["layout"] == "blank"
        path = unused_path(folders.export_folder(), "Ruled paper" if blank else self._name, ".pdf")
        write_worksheet(
            [] if blank else self._lessons,
            path,
            paper=self._chosen["paper"],
            model=self._chosen["model"],
            layout="practice" if blank else self._chosen["layout"],
            progress=progress,
        )
        return path

    def _written(self, path: Path) -> None:
        words = f'{path}\nPrint it at 100%, not "fit to page", and check the ruler on the sheet.'
        answers = [Answer("Open to print", partial(self._open, path), "print", "primary"), Answer("Done")]
        self.app.push(QuestionDialog(self.app, "The worksheet is ready", words, answers))

    def _open(self, path: Path) -> None:
        def opened(worked: bool) -> None:
            if not worked:
                self.app.toast(f"No program could open it; you will find it at {path}.")

        self.app.tasks.start(lambda progress: webbrowser.open(path.as_uri()), opened)
