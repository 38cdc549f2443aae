"""The pens that a learner can draw with, and the line that each leaves. Grades never depend on the pen."""

from dataclasses import dataclass, replace

import numpy as np

from trainer.geometry import Array, Points
from trainer.language import N_

NIB_DIRECTION = np.array([np.cos(np.radians(40)), -np.sin(np.radians(40))])  # of a broad nib's edge
NIB_THICKNESS_MM = 0.9
SETTLES_AFTER = 2  # a point of the line is final once this many samples follow it
_MOST_SMOOTHING_MM = 0.25  # about a pixel: enough to hide the mouse's steps, and no wobble
_SPEED_SAMPLES = 16
_BRUSH_THINNEST_AT_MM_S = 180.0
_BRUSH_SWELL_S = 0.25
_USUAL_PRESSURE = 0.5  # stands for a reading that is missing
_BRUSH_AT_LANDING = 0.35
_BRUSH_LOST_AT_SPEED = 0.7
_SHORTEST_SPAN_S = 0.02  # speed is not measured over less


@dataclass(frozen=True)
class InkPen:
    name: str
    label: str
    width_mm: float
    colour: str = "#26303f"
    pressed: tuple[float, float] = (1.0, 1.0)  # shares of its width, at no pressure and at full


PENS = {
    pen.name: pen
    for pen in (
        InkPen("pen", N_("Pen"), 1.6, pressed=(0.5, 1.5)),
        InkPen("fine", N_("Fine pen"), 0.7, pressed=(0.6, 1.4)),
        InkPen("brush", N_("Brush"), 3.4, pressed=(0.25, 1.2)),
        InkPen("broad", N_("Broad nib"), 5.0),  # rigid: its width comes from the way that it moves
        InkPen("marker", N_("Red marker"), 2.6, "#c4503a", pressed=(0.7, 1.3)),
    )
}


@dataclass(frozen=True)
class Ink:
    name: str
    label: str
    colour: str


# Each is dark enough to read on the paper and on the track.
INKS = {
    ink.name: ink
    for ink in (
        Ink("black", N_("Black"), "#26303f"),
        Ink("blue", N_("Blue"), "#2f66c4"),
        Ink("green", N_("Green"), "#3d8a3a"),
        Ink("gold", N_("Gold"), "#c28a0a"),
        Ink("red", N_("Red"), "#c9402f"),
        Ink("pink", N_("Pink"), "#d0508f"),
        Ink("purple", N_("Purple"), "#7c4db3"),
        Ink("brown", N_("Brown"), "#80512e"),
    )
}


def filled(pen: str, ink: str) -> str:
    """The name under which this pen with this ink is stored, such as "brush/blue". No `ink`: its own."""
    plain = pen.partition("/")[0]
    return f"{plain}/{ink}" if ink in INKS else plain


def pen_named(name: str) -> InkPen:
    plain, _slash, ink = name.partition("/")
    pen = PENS.get(plain, PENS["pen"])
    return replace(pen, colour=INKS[ink].colour) if ink in INKS else pen


def pressed_shares(samples: Array, pen: InkPen) -> Array:
    """What pressure makes of the pen's width at each sample: 1 where the device senses none."""
    if samples.shape[1] <= 3:
        return np.ones(len(samples))
    return np.interp(np.nan_to_num(samples[:, 3], nan=_USUAL_PRESSURE), (0, 1), pen.pressed)


def ink_line(samples: Array, pen: InkPen, first: int = 0) -> tuple[Points, Array]:
    """The points to draw, and the line's width in mm at each, for the samples from `first` on."""
    context = max(0, first - _SPEED_SAMPLES)
    recent = samples[context:]
    points = _smoothed(recent[:, :2])
    widths = pen.width_mm * pressed_shares(recent, pen)
    if pen.name == "brush" and samples.shape[1] == 3:  # with no pressure, speed stands for it
        earlier = recent[np.maximum(np.arange(len(recent)) - _SPEED_SAMPLES, 0)]
        speed = np.hypot(*(recent - earlier)[:, :2].T) / np.maximum(
            recent[:, 2] - earlier[:, 2], _SHORTEST_SPAN_S
        )
        swell = ((recent[:, 2] - samples[0, 2]) / _BRUSH_SWELL_S).clip(_BRUSH_AT_LANDING, 1)
        widths *= swell * (1 - _BRUSH_LOST_AT_SPEED * np.minimum(speed / _BRUSH_THINNEST_AT_MM_S, 1))
    return points[first - context :], widths[first - context :]


def _smoothed(points: Points) -> Points:
    padded = np.concatenate([points[:1], points[:1], points, points[-1:], points[-1:]])
    mean = (padded[:-4] + 2 * padded[1:-3] + 3 * padded[2:-2] + 2 * padded[3:-1] + padded[4:]) / 9
    smoothed: Points = points + (mean - points).clip(-_MOST_SMOOTHING_MM, _MOST_SMOOTHING_MM)
    return smoothed
