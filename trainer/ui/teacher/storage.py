"""Choosing the database, backing it up and restoring it. These work even when it cannot be opened."""

from __future__ import annotations

from datetime import datetime
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from trainer.language import N_, _, dates, ngettext, pgettext
from trainer.progress import open_store
from trainer.progress.db.address import Address, Server, choose_address, own_file
from trainer.progress.db.backup import Restored, back_up, backup_path, backups_in, restore, start_afresh
from trainer.progress.db.merge import Merged, merge
from trainer.progress.store import choose_database
from trainer.ui.dialogs import Answer, QuestionDialog, confirm
from trainer.ui.filepicker import FilePicker
from trainer.ui.kit.widgets import Action
from trainer.ui.teacher.dialogs import Busy, Chooser, Option
from trainer.ui.teacher.server_form import ServerForm
from trainer.ui.teacher.wording import where_it_is

if TYPE_CHECKING:
    from trainer.ui.app import App

_OCCASIONS = {  # by the words in a backup's file name, which are the same in every language
    "before restore": N_("before restore"),
    "before update": N_("before update"),
    "backup": N_("backup"),
}


class Storage:
    def __init__(self, app: App, reopened: Action) -> None:
        """`reopened` is called when the app has opened a database anew."""
        self._app = app
        self._reopened = reopened
        self._home = app.state.home
        self.backup_folder = self._home / "backups"

    def offer_remedies(self) -> None:
        """For a database that cannot be opened."""
        app = self._app

        def offer(address: Address | None) -> None:
            choices: list[Option[Action]] = [
                Option(self.restore, _("Restore a backup"), _("if it is damaged"))
            ]
            if isinstance(address, Path):
                afresh = partial(self._ask_to_start_afresh, address)
                choices.append(Option(afresh, _("Start afresh"), _("if there is no backup")))
            choices.append(Option(self.connect, _("Use a shared database"), _("or correct its details")))
            if address != own_file(self._home):
                choices.append(Option(self.use_own_file, _("Use this computer's own file")))
            app.push(Chooser(app, _("What would you like to do?"), choices, lambda action: action()))

        find = partial(choose_address, app.state.database_url, self._home)
        app.tasks.run(find, offer, lambda error: offer(None))  # the address itself may be mistaken

    def _ask_to_start_afresh(self, path: Path) -> None:
        app = self._app

        def set_aside(kept: Path) -> None:
            app.state.open(self._reopened)
            app.push(QuestionDialog(app, _("The damaged file is set aside"), where_it_is(kept)))

        words = _("The app starts with no learners and no PIN. The damaged file is kept under another name.")
        work = partial(start_afresh, path)
        confirm(
            app,
            _("Start afresh?"),
            words,
            _("Start afresh"),
            lambda: app.push(Busy(app, _("Checking"), work, set_aside)),
        )

    def use_own_file(self) -> None:
        words = _("This computer will show the learners in its own file. Those on the server stay there.")
        answers = [
            Answer(_("Cancel")),
            Answer(_("Use its own file"), partial(self._use, ""), "check", "primary"),
        ]
        self._app.push(QuestionDialog(self._app, _("Stop using the shared database?"), words, answers))

    def connect(self) -> None:
        app_state = self._app.state
        address = app_state.store.database.address if app_state.is_open else None
        self._app.push(ServerForm(self._app, address if isinstance(address, Server) else None, self._use))

    def _use(self, url: str, then: Action | None = None) -> None:
        def chosen(_nothing: None) -> None:
            self._app.state.database_url = None  # one given on the command line would outrank the settings
            if then:
                then()
            self._app.state.open(self._reopened)

        self._app.push(
            Busy(self._app, _("Connecting"), lambda: choose_database(url, self._home).close(), chosen)
        )

    def copy_own_file_in(self) -> None:
        app = self._app
        target = app.state.store.database

        def copy(join_names: bool) -> Merged:
            with open_store(str(own_file(self._home)), home=self._home) as source:
                return merge(source.database, target, join_names=join_names)

        def copied(merged: Merged) -> None:
            app.state.open(self._reopened)
            app.push(QuestionDialog(app, _("Copied"), str(merged)))

        def start(join_names: bool) -> None:
            app.push(Busy(app, pgettext("a database", "Copying"), partial(copy, join_names), copied))

        words = _(
            "The learners, drawings and lessons in this computer's own file will be added to the shared "
            "database. If a name is in both, is it the same child?"
        )
        answers = [
            Answer(_("Cancel")),
            Answer(_("The same child"), partial(start, join_names=True)),
            Answer(_("Another child"), partial(start, join_names=False)),
        ]
        app.push(QuestionDialog(app, _("Copy this computer's work in?"), words, answers))

    def back_up(self) -> None:
        app = self._app
        database = app.state.store.database

        def write() -> Path:
            path = backup_path(self.backup_folder)
            back_up(database, path)
            return path

        def written(path: Path) -> None:
            words = "\n".join([where_it_is(path), _("Copy it to another disk to be safe.")])
            app.push(QuestionDialog(app, _("The backup is made"), words))

        app.push(Busy(app, _("Backing up"), write, written))

    def restore(self) -> None:
        def listing() -> list[Option[Path | None]]:
            return [_backup_option(path) for path in reversed(backups_in(self.backup_folder))]

        def chosen(path: Path | None) -> None:
            if path is None:
                self._app.push(
                    FilePicker(self._app, _("Choose a backup"), (".sqlite", ".db"), self._ask_to_restore)
                )
            else:
                self._ask_to_restore(path)

        def listed(choices: list[Option[Path | None]]) -> None:
            self._app.push(
                Chooser(self._app, _("Which backup?"), [*choices, Option(None, _("Another file…"))], chosen)
            )

        self._app.tasks.run(listing, listed)

    def _ask_to_restore(self, path: Path) -> None:
        app = self._app
        app_state = app.state

        def work() -> Restored:
            if app_state.is_open:
                address = app_state.store.database.address
            else:
                address = choose_address(app_state.database_url, self._home)
            return restore(address, path, self.backup_folder)

        def restored(outcome: Restored) -> None:
            app_state.open(self._reopened)
            app.push(QuestionDialog(app, _("The backup is restored"), _what_changed(outcome)))

        words = _(
            "Learners, drawings, lessons and the PIN go back to how they are in {file}, "
            "on every computer that shares this database. What is here now is kept as another backup.",
            file=path.name,
        )
        confirm(
            app,
            _("Restore this backup?"),
            words,
            _("Restore"),
            lambda: app.push(Busy(app, _("Restoring"), work, restored)),
        )


def _backup_option(path: Path) -> Option[Path | None]:
    made = datetime.fromtimestamp(path.stat().st_mtime).astimezone()
    occasion = next((_(label) for words, label in _OCCASIONS.items() if words in path.stem), path.stem)
    return Option(path, dates.day_and_time(made), occasion)


def _what_changed(outcome: Restored) -> str:
    sentences = []
    if outcome.previous:
        sentences.append(_("What was here before is kept as {file}.", file=outcome.previous.name))
    if outcome.unerased:
        sentences.append(
            ngettext(
                "It brought back {count} erased learner.",
                "It brought back {count} erased learners.",
                outcome.unerased,
            )
        )
    return " ".join(sentences)
