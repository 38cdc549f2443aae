"""The check-up's screens, for the walk through the teacher's area."""

from dataclasses import replace
from datetime import timedelta

from tests.practice.check_ups import NOON, check_up_records
from trainer.language import _


def walk_the_check_up(walk, name, class_name):
    """Starts and ends on the class's page."""
    store = walk.driver.app.state.store
    walk.press("Check-up", "Assign a check-up", name, "Back")
    ids = store.assignments(store.find_learner(name).id)[-1].ids
    for weeks in range(5):
        records = check_up_records("bd", "o", NOON + timedelta(weeks=3 * weeks), ids * (weeks == 4))
        for record in records[: 1 if weeks == 2 else 2]:
            summary = replace(record.summary, device="touch" if weeks == 3 else "pad")
            store.save_attempt(store.find_learner(name).id, replace(record, summary=summary))
    walk.press("Check-up", "Which class", class_name, "Assign a new check-up", "Cancel")
    walk.press("b", "Assign practice", "Back", name, "Earlier check-ups", "Later check-ups", "Over time")
    walk.press("Letters", "o", "Back", "Assign practice", "Back", "Report", "Cancel")
    assert _("Practice is assigned") in walk.driver.app.ui.texts
    walk.press("Which class", "All learners", "Class")
