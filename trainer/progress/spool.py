"""Attempts that wait on this computer until their database can take them: one file each."""

import hashlib
import os
import shutil
import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import msgspec

from trainer.errors import UserError
from trainer.files import replacing
from trainer.progress.db.address import USUAL_PORT, Address, Server
from trainer.progress.packed import PackedAttempt

_ANY_HEADER = b"MagPen attempt "
_HEADER = _ANY_HEADER + b"1\n"  # with the number of this format
_RESERVE_BYTES = 2_000_000
_FOLDER_BYTES = 16_384  # room for a new file's folders, and for filling its last block
_DIGEST_LENGTH = 24


class Spool:
    """The layout is `spool/DATABASE/LEARNER/ATTEMPT.attempt`, each name a digest."""

    def __init__(self, home: Path, address: Address) -> None:
        self.root = home / "spool"
        place = (
            f"{address.host}:{address.port or USUAL_PORT}/{address.name}"
            if isinstance(address, Server)
            else address
        )
        self._folder = self.root / _digest(str(place))
        self._reserve = self.root / "reserve"

    def hold_reserve(self) -> None:
        """Sets disk space aside, or makes it up again, for attempts made after the disk has filled up."""
        with suppress(OSError, UserError):
            if not self._reserve.exists() or self._reserve.stat().st_size < _RESERVE_BYTES:
                with replacing(self._reserve) as draft:
                    draft.write_bytes(os.urandom(_RESERVE_BYTES))  # zeros might be compressed away

    def make_room(self, size: int) -> None:
        """Gives up that many bytes of the reserve, and no more, or other programs would take all the room."""
        with suppress(OSError):
            os.truncate(self._reserve, max(0, self._reserve.stat().st_size - size))

    def put(self, attempt: PackedAttempt) -> None:
        """Returns once the attempt is on disk, or raises a `UserError`."""
        # Deflated for the sake of its checksum.
        data = _HEADER + zlib.compress(msgspec.msgpack.encode(attempt), zlib.Z_BEST_SPEED)
        try:
            self._write(self._path(attempt), data)
        except UserError:
            self.make_room(len(data) + _FOLDER_BYTES)
            self._write(self._path(attempt), data)

    def waiting(self, learner_id: str | None = None) -> Iterator[PackedAttempt]:
        for path in self._files(learner_id):
            if attempt := _read(path):
                yield attempt

    def count(self) -> int:
        return len(self._files())

    def remove(self, attempt: PackedAttempt) -> None:
        with suppress(OSError):  # a file that stays is stored again, which changes nothing
            self._path(attempt).unlink()

    def erase(self, learner_id: str) -> None:
        """Removes all of a learner's files, half-written and damaged ones too, for every database."""
        for folder in self.root.glob(f"*/{_digest(learner_id)}"):
            shutil.rmtree(folder, ignore_errors=True)

    def adopt(self, learner_ids: list[str]) -> None:
        """Takes over what these learners left waiting for a database at another address."""
        own = {_digest(learner_id) for learner_id in learner_ids}
        for path in list(self.root.glob("*/*/[!.]*.attempt")):
            if path.parent.name in own and path.parent.parent != self._folder and (attempt := _read(path)):
                self.put(attempt)
                with suppress(OSError):
                    path.unlink()

    def _files(self, learner_id: str | None = None) -> list[Path]:
        try:
            return list(self._folder.glob(f"{_digest(learner_id) if learner_id else '*'}/[!.]*.attempt"))
        except OSError:
            return []

    def _path(self, attempt: PackedAttempt) -> Path:
        return self._folder / _digest(attempt.learner_id) / f"{_digest(attempt.summary.id)}.attempt"

    def _write(self, path: Path, data: bytes) -> None:
        with replacing(path) as draft:
            draft.write_bytes(data)
        for folder in (path.parent, self._folder, self.root):  # the new names must survive a power cut too
            with suppress(OSError):  # Windows cannot open a folder
                handle = os.open(folder, os.O_RDONLY)
                try:
                    os.fsync(handle)
                finally:
                    os.close(handle)


def _read(path: Path) -> PackedAttempt | None:
    """None for a file that is gone or from a newer version. A damaged one is set aside."""
    with suppress(OSError):
        data = path.read_bytes()
        if data.startswith(_ANY_HEADER) and not data.startswith(_HEADER):
            return None
        try:
            return msgspec.msgpack.decode(zlib.decompress(data[len(_HEADER) :]), type=PackedAttempt)
        except (zlib.error, msgspec.MsgspecError):
            path.replace(path.with_suffix(".damaged"))
    return None


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:_DIGEST_LENGTH]
