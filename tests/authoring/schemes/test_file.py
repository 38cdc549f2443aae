"""The scheme file: what is read, what is refused, and what is written."""

import tomllib
import unicodedata
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from tests.authoring.schemes.samples import ARABIC, HILL, HILL_FILE
from trainer.authoring.schemes import (
    check_scheme,
    format_scheme,
    parse_scheme,
    read_scheme,
    shipped_schemes,
    write_scheme,
)
from trainer.authoring.schemes.schemetext import parse_text
from trainer.authoring.school import school_lesson
from trainer.errors import UserError
from trainer.folders import shipped
from trainer.library import read_lessons


def test_a_file_of_format_1_still_reads():
    scheme = read_scheme(Path(__file__).parent / "format-1.toml")
    assert (scheme.id, scheme.joined, scheme.lines.middle, scheme.order.capitals) == ("tiny", True, 60, "T")
    assert [len(line) == 1 for line in school_lesson("Til", scheme=scheme).lines] == [False, False, True]


@pytest.mark.parametrize("scheme", shipped_schemes(), ids=lambda scheme: scheme.id)
def test_a_shipped_scheme_passes_the_checks_and_is_named_after_its_id(scheme):
    assert read_scheme(shipped("assets") / "schemes" / f"{scheme.id}.toml") == scheme


@pytest.mark.parametrize("scheme", [HILL, ARABIC], ids=["hill", "arabic"])
def test_an_export_needs_no_other_scheme_and_writes_the_same(tmp_path, scheme):
    write_scheme(tmp_path / "out.toml", scheme)
    assert "fallback" not in tomllib.loads((tmp_path / "out.toml").read_text("utf-8"))
    exported = read_scheme(tmp_path / "out.toml")
    text = "Zoë lé 12" if scheme is HILL else "باب 12"
    assert school_lesson(text, scheme=exported) == school_lesson(text, scheme=scheme)


@given(st.text(min_size=1, max_size=30).filter(lambda text: unicodedata.is_normalized("NFC", text)))
def test_any_title_survives_being_written(title):
    assert parse_text(format_scheme(replace(ARABIC, title=title)), "file").title == title


@pytest.mark.parametrize(
    ("encoding", "newline"),
    [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-16-be", "\n"), ("cp1252", "\r")],
)
def test_other_encodings_and_line_ends_read_the_same(tmp_path, encoding, newline):
    (tmp_path / "hill.toml").write_bytes(HILL_FILE.replace("\n", newline).encode(encoding))
    assert read_scheme(tmp_path / "hill.toml") == HILL


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("format = 1", "format = 2", r"newer MagPen Trainer \(format 2\)"),
        ("format = 1", "", "begin with the line format = 1"),
        ("[glyphs]", "[glyphs", "not a readable scheme file"),
        ('id = "hill"', 'id = "../Hill"', "small letters, digits"),
        ('"three-lines"', '"five"', "only three-lines, four-lines"),
        ('"continuous-print"', '"gothic"', 'falls back on "gothic"'),
        ('fallback = "continuous-print"', "", 'its base "e"'),
        ("M 46 75 A", "M 46 75 K", r'not valid SVG path data \(in glyphs, "a"\)'),
        ("M 46 50 V 100", "M 46 50 V 1e6", r'far off .*"a"'),
        ("M 46 50 V 100", "M 1 1 " * 50, "too many strokes"),
        ('tip = "Down', 'top = "Down', r"unknown field 'top' \(in glyphs, \"l\"\)"),
        ('tip = "Down', 'join = "swing", tip = "Down', 'no join "swing"'),
        ('tip = "Down', 'exit = 2, tip = "Down', "no stroke 2"),
        ('tip = "Down', 'advance = nan, tip = "Down', "the number must be"),
        ('base = "e"', 'base = "é"', "no base itself"),
        ("a =", '"a middle" =', "initial, medial, final"),
        ("[lines]", '[order]\nletters = "a ж"\n[lines]', 'no glyph for "ж"'),
        ("[lines]", '[order]\nletters = "a a"\n[lines]', '"a" twice'),
    ],
)
def test_a_mistake_is_named_with_its_cause(old, new, cause):
    with pytest.raises(UserError, match=rf"^hill\.toml .*{cause}"):
        parse_scheme(HILL_FILE.replace(old, new, 1), "hill.toml")


@given(st.integers(0, len(HILL_FILE) - 1), st.sampled_from(["", "0", "-", '"', "Z", "Q", " ", "e9", "\n"]))
def test_a_damaged_file_is_refused_or_can_be_written_with(place, sign):
    with suppress(UserError):
        school_lesson("lax é", scheme=parse_scheme(HILL_FILE[:place] + sign + HILL_FILE[place + 1 :], "file"))


def test_a_scheme_made_in_code_is_checked_too():
    with pytest.raises(UserError, match="cannot be saved"):
        check_scheme(replace(HILL, slant=5.0))


def test_lessons_and_schemes_are_told_apart(tmp_path):
    write_scheme(tmp_path / "hill.toml", HILL)
    with pytest.raises(UserError, match="magpen schemes import"):
        read_lessons(tmp_path / "hill.toml")
    with pytest.raises(UserError, match="holds lessons"):
        read_scheme(next(shipped("lessons").glob("*/01-*.toml")))
