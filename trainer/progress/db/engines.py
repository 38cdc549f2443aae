"""What differs between SQLite and PostgreSQL: how to connect, and what their errors mean."""

import re
import sqlite3
import stat
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Engine, QueuePool, create_engine, event
from sqlalchemy.exc import DisconnectionError

from trainer.errors import UserError
from trainer.language import N_, _
from trainer.progress.db.address import Address, Server
from trainer.progress.model import DamagedError, FullError, StorageError, UnreachableError

LOCK_WAIT_S = 5.0
_LOCK_POLL_S = 0.02
_SQLITE_SETTINGS = (
    "foreign_keys = ON",
    "synchronous = FULL",  # a commit survives a power cut
    "fullfsync = ON",  # on macOS too
    "secure_delete = ON",
    "journal_size_limit = 16000000",  # or a restore would leave a log as big as the database
)
# PostgreSQL's error codes, each whole or as the first characters that a class of them shares.
_NO_CONNECTION = ("08", "57P", "53300", "25P03")  # broken, shut down, too many, or idle for too long
_BUSY = ("55P03", "57014", "40")  # no lock to be had, cancelled, or rolled back
_FORBIDDEN = ("25006", "42501", "3F000")  # read-only, no privilege, or no schema to write in
_DISK_FULL = "53100"
_CONSTRAINT_BROKEN = "23"


def make_engine(address: Address) -> Engine:
    return _sqlite_engine(address) if isinstance(address, Path) else _postgres_engine(address)


def connect_file(path: Path) -> sqlite3.Connection:
    """Never creates the file: one that has vanished must not come back empty."""
    # Reading a read-only file leaves read-only companions, which would outlast the user's remedy.
    for companion in (Path(f"{path}-wal"), Path(f"{path}-shm")):
        with suppress(OSError):
            mode = path.stat().st_mode
            if mode & stat.S_IWUSR and not companion.stat().st_mode & stat.S_IWUSR:
                companion.chmod(mode)
    # An empty authority keeps a Windows share's server name in the path, where SQLite wants it.
    location = re.sub(r"^file://(?!/)", "file:////", path.absolute().as_uri())
    return sqlite3.connect(
        f"{location}?mode=rw", uri=True, timeout=LOCK_WAIT_S, isolation_level=None, check_same_thread=False
    )


def use_write_ahead_log(connection: sqlite3.Connection) -> None:
    """Lets reports and backups read while attempts are saved. SQLite does not wait for this lock itself."""
    deadline = time.monotonic() + LOCK_WAIT_S
    while time.monotonic() < deadline:
        try:
            connection.execute("PRAGMA journal_mode = WAL")
            return
        except sqlite3.OperationalError as error:
            if sqlite_code(error) != sqlite3.SQLITE_BUSY:
                return  # a read-only file, say, which can still be read as it is
            time.sleep(_LOCK_POLL_S)


def _sqlite_engine(path: Path) -> Engine:
    engine = create_engine(
        "sqlite://", creator=lambda: connect_file(path), poolclass=QueuePool, hide_parameters=True
    )

    @event.listens_for(engine, "connect")
    def prepare(connection: sqlite3.Connection, record: Any) -> None:
        record.info["file"] = _file_identity(path)
        for setting in _SQLITE_SETTINGS:
            connection.execute(f"PRAGMA {setting}")

    @event.listens_for(engine, "checkout")
    def notice_replacement(connection: sqlite3.Connection, record: Any, proxy: Any) -> None:
        # SQLite would go on writing to a file that was deleted or replaced, where nobody will look.
        if record.info["file"] != _file_identity(path):
            raise DisconnectionError

    return engine


def _file_identity(path: Path) -> tuple[int, int] | None:
    with suppress(OSError):
        status = path.stat()
        return status.st_dev, status.st_ino
    return None


def _postgres_engine(server: Server) -> Engine:
    options = {
        "client_encoding": "utf8",
        "application_name": "magpen",
        "connect_timeout": "4",
        # Notices a pulled cable in seconds, where the system's own limits take many minutes.
        "keepalives_idle": "5",
        "keepalives_interval": "2",
        "tcp_user_timeout": "10000",
        # A station that freezes while it holds a lock must not hold up the others for ever.
        "options": f"-c lock_timeout={LOCK_WAIT_S:g}s -c idle_in_transaction_session_timeout=60s",
        **server.options,
    }
    url = URL.create(
        "postgresql+psycopg",
        server.user or None,
        server.password or None,
        server.host or None,
        server.port,
        server.name,
        options,
    )
    try:  # one idle connection a station, as a server allows 100 by default
        return create_engine(url, pool_size=1, max_overflow=8, pool_pre_ping=True, hide_parameters=True)
    except ImportError:
        raise UserError(
            _('PostgreSQL needs a driver; run pip install ".[postgres]" in the MagPen Trainer folder.')
        ) from None


