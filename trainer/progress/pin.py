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

from sqlalchemy import delete, select

from trainer.errors import BadValueError, UserError
from trainer.files import read_text, write_text
from trainer.progress.database import Database, insert_or_replace
from trainer.progress.model import StorageError
from trainer.progress.schema import shared_settings

DIGITS = range(4, 13)
FREE_TRIES = 3
_FIRST_WAIT_S, _LONGEST_WAIT_S = 5, 300
_ROUNDS = 600_000


class Pin:
    """The hash is in the database, for all stations. Wrong tries are counted at each computer."""

    def __init__(self, database: Database, home: Path, clock: Callable[[], float] = time.time) -> None:
        self._database, self._clock = database, clock
        self._tries_file = home / "pin-tries"
        self._wrong_tries, self._last_try = 0, 0.0
        with suppress(UserError, ValueError):
            count, moment = read_text(self._tries_file, limit_mb=0.001).split()
            self._wrong_tries, self._last_try = int(count), float(moment)
        self._last_read = self._read()

    def is_set(self) -> bool:
        return bool(self._stored())

    def set(self, pin: str) -> None:
        pin = _plain_digits(pin)
        if not pin.isdecimal() or len(pin) not in DIGITS:
            raise BadValueError(f"A PIN is {DIGITS[0]} to {DIGITS[-1]} digits; choose another.")
        salt = secrets.token_hex(16)
        value = f"pbkdf2-sha256${_ROUNDS}${salt}${_hash(pin, salt, _ROUNDS)}"
        with self._database.writing() as connection:
            insert_or_replace(connection, shared_settings, {"name": "pin", "value": value})
        self._last_read = value
        self._count_wrong_tries(0)

    def clear(self) -> None:
        with self._database.writing() as connection:
            connection.execute(delete(shared_settings).where(shared_settings.c.name == "pin"))
        self._last_read = ""
        self._count_wrong_tries(0)

    def wait_s(self) -> int:
        """How long until the next try is allowed."""
        if self._wrong_tries < FREE_TRIES:
            return 0
        self._last_try = min(self._last_try, self._clock())  # the clock may have been put back
        delay = min(_FIRST_WAIT_S << min(self._wrong_tries - FREE_TRIES, 10), _LONGEST_WAIT_S)
        return max(0, math.ceil(self._last_try + delay - self._clock()))

    def check(self, pin: str) -> bool:
        """True also when no PIN is set. Raises a `UserError` while tries are being slowed."""
        stored = self._stored()
        if not stored:
            return True
        if wait_s := self.wait_s():
            raise UserError(f"There were too many wrong tries; wait {wait_s} seconds.")
        _, rounds, salt, expected = stored.split("$")
        right = hmac.compare_digest(_hash(_plain_digits(pin), salt, int(rounds)), expected)
        self._count_wrong_tries(0 if right else self._wrong_tries + 1)
        return right

    def _stored(self) -> str:
        with suppress(StorageError):  # the teacher must be able to reach the settings while it is away
            self._last_read = self._read()
        return self._last_read

    def _read(self) -> str:
        with self._database.reading() as connection:
            return (
                connection.scalar(select(shared_settings.c.value).where(shared_settings.c.name == "pin"))
                or ""
            )

    def _count_wrong_tries(self, count: int) -> None:
        if count or self._wrong_tries:
            self._wrong_tries, self._last_try = count, self._clock()
            with suppress(UserError):
                write_text(self._tries_file, f"{count} {self._last_try}\n")


def _plain_digits(text: str) -> str:
    """Digits of any script count as the same digits."""
    return "".join(str(unicodedata.decimal(character, character)) for character in text.strip())


def _hash(pin: str, salt: str, rounds: int) -> str:
    return hashlib.pbkdf2_hmac("sha256", pin.encode(errors="replace"), salt.encode(), rounds).hex()
