"""The form that asks where the school's shared database is."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, NamedTuple
from urllib.parse import quote, urlencode

from trainer.language import _
from trainer.progress.db.address import Server
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import BODY, HEADING, TARGET
from trainer.ui.kit.widgets import Action, Ui
from trainer.ui.screen import Screen
from trainer.ui.teacher.widgets import remark

if TYPE_CHECKING:
    from trainer.ui.app import App

_USUAL_DATABASE = "magpen"


class _Field(NamedTuple):
    label: str
    edit: TextEdit
    hint: str = ""
    secret: bool = False


class ServerForm(Screen):
    dialog = True

    def __init__(self, app: App, server: Server | None, use: Callable[[str, Action], object]) -> None:
        """`use` is given the address, and what to call once it has connected."""
        super().__init__(app)
        self._use = use
        self._options = server.options if server else {}  # such as sslmode, set on the command line
        self._host = TextEdit(_host_and_port(server) if server else "")
        self._database = TextEdit(server.name if server else _USUAL_DATABASE)
        self._user = TextEdit(server.user if server else "")
        self._password = TextEdit()

    def draw(self, ui: Ui) -> None:
        fields = [
            _Field(_("Server"), self._host, hint=_("Name or address, and :port if need be")),
            _Field(_("Database"), self._database),
            _Field(_("User"), self._user),
            _Field(_("Password"), self._password, secret=True),
        ]
        card = centred(ui.area, 800, 570)
        ui.card(card)
        heights = [TARGET + 4] * len(fields)
        heading, about, *lines, buttons = rows(inset(card, 32, 26), 44, None, *heights, TARGET + 8)
        ui.text(_("Use a shared database"), heading, HEADING + 2, bold=True)
        advice = _(
            "Ask whoever looks after the school's PostgreSQL server for these four, and type them at each "
            "computer."
        )
        remark(ui, about, advice)
        ready = bool(self._host.text.strip() and self._database.text.strip())
        label_width = max(ui.text_width(field.label, bold=True) for field in fields)
        for line, field in zip(lines, fields, strict=True):
            label, entry = columns(line, label_width, None, gap=24)
            ui.text(field.label, label, BODY, bold=True)
            ui.field(
                entry,
                field.hint or field.label,
                field.edit,
                on_enter=self._connect if ready and field is fields[-1] else None,
                secret=field.secret,
                default=field is fields[0],
            )
        cancel, connect = columns(buttons, None, None)
        ui.button(cancel, _("Cancel"), self.back)
        ui.button(connect, _("Connect"), self._connect, icon="plug", style="primary", enabled=ready)

    def _connect(self) -> None:
        """The form stays open until it has worked, so that a slip can be corrected."""
        self._use(self._url(), partial(self.app.remove, self))

    def _url(self) -> str:
        user = quote(self._user.text.strip(), safe="")
        password = quote(self._password.text, safe="")
        database = quote(self._database.text.strip(), safe="")
        url = f"postgresql://{user}:{password}@{self._host.text.strip()}/{database}"
        return f"{url}?{urlencode(self._options, quote_via=quote)}" if self._options else url


def _host_and_port(server: Server) -> str:
    host = f"[{server.host}]" if ":" in server.host else server.host  # an IPv6 address goes in brackets
    return f"{host}:{server.port}" if server.port else host
