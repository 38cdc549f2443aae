"""The sound device: gentle chimes, made from the notes in assets/sounds.toml, and a channel for the voice."""

import os
import threading
import tomllib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import numpy as np
import pygame
from numpy.typing import NDArray

from trainer.folders import shipped

RATE_HZ = 44_100
_SIGNED_16_BITS = -16  # as pygame names the format
_RING_S = 0.6
_ATTACK_S = 0.008
_DECAY_S = 0.13
_OCTAVE_SHARE = 0.2  # a little of the octave above makes a note bell-like
_VOLUME = 0.5  # leaves room for notes that overlap
_UNDER_SPEECH = 0.35  # of a chime's volume
_VOICE_CHANNEL = 0
_STDERR = 2


def chime(notes: list[list[float]]) -> NDArray[np.int16]:
    """Each note is its start in seconds, its pitch in Hz and its loudness from 0 to 1."""
    t = np.arange(int(_RING_S * RATE_HZ)) / RATE_HZ
    # It is zero at both ends, so there is no click.
    envelope = np.minimum(t / _ATTACK_S, 1) * np.exp(-t / _DECAY_S) * (1 - t / _RING_S)
    last_start_s = max(start_s for start_s, _pitch_hz, _loudness in notes)
    wave = np.zeros(int(last_start_s * RATE_HZ) + len(t))
    for start_s, pitch_hz, loudness in notes:
        phase = 2 * np.pi * pitch_hz * t
        tone = np.sin(phase) + _OCTAVE_SHARE * np.sin(2 * phase)
        first = int(start_s * RATE_HZ)
        wave[first : first + len(t)] += _VOLUME * loudness * envelope * tone
    return np.array(wave.clip(-1, 1) * np.iinfo(np.int16).max, dtype=np.int16)


@contextmanager
def _stderr_discarded() -> Iterator[None]:
    """ALSA and JACK complain straight to the file descriptor, so replacing `sys.stderr` would not do."""
    with ExitStack() as afterwards:
        with suppress(OSError), Path(os.devnull).open("wb") as nowhere:  # there may be no stderr
            original = os.dup(_STDERR)
            afterwards.callback(os.close, original)
            afterwards.callback(os.dup2, original, _STDERR)
            os.dup2(nowhere.fileno(), _STDERR)
        yield


class Sounds:
    """Only `prepare` may be called from another thread."""

    def __init__(self) -> None:
        self._opening = threading.Lock()
        self._tried = False
        self._chimes: dict[str, pygame.Sound] = {}
        self._voice: pygame.Channel | None = None

    @property
    def pretend(self) -> bool:
        """The app is headless, so what is played goes nowhere."""
        return os.environ.get("SDL_AUDIODRIVER") == "dummy"

    def prepare(self) -> bool:
        """Opens the sound device, which can take a moment. With none, the app is silent and says nothing."""
        with self._opening:
            if not self._tried:
                self._tried = True
                with suppress(pygame.error, NotImplementedError):
                    self._open()
        return self._voice is not None

    def _open(self) -> None:
        with _stderr_discarded():
            pygame.mixer.init(RATE_HZ, _SIGNED_16_BITS, channels=1, allowedchanges=0)
        tunes = tomllib.loads((shipped("assets") / "sounds.toml").read_text("utf-8"))
        pygame.mixer.set_reserved(_VOICE_CHANNEL + 1)
        self._chimes = {name: pygame.Sound(buffer=chime(notes).tobytes()) for name, notes in tunes.items()}
        self._voice = pygame.Channel(_VOICE_CHANNEL)

    def play(self, name: str) -> None:
        if not self._opening.locked() and self.prepare():
            self._balance(self.speaking)
            self._chimes[name].play()

    @property
    def speaking(self) -> bool:
        return self._voice is not None and self._voice.get_busy()

    def speak(self, pcm: bytes) -> None:
        if self._voice is not None:
            self._balance(speaking=True)
            self._voice.play(pygame.Sound(buffer=pcm))

    def _balance(self, speaking: bool) -> None:
        """It also softens a chime that is ringing already."""
        for sound in self._chimes.values():
            sound.set_volume(_UNDER_SPEECH if speaking else 1.0)

    def stop_speaking(self) -> None:
        if self._voice is not None:
            self._voice.stop()

    def silence(self) -> None:
        if self._voice is not None:
            pygame.mixer.stop()

    def close(self) -> None:
        """Before pygame ends, so that no thread opens the device after that."""
        with self._opening:
            self._tried, self._voice = True, None
