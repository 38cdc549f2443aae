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
from trainer.progress.db.address import Address, Server
from trainer.progress.model import DamagedError, FullError, StorageError, UnreachableError

LOCK_WAIT_S = 5.0
_SQLITE_SETTINGS = (
    "foreign_keys = ON",
    "synchronous = FULL",  # a commit survives a power cut
    "fullfsync = ON",  # on macOS too
    "secure_delete = ON",
    "journal_size_limit = 16000000",  # or a restore would leave a log as big as the database
)


def make_engine(address: Address) -> Engine:
    return _sqlite_engine(address) if isinstance(address, Path) else _postgres_engine(address)


def connect_file(path: Path) -> sqlite3.Connection:
    """Never creates the file: one that has vanished must not come back empty."""
    # Reading a read-only file leaves read-only companions, which would outlast the user's remedy.
    for companion in (Path(f"{path}-wal"), Path(f"{path}-shm")):
        with suppress(OSError):
            if (mode := path.stat().st_mode) & stat.S_IWUSR and not companion.stat().st_mode & stat.S_IWUSR:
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
            if error.sqlite_errorcode & 0xFF != sqlite3.SQLITE_BUSY:
                return  # a read-only file, say, which can still be read as it is
            time.sleep(0.02)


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
            'PostgreSQL needs a driver; run pip install ".[postgres]" in the MagPen Trainer folder.'
        ) from None


def explain(error: BaseException, address: Address) -> StorageError:
    """The cause and the remedy. A driver's own words are left out, as they may quote the address."""
    cause = getattr(error, "orig", None) or error
    return _explain_file(cause, address) if isinstance(address, Path) else _explain_server(cause, address)


def damaged(path: Path) -> DamagedError:
    return DamagedError(
        f"{path} is damaged or is not a database; bring back a backup with `magpen backup restore FILE`, "
        "or move the file away to start afresh."
    )


def _explain_file(error: BaseException, path: Path) -> StorageError:
    match getattr(error, "sqlite_errorcode", 0) & 0xFF:
        case sqlite3.SQLITE_BUSY | sqlite3.SQLITE_LOCKED | sqlite3.SQLITE_PROTOCOL:
            return StorageError(f"{path} is locked by another program; close that program or try again soon.")
        case sqlite3.SQLITE_READONLY | sqlite3.SQLITE_PERM:
            return StorageError(f"{path} is read-only; allow writing to the file and to its folder.")
        case sqlite3.SQLITE_FULL:
            return FullError(f"The disk that holds {path} is full; make some room on it.")
        case sqlite3.SQLITE_IOERR:
            return FullError(f"The disk that holds {path} is full or failing; make room or check the disk.")
        case sqlite3.SQLITE_CANTOPEN:
            return StorageError(
                f"{path} cannot be opened; check that it is there and its folder is writable."
            )
        case sqlite3.SQLITE_CORRUPT | sqlite3.SQLITE_NOTADB | sqlite3.SQLITE_ERROR:
            return damaged(path)
        case sqlite3.SQLITE_CONSTRAINT:
            return StorageError("Somebody else changed the same thing just now; try again.")
    if "decode" in str(error):  # text that is no longer UTF-8
        return damaged(path)
    return StorageError(f"{path} cannot be used just now ({type(error).__name__}); try again.")


def _explain_server(error: BaseException, server: Server) -> StorageError:
    state, words = getattr(error, "sqlstate", None) or "", str(error).lower()
    if not state or state.startswith(("08", "57P", "53300", "25P03")):
        if "password" in words or "authentication" in words or re.search(r"role .* does not exist", words):
            problem = "refused the user name or password; correct them in the database address"
        elif "pg_hba" in words:
            problem = "does not admit this computer; ask whoever runs the server to allow it"
        elif re.search(r"database .* does not exist", words):
            problem = "does not exist; create it on the server or correct its name"
        elif "invalid" in words and ("option" in words or "value" in words):
            problem = "has a mistaken option after the ? in its address; correct it"
        else:
            problem = "cannot be reached; check the address, the network and that the server is running"
        return UnreachableError(f"The database {server} {problem}.")
    if state.startswith(("55P03", "57014", "40")):
        problem = "is busy or locked; try again soon"
    elif state.startswith(("25006", "42501", "3F000")):
        problem = "is read-only or closed to this user; ask whoever runs the server for the right to write"
    elif state == "53100":
        problem = "has a full disk; make some room on the server"
    elif state.startswith("23"):
        problem = "was changed by somebody else just now; try again"
    else:
        problem = f"reported error {state}; ask whoever runs the server to look at its log"
    return StorageError(f"The database {server} {problem}.")
