"""Where lines land, against positions worked out from the SVG specification."""

# ruff: noqa: E501 - a drawing reads best on one line

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.authoring.svg.drawings import LINE, PAGE, box, lines_px, svg
from trainer.authoring.svg.limits import TOO_MANY_POINTS, Allowance
from trainer.authoring.svg.outlines import outlines
from trainer.authoring.svg.values import Ruler
from trainer.geometry import length

SQUARE = '<rect width="10" height="10"/>'
CLIP = '<clipPath id="c"><rect x="20" width="30" height="200"/></clipPath>'
ACROSS = 'd="M0 50H100"'

BOXES = {
    "nested transforms": (f'<g transform="translate(5,5)"><g transform="scale(2)">{SQUARE}</g></g>', [5, 5, 25, 25]),
    "rotation about a point": (f'<g transform="rotate(90 10 10)">{SQUARE}</g>', [10, 0, 20, 10]),
    "compact matrix": (f'<g transform="matrix(2-0-0 .5.5 7)">{SQUARE}</g>', [0.5, 7, 20.5, 12]),
    "a broken transform does nothing": (f'<g transform="scale(2) slide(3)">{SQUARE}</g>', [0, 0, 10, 10]),
    "CSS transform with units": (f'<g style="transform: translate(1in, 50%) rotate(.25turn)">{SQUARE}</g>', [86, 100, 96, 110]),
    "transform-origin": (f'<g transform="scale(2)" transform-origin="10 10">{SQUARE}</g>', [-10, -10, 10, 10]),
    "transform-box": ('<rect x="50" y="50" width="10" height="20" style="transform-box:fill-box;transform-origin:center;transform:rotate(90deg)"/>', [45, 55, 65, 65]),
    "skewed circle": ('<circle r="10" transform="translate(50 50) skewX(45)"/>', [50 - 200**0.5, 40, 50 + 200**0.5, 60]),
    "rotated circle, stretched": ('<g transform="scale(2 1)"><circle r="10" transform="translate(20 20) rotate(30)"/></g>', [20, 10, 60, 30]),
    "units": ('<rect x="72pt" y="1pc" width="25.4mm" height="1.27cm"/>', [96, 16, 192, 64]),
    "ems": ('<g font-size="10"><rect font-size="200%" width="2em" height="1ex"/></g>', [0, 0, 40, 10]),
    "percentages": ('<ellipse cx="50%" cy="25%" rx="20%" ry="5%"/>', [60, 40, 140, 60]),
    "one radius": ('<ellipse cx="50" cy="50" ry="10"/>', [40, 40, 60, 60]),
    "geometry in CSS": ('<circle style="cx:50px;cy:40px;r:5px"/>', [45, 35, 55, 45]),
    "use": (f'<defs><g id="a">{SQUARE}</g></defs><use xlink:href="#a" x="5" transform="scale(2)"/>', [10, 0, 30, 20]),
    "symbol": (f'<symbol id="a" viewBox="0 0 10 10">{SQUARE}</symbol><use href="#a" x="10" width="40" height="20"/>', [20, 0, 40, 20]),
    "nested svg": (f'<svg x="10" y="20">{SQUARE}</svg>', [10, 20, 20, 30]),
    "nested svg clips": (f'<svg x="10" width="30" height="99"><path {ACROSS}/></svg>', [10, 50, 40, 50]),
    "overflow": (f'<svg x="10" width="30" height="99" overflow="visible"><path {ACROSS}/></svg>', [10, 50, 110, 50]),
    "slice": (f'<svg width="40" height="20" viewBox="0 0 10 10" overflow="auto" preserveAspectRatio="xMinYMax slice">{SQUARE}</svg>', [0, -20, 40, 20]),
    "switch": (f'<switch><foreignObject requiredExtensions="x"/><circle r="9" systemLanguage="xx"/>{SQUARE}{LINE}</switch>', [0, 0, 10, 10]),
    "clip": (f'{CLIP}<path {ACROSS} clip-path="url(#c)"/>', [20, 50, 50, 50]),
    "clip moves with its user": (f'{CLIP}<g transform="translate(7)" style="clip-path:url(&quot;#c&quot;)"><path {ACROSS}/></g>', [27, 50, 57, 50]),
    "clip of a clip": (f'{CLIP}<clipPath id="d" clip-path="url(#c)"><rect width="30" height="99"/></clipPath><path {ACROSS} clip-path="url(#d)"/>', [20, 50, 30, 50]),
    "clip by bounding box": ('<clipPath id="c" clipPathUnits="objectBoundingBox"><rect width=".5" height="1"/></clipPath><path d="M20 20L60 100" clip-path="url(#c)"/>', [20, 20, 40, 60]),
    "clip to nothing that exists": (f'<path {ACROSS} clip-path="url(#gone)"/>', [0, 50, 100, 50]),
    "mask": (f'<mask id="m" stroke="none"><rect width="60" height="99" fill="white"/><rect width="15" height="99" fill="black"/></mask><path {ACROSS} mask="url(#m)"/>', [15, 50, 60, 50]),
    "a use of itself": (f'<g id="a">{SQUARE}<use href="#a" x="50"/></g>', [0, 0, 10, 10]),
    "a scrap beside the page": (f'{SQUARE}<circle cx="900" r="9"/>', [0, 0, 10, 10]),
    "an overflowing number": (f'{SQUARE}<path d="M0 0L1e999 5"/><circle r="5" transform="scale(1e300) scale(1e300)"/>', [0, 0, 10, 10]),
}  # fmt: skip


