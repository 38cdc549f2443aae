"""The shipped schemes: every character is there, on its lines, and can earn full marks."""

import re
import string
import unicodedata

import numpy as np
import pytest

from trainer.authoring.schemes import Schemes, check_scheme
from trainer.authoring.schemes.alphabet import alphabet
from trainer.authoring.schemes.offer import shipped_ids
from trainer.authoring.school import can_write, school_lesson
from trainer.authoring.school.formation import formed_alike
from trainer.geometry import bounds, distances_to, resample
from trainer.geometry.pathdata import parse_path
from trainer.practice import mark

LOWER, UPPER, DIGITS = string.ascii_lowercase, string.ascii_uppercase, string.digits
ABOVE = "áàâäéèêëíîïñóôöúùûüÿ"
BEYOND_ENGLISH = ABOVE + ABOVE.upper() + "çÇœŒæÆßẞ"
PUNCTUATION = ".,:;!?¡¿'’\"«»„“”-()"
ON_THE_LINE = 0.7  # a capital is 100 high

# Characters, with the highest and lowest that their first strokes reach.
_PRINT = [("acemnorsuvwxz", 50, 100), ("bdfhkl", 0, 100), ("gjpqy", 50, 150), (DIGITS, 0, 100)]
_JOINED = [("acemnouvwx", 50, 100), ("bdhkl", 0, 100), ("gjpqy", 50, 150), ("f", 0, 150), (DIGITS, 0, 100)]
_INTERLINE = 100 / 3
HEIGHTS = {
    "continuous-print": [*_PRINT, (UPPER.replace("Q", ""), 0, 100)],
    "band-print": [*_PRINT, (UPPER.replace("Q", ""), 0, 100)],
    "ball-and-stick": [*_PRINT, (UPPER + "t", 0, 100)],
    "slanted-print": [*_PRINT, (UPPER + "t", 0, 100)],
    "looped-cursive": [*_JOINED, (re.sub("[JYZ]", "", UPPER), 0, 100), ("JYZ", 0, 150)],
    "simplified-joined": [*_JOINED, (re.sub("[GJY]", "", UPPER), 0, 100), ("GJY", 0, 150)],
    "upright-cursive": [
        (characters, 100 - above * _INTERLINE, 100 + below * _INTERLINE)
        for characters, above, below in [
            ("aceimnouvwx", 1, 0),
            ("td" + DIGITS, 2, 0),
            ("bhkl" + re.sub("[GJY]", "", UPPER), 3, 0),
            ("gjpqy", 1, 2),
            ("fGJY", 3, 2),
        ]
    ],
}


@pytest.fixture(params=shipped_ids())
def scheme(request):
    return Schemes().get(request.param)


def drawn(text, scheme):
    """Strokes scaled so that the top line is at y = 0 and the base line at 100."""
    lesson = school_lesson(text, scheme=scheme)
    (ruling,) = lesson.rulings
    return [(line - (0, ruling.top)) * 100 / (ruling.base - ruling.top) for line in lesson.lines]


def upright(text, scheme):
    return [line + line[:, 1:] * (scheme.slant, 0) for line in drawn(text, scheme)]


def test_it_has_every_character_of_four_languages(scheme):
    check_scheme(scheme)
    characters = LOWER + UPPER + DIGITS + BEYOND_ENGLISH + PUNCTUATION
    assert [one for one in characters if not can_write(one, scheme=scheme)] == []


def test_it_teaches_every_letter_once_and_has_a_partner(scheme):
    assert sorted(scheme.order.letters.split()) == list(LOWER)
    assert sorted(scheme.order.capitals.split()) == list(UPPER)
    assert Schemes().get(scheme.partner).joined != scheme.joined


def test_every_taught_character_has_a_tip_short_enough_to_hear(scheme):
    glyphs = alphabet(scheme).scheme.glyphs
    for character in LOWER + UPPER + DIGITS:
        assert re.fullmatch(r"[A-Z][^.]{5,64}\.", glyphs[character].tip), character


