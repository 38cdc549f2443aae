"""Small lessons and attempts for the storage tests."""

import time
import uuid
from datetime import UTC, datetime, timedelta

import numpy as np

from tests.authoring.schemes.samples import HILL
from trainer.library import Kind, Lesson, Stroke
from trainer.practice.preferences import Preferences
from trainer.practice.records import AttemptRecord, AttemptSummary, InkStroke, Phase
from trainer.progress import Assignment

START = datetime(2026, 3, 2, 9, 0, tzinfo=UTC)


def lesson(id="line", path="M 20 60 L 120 60", title=None, course="Lines"):
    return Lesson(id=id, title=title or id.title(), kind=Kind.SHAPE, course=course, strokes=(Stroke(path),))


def attempt(minute=0, on=None, **changes):
    on = on or lesson()
    along = np.linspace(0, 1, 41)
    samples = np.column_stack([20 + 100 * along, 60 + np.sin(9 * along), 2 * along]).round(3)
    values = {
        "id": str(uuid.uuid4()),
        "lesson_id": on.id,
        "lesson_title": on.title,
        "lesson_revision": on.revision,
        "started_at": START + timedelta(minutes=minute),
        "duration_s": 2.0,
        "percent": 81.5,
        "stars": 2,
        "mean_error_mm": 0.64,
        "device": "mouse",
        "strength": 0.5,
    }
    return AttemptRecord(
        summary=AttemptSummary(**values | changes),
        lesson=on,
        ink=(InkStroke(samples, 0, "ok"),),
        advice="Well done.",
        details={"profile": "default", "pace_mm_s": 50.0},
    )


def eventually(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)


def contents(store):
    """All that a user could see in a store, to compare two."""
    return {
        "learners": [
            (
                learner.label,
                learner.class_name,
                learner.archived,
                learner.preferences,
                store.people.assignments(learner.id),
                store.attempts.standings([learner.id]).get(learner.id),
                [
                    (
                        record.summary,
                        record.lesson,
                        record.details,
                        note,
                        [s.samples.tolist() for s in record.ink],
                    )
                    for record, note in store.attempts.each_record(learner.id)
                ],
            )
            for learner in store.people.learners()
        ],
        "lessons": store.lessons.authored(),
        "schemes": list(store.schemes.offered()),
        "classes": [(one.name, one.scheme) for one in store.people.classes()],
        "pin": store.pin.is_set(),
    }


def furnish(store):
    """A little of everything that a database can hold."""
    owls = store.people.add_class("Owls")
    zoe, first, second = (store.add_learner(name, owls.id) for name in ("Zoë", "Learner 01", "Learner 01"))
    wave = lesson("wave", "M 20 60 C 50 20 80 100 120 60")
    store.save_lessons([wave, lesson()])
    store.save_preferences(zoe.id, Preferences(left_handed=True, pinned_strength=0.3))
    store.people.set_archived(second.id, True)
    store.people.assign(owls, [Assignment(course="Lines")])
    store.people.assign(zoe, [Assignment(lesson_id="wave")])
    noted = attempt(0, wave, sparc=-1.5, fault="wobbly")
    store.save_attempt(zoe.id, noted)
    store.attempts.set_note(noted.summary.id, "Try the thick pencil.")
    store.save_attempt(zoe.id, attempt(1, strength=0.0, stars=3, phase=Phase.CUES))
    store.save_attempt(first.id, attempt(2, simulated=True))
    store.schemes.choose(store.schemes.add(HILL).id, owls)
    store.pin.set("2468")
    return zoe
