"""Lessons and previews of text that mixes directions."""

from pathlib import Path

import matplotlib
import numpy as np
import pytest

from trainer.authoring import from_text
from trainer.authoring.fonts import FontChoice, preview

FONT = Path(matplotlib.get_data_path()) / "fonts/ttf/DejaVuSans.ttf"  # it has Latin, Hebrew and Arabic


def from_the_left(lines):
    """The number of each stroke in writing order, as they stand on the line."""
    return np.argsort([line[:, 0].mean() for line in lines]).tolist()


def opens_to_the_right(bracket):
    return bracket[bracket[:, 1].argmin(), 0] > (bracket[:, 0].min() + bracket[:, 0].max()) / 2


@pytest.mark.parametrize(
    ("text", "order"),  # each character is one stroke
    [
        ("ור (co so) רו", [9, 8, 7, 3, 4, 5, 6, 2, 1, 0]),
        ("co ור (רו)", [0, 1, 7, 6, 5, 4, 3, 2]),
        ("ור-co 23", [3, 4, 5, 6, 2, 1, 0]),
        ("co ור 23 רו", [0, 1, 7, 6, 4, 5, 3, 2]),
        ("ا 23-6", [4, 3, 1, 2, 0]),
    ],
)
def test_strokes_stand_in_reading_order_and_are_drawn_in_writing_order(text, order):
    assert from_the_left(from_text(text, FONT, height_mm=12).lines) == order


@pytest.mark.parametrize("text", ["ו (ר)", "ו (c)", "c (ר)", "ا (و)"])
def test_brackets_face_what_they_hold(text):
    _letter, first, _held, second = from_text(text, FONT).lines
    left, right = sorted((first, second), key=lambda line: line[0, 0])
    assert opens_to_the_right(left)
    assert not opens_to_the_right(right)


def test_a_second_row_keeps_its_paragraphs_direction():
    *first_row, c, o, resh = from_text("ורורורורו co ר", FONT, height_mm=36).lines
    assert c[:, 1].min() > max(line[:, 1].max() for line in first_row)
    assert from_the_left([c, o, resh]) == [2, 0, 1]


def test_a_preview_has_the_same_order():
    left, _c, _s, right, _vav = sorted(
        (outline.points for outline in preview(FontChoice(FONT), "ו (c s)")), key=lambda points: points[0, 0]
    )
    assert np.ptp(left[:, 1]) == pytest.approx(np.ptp(right[:, 1]), abs=0.01)
    assert opens_to_the_right(left)
    assert not opens_to_the_right(right)


def test_an_svg_font_turns_its_brackets_round_too(tmp_path):
    (font := tmp_path / "pen.svg").write_text(
        '<svg><font horiz-adv-x="500"><glyph unicode="ו" d="M 250 600 V 0"/>'
        '<glyph unicode="(" d="M 350 700 Q 50 300 350 -100"/>'
        '<glyph unicode=")" d="M 150 700 Q 450 300 150 -100"/></font></svg>',
        "utf-8",
    )
    first, _vav, second = lines = from_text("(ו)", font).lines
    assert from_the_left(lines) == [2, 1, 0]
    assert not opens_to_the_right(first)
    assert opens_to_the_right(second)
