"""The expected orders are worked out from UAX #9. As there, capitals stand for Hebrew letters."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from trainer.language.bidi import (
    CONTROLS,
    is_leftward,
    left_to_right,
    levels_of,
    mirrored,
    reads_leftward,
    with_levels,
)

HEBREW = str.maketrans("ABCDEF", "אבגדהו")


def shown(text):
    levels = levels_of(text)
    signs = [mirrored(sign) if is_leftward(level) else sign for sign, level in zip(text, levels, strict=True)]
    return "".join(sign for sign in left_to_right(signs, levels) if sign not in CONTROLS)


@pytest.mark.parametrize(
    ("written", "seen"),
    [
        ("", ""),
        ("ab (cd) 12", "ab (cd) 12"),
        ("AB-CD", "DC-BA"),
        ("AB (CD)", "(DC) BA"),
        ("AB (cd ef) EF", "FE (cd ef) BA"),
        ("ab (AB CD) 3b", "ab (DC BA) 3b"),
        ("ab AB CD ef", "ab DC BA ef"),
        ("AB ab cd!", "!ab cd BA"),
        ("ab AB (CD)", "ab (DC) BA"),  # N0: the closing bracket goes with its partner
        ("AB cd (ef)", "cd (ef) BA"),
        ("AB(CD[&ef]!)gh", "gh(![ef&]DC)BA"),
        ("AB 12-3", "12-3 BA"),  # W4: a hyphen between numbers is part of the number
        ("مع 12-3", "3-12 عم"),  # W2: but not after Arabic
        ("ab AB 12 CD", "ab DC 12 BA"),
        ("ab \u2068AB\u2069 12", "ab BA 12"),  # an isolate keeps the number out of the name
        ("AB 🙂 李 1", "李 1 🙂 BA"),  # characters of two, three and four bytes
        ("A levels: [7]", "levels: [7] A"),  # text like the library's own report
    ],
)
def test_the_order_on_the_line(written, seen):
    assert shown(written.translate(HEBREW)) == seen.translate(HEBREW)


def test_the_first_letter_gives_the_direction():
    assert all(map(reads_leftward, ["דנה Dana", "3. (علي)", "\udc80 א"]))
    assert not any(map(reads_leftward, ["", "12", "١٢", "Dana דנה"]))


def test_a_line_cut_from_a_paragraph_keeps_its_order():
    paragraph = "AB (cd ef), EF".translate(HEBREW)
    start = paragraph.index("ef")
    line = with_levels(paragraph[start:], levels_of(paragraph)[start:])
    assert shown(line) == "FE ,(ef".translate(HEBREW)
    assert with_levels("plain", [0] * 5) == "plain"


@given(st.text("אבمab12١()[]-, ", max_size=20))
def test_holding_levels_changes_no_order(text):
    assert shown(with_levels(text, levels_of(text))) == shown(text)


@given(st.text(max_size=20))
def test_any_text_has_a_level_for_each_character(text):
    assert len(levels_of("א" + text)) == len(text) + 1
