"""Where a database is. An address can be shown to anyone, because its text never holds the password."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import parse_qsl, unquote

from trainer.errors import UserError
from trainer.language import _
from trainer.settings import load_settings

FILE_NAME = "progress.sqlite"
USUAL_PORT = 5432
_HIGHEST_PORT = 65_535
_SERVER = re.compile(
    r"postgres(?:ql)?(?:\+\w+)?://"
    r"(?:(?P<user>[^:/?]*)(?::(?P<password>.*))?@)?"  # up to the last @: people do not escape passwords
    r"(?P<host>\[[0-9a-f:.]+\]|[\w.%-]*)(?::(?P<port>[0-9]{1,5}))?"
    r"/(?P<name>[^/?@:=&]+)(?:\?(?P<options>[^@]*))?",
    re.IGNORECASE,
)
_MEANT_FOR_A_SERVER = re.compile(r"^\w[\w+]+:/|://|^postgres\w*:|password\s*=|:[^/\\]*@", re.IGNORECASE)


@dataclass(frozen=True)
class Server:
    host: str
    port: int | None
    name: str
    user: str
    password: str = field(repr=False)
    options: dict[str, str] = field(repr=False)

    def __str__(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        user = f"{self.user}@" if self.user else ""
        port = f":{self.port}" if self.port else ""
        return f"postgresql://{user}{host}{port}/{self.name}"


Address = Path | Server


def parse_address(text: str) -> Address:
    """A plain path, an sqlite:/// URL or a postgresql:// URL. A mistaken one is never repeated back."""
    text = text.strip()
    if server := _SERVER.fullmatch(text):
        if int(server["port"] or 0) > _HIGHEST_PORT:
            raise UserError(
                _("The port in the database address is too high; PostgreSQL's usual one is 5432.")
            )
        options = dict(parse_qsl(server["options"] or ""))
        return Server(
            host=unquote(server["host"].strip("[]")),
            port=int(server["port"]) if server["port"] else None,
            name=unquote(server["name"]),
            user=unquote(server["user"] or ""),
            password=options.pop("password", unquote(server["password"] or "")),
            options=options,
        )
    path = re.sub(r"^sqlite(\+\w+)?:///", "", text, flags=re.IGNORECASE)
    if not path or path == ":memory:" or "\0" in path or _MEANT_FOR_A_SERVER.search(path):
        raise UserError(
            _(
                "The database address cannot be understood; "
                "give an SQLite file or an address like postgresql://user:password@server/magpen."
            )
        )
    try:
        return Path(path).expanduser().resolve()
    except (OSError, RuntimeError):
        raise UserError(_("The folder of {path} cannot be found; check its name.", path=path)) from None


def own_file(home: Path) -> Path:
    return (home / FILE_NAME).resolve()


def choose_address(url: str | None, home: Path) -> Address:
    """The address given, else the one in the settings, else this computer's own file."""
    text = url or load_settings(home).database_url
    return parse_address(text) if text else own_file(home)
