"""Importing a class list: the teacher sees what would change before anything does."""

from functools import partial
from pathlib import Path

from trainer.progress.roster import Enrolment, Entry, enrol, in_class, read_roster
from trainer.ui.dialogs import QuestionDialog
from trainer.ui.filepicker import FilePicker
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.theme import BODY, HEADING, SMALL, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.screen import Screen
from trainer.ui.teacher.class_data import ClassData
from trainer.ui.teacher.widgets import Busy, remark
from trainer.ui.wording import counted

ENDINGS = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")  # the last two get advice on saving as .xlsx


def choose_roster(class_data: ClassData) -> None:
    chosen = partial(preview_roster, class_data)
    class_data.app.push(FilePicker(class_data.app, "Choose a class list", (*ENDINGS, ".txt"), chosen))


def preview_roster(class_data: ClassData, path: Path) -> None:
    """Rows that name no class go into the class that is being looked at."""
    app, database = class_data.app, class_data.store.database
    class_name = class_data.school_class.name if class_data.school_class else ""

    def read() -> tuple[list[Entry], Enrolment]:
        entries = in_class(read_roster(path), class_name)
        return entries, enrol(database, entries, dry_run=True)

    def show(found: tuple[list[Entry], Enrolment]) -> None:
        if found[1].changes():
            app.push(_Preview(class_data, path.name, *found))
        else:
            app.push(QuestionDialog(app, "Nobody to add", f"Every learner in {path.name} is already here."))

    app.push(Busy(app, "Reading the class list", read, show))


class _Preview(Screen):
    dialog = True

    def __init__(self, class_data: ClassData, file_name: str, entries: list[Entry], plan: Enrolment) -> None:
        super().__init__(class_data.app)
        self._class_data, self._file_name, self._entries = class_data, file_name, entries
        self._plan, self._changes, self._scroll = plan, plan.changes(), Scroll()

    def draw(self, ui: Ui) -> None:
        card = centred(ui.area, 820, min(270 + 38 * len(self._changes), ui.area.height - 60))
        ui.card(card)
        heading, about, listing, buttons = rows(inset(card, 32, 24), 44, 30, None, TARGET + 8)
        ui.text(f"Import {self._file_name}?", heading, HEADING, bold=True)
        remark(
            ui,
            about,
            f"{counted(len(self._plan.added), 'new learner')}, and {len(self._plan.known)} already here.",
            1,
        )
        for index, place in ui.grid(listing, self._scroll, len(self._changes), 38, gap=0):
            entry, change = self._changes[index]
            number, name, what = columns(place, 90, None, None)
            ui.text(f"Row {entry.row}", number, SMALL, ui.theme.soft_ink)
            ui.text(entry.name, name, BODY - 1, bold=True)
            ui.text(change, what, SMALL + 1, ui.theme.soft_ink)
        cancel, go = columns(buttons, None, None)
        ui.button(cancel, "Cancel", self.back)
        ui.button(go, "Import", self._import, icon="check", style="primary", default=True)

    def _import(self) -> None:
        def imported(result: Enrolment) -> None:
            self._class_data.refresh()
            self.app.toast(f"Added {counted(len(result.added), 'learner')}.")

        work = partial(enrol, self._class_data.store.database, self._entries)
        self.app.replace(Busy(self.app, "Importing", work, imported))
