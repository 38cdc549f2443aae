"""The first screen does not wait for the lessons."""

from threading import Event

from trainer.progress import open_store
from trainer.rig.haptics import LocalHaptics
from trainer.ui import state
from trainer.ui.automation.driver import Driver
from trainer.ui.start import open_app
from trainer.ui.window import Window


def test_a_learner_pressed_before_the_lessons_are_read_is_let_in_once_they_are(home, monkeypatch):
    with open_store(home=home) as store:
        store.add_learner("Ada")
    may_read, read_teaching = Event(), state.read_teaching
    monkeypatch.setattr(state, "read_teaching", lambda store: may_read.wait(60) and read_teaching(store))
    with open_app(Window(headless=True, size=(1024, 600)), LocalHaptics(), home) as app:
        driver = Driver(app)
        driver.wait_until(lambda: "Ada" in app.ui.texts)
        centre = driver.find("Ada").visible.center
        driver.step([driver.pointer_event(action, centre) for action in ("down", "up")])
        assert not app.screen.ready and app.state.learner is None
        may_read.set()
        driver.settle()
        assert app.state.learner.name == "Ada" and app.state.lessons.get("print-a")