@pytest.mark.parametrize("case", BOXES)
def test_a_shape_lands_where_the_specification_puts_it(tmp_path, case):
    body, expected = BOXES[case]
    [line] = lines_px(tmp_path, svg(body))
    assert box(line) == approx(expected, abs=0.03)


@pytest.mark.parametrize(
    ("root", "expected"),
    [
        ('width="200" viewBox="0 0 100 100"', [0, 0, 20, 20]),
        ('height="25.4mm" viewBox="0 0 96 48"', [0, 0, 20, 20]),
        ('width="100%" height="100%" viewBox="-5,-5,100,100"', [5, 5, 15, 15]),
        ('x="50" y="50" viewBox="0 0 100 100"', [0, 0, 10, 10]),
        ('width="200" height="100" viewBox="0 0 100 100"', [50, 0, 60, 10]),
        ('width="200" height="100" viewBox="0 0 100 100" preserveAspectRatio="none"', [0, 0, 20, 10]),
        (f'{PAGE} viewBox="0 0 0 -4"', [0, 0, 10, 10]),
        ('viewBox="500 500 10 10"', [-500, -500, -490, -490]),
        ("", [0, 0, 10, 10]),
    ],
)
def test_the_root_sets_the_scale(tmp_path, root, expected):
    [line] = lines_px(tmp_path, svg(SQUARE, root))
    assert box(line) == approx(expected, abs=0.01)


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        ("M0 0L5 0L5 5Z L0 9", [[(0, 0), (5, 0), (5, 5), (0, 0)], [(0, 0), (0, 9)]]),
        ("m10 10 20 0 0 20z m5 5h9", [[(10, 10), (30, 10), (30, 30), (10, 10)], [(15, 15), (24, 15)]]),
        ("M.633.003L5e1-.5", [[(0.633, 0.003), (50, -0.5)]]),
        ("M0 0A0 7 0 0 1 30 40", [[(0, 0), (30, 40)]]),
        ("M0 0H9A5 5 0 0 1 9 0V9", [[(0, 0), (9, 0), (9, 9)]]),
        ("M0 0L9 9L30 oops L50 0", [[(0, 0), (9, 9)]]),
        ("M0 0L9 9 30", [[(0, 0), (9, 9)]]),
        ("M1 1 M0 0T9 9", [[(0, 0), (9, 9)]]),
    ],
)
def test_path_data_keeps_its_order_and_direction(tmp_path, data, expected):
    found = lines_px(tmp_path, svg(f'<path d="{data}"/>'))
    assert len(found) == len(expected)
    for line, points in zip(found, expected, strict=True):
        assert line == approx(np.array(points), abs=0.01)


def flatten(data):
    return outlines("path", {"d": data}, Ruler(100, 100), 100, Allowance(10**6, TOO_MANY_POINTS))


@given(
    st.floats(1, 50),
    st.floats(1, 50),
    st.floats(-3, 3),
    st.floats(-3, 3),
    st.floats(0.1, 6.1),
    st.sampled_from([1, -1]),
)
def test_arcs_follow_the_ellipse_they_were_taken_from(rx, ry, tilt, start, span, way):
    angles = start + way * np.linspace(0, span, 2000)
    truth = (rx * np.cos(angles) + 1j * ry * np.sin(angles)) * np.exp(1j * tilt)
    flags = f"{int(span > np.pi)}{int(way > 0)}"
    [line] = flatten(
        f"M{truth[0].real} {truth[0].imag}A{rx} {ry} {np.degrees(tilt)} {flags}{truth[-1].real} {truth[-1].imag}"
    )
    assert np.abs((line @ [1, 1j])[:, None] - truth).min(axis=1).max() < 0.1
    assert length(line) == approx(np.abs(np.diff(truth)).sum(), rel=2e-3)


def test_short_radii_grow_and_smooth_curves_mirror_their_handles():
    assert length(flatten("M0 0A1 1 0 0 1 20 0")[0]) == approx(10 * np.pi, rel=1e-3)
    for short, long in [
        ("C0 9 9 9 9 0s9-9 9 0", "C0 9 9 9 9 0 9-9 18-9 18 0"),
        ("Q5 9 9 0t9 0", "Q5 9 9 0 13-9 18 0"),
    ]:
        assert flatten(f"M0 0{short}")[0] == approx(flatten(f"M0 0{long}")[0])


@given(st.text("MmLlHhVvCcSsQqTtAaZz 0119.,-e", max_size=60))
def test_any_path_data_gives_finite_lines(data):
    assert all(np.isfinite(line).all() for line in flatten(f"M1 1 {data}"))


def test_a_circle_starts_on_the_right_and_runs_clockwise(tmp_path):
    [line] = lines_px(tmp_path, svg('<circle cx="50" cy="50" r="40"/>'))
    assert line[0] == approx([90, 50], abs=0.01) and line[1, 1] > 50
    assert np.hypot(*(line - 50).T) == approx(40, abs=0.01)


def test_a_clipped_loop_is_one_stroke_in_its_own_direction(tmp_path):
    body = '<clipPath id="c"><rect x="50" width="99" height="99"/></clipPath>'
    [line] = lines_px(tmp_path, svg(f'{body}<circle cx="50" cy="50" r="40" clip-path="url(#c)"/>'))
    assert line[[0, -1]] == approx(np.array([(50, 10), (50, 90)]), abs=0.02)
