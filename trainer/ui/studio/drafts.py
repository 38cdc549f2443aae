"""Unsaved work, kept on this computer so that a closed window or a fault loses none of it.

A draft is not put in the library, because learners would see a lesson that is half corrected.
"""

from __future__ import annotations

import logging
import math
import uuid
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import msgspec

from trainer.authoring.schemes import Scheme
from trainer.files import replacing
from trainer.library import Lesson

if TYPE_CHECKING:
    from trainer.ui.app import App

_BETWEEN_WRITES_S = 2.0

log = logging.getLogger(__name__)


class Draft(msgspec.Struct, frozen=True, omit_defaults=True):
    """A lesson from the editor, a scheme being corrected, or else the text typed for a new lesson."""

    lesson: Lesson | None = None
    revises: bool = False  # saving it replaces the one with its id
    text: str = ""
    course: str = ""
    scheme: Scheme | None = None

    @property
    def title(self) -> str:
        work = self.lesson or self.scheme
        return work.title if work else self.text


def _folder(app: App) -> Path:
    return app.state.home / "drafts"


def read_drafts(app: App, schemes: bool = False) -> dict[Path, Draft]:
    """Those of lessons, or those of schemes, the oldest first. It waits for the disk."""
    found: list[tuple[float, Path, Draft]] = []
    for path in _folder(app).glob("draft-*.json"):
        try:
            found.append((path.stat().st_mtime, path, msgspec.json.decode(path.read_bytes(), type=Draft)))
        except (OSError, ValueError, msgspec.DecodeError):
            log.warning("The draft %s cannot be read", path, exc_info=True)
    return {path: draft for _, path, draft in sorted(found) if bool(draft.scheme) == schemes}


class DraftFile:
    """One screen's draft. `path` carries on with a draft that is on the disk already."""

    def __init__(self, app: App, path: Path | None = None) -> None:
        self._app = app
        self._path = path or _folder(app) / f"draft-{uuid.uuid4().hex}.json"
        self._written: Draft | None = Draft() if path else None
        self._written_at = -math.inf

    def keep_soon(self, draft: Draft | None) -> None:
        """May be called on every frame."""
        if self._app.now >= self._written_at + _BETWEEN_WRITES_S:
            self.keep(draft)

    def keep(self, draft: Draft | None) -> None:
        """None removes it."""
        if draft != self._written:
            self._written = draft
            self._written_at = self._app.now
            self._app.tasks.run(partial(self._write, draft), failed=self._failed)

    def _write(self, draft: Draft | None) -> None:
        if draft is None:
            self._path.unlink(missing_ok=True)
        else:
            with replacing(self._path) as file:
                file.write_bytes(msgspec.json.encode(draft))

    def _failed(self, error: Exception) -> None:
        """A full disk must not interrupt every edit; saving the lesson reports it."""
        log.warning("The draft %s cannot be written", self._path, exc_info=error)
