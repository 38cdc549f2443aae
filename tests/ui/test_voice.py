"""The voice in the real app. SDL's dummy device plays in real time, to nobody."""

import threading

import numpy as np
import pygame
import pytest
from pygame import FRect

from tests.speech.waves import record, tones
from trainer.speech.speaker import Speaker
from trainer.ui.dialogs import QuestionDialog
from trainer.ui.screen import Screen
from trainer.ui.sounds import RATE_HZ, Sounds
from trainer.ui.voice import draw_repeat_button

PITCHES_HZ = {"One.": 600, "Two.": 800, "Three.": 1000}


class Talker(Screen):
    def __init__(self, app, made="", shown="", hidden=""):
        super().__init__(app)
        self._shown, self._hidden = shown, hidden
        if made:
            app.say(made)

    def shown(self):
        if self._shown:
            self.app.say(self._shown)

    def hidden(self):
        if self._hidden:
            self.app.say(self._hidden)

    def draw(self, ui):
        draw_repeat_button(ui, FRect(20, 20, 80, 80), self.app)


@pytest.fixture
def app(driver, home):
    for text, pitch_hz in PITCHES_HZ.items():
        record(home / "recordings" / "en" / f"{text}wav", pitch_hz, seconds=20, rate_hz=8000)
    state = driver.app.state
    state.learner = state.store.add_learner("Ada")
    driver.app.push(Talker(driver.app))
    return driver.app


@pytest.fixture
def playing(driver, app, monkeypatch):
    """Gives a function that waits for the voice to begin, and tells the tones on its channel."""
    monkeypatch.setattr(Sounds, "pretend", False)

    def listen():
        driver.step()
        driver.wait_until(lambda: app.sounds.speaking or not app.voice.busy)
        if not app.sounds.speaking:
            return []
        return tones(np.frombuffer(pygame.Channel(0).get_sound().get_raw(), np.int16) / 32_768, RATE_HZ)

    return listen


def test_new_words_take_the_place_of_the_old_at_once(app, playing):
    app.say("One.", "Two.")
    assert app.voice.busy and playing() == [600, 800]
    app.say("Three.")
    assert not app.sounds.speaking and playing() == [1000]


def test_a_screen_is_heard_from_its_making_or_showing_and_never_on_the_next(app, playing):
    app.push(Talker(app, made="One.", hidden="Three."))
    assert playing() == [600]
    app.push(Talker(app))
    assert playing() == []
    app.push(Talker(app, shown="Two."))
    assert playing() == [800]
    app.push(Talker(app, made="One."))
    app.push(Talker(app))
    assert playing() == []


def test_the_button_repeats_this_screen_and_not_a_dialog_that_has_closed(driver, app, playing):
    app.say("One.")
    assert playing() == [600]
    app.push(QuestionDialog(app, "Two."))
    app.say("Two.")
    assert playing() == [800]
    app.pop()
    assert playing() == []
    driver.press("Say it again")
    assert playing() == [600]


def test_mute_silences_voice_and_chimes_in_one_step_and_the_button_undoes_it(driver, app, playing):
    app.say("One.")
    assert playing() == [600]
    app.play("celebrate")
    app.state.prefer(muted=True)
    driver.step()
    assert not pygame.mixer.get_busy()
    app.say("Two.")
    assert not app.voice.busy and playing() == []
    driver.press("Say it again")
    assert playing() == [800]


def test_chimes_are_softer_under_the_voice_and_never_take_its_channel(app, playing):
    app.say("One.")
    playing()
    for _chime in range(20):
        app.play("celebrate")
    assert playing() == [600] and pygame.Channel(1).get_sound().get_volume() < 0.4


def test_frames_go_on_while_a_voice_is_slow_and_its_late_words_are_dropped(driver, app, playing, monkeypatch):
    begun, go_on, speak, asked = threading.Event(), threading.Event(), Speaker.speak, []

    def slowly(speaker, texts, rate_hz):
        asked.extend(texts)
        begun.set()
        go_on.wait(30)
        return speak(speaker, texts, rate_hz)

    monkeypatch.setattr(Speaker, "speak", slowly)
    app.say("One.")
    driver.wait_until(begun.is_set)
    for text in ("Two.", "Three."):
        app.say(text)
        driver.step()
    assert app.voice.busy and not app.sounds.speaking
    go_on.set()
    assert playing() == [1000] and asked == ["One.", "Three."]


@pytest.mark.parametrize("headless", [True, False])
def test_with_no_device_nothing_is_synthesised(driver, app, monkeypatch, caplog, headless):
    def no_device(*arguments, **options):
        raise pygame.error("No such audio device")

    made = []
    monkeypatch.setattr(Sounds, "pretend", headless)
    monkeypatch.setattr(pygame.mixer, "init", no_device)
    monkeypatch.setattr(Speaker, "speak", made.append)
    app.say("One.")
    assert app.voice.busy != headless
    driver.wait_until(lambda: not app.voice.busy)
    assert not made and not caplog.records and app.voice.said[-1] == "One."


def test_a_bad_recording_is_named_once(app, playing, home, caplog):
    (home / "recordings" / "en" / "four.mp3").write_text("words")
    for _time in range(2):
        app.say("Four.")
        playing()
    app.draw()
    assert any("four.mp3 is damaged" in text for text in app.ui.texts) and len(caplog.records) == 1
