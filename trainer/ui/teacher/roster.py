"""Importing a class list: the teacher sees what would change before anything does."""

from functools import partial
from pathlib import Path

from trainer.language import _, ngettext
from trainer.progress.roster import Enrolment, Entry, enrol, in_class, read_roster
from trainer.ui.dialogs import QuestionDialog
from trainer.ui.filepicker import FilePicker
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.theme import BODY, HEADING, SMALL, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.screen import Screen
from trainer.ui.teacher.class_data import ClassData
from trainer.ui.teacher.dialogs import Busy
from trainer.ui.teacher.widgets import remark

ENDINGS = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")  # the last two get advice on saving as .xlsx
_ROW_HEIGHT = 44
_HEADING_AND_BUTTONS = 270


def choose_roster(class_data: ClassData) -> None:
    chosen = partial(preview_roster, class_data)
    class_data.app.push(FilePicker(class_data.app, _("Choose a class list"), (*ENDINGS, ".txt"), chosen))


def preview_roster(class_data: ClassData, path: Path) -> None:
    """Rows that name no class go into the class that is being looked at."""
    app = class_data.app
    database = class_data.store.database
    class_name = class_data.school_class.name if class_data.school_class else ""

    def read() -> tuple[list[Entry], Enrolment]:
        entries = in_class(read_roster(path), class_name)
        return entries, enrol(database, entries, dry_run=True)

    def show(found: tuple[list[Entry], Enrolment]) -> None:
        entries, plan = found
        if plan.changes():
            app.push(_Preview(class_data, path.name, entries, plan))
        else:
            words = _("Every learner in {file} is already here.", file=path.name)
            app.push(QuestionDialog(app, _("Nobody to add"), words))

    app.push(Busy(app, _("Reading the class list"), read, show))


class _Preview(Screen):
    dialog = True

    def __init__(self, class_data: ClassData, file_name: str, entries: list[Entry], plan: Enrolment) -> None:
        super().__init__(class_data.app)
        self._class_data = class_data
        self._file_name = file_name
        self._entries = entries
        self._plan = plan
        self._changes = plan.changes()
        self._scroll = Scroll()

    def draw(self, ui: Ui) -> None:
        height = _HEADING_AND_BUTTONS + _ROW_HEIGHT * len(self._changes)
        card = centred(ui.area, 820, min(height, ui.area.height - 60))
        ui.card(card)
        heading, about, listing, buttons = rows(inset(card, 32, 24), 44, 30, None, TARGET + 8)
        ui.text(_("Import {file}?", file=self._file_name), heading, HEADING, bold=True)
        summary = ngettext(
            "{count} new learner, and {known} already here.",
            "{count} new learners, and {known} already here.",
            len(self._plan.added),
            known=len(self._plan.known),
        )
        remark(ui, about, summary)
        for index, place in ui.grid(listing, self._scroll, len(self._changes), _ROW_HEIGHT, gap=0):
            entry, change = self._changes[index]
            number, name, what = columns(place, 100, None, None)
            ui.text(_("Row {number}", number=entry.row), number, SMALL, ui.theme.soft_ink)
            ui.text(entry.name, name, BODY - 1, bold=True)
            ui.text(change, what, SMALL + 1, ui.theme.soft_ink, lines=2)
        cancel, go = columns(buttons, None, None)
        ui.button(cancel, _("Cancel"), self.back)
        ui.button(go, _("Import"), self._import, icon="check", style="primary", default=True)

    def _import(self) -> None:
        def imported(result: Enrolment) -> None:
            self._class_data.refresh()
            self.app.toast(ngettext("Added {count} learner.", "Added {count} learners.", len(result.added)))

        work = partial(enrol, self._class_data.store.database, self._entries)
        self.app.replace(Busy(self.app, _("Importing"), work, imported))
