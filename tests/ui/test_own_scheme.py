"""The app follows each learner's scheme, and the teacher's pages still add up."""

import pytest

from tests.authoring.schemes.samples import ARABIC, HILL
from tests.progress.samples import attempt
from trainer.errors import UserError
from trainer.practice.preferences import Preferences
from trainer.progress import Assignment, open_store
from trainer.progress.teaching import read_teaching
from trainer.ui.start import check_choice


@pytest.fixture
def school():
    """Ada has a scheme of her own, Bo the default, and Dana an Arabic one. Each has drawn a letter."""
    with open_store() as store:
        owls = store.people.add_class("Owls")
        store.people.assign(owls, [Assignment("print-a")])
        for name, scheme, lesson_id in (
            ("LOVELACE Ada", store.schemes.add(HILL).id, "print-a"),
            ("Bo", "", "print-a"),
            ("Dana", store.schemes.add(ARABIC).id, "cursive-u0628"),
        ):
            learner = store.add_learner(name, owls.id)
            store.save_preferences(learner.id, Preferences(scheme=scheme))
            lesson = read_teaching(store).catalogue_for(store.find_learner(name)).get(lesson_id)
            store.save_attempt(learner.id, attempt(0, lesson))
        yield store


def test_a_learner_gets_their_own_letters_name_and_assignments(school, start):
    driver = start()
    driver.press("LOVELACE Ada")
    state = driver.app.state
    (assigned,) = map(state.lessons.get, state.assigned)
    assert (assigned.text, len(assigned.strokes), state.lessons.get("my-name").text) == ("a", 2, "Ada")
    assert [course.id for course in state.lessons.courses()][1:3] == [
        "magpen.small-letters",
        "magpen.my-name",
    ]


def test_the_class_view_joins_the_versions_of_a_letter(school, start):
    driver = start()
    driver.press("Teacher")
    assert "ب" in driver.app.ui.texts and driver.app.ui.texts.count("a") == 1
    driver.press("LOVELACE Ada, Letter a")
    assert driver.app.ui.texts.count("Letter a") == 2  # the filter, and her attempt


def test_the_command_line_may_name_a_lesson_that_only_this_learner_has(school, home):
    assert check_choice(home, None, "Dana", "cursive-u0628").name == "Dana"
    with pytest.raises(UserError, match="no lesson"):
        check_choice(home, None, "Bo", "cursive-u0628")
