"""Gentle chimes, made from the notes in assets/sounds.toml."""

import tomllib

import numpy as np
import pygame
from numpy.typing import NDArray

from trainer.folders import shipped

RATE_HZ = 44_100
_RING_S = 0.6


def chime(notes: list[list[float]]) -> NDArray[np.int16]:
    t = np.arange(int(_RING_S * RATE_HZ)) / RATE_HZ
    envelope = np.minimum(t / 0.008, 1) * np.exp(-t / 0.13) * (1 - t / _RING_S)  # no click at either end
    wave = np.zeros(int(max(start for start, _, _ in notes) * RATE_HZ) + len(t))
    for start_s, pitch_hz, loudness in notes:
        tone = np.sin(2 * np.pi * pitch_hz * t) + 0.2 * np.sin(4 * np.pi * pitch_hz * t)
        first = int(start_s * RATE_HZ)
        wave[first : first + len(t)] += 0.5 * loudness * envelope * tone
    return np.array(wave.clip(-1, 1) * 32767, dtype=np.int16)


class Sounds:
    def __init__(self) -> None:
        self._sounds: dict[str, pygame.Sound] | None = None

    def prepare(self) -> None:
        """Opens the sound device, which can take a moment. With none, the app is silent."""
        if self._sounds is not None:
            return
        self._sounds = {}
        try:
            pygame.mixer.init(RATE_HZ, -16, channels=1, allowedchanges=0)
        except (pygame.error, NotImplementedError):
            return
        tunes = tomllib.loads((shipped("assets") / "sounds.toml").read_text("utf-8"))
        self._sounds = {name: pygame.Sound(buffer=chime(notes).tobytes()) for name, notes in tunes.items()}

    def play(self, name: str) -> None:
        self.prepare()
        if self._sounds:
            self._sounds[name].play()