def explain(error: BaseException, address: Address) -> StorageError:
    """The cause and the remedy. A driver's own words are left out, as they may quote the address."""
    cause = getattr(error, "orig", None) or error
    return _explain_file(cause, address) if isinstance(address, Path) else _explain_server(cause, address)


def sqlite_code(error: BaseException) -> int:
    """The kind of an SQLite error. Its higher bytes only add detail."""
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


def damaged(path: Path) -> DamagedError:
    return DamagedError(
        _(
            "{path} is damaged or is not a database; bring back a backup with `magpen backup restore FILE`, "
            "or move the file away to start afresh.",
            path=path,
        )
    )


def _explain_file(error: BaseException, path: Path) -> StorageError:
    kind = StorageError
    match sqlite_code(error):
        case sqlite3.SQLITE_BUSY | sqlite3.SQLITE_LOCKED | sqlite3.SQLITE_PROTOCOL:
            message = N_("{path} is locked by another program; close that program or try again soon.")
        case sqlite3.SQLITE_READONLY | sqlite3.SQLITE_PERM:
            message = N_("{path} is read-only; allow writing to the file and to its folder.")
        case sqlite3.SQLITE_FULL:
            kind = FullError
            message = N_("The disk that holds {path} is full; make some room on it.")
        case sqlite3.SQLITE_IOERR:
            kind = FullError
            message = N_("The disk that holds {path} is full or failing; make room or check the disk.")
        case sqlite3.SQLITE_CANTOPEN:
            message = N_("{path} cannot be opened; check that it is there and its folder is writable.")
        case sqlite3.SQLITE_CORRUPT | sqlite3.SQLITE_NOTADB | sqlite3.SQLITE_ERROR:
            return damaged(path)
        case sqlite3.SQLITE_CONSTRAINT:
            message = N_("Somebody else changed the same thing just now; try again.")
        case _ if "decode" in str(error):  # text that is no longer UTF-8
            return damaged(path)
        case _:
            message = N_("{path} cannot be used just now ({reason}); try again.")
    return kind(_(message, path=path, reason=type(error).__name__))


def _explain_server(error: BaseException, server: Server) -> StorageError:
    code = getattr(error, "sqlstate", None) or ""
    if not code or code.startswith(_NO_CONNECTION):
        return UnreachableError(_(_why_unreachable(str(error).lower()), address=server))
    if code.startswith(_BUSY):
        message = N_("The database {address} is busy or locked; try again soon.")
    elif code.startswith(_FORBIDDEN):
        message = N_(
            "The database {address} is read-only or closed to this user; "
            "ask whoever runs the server for the right to write."
        )
    elif code == _DISK_FULL:
        message = N_("The database {address} has a full disk; make some room on the server.")
    elif code.startswith(_CONSTRAINT_BROKEN):
        message = N_("The database {address} was changed by somebody else just now; try again.")
    else:
        message = N_(
            "The database {address} reported error {code}; ask whoever runs the server to look at its log."
        )
    return StorageError(_(message, address=server, code=code))


def _why_unreachable(driver_words: str) -> str:
    """A message that is yet to be translated. A failure to connect has no code, only the driver's words."""
    if re.search(r"password|authentication|role .* does not exist", driver_words):
        return N_(
            "The database {address} refused the user name or password; correct them in the database address."
        )
    if "pg_hba" in driver_words:
        return N_(
            "The database {address} does not admit this computer; ask whoever runs the server to allow it."
        )
    if re.search(r"database .* does not exist", driver_words):
        return N_("The database {address} does not exist; create it on the server or correct its name.")
    if "invalid" in driver_words and ("option" in driver_words or "value" in driver_words):
        return N_("The database {address} has a mistaken option after the ? in its address; correct it.")
    return N_(
        "The database {address} cannot be reached; "
        "check the address, the network and that the server is running."
    )
