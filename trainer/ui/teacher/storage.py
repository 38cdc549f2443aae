"""Choosing the database, backing it up and restoring it. These work even when it cannot be opened."""

from __future__ import annotations

from collections.abc import Callable
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import quote

from trainer.progress import open_store
from trainer.progress.db.address import Address, Server, choose_address, own_file
from trainer.progress.db.backup import Restored, back_up, backup_path, backups_in, restore, start_afresh
from trainer.progress.db.merge import Merged, merge
from trainer.progress.store import choose_database
from trainer.ui.dialogs import Answer, QuestionDialog, confirm
from trainer.ui.filepicker import FilePicker
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import BODY, HEADING, TARGET
from trainer.ui.kit.widgets import Action, Ui
from trainer.ui.screen import Screen
from trainer.ui.teacher.widgets import Busy, Chooser, Option, remark
from trainer.ui.wording import counted, day_and_time

if TYPE_CHECKING:
    from trainer.ui.app import App


class Storage:
    def __init__(self, app: App, reopened: Action) -> None:
        """`reopened` is called when the app has opened a database anew."""
        self._app, self._reopened, self._home = app, reopened, app.state.home
        self.backup_folder = self._home / "backups"

    def offer_remedies(self) -> None:
        """For a database that cannot be opened."""
        app = self._app

        def offer(address: Address | None) -> None:
            choices: list[Option[Action]] = [Option(self.restore, "Restore a backup", "if it is damaged")]
            if isinstance(address, Path):
                afresh = partial(self._ask_to_start_afresh, address)
                choices.append(Option(afresh, "Start afresh", "if there is no backup"))
            choices.append(Option(self.connect, "Use a shared database", "or correct its details"))
            if address != own_file(self._home):
                choices.append(Option(self.use_own_file, "Use this computer's own file"))
            app.push(Chooser(app, "What would you like to do?", choices, lambda action: action()))

        find = partial(choose_address, app.state.database_url, self._home)
        app.tasks.run(find, offer, lambda error: offer(None))  # the address itself may be mistaken

    def _ask_to_start_afresh(self, path: Path) -> None:
        app = self._app

        def set_aside(kept: Path) -> None:
            app.state.open(self._reopened)
            app.push(
                QuestionDialog(app, "The damaged file is set aside", f"{kept.name} is in\n{kept.parent}")
            )

        words = "The app starts with no learners and no PIN. The damaged file is kept under another name."
        work = partial(start_afresh, path)
        confirm(
            app,
            "Start afresh?",
            words,
            "Start afresh",
            lambda: app.push(Busy(app, "Checking", work, set_aside)),
        )

    def use_own_file(self) -> None:
        words = "This computer will show the learners in its own file. Those on the server stay there."
        answers = [Answer("Cancel"), Answer("Use its own file", partial(self._use, ""), "check", "primary")]
        self._app.push(QuestionDialog(self._app, "Stop using the shared database?", words, answers))

    def connect(self) -> None:
        app_state = self._app.state
        address = app_state.store.database.address if app_state.is_open else None
        self._app.push(_ServerForm(self._app, address if isinstance(address, Server) else None, self._use))

    def _use(self, url: str, then: Action | None = None) -> None:
        def chosen(_: None) -> None:
            self._app.state.database_url = None  # one given on the command line would outrank the settings
            if then:
                then()
            self._app.state.open(self._reopened)

        self._app.push(
            Busy(self._app, "Connecting", lambda: choose_database(url, self._home).close(), chosen)
        )

    def copy_own_file_in(self) -> None:
        app, target = self._app, self._app.state.store.database

        def copy(join_names: bool) -> Merged:
            with open_store(str(own_file(self._home)), home=self._home) as source:
                return merge(source.database, target, join_names=join_names)

        def copied(merged: Merged) -> None:
            app.state.open(self._reopened)
            app.push(QuestionDialog(app, "Copied", str(merged)))

        def start(join_names: bool) -> None:
            app.push(Busy(app, "Copying", partial(copy, join_names), copied))

        words = (
            "The learners, drawings and lessons in this computer's own file will be added to the shared "
            "database. "
            "If a name is in both, is it the same child?"
        )
        answers = [
            Answer("Cancel"),
            Answer("The same child", partial(start, True)),
            Answer("Another child", partial(start, False)),
        ]
        app.push(QuestionDialog(app, "Copy this computer's work in?", words, answers))

    def back_up(self) -> None:
        app, database = self._app, self._app.state.store.database

        def write() -> Path:
            back_up(database, path := backup_path(self.backup_folder))
            return path

        def written(path: Path) -> None:
            words = f"{path.name} is in\n{path.parent}\nCopy it to another disk to be safe."
            app.push(QuestionDialog(app, "The backup is made", words))

        app.push(Busy(app, "Backing up", write, written))

    def restore(self) -> None:
        def listing() -> list[Option[Path | None]]:
            found = [(path.stat().st_mtime, path) for path in reversed(backups_in(self.backup_folder))]
            return [
                Option(
                    path,
                    day_and_time(datetime.fromtimestamp(made).astimezone()),
                    " ".join(path.stem.split()[3:]),
                )
                for made, path in found
            ]

        def chosen(path: Path | None) -> None:
            if path is None:
                self._app.push(
                    FilePicker(self._app, "Choose a backup", (".sqlite", ".db"), self._ask_to_restore)
                )
            else:
                self._ask_to_restore(path)

        def listed(choices: list[Option[Path | None]]) -> None:
            self._app.push(
                Chooser(self._app, "Which backup?", [*choices, Option(None, "Another file…")], chosen)
            )

        self._app.tasks.run(listing, listed)

    def _ask_to_restore(self, path: Path) -> None:
        app, app_state = self._app, self._app.state

        def work() -> Restored:
            address = (
                app_state.store.database.address
                if app_state.is_open
                else choose_address(app_state.database_url, self._home)
            )
            return restore(address, path, self.backup_folder)

        def restored(outcome: Restored) -> None:
            words = f"What was here before is kept as {outcome.previous.name}." if outcome.previous else ""
            if outcome.unerased:
                words += f" It brought back {counted(outcome.unerased, 'erased learner')}."
            app_state.open(self._reopened)
            app.push(QuestionDialog(app, "The backup is restored", words.strip()))

        words = (
            f"Learners, drawings, lessons and the PIN go back to how they are in {path.name}, "
            "on every computer that shares this database. What is here now is kept as another backup."
        )
        confirm(
            app,
            "Restore this backup?",
            words,
            "Restore",
            lambda: app.push(Busy(app, "Restoring", work, restored)),
        )


