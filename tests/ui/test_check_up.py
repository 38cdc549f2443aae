"""The check-up's findings on the learner's own screens."""

from tests.practice.check_ups import NOON, check_up_records
from tests.practice.test_check_up import drawn
from tests.progress.samples import attempt
from trainer.practice.records import Phase


def test_continue_shows_a_reversed_letter_again_though_it_was_mastered(young):
    state = young.app.state
    mastered = attempt(0, state.lessons.get("print-b"), **vars(drawn("print-b", -10)))
    for record in (mastered, *check_up_records("bd", "o", NOON)):
        state.store.save_attempt(state.learner.id, record)
        state.remember(record.summary)
    young.settle()
    just_written = state.weak_letters
    state.choose(state.learner, young.app.screen.shown)
    young.settle()
    assert state.weak_letters == just_written
    assert "It faced the other way in your check-up." in young.app.ui.texts
    young.press("Continue")
    assert young.app.screen.lesson.id == "print-b"
    assert young.app.screen.exercise.attempt.phase is Phase.WATCH
