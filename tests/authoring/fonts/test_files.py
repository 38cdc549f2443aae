"""Font files of every kind, sound and damaged."""

import random
import shutil

import numpy as np
import pytest
import shapely
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTCollection, TTFont
from fontTools.ttLib.tables.TupleVariation import TupleVariation

from tests.authoring.fonts.samples import in_unit_box, installed, noto, polyline
from trainer.authoring import from_text
from trainer.authoring.fonts import (
    FontChoice,
    can_write,
    faces,
    find_font,
    font_axes,
    installed_fonts,
    is_font_file,
    preview,
)
from trainer.bench.fonts.building import school_lines, stroked_font
from trainer.errors import UserError
from trainer.library import check_lesson

SVG_FONT = """<?xml version="1.0"?>
<svg xmlns="http://www.w3.org/2000/svg"><defs><font id="pen" horiz-adv-x="600">
<font-face font-family="Plotter" units-per-em="1000"/>
<glyph unicode="L" d="M 500 0 L 100 0 L 100 700"/>
<glyph unicode="i" d="M 100 0 V 450 M 80 600 h 40 v 40 h -40 z"/>
<glyph unicode="V" d="M 0 700 L 250 0 L 500 700"/>
</font></defs></svg>"""


def build(path, name="Stroked", slant=0.0):
    return stroked_font(path, {letter: school_lines(letter, slant) for letter in "Lox"}, 0.06, name=name)


@pytest.fixture
def plain(tmp_path):
    return build(tmp_path / "plain.ttf")


def aspect(lesson):
    width, height = np.ptp(np.vstack(lesson.lines), axis=0)
    return width / height


@pytest.mark.parametrize("flavor", ["woff", "woff2"])
def test_a_web_font_reads_the_same_whatever_it_is_called(plain, tmp_path, flavor):
    font = TTFont(plain)
    font.flavor = flavor
    font.save(tmp_path / "download")
    assert is_font_file(tmp_path / "download")
    assert from_text("Lox", tmp_path / "download") == from_text("Lox", plain)


def test_each_face_of_a_collection_can_be_chosen(plain, tmp_path):
    leaning, both = build(tmp_path / "leaning.ttf", "Leaning", 0.3), tmp_path / "both.ttc"
    collection = TTCollection()
    collection.fonts = [TTFont(plain), TTFont(leaning)]
    collection.save(both)
    assert [face.name for face in faces(both)] == ["Stroked", "Leaning"]
    assert from_text("x", faces(both)[1]) == from_text("x", leaning) != from_text("x", both)
    with pytest.raises(UserError, match="no font number 2; choose 0 to 1"):
        from_text("x", FontChoice(both, 2))


