"""Lessons out of the studio: as a file for another computer, or as a worksheet.

The PDF writer is imported on first use, to start quickly.
"""

from __future__ import annotations

import webbrowser
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from pygame import FRect

from trainer import folders
from trainer.files import unused_path
from trainer.language import N_, _, ngettext
from trainer.library import Lesson, Lines, write_lessons
from trainer.library.rulings import LINES_NAMES
from trainer.library.wording import title_of
from trainer.ui.dialogs import Answer, QuestionDialog, Working
from trainer.ui.filepicker import FilePicker
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.theme import BODY, HEADING, SMALL, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.screen import Screen
from trainer.ui.studio.widgets import CAPTION, captioned, translated

if TYPE_CHECKING:
    from trainer.ui.app import App

_LAYOUTS = {"pad": N_("For the pad"), "practice": N_("Practice rows"), "blank": N_("Ruled paper")}
_LAYOUT_ADVICE = {
    "pad": N_("One lesson a sheet at true size, with marks to line it up on the pad."),
    "practice": N_("Ruled rows to trace and then copy, for a desk and a pencil."),
    "blank": N_("A sheet of empty ruled rows."),
}
_MODELS = {"full": N_("Full model"), "dotted": N_("Dotted"), "start": N_("Start points only")}
_PAPERS = {"a4": N_("A4"), "letter": N_("US Letter")}
_OWN = ""  # no choice of ruling or of row height
_ROWS_MM = {  # the sizes that exercise books come in
    Lines.THREE: (8, 10, 13, 16, 19, 25),
    Lines.FOUR: (9, 12, 15, 18, 24, 30),
    Lines.SEYES: (8, 10, 12, 16, 20),
    Lines.BAND: (9, 12, 15, 18, 24, 30),
    Lines.SQUARES: (10, 12, 15, 18, 25, 30),
}


def export_lessons(app: App, lessons: Sequence[Lesson], name: str) -> None:
    """Asks for a folder, and writes a file there that replaces none."""

    def write(folder: Path, progress: Callable[[float], None]) -> Path:
        path = unused_path(folder, name, ".toml")
        write_lessons(path, lessons)
        return path

    def written(path: Path) -> None:
        heading = ngettext("Exported {count:,} lesson", "Exported {count:,} lessons", len(lessons))
        words = _("{path}\nOn another computer, drop this file on the Lessons screen.", path=path)
        app.push(QuestionDialog(app, heading, words))

    def chosen(folder: Path) -> None:
        app.push(Working(app, _("Exporting"), partial(write, folder), written))

    with suppress(OSError):  # the picker says so if the folder is not there
        folders.export_folder().mkdir(parents=True, exist_ok=True)
    heading = ngettext("Export {count:,} lesson", "Export {count:,} lessons", len(lessons))
    app.push(FilePicker(app, heading, (), chosen, folders.export_folder()))


class WorksheetDialog(Screen):
    dialog = True

    def __init__(self, app: App, lessons: Sequence[Lesson], name: str) -> None:
        super().__init__(app)
        self._lessons = lessons
        self._name = name
        layout = "pad" if lessons else "blank"
        self._chosen = {"layout": layout, "model": "full", "paper": "a4", "lines": _OWN, "row": _OWN}
        schools = app.state.teaching.scheme_for().lines.style
        self._own_lines = next((ruling.style for lesson in lessons for ruling in lesson.rulings), schools)

    @property
    def _lines(self) -> Lines:
        return Lines(self._chosen["lines"] or self._own_lines)

    def _choose(self, key: str, value: str) -> None:
        self._chosen[key] = value
        if self._chosen["row"] not in self._row_heights():
            self._chosen["row"] = _OWN

    def _row_heights(self) -> dict[str, str]:
        heights = {str(row_mm): _("{height:g} mm", height=row_mm) for row_mm in _ROWS_MM[self._lines]}
        return {_OWN: _("Usual height"), **heights}

    @property
    def _heading(self) -> str:
        if not self._lessons:
            return _("Worksheet")
        if len(self._lessons) == 1:
            return _("Worksheet: {title}", title=title_of(self._lessons[0]))
        return ngettext("Worksheet: {count:,} lesson", "Worksheet: {count:,} lessons", len(self._lessons))

    def draw(self, ui: Ui) -> None:
        card = centred(ui.area, 1140, 680)
        ui.card(card)
        tall = CAPTION + TARGET
        heading, sheet, advice, lines, row, printing, _spare, buttons = rows(
            inset(card, 32, 28), 44, tall, 28, tall, tall, tall, None, TARGET + 8, gap=16
        )
        ui.text(self._heading, heading, HEADING + 2, bold=True)

        def ask(rect: FRect, caption: str, key: str, options: dict[str, str], chosen: str = "") -> None:
            place = captioned(ui, rect, caption)
            ui.choices(place, options, chosen or self._chosen[key], partial(self._choose, key), BODY - 1)

        layout = self._chosen["layout"]
        ask(
            sheet,
            _("Sheet"),
            "layout",
            translated(_LAYOUTS if self._lessons else {"blank": _LAYOUTS["blank"]}),
        )
        ui.text(_(_LAYOUT_ADVICE[layout]), advice, SMALL + 1, ui.theme.soft_ink, top=True)
        styles = {style.value: _(name) for style, name in LINES_NAMES.items()}
        if layout == "blank":
            ask(lines, _("Ruled lines"), "lines", styles, self._lines)
        else:
            ask(lines, _("Ruled lines"), "lines", {_OWN: _("As on screen"), **styles})
        if layout == "pad":
            printing = row
        else:
            ask(row, _("Row height"), "row", self._row_heights())
        paper, model = columns(printing, printing.width / 3, None, gap=32)
        ask(paper, _("Paper"), "paper", translated(_PAPERS))
        if layout != "blank":
            ask(model, _("How much is printed"), "model", translated(_MODELS))
        make, cancel = columns(buttons, None, None)
        ui.button(make, _("Make the PDF"), self._make, icon="print", style="primary", default=True)
        ui.button(cancel, _("Cancel"), self.back)

    def _make(self) -> None:
        self.app.replace(Working(self.app, _("Making the worksheet"), self._write, self._written))

    def _write(self, progress: Callable[[float], None]) -> Path:
        from trainer.authoring.worksheet import write_worksheet

        blank, row = self._chosen["layout"] == "blank", self._chosen["row"]
        path = unused_path(folders.export_folder(), _("Ruled paper") if blank else self._name, ".pdf")
        write_worksheet(
            [] if blank else self._lessons,
            path,
            paper=self._chosen["paper"],
            model=self._chosen["model"],
            layout="practice" if blank else self._chosen["layout"],
            lines=self._lines if blank else self._chosen["lines"] or None,
            row_mm=float(row) if row and self._chosen["layout"] != "pad" else None,
            progress=progress,
        )
        return path

    def _written(self, path: Path) -> None:
        words = _('{path}\nPrint it at 100%, not "fit to page", and check the ruler on the sheet.', path=path)
        answers = [
            Answer(_("Open to print"), partial(self._open, path), "print", "primary"),
            Answer(_("Done")),
        ]
        self.app.push(QuestionDialog(self.app, _("The worksheet is ready"), words, answers))

    def _open(self, path: Path) -> None:
        def opened(worked: bool) -> None:
            if not worked:
                self.app.toast(_("No program could open it; you will find it at {path}.", path=path))

        self.app.tasks.start(lambda progress: webbrowser.open(path.as_uri()), opened)
