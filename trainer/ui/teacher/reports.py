"""The Report button."""

from __future__ import annotations

import webbrowser
from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from trainer.files import unused_path
from trainer.folders import export_folder
from trainer.language import _
from trainer.progress import Learner
from trainer.progress.review.report import write_report
from trainer.ui.dialogs import Answer, QuestionDialog, Working
from trainer.ui.teacher.dialogs import Chooser, Option
from trainer.ui.teacher.wording import where_it_is

if TYPE_CHECKING:
    from trainer.ui.app import App


class _Form(NamedTuple):
    ending: str
    decimal_comma: bool = False
    parents: bool = False


def _forms() -> list[Option[_Form]]:
    return [
        Option(_Form(".html"), _("Page to read or print"), _("charts and drawings")),
        Option(_Form(".html", parents=True), _("Page for parents"), _("the check-up, one page a child")),
        Option(_Form(".csv"), _("Spreadsheet"), _("CSV, numbers like 0.5")),
        Option(
            _Form(".csv", decimal_comma=True),
            _("Spreadsheet with decimal commas"),
            _("CSV, numbers like 0,5"),
        ),
        Option(_Form(".json"), _("Every pen movement"), _("JSON, for research")),
    ]


def offer_report(app: App, who: Learner | Sequence[Learner], title: str) -> None:
    store = app.state.store

    def write(form: _Form, progress: Callable[[float], None]) -> Path:
        name = _("{title}, for parents", title=title) if form.parents else title
        path = unused_path(export_folder(), f"{date.today()} {name}", form.ending)
        write_report(
            path, store, who, title, decimal_comma=form.decimal_comma, parents=form.parents, progress=progress
        )
        return path

    def written(path: Path) -> None:
        if path.suffix == ".html":
            show = Answer(_("Open it"), partial(_show, app, path), "open")
        else:
            show = Answer(_("Open the folder"), partial(_show, app, path.parent), "open")
        answers = [Answer(_("Done"), None, "check", "primary"), show]
        app.push(QuestionDialog(app, _("The report is saved"), where_it_is(path), answers))

    def chosen(form: _Form) -> None:
        app.push(Working(app, _("Writing the report"), partial(write, form), written))

    app.push(Chooser(app, _("Report on {name}", name=title), _forms(), chosen))


def _show(app: App, path: Path) -> None:
    def tried(opened: bool) -> None:
        if not opened:
            app.toast(_("No browser was found to open it with."))

    app.tasks.start(lambda progress: webbrowser.open(path.as_uri()), tried)
