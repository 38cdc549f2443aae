from contextlib import ExitStack

import pytest

from trainer.rig.haptics import LocalHaptics
from trainer.ui.automation.driver import Driver
from trainer.ui.start import open_app
from trainer.ui.window import Window


@pytest.fixture
def start(home):
    """Opens the real app without a display, on virtual time, and gives its driver at the first screen."""
    with ExitStack() as stack:

        def open_driver(size=(1024, 600), haptics=None, database_url=None):
            stack.close()  # starting twice is a restart
            window = Window(headless=True, size=size)
            app = stack.enter_context(open_app(window, haptics or LocalHaptics(), home, database_url))
            driver = Driver(app)
            driver.settle()
            return driver

        yield open_driver


@pytest.fixture
def driver(start):
    return start()


@pytest.fixture
def young(driver):
    """The driver, with a new learner in their library, who has chosen nothing."""
    driver.press("New learner")
    driver.type("Ada")
    for label in ("Done", "Skip", "Skip"):
        driver.press(label)
    return driver


@pytest.fixture
def child(young):
    """The same learner, whose results show figures."""
    young.app.state.prefer(figures=True)
    return young
