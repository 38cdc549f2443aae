"""Each ruling is checked against the measurements of the school paper that it copies."""

import numpy as np
import pytest
from msgspec.structs import replace

from trainer.library import Figure, Kind, Lesson, Lines, Ruling, Stroke
from trainer.library.lessonfile import check_lesson
from trainer.library.rulings import LINES_NAMES, Weight, pattern_of, ruled, square_row


def writing(text, *paths, rulings=()):
    strokes = tuple(map(Stroke, paths))
    return Lesson(id="x", title="x", kind=Kind.CHARACTER, text=text, strokes=strokes, rulings=rulings)


def levels(pattern, *weights, axis=1):
    """Where the lines lie that run across the page, or with axis 0 down it."""
    lines = [line for weight in weights or Weight for line in pattern.lines[weight]]
    return sorted({round(line[0, axis], 2) for line in lines if np.ptp(line[:, axis]) == 0})


def boxes(lesson):
    pattern = pattern_of(lesson.rulings, 0, 230, lesson)
    frames = [line for lines in pattern.lines.values() for line in lines if len(line) == 5]
    return sorted([*line.min(axis=0), *line.max(axis=0)] for line in frames)


def test_every_style_has_a_name():
    assert set(LINES_NAMES) == set(Lines)


@pytest.mark.parametrize(
    ("style", "heights", "bands"),
    [
        (Lines.THREE, [10, 20, 30], []),
        (Lines.FOUR, [10, 20, 30, 40], []),
        (Lines.BAND, [10, 20, 30, 40], [(20, 30)]),
    ],
)
def test_plain_rulings(style, heights, bands):
    pattern = pattern_of([Ruling(10, 20, 30, 40, style)], 0, 100)
    assert levels(pattern) == heights
    assert levels(pattern, Weight.HEAVY) == [30]
    assert [(band[:, 1].min(), band[:, 1].max()) for band in pattern.bands] == bands


@pytest.mark.parametrize("apart", [8, 16])
def test_rows_of_seyes_make_one_unbroken_sheet(apart):
    pattern = pattern_of([Ruling(y - 6, y - 2, y, y + 4, Lines.SEYES) for y in (20, 20 + apart)], 0, 100)
    assert levels(pattern) == list(range(12, 26 + apart, 2))
    assert levels(pattern, Weight.HEAVY) == [20, 20 + apart]
    assert set(np.diff(levels(pattern, axis=0))) == {8}


def test_seyes_on_other_proportions_keeps_each_row_to_itself():
    rows = [Ruling(y, y + 10, y + 20, y + 30, Lines.SEYES) for y in (0, 34)]
    assert levels(pattern_of(rows, 0, 100)) == [-20, -10, 0, 10, 20, 30, 34, 44, 54, 64, 74]


def test_a_character_in_several_parts_has_one_square():
    river = ["M 30 30 V 70", "M 45 30 V 70", "M 60 30 V 70"]
    lesson = writing("川一", *river, "M 120 50 H 160", rulings=(square_row(25, 50),))
    assert boxes(lesson) == [[20, 25, 70, 75], [115, 25, 165, 75]]


def test_a_small_kana_keeps_its_place_in_the_square():
    assert boxes(writing("ょ", "M 80 70 H 110", rulings=(square_row(15, 100),))) == [[65, 15, 165, 115]]


def test_boxes_hold_their_letters_and_never_overlap():
    rng = np.random.default_rng(1)
    for _ in range(50):
        spans = np.cumsum(rng.uniform(1, 28, 8)).round(1).reshape(-1, 2)
        paths = [f"M {left} 30 H {right}" for left, right in spans]
        found = np.array(boxes(writing("abcd", *paths, rulings=(Ruling(10, 20, 30, 40, Lines.SQUARES),))))
        assert (found[:, 0] < spans[:, 0]).all() and (spans[:, 1] < found[:, 2]).all()
        assert (found[:-1, 2] <= found[1:, 0] + 1e-9).all()


@pytest.mark.parametrize("style", Lines)
@pytest.mark.parametrize("heights", [(5, 5, 5, 5), (5, 30, 30, 40), (5, 29.999, 30, 30), (-1e9, 0, 1e9, 2e9)])
def test_odd_rows_give_a_modest_pattern(style, heights):
    pattern = pattern_of([Ruling(*heights, style)] * 2, 0, 230, writing("l", "M 50 5 V 30"))
    assert 0 < sum(map(len, pattern.lines.values())) < 1000


@pytest.mark.parametrize("style", Lines)
def test_unruled_writing_is_given_rows_and_keeps_its_strokes(style):
    two = [f"M 60 {y} H 100" for y in (15, 45)]
    three = [f"M 60 {y} H 100" for y in (75, 92, 110)]
    before = writing("二\n三", *two, *three)
    lesson = ruled(before, style)
    check_lesson(lesson)
    assert lesson.strokes == before.strokes
    assert [ruling.style for ruling in lesson.rulings] == [style] * 2
    for ruling, (top, bottom) in zip(lesson.rulings, [(15, 45), (75, 110)], strict=True):
        assert ruling.top <= top + 0.01 and bottom - 0.01 <= ruling.base
    assert not ruled(replace(before, kind=Kind.SHAPE), style).rulings


def test_a_drawn_square_gives_way_to_a_ruled_one():
    lesson = replace(
        writing("一", "M 80 65 H 150"), backdrop=(Figure("M 60 10 H 170 V 120 H 60 Z", line="#000000"),)
    )
    lesson = ruled(lesson, Lines.SQUARES)
    assert (boxes(lesson), lesson.backdrop) == ([[60, 10, 170, 120]], ())


def test_a_pattern_can_be_drawn_as_artwork():
    band, plain, heavy = pattern_of([Ruling(10, 20, 30, 40, Lines.BAND)], 0, 100).figures()
    assert band.fill and len(plain.outlines) == 3
    assert heavy.outlines[0].tolist() == [[0, 30], [100, 30]]
