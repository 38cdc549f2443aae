"""Text of mixed directions, judged by its pixels."""

import numpy as np
import pygame
import pytest

from trainer.ui.kit.fonts import Fonts

SIZE = 40


@pytest.fixture
def fonts():
    pygame.font.init()
    return Fonts()


def blobs(fonts, text):
    """The width, height and centre of each stretch of ink between blank columns, from the left."""
    ink = pygame.surfarray.array_alpha(fonts.render(text, SIZE, False, "black")) > 127
    edges = np.flatnonzero(np.diff([0, *ink.any(axis=1), 0])).reshape(-1, 2)
    found = []
    for left, right in edges:
        columns, rows = np.nonzero(ink[left:right])
        found.append((np.ptp(columns), np.ptp(rows), columns.mean()))
    return found


def assert_shows(fonts, text, pieces):
    """Each piece has one direction, so it cannot come out in a wrong order on its own."""
    expected = [blob for piece in pieces for blob in blobs(fonts, piece)]
    assert np.array(blobs(fonts, text)) == pytest.approx(np.array(expected), abs=1)


@pytest.mark.parametrize(
    ("text", "pieces"),
    [
        ("דנה (Dan Hill) כהן", ["כהן", "(", "Dan", "Hill", ")", "דנה"]),
        ("Dan דנה (לוי)", ["Dan", "(", "לוי", ")", "דנה"]),
        ("Dan דנה לוי Hill", ["Dan", "לוי", "דנה", "Hill"]),
        ("בן-דוד 12 [א]", ["[", "א", "]", "12", "דוד", "-", "בן"]),
        ("محمد (Ali) ١٧", ["١", "٧", "(", "Ali", ")", "محمد"]),
    ],
)
def test_names_stand_in_order_with_their_brackets_facing_in(fonts, text, pieces):
    assert_shows(fonts, text, pieces)


def test_arabic_letters_are_joined_beside_latin_ones(fonts):
    assert len(blobs(fonts, "I محمد")) == 2


def test_a_wrapped_line_keeps_its_paragraphs_direction(fonts):
    width = fonts.width("Hill), לוי כהן", SIZE, False) + 5
    (first, second), whole = fonts.wrap("דנה דנה (Dan Hill), לוי", SIZE, False, width + 30, 2)
    assert whole
    assert_shows(fonts, first, ["Dan", ")", "דנה", "דנה"])
    assert_shows(fonts, second, ["לוי", ",", "(", "Hill"])


def test_each_paragraph_has_its_own_direction_and_its_ellipsis_comes_last(fonts):
    (first, second), whole = fonts.wrap("Dan לוי\nלוי Dan\nmore", SIZE, False, 1000, 2)
    assert not whole
    assert_shows(fonts, first, ["Dan", "לוי"])
    assert_shows(fonts, second, ["…", "Dan", "לוי"])


def test_latin_text_wraps_at_spaces_and_keeps_blank_lines(fonts):
    width = fonts.width("one two", SIZE, False)
    assert fonts.wrap("one two six\n\nten", SIZE, False, width, 9) == (["one two", "six", "", "ten"], True)
