"""How the pen moved, as opposed to where: smoothness, pace, lifts and pressure."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from trainer.geometry import Array
from trainer.geometry.lines import Line, along
from trainer.scoring.drawing import has_position, ink_line, ink_table
from trainer.scoring.following import Track

_RATE_HZ = 200.0  # strokes are resampled to this
_LEAST_RATE_HZ = 50.0  # five samples to a cycle at the highest frequency that is measured
_CUTOFF_HZ = 10.0
_LONGEST_GAP_S = 0.1  # a longer silence hides what the pen did, unless it did not move
_DURATION_RANGE_S = (0.2, 120.0)
_LEAST_LENGTH_MM = 3.0
_PEAK_PROMINENCE = 0.1  # of the stroke's top speed
_LEAST_FOR_PACE_S = 0.05
_LEAST_TIMED = 0.9  # the share of samples that must have a time
LATEST_S = 1e12  # a later time is no time
_SPARC_THRESHOLD = 0.05


@dataclass(frozen=True)
class Fluency:
    """Each measure is None where the sampling does not support it."""

    sparc: float | None = None  # mean per stroke; nearer zero is smoother
    velocity_peaks: float | None = None  # mean per stroke
    pace_mm_s: float | None = None  # while the pen is down
    lifts: int | None = None  # between the first stroke and the last
    air_time_s: float | None = None
    mean_pressure: float | None = None  # 0..1


def fluency(ink_strokes: Sequence[ArrayLike], *, timed: bool = True) -> Fluency:
    """Measures ink whose columns are x, y, seconds and pressure. The last two are optional.

    `timed` is False where times were spread over a frame, which is good enough for pace but not smoothness.
    """
    tables = [table[has_position(table)] for table in map(ink_table, ink_strokes)]
    tables = [table for table in tables if len(table)]
    if not tables:
        return Fluency()
    clocks = [_clock(table) for table in tables]
    moves = [clock for clock in clocks if clock and clock[0][-1] > clock[0][0]]
    seconds = sum(float(times[-1] - times[0]) for times, _ in moves)
    distance_mm = sum(Track.of(line, 1.0).length_mm for _, line in moves)
    speeds = [speed for move in moves if timed and (speed := _speed(*move)) is not None]
    return Fluency(
        sparc=_mean([sparc(speed, _RATE_HZ) for speed in speeds]),
        velocity_peaks=_mean([velocity_peaks(speed) for speed in speeds]),
        pace_mm_s=distance_mm / seconds
        if seconds >= _LEAST_FOR_PACE_S and distance_mm >= _LEAST_LENGTH_MM
        else None,
        lifts=len(tables) - 1,
        air_time_s=_air_time([clock[0] for clock in clocks if clock]) if all(clocks) else None,
        mean_pressure=_pressure(tables),
    )


def _mean(values: Sequence[float]) -> float | None:
    return float(np.mean(values)) if values else None


def _clock(table: Array) -> tuple[Array, Line] | None:
    """The times and places of the samples, in strictly rising time; None if the clock cannot be trusted."""
    if table.shape[1] < 3:
        return None
    known = table[np.abs(table[:, 2]) < LATEST_S]
    if len(known) < _LEAST_TIMED * len(table) or (np.diff(known[:, 2]) < 0).any():
        return None
    known = known[np.append(np.diff(known[:, 2]) > 0, True)]
    return known[:, 2], ink_line(known)


def _air_time(clocks: list[Array]) -> float | None:
    gaps = [float(later[0] - earlier[-1]) for earlier, later in pairwise(clocks)]
    return None if any(gap < 0 for gap in gaps) else float(sum(gaps))


def _pressure(tables: list[Array]) -> float | None:
    readings = np.concatenate([table[:, 3] for table in tables if table.shape[1] > 3] or [np.empty(0)])
    readings = readings[(readings >= 0) & (readings <= 1)]
    # A device that cannot sense pressure reports a constant.
    return float(readings.mean()) if len(readings) and np.ptp(readings) > 0 else None


def _speed(times: Array, line: Line) -> Array | None:
    """Speed in mm/s at an even rate, low-pass filtered; None if the stroke is too brief or thinly sampled."""
    duration, gaps, steps = float(times[-1] - times[0]), np.diff(times), np.abs(np.diff(line))
    if not _DURATION_RANGE_S[0] <= duration <= _DURATION_RANGE_S[1] or along(line)[-1] < _LEAST_LENGTH_MM:
        return None
    if np.median(gaps) > 1 / _LEAST_RATE_HZ or ((gaps > _LONGEST_GAP_S) & (steps > 1.0)).any():
        return None
    # A Gaussian, half power at the cutoff: it does not ring, so it adds no peaks of its own.
    sigma = math.sqrt(math.log(2)) / (2 * math.pi * _CUTOFF_HZ) * _RATE_HZ
    reach = math.ceil(4 * sigma)
    kernel = np.exp(-0.5 * (np.arange(-reach, reach + 1) / sigma) ** 2)
    even = np.interp(np.arange(0, duration, 1 / _RATE_HZ), times - times[0], line)
    velocity = np.convolve(np.pad(np.diff(even), reach, mode="reflect"), kernel / kernel.sum(), mode="valid")
    speed = np.asarray(np.abs(velocity) * _RATE_HZ, dtype=np.float64)
    return speed if speed.max() > 0 else None


def sparc(speed: Array, rate_hz: float) -> float:
    """Spectral arc length, with the settings of Balasubramanian et al.: 10 Hz, threshold 0.05, padding 4."""
    size = 2 ** (math.ceil(math.log2(len(speed))) + 4)
    spectrum = np.abs(np.fft.rfft(speed, size))
    spectrum = spectrum[np.fft.rfftfreq(size, 1 / rate_hz) <= _CUTOFF_HZ] / spectrum.max()
    spectrum = spectrum[: np.flatnonzero(spectrum >= _SPARC_THRESHOLD)[-1] + 1]
    return -float(np.hypot(1 / max(len(spectrum) - 1, 1), np.diff(spectrum)).sum())


def velocity_peaks(speed: Array) -> int:
    """The number of times that the pen speeds up and slows again by a tenth of its top speed."""
    prominence = _PEAK_PROMINENCE * float(speed.max())
    peaks, rising, extreme = 0, True, 0.0
    for value in [*speed.tolist(), 0.0]:
        if (value > extreme) == rising:
            extreme = value
        elif abs(value - extreme) >= prominence:
            peaks, rising, extreme = peaks + rising, not rising, value
    return peaks
