"""An attempt made ready for storing: checked, in plain types, with its lesson and ink as bytes."""

import zlib
from dataclasses import replace
from datetime import UTC

import msgspec
import numpy as np

from trainer.errors import BadValueError
from trainer.language import _
from trainer.library import Lesson
from trainer.practice.records import AttemptRecord, AttemptSummary
from trainer.progress.ink import pack_ink, unpack_ink
from trainer.progress.model import DamagedError


class PackedAttempt(msgspec.Struct, frozen=True):
    learner_id: str
    learner_name: str  # to add the learner again if the database has meanwhile gone back to a backup
    summary: AttemptSummary
    lesson: bytes
    ink: bytes
    advice: str
    details: str

    def unpack(self) -> AttemptRecord:
        lesson = unpack_lesson(self.lesson)
        return unpack_attempt(self.summary, lesson, self.ink, self.advice, self.details)


def pack_attempt(learner_id: str, learner_name: str, record: AttemptRecord) -> PackedAttempt:
    """Refuses here whatever a database would refuse later, so that nothing can stick in the spool."""
    summary = replace(
        record.summary,
        started_at=record.summary.started_at.astimezone(UTC),
        lesson_id=record.lesson.id,
        lesson_title=storable(record.summary.lesson_title),
        lesson_revision=record.lesson.revision,
    )
    try:  # by way of JSON, NumPy's numbers become Python's, and those that are not finite become None
        summary = msgspec.json.decode(_to_json(summary), type=AttemptSummary)
    except msgspec.ValidationError as error:
        raise BadValueError(_("The attempt cannot be saved: {reason}.", reason=error)) from None
    return PackedAttempt(
        learner_id,
        learner_name,
        summary,
        lesson=pack_lesson(record.lesson),
        ink=pack_ink(record.ink),
        advice=storable(record.advice),
        details=_to_json(record.details).decode(),
    )


def unpack_attempt(
    summary: AttemptSummary, lesson: Lesson, ink: bytes, advice: str, details: str
) -> AttemptRecord:
    try:
        values = msgspec.json.decode(details)
        strokes = unpack_ink(ink)
    except (ValueError, msgspec.MsgspecError):
        raise DamagedError(
            _("The ink of attempt {id} is damaged; a backup may still hold it.", id=summary.id)
        ) from None
    return AttemptRecord(summary=summary, lesson=lesson, ink=strokes, advice=advice, details=values)


def pack_lesson(lesson: Lesson) -> bytes:
    return zlib.compress(lesson.to_json(), zlib.Z_BEST_SPEED)


def unpack_lesson(body: bytes) -> Lesson:
    try:
        return Lesson.from_json(zlib.decompress(body))
    except (zlib.error, msgspec.MsgspecError):
        raise DamagedError(
            _("A stored lesson is damaged; bring back a backup with `magpen backup restore`.")
        ) from None


def storable(text: str) -> str:
    """Without the null characters and lone surrogates that databases refuse."""
    return text.replace("\0", "").encode(errors="replace").decode()


def _to_json(value: object) -> bytes:
    return msgspec.json.encode(value, enc_hook=_plain)


def _plain(value: object) -> object:
    if isinstance(value, np.generic):
        return value.item()
    raise BadValueError(
        _("The attempt cannot be saved: {type} is not a plain value.", type=type(value).__name__)
    )
