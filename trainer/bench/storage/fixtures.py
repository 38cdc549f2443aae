"""What the benchmarks share: made-up attempts, worker processes and a throwaway PostgreSQL."""

import multiprocessing
import os
import secrets
import shutil
import socket
import subprocess
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from trainer.errors import UserError
from trainer.geometry import length, point_at
from trainer.language import _
from trainer.library import Lesson
from trainer.practice.records import AttemptRecord, AttemptSummary, InkStroke


def sampled_attempt(
    lesson: Lesson, seconds: float = 10.0, rate_hz: float = 500.0, seed: int = 0
) -> AttemptRecord:
    """Ink that is hard to compress: 0.2 mm of noise, 0.2 ms of jitter in time, and a noisy pressure."""
    chance = np.random.default_rng(seed)
    line = lesson.lines[0]
    count = round(seconds * rate_hz)
    points = point_at(line, np.linspace(0, length(line), count)) + chance.normal(0, 0.2, (count, 2))
    times = np.arange(count) / rate_hz + chance.normal(0, 0.0002, count)
    pressure = 0.5 + 0.2 * np.sin(times) + chance.normal(0, 0.01, count)
    summary = AttemptSummary(
        id=str(uuid.uuid4()),
        lesson_id=lesson.id,
        lesson_title=lesson.title,
        lesson_revision=lesson.revision,
        started_at=datetime.now(UTC),
        duration_s=seconds,
        percent=80.0,
        stars=2,
        mean_error_mm=0.25,
        device="pad",
        strength=0.0,
        simulated=True,
    )
    ink = InkStroke(np.column_stack([points, times, pressure]), 0, "ok")
    return AttemptRecord(summary=summary, lesson=lesson, ink=(ink,))


def processes() -> Any:
    """A multiprocessing context whose workers, where the system allows, start with the store imported."""
    if "forkserver" not in multiprocessing.get_all_start_methods():
        return multiprocessing.get_context("spawn")
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(
        [__name__, "trainer.progress.attempts", "trainer.progress.db.migrate", "psycopg"]
    )
    return context


def postgres_programs() -> Path | None:
    found = [*sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb")), shutil.which("initdb")]
    return next((Path(path).resolve().parent for path in found if path), None)


class ScratchServer:
    """A PostgreSQL cluster of its own, on a free port of the loopback address, that asks for a password."""

    def __init__(self, programs: Path, folder: Path, fsync: bool) -> None:
        self._programs = programs
        self._folder = folder
        self.data = folder / "data"
        self.password = secrets.token_hex(12)
        self._user = "postgres" if hasattr(os, "geteuid") and os.geteuid() == 0 else None  # it refuses root
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = int(probe.getsockname()[1])
        (folder / "password").write_text(self.password)
        if self._user:
            for path in (folder, folder / "password"):
                shutil.chown(path, self._user)
        options = ["--username=magpen", "--auth=scram-sha-256", "--encoding=UTF8", "--locale=C", "--no-sync"]
        self._run("initdb", "-D", self.data, f"--pwfile={folder / 'password'}", *options)
        with (self.data / "postgresql.conf").open("a") as settings:
            settings.write(
                f"port = {self.port}\nlisten_addresses = '127.0.0.1'\nunix_socket_directories = ''\n"
            )
            settings.write(f"fsync = {fsync}\n")

    def start(self) -> None:
        self._run("pg_ctl", "-D", self.data, "-l", self._folder / "log", "--wait", "start")

    def crash(self) -> None:
        """Stops at once, with no checkpoint, so that the next start has to recover."""
        self._run("pg_ctl", "-D", self.data, "--mode=immediate", "--wait", "stop")

    def new_database(self) -> str:
        name = f"school_{secrets.token_hex(4)}"
        self._run("createdb", "--host=127.0.0.1", f"--port={self.port}", "--username=magpen", name)
        return f"postgresql://magpen:{self.password}@127.0.0.1:{self.port}/{name}"

    def _run(self, program: str, *arguments: object) -> None:
        command = [str(self._programs / program), *map(str, arguments)]
        environment = os.environ | {"PGPASSWORD": self.password}
        subprocess.run(
            command, check=True, cwd=self._folder, user=self._user, env=environment, stdout=subprocess.DEVNULL
        )


@contextmanager
def scratch_server(*, fsync: bool = True) -> Iterator[ScratchServer]:
    """Without `fsync` it is much quicker, and survives its own crash though not the machine's."""
    programs = postgres_programs()
    if programs is None:
        raise UserError(_("PostgreSQL is not installed; on Debian, run apt-get install postgresql."))
    if find_spec("psycopg") is None:
        raise UserError(_('The driver for PostgreSQL is not installed; run pip install "psycopg[binary]".'))
    with tempfile.TemporaryDirectory(prefix="magpen-postgres-") as folder:
        server = ScratchServer(programs, Path(folder), fsync)
        server.start()
        try:
            yield server
        finally:
            with suppress(subprocess.CalledProcessError):
                server.crash()