def test_a_variable_font_follows_its_settings(plain, tmp_path):
    font, path = TTFont(plain), tmp_path / "variable.ttf"
    builder = FontBuilder(font=font)
    builder.setupFvar([("wdth", 100, 100, 200, "Width")], [])
    name = font.getBestCmap()[ord("L")]
    widening = [(x // 2, 0) for x, _ in font["glyf"][name].coordinates] + [(0, 0)] * 4
    builder.setupGvar({name: [TupleVariation({"wdth": (0, 1, 1)}, widening)]})
    builder.save(path)
    (axis,) = font_axes(FontChoice(path))
    assert (axis.tag, axis.name, axis.low, axis.high) == ("wdth", "Width", 100, 200)
    wide, narrow = from_text("L", FontChoice(path, axes={"wdth": 200})), from_text("L", path)
    assert aspect(wide) / aspect(narrow) == pytest.approx(1.5, abs=0.08)
    assert wide.id != narrow.id
    with pytest.raises(UserError, match="choose 100 to 200"):
        from_text("L", FontChoice(path, axes={"wdth": 900}))
    with pytest.raises(UserError, match="not a variable font"):
        from_text("L", FontChoice(plain, axes={"wdth": 100}))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_single_line_svg_font_is_put_in_school_order(tmp_path, encoding):
    path = tmp_path / "plotter.svg"
    path.write_text(SVG_FONT, encoding)
    assert is_font_file(path)
    stem, foot = in_unit_box(from_text("L", path).lines)
    assert np.vstack([stem[[0, -1]], foot[[0, -1]]]) == pytest.approx(
        polyline(0, 0, 0, 1, 0, 1, 1, 1), abs=0.02
    )
    assert len(from_text("i", path).lines[1]) == 1


def test_a_drawing_is_not_a_font(tmp_path):
    path = tmp_path / "cat.svg"
    path.write_text('<svg xmlns="http://www.w3.org/2000/svg"><path d="M 0 0 L 9 9"/></svg>')
    assert not is_font_file(path)
    with pytest.raises(UserError, match="a drawing and not a font"):
        from_text("a", path)


def test_an_engraving_font_loses_the_edge_that_closes_each_line(plain):
    font, pen = TTFont(plain), TTGlyphPen(None)
    pen.moveTo((200, 1400))
    pen.lineTo((200, 0))
    pen.lineTo((1000, 0))
    pen.closePath()
    font["glyf"][font.getBestCmap()[ord("L")]] = pen.glyph()
    font.save(plain)
    stem, foot = in_unit_box(from_text("L", FontChoice(plain, single_line=True)).lines)
    assert stem[:, 0].max() < 0.02
    assert foot[:, 1].min() > 0.98


def test_a_font_with_its_own_ruled_lines_is_refused(tmp_path):
    letters = {letter: [*school_lines(letter), polyline(0, 0.3, 0.7, 0.3)] for letter in "ov"}
    with pytest.raises(UserError, match="ruled lines drawn into its letters"):
        from_text("o", stroked_font(tmp_path / "ruled.ttf", letters, 0.03, advance_em=0.7))


def test_an_ornate_font_is_refused(tmp_path):
    specks = [polyline(x / 20, -y / 20) for x in range(16) for y in range(16)]
    with pytest.raises(UserError, match="too ornate"):
        from_text("a", stroked_font(tmp_path / "ornate.ttf", {"a": specks}, 0.01))


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda data: b"", "not a font"),
        (lambda data: b"<html>Not found</html>", "not a font"),
        (lambda data: b"PK\3\4" + data, "zip file"),
        (lambda data: data[: len(data) // 2], "cut short"),
        (lambda data: data[:6], "cut short"),
        (lambda data: b"wOF2" + data[4:16] + bytes(60), "damaged"),
        (lambda data: b"wOFF" + data[4:16] + b"\x7f" * 60, "more than 30 MB"),
        (lambda data: SVG_FONT[:200].encode(), "damaged"),
    ],
)
def test_a_bad_file_is_named_with_the_cause(plain, spoil, message):
    plain.write_bytes(spoil(plain.read_bytes()))
    with pytest.raises(UserError, match=f"plain.ttf .*{message}"):
        from_text("L", plain)


def test_a_huge_file_a_missing_one_and_a_folder_are_refused(tmp_path):
    with (tmp_path / "huge.ttf").open("wb") as file:
        file.truncate(201_000_000)
    for name, message in (
        ("huge.ttf", "limit of 200 MB"),
        ("gone.ttf", "no font file"),
        (".", "cannot be read"),
    ):
        with pytest.raises(UserError, match=message):
            from_text("a", tmp_path / name)


def test_scattered_damage_gives_a_lesson_or_a_sentence(plain, tmp_path):
    chance, outcomes = random.Random(1), set()
    for number in range(40):
        data = bytearray(plain.read_bytes())
        for _ in range(6):
            data[chance.randrange(len(data))] = chance.randrange(256)
        (path := tmp_path / f"{number}.ttf").write_bytes(data)
        try:
            lesson = from_text("Lox", path)
        except UserError:
            outcomes.add("sentence")
        else:
            check_lesson(lesson)
            outcomes.add("lesson")
    assert outcomes == {"lesson", "sentence"}


def test_installed_fonts_are_found_by_name_and_a_bad_one_hides_none(home, plain):
    (home / "fonts").mkdir(parents=True)
    shutil.copy(plain, home / "fonts" / "mine.TTF")
    (home / "fonts" / "broken.ttf").write_bytes(b"\0\1\0\0 nonsense")
    assert [font.path.name for font in installed_fonts("STROKED")] == ["mine.TTF"]
    assert find_font("comic neue").path == installed("ComicNeue-Regular")
    assert find_font("Andika-Bold").path == installed("Andika-Bold")
    with pytest.raises(UserError, match="did you mean Andika"):
        find_font("Andica")


def test_a_preview_is_polygons_with_their_holes(plain):
    outer, hole = preview(FontChoice(plain), "o?")
    assert (outer.hole, hole.hole) == (False, True)
    assert shapely.Polygon(outer.points).contains(shapely.Polygon(hole.points))
    assert outer.points[:, 1].max() == pytest.approx(0.03, abs=0.01)
    assert preview(FontChoice(noto("NotoSansHebrew-Regular")))
    assert (can_write(FontChoice(plain), "Lo x"), can_write(FontChoice(plain), "Lot")) == (True, False)
