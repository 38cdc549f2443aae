"""A course is one piece of work, whether it is named by its id or, as in older rows, by its English title."""

import pytest
from sqlalchemy import insert

from trainer.progress import Assignment
from trainer.progress.db import schema
from trainer.progress.db.merge import merge

BY_ID, BY_TITLE = Assignment(course="magpen.spirals"), Assignment(course="Spirals")
OTHERS = [Assignment(course="Club"), Assignment(course="magpen.shapes"), Assignment(lesson_id="Spirals")]
either_way = pytest.mark.parametrize(("first", "second"), [(BY_ID, BY_TITLE), (BY_TITLE, BY_ID)])


@either_way
def test_a_course_is_assigned_once_and_unassigned_by_either_name(store, first, second):
    owls, larks = store.people.add_class("Owls"), store.people.add_class("Larks")
    store.people.assign(larks, [first])
    store.people.assign(owls, [first, *OTHERS])
    store.people.assign(owls, [second])
    assert store.people.assigned_to(owls) == [first, *OTHERS]
    store.people.unassign(owls, second)
    assert store.people.assigned_to(owls) == OTHERS
    assert store.people.assigned_to(larks) == [first]


@either_way
def test_a_learner_gets_a_course_once_if_their_class_has_it_too(local, first, second):
    owls = local.people.add_class("Owls")
    zoe = local.add_learner("Zoë", owls.id)
    local.people.assign(zoe, [first])
    local.people.assign(owls, [second])
    assert local.assignments(zoe.id) == [first]


@either_way
def test_a_merge_does_not_double_a_course(local, store, first, second):
    for one, work in ((store, [first]), (local, [second, *OTHERS])):
        one.people.assign(one.people.add_class("Owls"), work)
        one.people.assign(one.add_learner("Zoë"), work)
    merge(local.database, store.database, join_names=True)
    for who in (store.people.find_class("Owls"), store.find_learner("Zoë")):
        assert store.people.assigned_to(who) == [first, *OTHERS]


def test_unassigning_removes_the_twin_that_an_older_station_added(local):
    owls = local.people.add_class("Owls")
    local.people.assign(owls, [BY_ID])
    with local.database.writing() as connection:
        row = {"id": "twin", "class_id": owls.id, "course": "Spirals", "position": 9}
        connection.execute(insert(schema.assignments), row)
    local.people.unassign(owls, BY_ID)
    assert local.people.assigned_to(owls) == []
