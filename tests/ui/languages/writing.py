"""The parts of the learner's and the teacher's walks that are about writing lessons."""

from unittest.mock import patch

from tests.practice.writers import ink_of
from trainer.ui.voice import Voice


def walk_the_writing(walk):
    """It starts and ends on the same screen."""
    driver, app = walk.driver, walk.driver.app
    app.state.prefer(muted=False)
    with patch.multiple(Voice, can_be_heard=True, busy=False, update=lambda voice, muted: None):
        app.routes.practise(app.state.lessons.get("write-dictation-bus"))
        walk.look()
        walk.press("Peek", "Back")
    for lesson_id, text in (("write-look-and-cover-duck", "b"), ("write-copy-dog", "bog")):
        app.routes.practise(app.state.lessons.get(lesson_id))
        walk.look()
        for line in ink_of(text, app.screen.desk.paper):
            driver.draw(line[::2], step_s=0.002)
        walk.press("Back")
        walk.press("Leave" if text == "b" else "Finish now")
    app.pop()


def walk_the_true_size(walk):
    walk.driver.app.routes.true_size()
    walk.look()
    walk.press("They match", "Forget the size", "Back")
