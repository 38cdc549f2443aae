"""Tells a tremor from the line that the hand meant."""

import math
from typing import NamedTuple

import numpy as np

from trainer.geometry import Array
from trainer.geometry.lines import Line, along
from trainer.scoring.drawing import has_position, ink_line
from trainer.scoring.movement import LATEST_S

_RATE_HZ = 100.0  # timed ink is resampled to this
_BAND_HZ = (3.5, 14.0)  # slower than this is the writing itself
_LEAST_SAMPLES_A_CYCLE = 4
_LEAST_CYCLES = 2.5
_MOST_SAMPLES = 60_000
_SMOOTHING = 0.45  # of a cycle: a Gaussian this wide leaves a fiftieth of the tremor
_SIZE_RANGE_MM = (0.7, 4.6)  # rms; anything larger is a scribble
_NEAR_THE_RHYTHM = 1.65  # rates within this factor of the strongest belong to the tremor
_LEAST_IN_RHYTHM = 0.7  # the share of the shaking that has such rates; a scribble has no rhythm
_LEAST_EXCESS = 1.12  # a shaking line is at least this much longer than the line that was meant
_STEADIEST_SHARE = 0.35  # a tremor never stops: its quieter moments are at least this share of its size
_QUIETER_PERCENTILE = 25


class Steadied(NamedTuple):
    line: Line  # a point for each sample that has a position
    tremor_mm: float  # rms of what was taken out


def steadied(table: Array) -> Steadied | None:
    """The ink without its tremor; None if it has none. Samples with no clock are taken as evenly timed."""
    table = table[has_position(table)]
    if len(table) < _LEAST_CYCLES * _LEAST_SAMPLES_A_CYCLE:
        return None
    line, ticks = ink_line(table), _ticks(table)
    timed = ticks is not None
    if ticks is None:
        ticks = np.arange(len(line), dtype=np.float64)
    grid = np.arange(math.ceil(ticks[-1]) + 1)
    even = np.asarray(np.interp(grid, ticks, line), dtype=np.complex128)
    cycle = _strongest_cycle(even, timed)
    if cycle is None:
        return None
    smooth = _blurred(even, _SMOOTHING * cycle)
    shaking = np.abs(even - smooth) ** 2
    size_mm = float(np.sqrt(shaking.mean()))
    by_cycle = np.sqrt(np.convolve(shaking, np.ones(round(cycle)) / round(cycle), "valid"))
    if (
        not _SIZE_RANGE_MM[0] <= size_mm <= _SIZE_RANGE_MM[1]
        or along(even)[-1] < _LEAST_EXCESS * along(smooth)[-1]
        or _share_in_rhythm(even - smooth, cycle) < _LEAST_IN_RHYTHM
        or np.percentile(by_cycle, _QUIETER_PERCENTILE) < _STEADIEST_SHARE * size_mm
    ):
        return None
    return Steadied(np.asarray(np.interp(ticks, grid, smooth), dtype=np.complex128), size_mm)


def _ticks(table: Array) -> Array | None:
    """Each sample's time in steps of the even rate, if the clock can be trusted."""
    if table.shape[1] < 3 or not (np.abs(table[:, 2]) < LATEST_S).all():
        return None
    ticks = (table[:, 2] - table[0, 2]) * _RATE_HZ
    return ticks if (np.diff(ticks) >= 0).all() and 0 < ticks[-1] < _MOST_SAMPLES else None


def _strongest_cycle(even: Line, timed: bool) -> float | None:
    """The length in samples of the strongest rhythm in the pen's acceleration."""
    if len(even) < _LEAST_CYCLES * _LEAST_SAMPLES_A_CYCLE:
        return None
    acceleration = np.diff(even, 2)
    size = 4 * len(acceleration)
    power, rates = np.abs(np.fft.fft(acceleration, size)) ** 2, np.abs(np.fft.fftfreq(size))
    slowest, fastest = _LEAST_CYCLES / len(even), 1 / _LEAST_SAMPLES_A_CYCLE
    if timed:
        slowest, fastest = max(slowest, _BAND_HZ[0] / _RATE_HZ), _BAND_HZ[1] / _RATE_HZ
    in_band = (rates >= slowest) & (rates <= fastest)
    return float(1 / rates[in_band][power[in_band].argmax()]) if in_band.any() else None


def _share_in_rhythm(shaking: Line, cycle: float) -> float:
    power = np.abs(np.fft.fft(shaking)) ** 2
    against_the_rhythm = np.abs(np.fft.fftfreq(len(shaking))) * cycle
    near = (against_the_rhythm >= 1 / _NEAR_THE_RHYTHM) & (against_the_rhythm <= _NEAR_THE_RHYTHM)
    return float(power[near].sum() / power.sum())


def _blurred(even: Line, sigma: float) -> Line:
    """Past each end the line goes straight on, so that its ends are neither drawn in nor left shaking."""
    reach = min(math.ceil(3 * sigma), len(even) - 1)
    kernel = np.exp(-0.5 * (np.arange(-reach, reach + 1) / sigma) ** 2)

    def run_up(line: Line) -> Line:
        near = line[: reach + 1]
        start = np.polynomial.polynomial.polyfit(np.arange(len(near)), near, 1)[0]
        return np.asarray(2 * start - near[:0:-1])

    padded = np.concatenate((run_up(even), even, run_up(even[::-1])[::-1]))
    return np.asarray(np.convolve(padded, kernel / kernel.sum(), "valid"), dtype=np.complex128)
