"""Recordings that a test can tell apart: each is one steady tone."""

import numpy as np
import soundfile


def record(path, pitch_hz=440, seconds=0.4, rate_hz=22_050, channels=1, lead_s=0.0, level=0.3, **form):
    tone = level * np.sin(2 * np.pi * pitch_hz * np.arange(int(seconds * rate_hz)) / rate_hz)
    samples = np.pad(tone, int(lead_s * rate_hz))
    samples += np.random.default_rng(0).normal(0, level / 100, len(samples))  # a room is never silent
    path.parent.mkdir(parents=True, exist_ok=True)
    soundfile.write(path, np.tile(samples[:, None], channels), rate_hz, **form)
    return path


def tones(samples, rate_hz):
    """The pure tones in a wave, in order and to the nearest 20 Hz. Speech has none that last."""
    size = rate_hz // 20
    windows = samples[: len(samples) // size * size].reshape(-1, size)
    power = np.abs(np.fft.rfft(windows * np.hanning(size))) ** 2
    pitches = [
        20 * int(row.argmax()) if row.max() > 0.6 * row.sum() and window.std() > 0.05 else 0
        for row, window in zip(power, windows, strict=True)
    ]
    found = []
    for place, pitch in enumerate(pitches):
        if pitch and pitches[place : place + 5] == [pitch] * 5 and found[-1:] != [pitch]:
            found.append(pitch)
    return found
