"""Attempts as a spreadsheet's CSV, and with their raw ink as JSON. Both are written as they are read."""

import csv
from collections.abc import Iterable
from dataclasses import fields
from typing import BinaryIO, TextIO

import msgspec

from trainer.practice.checkup import CheckUp, Sample, check_ups_of
from trainer.practice.records import AttemptRecord, AttemptSummary
from trainer.practice.result import advice_sentence
from trainer.progress.model import Learner
from trainer.progress.review.check_up_export import COLUMNS, plain_check_up, rows_by_attempt
from trainer.progress.review.check_ups import own_samples, read_samples
from trainer.progress.store import Store

JSON_FORMAT = 1
_WRITTEN_APART = ("id", "started_at", "lesson_revision")
_MEASURES = [*(field.name for field in fields(AttemptSummary) if field.name not in _WRITTEN_APART), "guided"]
# A spreadsheet runs a cell that begins with one of these, or with its full-width form, as a formula.
_FORMULA_MARKS = tuple("=+-@＝＋－＠")


def write_csv(
    file: TextIO, store: Store, learners: Iterable[Learner], *, decimal_comma: bool = False
) -> None:
    """`decimal_comma` suits spreadsheets that write 0,5 and so separate cells with semicolons."""

    def cell(value: object) -> object:
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, float):
            return f"{value:.3f}".rstrip("0").rstrip(".").replace(".", "," if decimal_comma else ".")
        if isinstance(value, str) and value.lstrip().startswith(_FORMULA_MARKS):
            return f"'{value}"
        return value

    file.write("\ufeff")  # without this mark, Excel reads UTF-8 as the local code page
    # Quoted throughout, or a spreadsheet expecting the other separator could split a name into a formula.
    writer = csv.writer(file, delimiter=";" if decimal_comma else ",", quoting=csv.QUOTE_ALL)
    last = ["note", "started_utc", "lesson_revision", "attempt_id"]
    writer.writerow(["learner", "class", "started", *_MEASURES, *last, *COLUMNS])
    for learner in learners:
        checked = rows_by_attempt(*_check_ups(store, learner))
        for attempt, note in store.attempts.each_summary(learner.id):
            started = attempt.started_at
            row = [learner.label, learner.class_name, f"{started.astimezone():%Y-%m-%d %H:%M:%S}"]
            row += [getattr(attempt, name) for name in _MEASURES]
            row += [note, f"{started:%Y-%m-%dT%H:%M:%SZ}", attempt.lesson_revision, attempt.id]
            more = checked.get(attempt.id, {})
            writer.writerow(map(cell, [*row, *map(more.get, COLUMNS)]))


def _check_ups(store: Store, learner: Learner) -> tuple[list[Sample], list[CheckUp]]:
    samples = read_samples(store, learner.id)
    return samples, check_ups_of(own_samples(samples, store.attempts.history(learner.id))) if samples else []


def write_json(file: BinaryIO, store: Store, learners: Iterable[Learner]) -> None:
    """One object, with an attempt on each line, then each check-up, and then each lesson revision once."""
    columns = b'["x_mm","y_mm","time_s","pressure"]'
    file.write(b'{"format":%d,"sample_columns":%s,"attempts":[' % (JSON_FORMAT, columns))
    revisions: dict[str, None] = {}  # a set that keeps its order
    check_ups = []
    separator = b"\n"
    for learner in learners:
        own = _check_ups(store, learner)[1]
        check_ups += [_whose(learner) | plain_check_up(own[: place + 1]) for place in range(len(own))]
        for record, note in store.attempts.each_record(learner.id):
            file.write(separator + msgspec.json.encode(_attempt(learner, record, note)))
            separator = b",\n"
            revisions[record.summary.lesson_revision] = None
    file.write(b'\n],"check_ups":[\n' + b",\n".join(map(msgspec.json.encode, check_ups)))
    file.write(b'\n],"lessons":{')
    separator = b"\n"
    for revision in revisions:
        lesson = store.lessons.revision(revision)
        body = msgspec.to_builtins(lesson) | {"points": [line.round(3).tolist() for line in lesson.lines]}
        file.write(separator + msgspec.json.encode(revision) + b":" + msgspec.json.encode(body))
        separator = b",\n"
    file.write(b"\n}}\n")


def _whose(learner: Learner) -> dict[str, object]:
    return {"learner": learner.label, "learner_id": learner.id, "class": learner.class_name}


def _attempt(learner: Learner, record: AttemptRecord, note: str) -> dict[str, object]:
    return {
        **_whose(learner),
        **msgspec.to_builtins(record.summary),
        "advice": advice_sentence(record),
        "note": note,
        "details": record.details,
        "ink": [vars(stroke) | {"samples": stroke.samples.tolist()} for stroke in record.ink],
    }