class _ServerForm(Screen):
    dialog = True

    def __init__(self, app: App, server: Server | None, use: Callable[[str, Action], object]) -> None:
        super().__init__(app)
        self._server, self._use = server, use
        place = (
            str(server).rpartition("@")[2].removeprefix("postgresql://").partition("/")[0] if server else ""
        )
        self._fields = {
            "Server": TextEdit(place),
            "Database": TextEdit(server.name if server else "magpen"),
            "User": TextEdit(server.user if server else ""),
            "Password": TextEdit(),
        }

    def draw(self, ui: Ui) -> None:
        card = centred(ui.area, 760, 570)
        ui.card(card)
        heading, about, *lines, buttons = rows(inset(card, 32, 26), 44, None, *[TARGET + 4] * 4, TARGET + 8)
        ui.text("Use a shared database", heading, HEADING + 2, bold=True)
        remark(
            ui,
            about,
            "Ask whoever looks after the school's PostgreSQL server for these four, and type them at each "
            "computer.",
        )
        ready = all(self._fields[name].text.strip() for name in ("Server", "Database"))
        for line, (name, edit) in zip(lines, self._fields.items(), strict=True):
            label, field = columns(line, 140, None)
            ui.text(name, label, BODY, bold=True)
            hint = "Name or address, and :port if need be" if name == "Server" else name
            last = name == "Password"
            on_enter = self._connect if last and ready else None
            ui.field(field, hint, edit, on_enter=on_enter, secret=last, default=name == "Server")
        cancel, connect = columns(buttons, None, None)
        ui.button(cancel, "Cancel", self.back)
        ui.button(connect, "Connect", self._connect, icon="plug", style="primary", enabled=ready)

    def _connect(self) -> None:
        """The form stays open until it has worked, so that a slip can be corrected."""
        server, name, user = (self._fields[name].text.strip() for name in ("Server", "Database", "User"))
        login = f"{quote(user, safe='')}:{quote(self._fields['Password'].text, safe='')}"
        options = self._server.options if self._server else {}  # such as sslmode, set on the command line
        query = "&".join(f"{quote(key)}={quote(value)}" for key, value in options.items())
        url = f"postgresql://{login}@{server}/{quote(name, safe='')}{'?' * bool(query)}{query}"
        self._use(url, partial(self.app.remove, self))
