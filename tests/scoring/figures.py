"""Models and ink for the grading tests, in millimetres."""

import numpy as np

from trainer.geometry import arc_lengths, bounds, length, resample, section


def line(*points):
    return np.array(points, dtype=float)


def arc(x, y, radius, start_deg, end_deg):
    """Angles rise anticlockwise as seen on the page."""
    angles = np.radians(np.linspace(start_deg, end_deg, 200))
    return np.c_[x + radius * np.cos(angles), y - radius * np.sin(angles)]


def spiral(turns, gap):
    angles = np.linspace(0, 2 * np.pi * turns, 3000)
    return np.c_[np.cos(angles), -np.sin(angles)] * (gap * angles / (2 * np.pi))[:, None] + (115, 65)


def eight():
    angles = np.linspace(0, 2 * np.pi, 300)
    return np.c_[100 - 12 * np.sin(2 * angles), 55 - 25 * np.cos(angles)]


# Each letter is 50 mm tall.
O = [arc(100, 55, 25, 60, 420)]  # noqa: E741
C = [arc(100, 55, 25, 45, 315)]
I_DOTTED = [line((100, 42), (100, 80)), line((100, 30))]
T = [line((100, 30), (100, 80)), line((90, 46), (110, 46))]
E = [
    line((85, 30), (85, 80)),
    line((85, 30), (115, 30)),
    line((85, 55), (110, 55)),
    line((85, 80), (115, 80)),
]
B_SMALL = [np.vstack([line((90, 30), (90, 80)), arc(102.5, 67.5, 12.5, 180, -170)])]  # retraces its stem
N_SMALL = [np.vstack([line((80, 30), (80, 80)), arc(100, 50, 20, 180, 0), line((120, 80))])]
V = [line((82, 30), (100, 80), (118, 30))]
X = [line((82, 30), (118, 80)), line((118, 30), (82, 80))]
LETTERS = {
    "o": O,
    "c": C,
    "i": I_DOTTED,
    "t": T,
    "E": E,
    "b": B_SMALL,
    "n": N_SMALL,
    "v": V,
    "x": X,
    "8": [eight()],
}

HOUSE = [line((60, 110), (60, 60), (100, 20), (140, 60), (140, 110), (60, 110))]  # dots to connect


def resized(strokes, factor, shift=(0, 0)):
    centre = np.mean(bounds(strokes), axis=0)
    return [(stroke - centre) * factor + centre + shift for stroke in strokes]


def mirrored(strokes):
    low, high = bounds(strokes)
    return [stroke * (-1, 1) + (low[0] + high[0], 0) for stroke in strokes]


def part(stroke, start, end):
    """Between two shares of the stroke's length."""
    return section(stroke, start * length(stroke), end * length(stroke))


def wobbled(stroke, rms_mm, rng, wavelengths_mm=(15, 60)):
    """The stroke with smooth error of this size in each axis, on a grid of 0.2 mm pixels."""
    points = resample(stroke, 0.4)
    phases = arc_lengths(points)[:, None, None] * 2 * np.pi / rng.uniform(*wavelengths_mm, (6, 2))
    error = rms_mm * np.sin(phases + rng.uniform(0, 2 * np.pi, (6, 2))).sum(axis=1) / np.sqrt(3)
    return np.round((points + error) * 5) / 5


def swaying(stroke, amplitude_mm, wavelength_mm, phase=0.0):
    """The stroke with a sine wave across it."""
    points = resample(stroke, 0.3)
    steps = np.gradient(points, axis=0) @ [1, 1j]
    across = np.convolve(np.pad(1j * steps / (np.abs(steps) + 1e-9), 7, "edge"), np.ones(15) / 15, "valid")
    sway = across * amplitude_mm * np.sin(2 * np.pi * arc_lengths(points) / wavelength_mm + phase)
    return points + np.c_[sway.real, sway.imag]


def scribbles(strokes, rng):
    """Three ways to cover a drawing without drawing it."""
    low, high = bounds(strokes)
    rows = np.arange(low[1] - 2, high[1] + 4, 2.0)
    return {
        "at random": [rng.uniform(low - 5, high + 5, (40, 2))],
        "coloured in": [np.c_[np.where(np.arange(len(rows)) % 2, low[0] - 8, high[0] + 8), rows]],
        "along the lines": [
            points + rng.uniform(-8, 8, points.shape)
            for points in (resample(stroke, count=max(round(length(stroke) / 2), 12)) for stroke in strokes)
        ],
    }


def timed(stroke, pace_mm_s, start_s=0.0):
    points = resample(stroke, pace_mm_s / 100)
    return np.c_[points, start_s + arc_lengths(points) / pace_mm_s]