def test_it_keeps_to_its_lines(scheme):
    for characters, top, bottom in HEIGHTS[scheme.id]:
        for character in characters:
            low, high = bounds(line for line in drawn(character, scheme) if len(line) > 1)
            assert (low[1], high[1]) == pytest.approx((top, bottom), abs=ON_THE_LINE), character


def test_curves_have_no_slight_corner(scheme):
    """Where two curves meet, the pen either goes straight on or plainly turns."""
    for character in LOWER + UPPER + DIGITS + "ßœ":
        for curve in alphabet(scheme).letter(character).strokes:
            for before, step, after in zip(curve.steps, curve.steps[1:], curve.steps[2:], strict=False):
                arriving = step[-1] - (before[-1], *step)[-2]
                turn = abs(np.angle((after[0] - step[-1]) / arriving, deg=True))
                assert not 6 < turn < 30, (character, step[-1])


def test_accents_float_over_their_letters(scheme):
    for letter in ABOVE + ABOVE.upper():
        base, accent = unicodedata.normalize("NFD", letter)
        lines = upright(letter, scheme)
        count = 2 if unicodedata.name(accent).endswith("DIAERESIS") else 1
        (left, top), (right, _) = bounds(lines[:-count])
        low, high = bounds(lines[-count:])
        assert len(lines) - count == len(drawn(base, scheme)) - (base == "i"), letter
        assert 8 < top - high[1] < 25, letter
        assert low[0] < right and left < high[0], letter


def test_a_cedilla_hangs_from_its_letter(scheme):
    for letter in "çÇ":
        *body, cedilla = drawn(letter, scheme)
        assert distances_to(cedilla[:1], body)[0] < 1.5 and cedilla[:, 1].max() > 120


def test_no_letter_goes_under_an_apostrophe(scheme):
    count = len(drawn("d", scheme))
    apostrophe, after, *_rest = upright("d’un", scheme)[count:]
    assert apostrophe[:, 0].max() < after[:, 0].min()


@pytest.mark.parametrize("name", ["continuous-print", "ball-and-stick", "slanted-print", "band-print"])
def test_the_dot_of_i_is_clear_of_f(name):
    hook, bar, stem, dot = drawn("fi", name)
    assert distances_to(dot, [hook])[0] > 26 and distances_to(stem, [bar]).min() > 19


@pytest.mark.parametrize(
    ("name", "same", "different"),
    [
        ("ball-and-stick", "filjsxyzABDEFHLPT0235678", "abdghmnpqruMNW1"),
        ("band-print", "abcdefghijklmnoprstuvwxzBCDEFHKLOP0235689", "qAIJMN17"),
        ("simplified-joined", "abcdeghijklmnostuvwy", "fpqrxzABE"),
    ],
)
def test_letters_that_schools_share_are_formed_as_the_default_is(name, same, different):
    style = Schemes().get(name).style
    for character in same + different:
        pair = school_lesson(character, scheme=name), school_lesson(character, style=style)
        assert formed_alike(*pair) == (character in same), character


@pytest.mark.parametrize("phase", ["trace", "memory"])
def test_a_faithful_copy_earns_three_stars(scheme, phase):
    short = {}
    for character in LOWER + UPPER + DIGITS + "ßçñœéü":
        lesson = school_lesson(character, scheme=scheme)
        marked = mark(lesson, [resample(line, 2.0) for line in lesson.lines], phase)
        if marked.stars < 3:
            short[character] = marked.stars, marked.faults
    assert short == {}


def test_every_other_formation_earns_three_stars_from_memory(scheme):
    short, tried = {}, 0
    for character in LOWER + UPPER + DIGITS:
        lesson = school_lesson(character, scheme=scheme)
        (ruling,) = lesson.rulings
        for other in lesson.others:
            corner = (bounds(lesson.lines)[0][0], ruling.top)
            lines = [line * (ruling.base - ruling.top) / 100 + corner for line in parse_path(other.path)]
            marked = mark(lesson, [resample(line, 2.0) for line in lines], "memory")
            tried += 1
            if marked.stars < 3:
                short[character] = marked.stars, marked.faults
    assert short == {} and tried >= 4
