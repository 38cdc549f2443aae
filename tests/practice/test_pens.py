"""Pressure changes how ink looks, and nothing else."""

import re
from datetime import datetime

import numpy as np
import pytest

from trainer.geometry import resample
from trainer.library import load_catalogue
from trainer.practice import mark
from trainer.practice.gallery import record_free_drawing
from trainer.practice.pens import PENS, ink_line
from trainer.practice.samples import fresh_ink
from trainer.practice.sketch import Sketch
from trainer.practice.svg_picture import drawing_svg
from trainer.rig.devices import PenSample

SHARE = np.linspace(0, 1, 60)
RISING = np.column_stack([50 + 60 * SHARE, np.full(60, 60.0), SHARE, SHARE])
SAMPLES = [PenSample(t, x, y, True, pressure, "stylus") for x, y, t, pressure in RISING.tolist()]


@pytest.mark.parametrize("name", ["pen", "fine", "brush", "marker"])
def test_pressing_harder_widens_the_line_alike_wet_dry_and_saved(name):
    _points, widths = ink_line(RISING, PENS[name])
    assert (np.diff(widths) > 0).all() and widths[-1] > 1.8 * widths[0]
    assert fresh_ink(SAMPLES, PENS[name], 50)[1] == pytest.approx(widths[49:])
    sketch = Sketch(name)
    for sample in [*SAMPLES, SAMPLES[-1]._replace(down=False)]:
        sketch.add(sample)
    svg = drawing_svg(record_free_drawing(sketch, datetime.now().astimezone()), "#fff")
    saved = [float(width) for width in re.findall(r'stroke-width="([\d.]+)"', svg)]
    assert (min(saved), max(saved)) == pytest.approx((widths[0], widths[-1]), abs=0.051)


@pytest.mark.parametrize(("name", "columns"), [("pen", 3), ("fine", 3), ("marker", 2), ("broad", 4)])
def test_a_line_with_no_pressure_or_from_a_broad_nib_is_even(name, columns):
    assert set(ink_line(RISING[:, :columns], PENS[name])[1]) == {PENS[name].width_mm}


@pytest.mark.parametrize("phase", ["trace", "memory"])
def test_pressure_changes_no_grade(home, phase):
    lesson, chance = load_catalogue(home).get("print-a"), np.random.default_rng(3)
    ink = []
    for number, line in enumerate(resample(line, 1.0) for line in lesson.lines):
        wobble = 2 * np.sin(np.arange(len(line)) / 5)[:, None]
        times = 1.5 * number + np.linspace(0, 1.3, len(line))
        ink.append(np.column_stack([line + wobble, times, chance.random(len(line))]))
    pressed, plain = (mark(lesson, [table[:, :kept] for table in ink], phase=phase) for kept in (4, 3))
    assert (pressed.stars, pressed.percent, pressed.faults) == (plain.stars, plain.percent, plain.faults)
