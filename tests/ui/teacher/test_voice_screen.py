import pygame
import pytest

from tests.speech.waves import record
from trainer.ui.teacher.voice import VoiceScreen


@pytest.fixture
def teacher(driver):
    driver.app.push(VoiceScreen(driver.app))
    driver.settle()
    return driver


def drop(driver, *paths):
    files = [pygame.Event(pygame.DROPFILE, file=str(path)) for path in paths]
    driver.step([*files, pygame.Event(pygame.DROPCOMPLETE)])
    driver.settle()


def recorded(home):
    return sorted(path.name for path in home.glob("recordings/en/*"))


def test_a_phrase_is_found_heard_recorded_and_given_back_to_the_voice(teacher, home, tmp_path):
    teacher.type("wandered")
    teacher.press("That wandered off the line.")
    assert teacher.app.voice.said[-1] == "That wandered off the line."
    teacher.press("Choose a file")
    drop(teacher, record(tmp_path / "take.ogg"))
    assert recorded(home) == ["that-wandered-off-the-line.wav"]
    assert "Your recording is used: that-wandered-off-the-line.wav" in teacher.app.ui.texts
    teacher.press("Remove")
    teacher.press("Remove")
    assert recorded(home) == [] and (tmp_path / "take.ogg").exists()


def test_a_phrase_that_is_not_listed_can_be_typed(teacher, home, tmp_path):
    teacher.type("Siobhán")
    teacher.settle()
    drop(teacher, record(tmp_path / "take.wav"))
    assert recorded(home) == ["siobhán.wav"]


def test_a_folder_goes_by_its_names_and_tells_what_was_left_out(teacher, home, tmp_path):
    for name in ("B.mp3", "All done.wav", "track 7.wav"):
        record(tmp_path / "takes" / name)
    drop(teacher, tmp_path / "takes")
    assert recorded(home) == ["all-done.wav", "b.wav"]
    assert any("track 7.wav is not named after a phrase" in text for text in teacher.app.ui.texts)
