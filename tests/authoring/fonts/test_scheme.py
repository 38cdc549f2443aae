"""A scheme made from a font writes words as the font does, and follows a teacher's corrections."""

import string

import numpy as np
import pytest
from msgspec.structs import replace

from tests.authoring.fonts.samples import cursive_font, in_unit_box, installed, noto
from trainer.authoring import from_text
from trainer.authoring.fonts import FontChoice, font_scripts, scheme_from_font
from trainer.authoring.schemes import Direction, read_scheme, write_scheme
from trainer.authoring.school import school_lesson
from trainer.bench.fonts.building import school_lines, stroked_font
from trainer.errors import UserError
from trainer.geometry import bounds, distances_to, length, resample


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    """A font and its scheme, by name, each made once."""
    fonts = {
        "print": (installed("Andika-Regular"), None),
        "joined": (cursive_font(tmp_path_factory.mktemp("fonts"), like_u=string.ascii_lowercase[:22]), None),
        "greek": (noto("NotoSans-Regular"), "grek"),
        "arabic": (noto("NotoSansArabic-Regular"), None),
        "hebrew": (noto("NotoSansHebrew-Regular"), None),
    }
    schemes = {}

    def make(name):
        font, script = fonts[name]
        if name not in schemes:
            schemes[name] = scheme_from_font(FontChoice(font), script)
        return font, schemes[name]

    return make


def written(text, scheme):
    return on_its_lines(school_lesson(text, scheme=scheme, height_mm=20))


def on_its_lines(lesson):
    """In heights of a capital, from the top line and the middle of the word."""
    ruling = lesson.rulings[0]
    low, high = bounds(lesson.lines)
    return [
        (line - ((low[0] + high[0]) / 2, ruling.top)) / (ruling.base - ruling.top) for line in lesson.lines
    ]


@pytest.mark.parametrize(
    ("name", "word"),
    [
        ("print", "Señor"),
        ("print", "ręką"),
        ("print", "día42"),
        ("joined", "little"),
        ("joined", "cute"),
        ("greek", "ψωμί"),
        ("hebrew", "שלום"),
        ("arabic", "بنت"),
        ("arabic", "كتاب"),
        ("arabic", "سلام"),
    ],
)
def test_a_word_lies_on_the_font_s_own(made, name, word):
    font, scheme = made(name)
    ours, theirs = written(word, scheme), on_its_lines(from_text(word, font, height_mm=20))
    assert len(ours) == len(theirs)
    # A scheme bends each join to suit the letter before, which adds up along a word.
    within = 0.12 if name == "joined" else 0.08
    for one, other in ((ours, theirs), (theirs, ours)):
        assert distances_to(np.vstack([resample(line, 0.02) for line in one]), other).max() < within


def test_a_joined_word_is_one_stroke_with_no_more_retracing_than_the_font_s(made):
    font, scheme = made("joined")
    assert scheme.joined
    word, *later = written("little", scheme)
    assert [len(line) > 1 for line in later] == [True, True, False]
    assert length(word) == pytest.approx(length(on_its_lines(from_text("little", font))[0]), rel=0.03)


def test_arabic_joins_from_the_right_with_its_dots_last(made):
    _font, scheme = made("arabic")
    assert scheme.direction is Direction.LEFTWARD
    body, *dots = in_unit_box(written("بنت", scheme))
    assert (body[0, 0], body[-1, 0]) == pytest.approx((1, 0), abs=0.1)
    assert [len(dot) for dot in dots] == [1] * 4
    assert "ب medial" in scheme.glyphs
    assert "د medial" not in scheme.glyphs
    assert len(written("دار", scheme)) == 3
    assert len(written("بَيْت", scheme)) == len(written("بيت", scheme)) + 2


@pytest.mark.parametrize(
    ("name", "key", "words"),
    [
        ("print", "e", "e été ręka"),
        ("print", "i", "in día"),
        ("joined", "l", "let ill"),
        ("arabic", "ا final", "باب سأل"),
    ],
)
def test_one_correction_reaches_every_word(made, name, key, words):
    _font, scheme = made(name)
    glyph = scheme.glyphs[key]
    barred = replace(scheme, glyphs=scheme.glyphs | {key: replace(glyph, path=f"{glyph.path} M 0 80 H 9")})
    for word in words.split():
        assert len(written(word, barred)) > len(written(word, scheme)), word


def test_the_whole_alphabet_is_taught_on_the_font_s_lines(made):
    _font, scheme = made("print")
    assert not scheme.joined
    assert sorted(scheme.order.letters.split()) == list(string.ascii_lowercase)
    assert sorted(scheme.order.capitals.split()) == list(string.ascii_uppercase)
    assert sorted(scheme.order.digits.split()) == list(string.digits)
    assert set("éÑßłçő?,") <= scheme.glyphs.keys()
    low, high = bounds(written("x", scheme))
    assert (100 * low[1], 100 * high[1]) == pytest.approx((scheme.lines.middle, 100), abs=4)


def test_doubtful_letters_say_why(made):
    latin, joined, hebrew = (made(name)[1] for name in ("print", "joined", "hebrew"))
    assert not any(latin.glyphs[letter].doubtful for letter in string.ascii_letters)
    assert "does not know" in latin.glyphs["@"].doubtful
    assert joined.glyphs["k"].doubtful  # it is drawn like u
    assert not joined.glyphs["u"].doubtful
    assert all("guess" in hebrew.glyphs[letter].doubtful for letter in hebrew.order.letters.split())


@pytest.mark.parametrize(("name", "word"), [("joined", "little"), ("arabic", "سلام")])
def test_it_survives_its_file(made, tmp_path, name, word):
    _font, scheme = made(name)
    write_scheme(tmp_path / "font.toml", scheme)
    again = read_scheme(tmp_path / "font.toml")
    assert school_lesson(word, scheme=again).strokes == school_lesson(word, scheme=scheme).strokes


def test_a_font_lists_its_scripts_with_the_likeliest_first():
    codes = [one.code for one in font_scripts(FontChoice(noto("NotoSans-Regular")))]
    assert codes[0] == "Latn"
    assert set(codes) == {"Latn", "Cyrl", "Grek", "Deva"}
    assert font_scripts(FontChoice(noto("NotoSansHebrew-Regular")))[0].name == "Hebrew"


def test_a_large_script_takes_the_letters_asked_for():
    shares = []
    scheme = scheme_from_font(
        FontChoice(noto("NotoSansSC-Regular")), "Hani", shares.append, letters="山, 十 山"
    )
    assert scheme.order.letters == "山 十"
    assert shares == sorted(shares)
    assert shares[-1] == 1


def test_a_script_or_an_alphabet_that_the_font_lacks_is_named(tmp_path):
    with pytest.raises(UserError, match=r'no script "Arab"; choose one of Latn'):
        scheme_from_font(FontChoice(installed("ComicNeue-Regular")), "Arab")
    few = stroked_font(tmp_path / "few.ttf", {"o": school_lines("o")}, 0.05)
    with pytest.raises(UserError, match="no whole alphabet"):
        scheme_from_font(FontChoice(few))
