import pygame
import pytest

from trainer.ui.studio import StudioScreen


@pytest.fixture
def studio(driver):
    """The driver at the studio's first screen. It can also `drop` files and list the `saved` lessons."""

    def drop(*paths, settle=True):
        dropped = [pygame.Event(pygame.DROPFILE, file=str(path)) for path in paths]
        driver.step([*dropped, pygame.Event(pygame.DROPCOMPLETE)])
        if settle:
            driver.settle()

    driver.drop, driver.saved = drop, driver.app.state.store.authored_lessons
    driver.says = lambda words: any(words in text for text in driver.app.ui.texts)
    driver.app.push(StudioScreen(driver.app))
    driver.settle()
    return driver
