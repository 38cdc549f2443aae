"""The teacher's PIN. It keeps children out of screens; it does not encrypt anything."""

import hashlib
import hmac
import math
import secrets
import time
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import msgspec
from msgspec.structs import replace
from sqlalchemy import delete, select

from trainer.errors import BadValueError, UserError
from trainer.files import read_bytes, replacing
from trainer.language import _, ngettext
from trainer.progress.db.database import Database, insert_or_replace
from trainer.progress.db.schema import shared_settings
from trainer.progress.model import StorageError

FILE_NAME = "pin.json"
DIGITS = range(4, 13)
FREE_TRIES = 3
_WAITS_S = (5, 10, 20, 40, 80, 160, 300)  # after each further wrong try; the last one repeats
_ROUNDS = 600_000


class _Remembered(msgspec.Struct, frozen=True):
    hashed: str = ""
    wrong_tries: int = 0
    last_try: float = 0.0


class Pin:
    """The hash is in the database, for all stations, and wrong tries are counted at each computer.

    Each computer remembers the hash too, so that a database that is away leaves its settings guarded.
    """

    def __init__(
        self,
        home: Path,
        database: Database | None = None,
        ask: Callable[[Callable[[], str]], str] = lambda read: read(),
        clock: Callable[[], float] = time.time,
    ) -> None:
        self._database, self._ask, self._clock = database, ask, clock
        self._file = home / FILE_NAME
        self._known = _Remembered()
        with suppress(UserError, msgspec.MsgspecError):
            self._known = msgspec.json.decode(read_bytes(self._file, limit_mb=0.01), type=_Remembered)

    def is_set(self) -> bool:
        """Also remembers the hash. A command that only visits a database therefore does not ask."""
        if self._database is not None:
            with suppress(StorageError):
                self._remember(hashed=self._ask(self._read))
        return bool(self._known.hashed)

    def set(self, pin: str) -> None:
        pin = _plain_digits(pin)
        if not pin.isdecimal() or len(pin) not in DIGITS:
            raise BadValueError(
                _("A PIN is {least} to {most} digits; choose another.", least=DIGITS[0], most=DIGITS[-1])
            )
        salt = secrets.token_hex(16)
        self._write(f"pbkdf2-sha256${_ROUNDS}${salt}${_hash(pin, salt, _ROUNDS)}")

    def clear(self) -> None:
        self._write("")

    def wait_s(self) -> int:
        """How long until the next try is allowed."""
        further_tries = self._known.wrong_tries - FREE_TRIES
        if further_tries < 0:
            return 0
        now = self._clock()
        if now < self._known.last_try:  # the clock was put back
            self._known = replace(self._known, last_try=now)
        delay_s = _WAITS_S[further_tries] if further_tries < len(_WAITS_S) else _WAITS_S[-1]
        return max(0, math.ceil(self._known.last_try + delay_s - now))

    def check(self, pin: str) -> bool:
        """True also when no PIN is set. Raises a `UserError` while tries are being slowed."""
        if not self.is_set():
            return True
        if wait_s := self.wait_s():
            raise UserError(
                ngettext(
                    "There were too many wrong tries; wait {count} second.",
                    "There were too many wrong tries; wait {count} seconds.",
                    wait_s,
                )
            )
        _method, rounds, salt, expected = self._known.hashed.split("$")
        right = hmac.compare_digest(_hash(_plain_digits(pin), salt, int(rounds)), expected)
        self._remember(wrong_tries=0 if right else self._known.wrong_tries + 1, last_try=self._clock())
        return right

    def _read(self) -> str:
        assert self._database is not None
        with self._database.reading() as connection:
            query = select(shared_settings.c.value).where(shared_settings.c.name == "pin")
            return connection.scalar(query) or ""

    def _write(self, hashed: str) -> None:
        if self._database is not None:
            with self._database.writing() as connection:
                connection.execute(delete(shared_settings).where(shared_settings.c.name == "pin"))
                if hashed:
                    insert_or_replace(connection, shared_settings, {"name": "pin", "value": hashed})
        self._remember(hashed=hashed, wrong_tries=0)

    def _remember(self, **changes: object) -> None:
        if (known := replace(self._known, **changes)) != self._known:
            self._known = known
            with suppress(UserError), replacing(self._file) as draft:
                draft.touch(mode=0o600)
                draft.write_bytes(msgspec.json.encode(known))


def _plain_digits(text: str) -> str:
    """Digits of any script count as the same digits."""
    return "".join(str(unicodedata.decimal(character, character)) for character in text.strip())


def _hash(pin: str, salt: str, rounds: int) -> str:
    return hashlib.pbkdf2_hmac("sha256", pin.encode(errors="replace"), salt.encode(), rounds).hex()
