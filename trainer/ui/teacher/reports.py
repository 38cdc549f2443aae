"""The Report button."""

from __future__ import annotations

import webbrowser
from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from trainer.files import unused_path
from trainer.folders import export_folder
from trainer.progress import Learner
from trainer.progress.review.report import write_report
from trainer.ui.dialogs import Answer, QuestionDialog, Working
from trainer.ui.teacher.widgets import Chooser, Option

if TYPE_CHECKING:
    from trainer.ui.app import App

_FORMS = [  # the ending, and whether numbers have a decimal comma
    Option((".html", False), "Page to read or print", "charts and drawings"),
    Option((".csv", False), "Spreadsheet", "CSV, numbers like 0.5"),
    Option((".csv", True), "Spreadsheet with decimal commas", "CSV, numbers like 0,5"),
    Option((".json", False), "Every pen movement", "JSON, for research"),
]


def offer_report(app: App, who: Learner | Sequence[Learner], title: str) -> None:
    store = app.state.store

    def write(form: tuple[str, bool], progress: Callable[[float], None]) -> Path:
        path = unused_path(export_folder(), f"{date.today()} {title}", form[0])
        write_report(path, store, who, title, decimal_comma=form[1], progress=progress)
        return path

    def written(path: Path) -> None:
        shown = path if path.suffix == ".html" else path.parent
        label = "Open it" if shown is path else "Open the folder"
        answers = [
            Answer("Done", None, "check", "primary"),
            Answer(label, partial(_show, app, shown), "open"),
        ]
        app.push(QuestionDialog(app, "The report is saved", f"{path.name} is in\n{path.parent}", answers))

    def chosen(form: tuple[str, bool]) -> None:
        app.push(Working(app, "Writing the report", partial(write, form), written))

    app.push(Chooser(app, f"Report on {title}", _FORMS, chosen))


def _show(app: App, path: Path) -> None:
    def tried(opened: bool) -> None:
        if not opened:
            app.toast("No browser was found to open it with.")

    app.tasks.start(lambda progress: webbrowser.open(path.as_uri()), tried)
