"""Worksheets are judged as poppler renders them."""

import io
import shutil
import subprocess

import numpy as np
import pytest
from msgspec.structs import replace
from PIL import Image

from tests.tools import require
from trainer.authoring.school import school_lesson
from trainer.authoring.worksheet import write_worksheet
from trainer.errors import UserError
from trainer.library import Figure, Kind, Lesson, Lines, Ruling, Stroke
from trainer.library.motion import Motion
from trainer.library.rulings import square_row

PIXELS_A_MM = 10
ROW = Ruling(10, 20, 30, 40)
ELL = Lesson(id="ell", title="Ell", kind=Kind.SHAPE, strokes=(Stroke("M 40 20 L 40 100 190 100"),))


def stems(*paths, text="l", ruling=ROW):
    return replace(ELL, kind=Kind.CHARACTER, text=text, rulings=(ruling,), strokes=tuple(map(Stroke, paths)))


def poppler(*command):
    require(shutil.which(command[0]), "poppler-utils")
    return subprocess.run(list(map(str, command)), capture_output=True, check=True).stdout


def inked(path):
    """Where the first page is not white, ten pixels to the millimetre."""
    picture = poppler("pdftoppm", "-r", 25.4 * PIXELS_A_MM, "-gray", "-singlefile", path)
    return np.array(Image.open(io.BytesIO(picture))) < 235


def window(page, left, top, right, bottom):
    return page[
        *(slice(round(a * PIXELS_A_MM), round(b * PIXELS_A_MM)) for a, b in ((top, bottom), (left, right)))
    ]


def marks_mm(strip):
    """The middle of each run of ink along a strip."""
    return np.flatnonzero(np.diff(np.r_[0, strip, 0])).reshape(-1, 2).mean(axis=1) / PIXELS_A_MM


def words(path):
    return poppler("pdftotext", "-enc", "UTF-8", path, "-").decode()


@pytest.mark.parametrize(("paper", "size"), [("a4", (297, 210)), ("Letter", (279.4, 215.9))])
def test_marks_model_and_ruler_are_at_true_size(tmp_path, paper, size):
    assert write_worksheet([ELL], tmp_path / "sheet.pdf", paper=paper) == 1
    page = inked(tmp_path / "sheet.pdf")
    assert np.array(page.shape[::-1]) / PIXELS_A_MM == pytest.approx(size, abs=0.15)
    left, top = (size[0] - 230) / 2, (size[1] - 130) / 2

    def along(y):
        return marks_mm(page[round((top + y) * PIXELS_A_MM)]) - left

    def down(x):
        return marks_mm(page[:, round((left + x) * PIXELS_A_MM)]) - top

    assert along(-4) == pytest.approx([0, 115, 230], abs=0.2)
    assert down(-4) == pytest.approx([0, 65, 130], abs=0.2)
    assert along(50) == pytest.approx([40], abs=0.2)
    assert [y for y in down(150) if 0 < y < 130] == pytest.approx([100], abs=0.2)
    assert along(146.6)[:11] == pytest.approx(np.arange(0, 101, 10), abs=0.2)


@pytest.mark.parametrize(("model", "least", "most"), [("full", 1, 1), ("dotted", 0.2, 0.6), ("start", 0, 0)])
def test_how_much_of_the_model_shows(tmp_path, model, least, most):
    write_worksheet([ELL], tmp_path / "sheet.pdf", model=model)
    pad = window(inked(tmp_path / "sheet.pdf"), 33.5, 40, 263.5, 170)
    assert least <= window(pad, 60, 99, 180, 101).any(axis=0).mean() <= most
    assert window(pad, 39.6, 19.6, 40.4, 20.4).all()


def test_dots_are_numbered_once_each(tmp_path):
    puzzle = replace(ELL, kind=Kind.DOTS, strokes=(Stroke("M 40 20 L 40 100 190 100 Z"),))
    write_worksheet([puzzle], tmp_path / "sheet.pdf", model="start")
    box = ("-x", 110, "-y", 130, "-W", 620, "-H", 330)
    assert sorted(poppler("pdftotext", *box, tmp_path / "sheet.pdf", "-").split()) == [b"1", b"2", b"3"]


def test_a_title_stays_text(tmp_path):
    write_worksheet([replace(ELL, title="Zoë (Ж) <b>\\ Łódź")], tmp_path / "sheet.pdf")
    assert "Zoë (Ж) <b>\\ Łódź" in words(tmp_path / "sheet.pdf")


@pytest.mark.parametrize(
    "titles", [("سلام", "كتاب"), ("שלום", "ילדה"), ("山水", "日本"), ("한글", "나무"), ("नमन", "कमल")]
)
def test_titles_in_other_scripts_are_drawn_and_not_as_boxes(tmp_path, titles):
    headings = []
    for title in titles:
        write_worksheet([replace(ELL, title=title)], tmp_path / "sheet.pdf")
        headings.append(window(inked(tmp_path / "sheet.pdf"), 30, 10, 90, 24))
    assert min(heading.sum() for heading in headings) > 1000
    assert (headings[0] != headings[1]).sum() > 1000


@pytest.mark.parametrize("letter", ["W", "山"])
def test_a_long_title_stops_short_of_the_name(tmp_path, letter):
    write_worksheet([replace(ELL, title=letter * 200)], tmp_path / "sheet.pdf")
    page = inked(tmp_path / "sheet.pdf")
    assert window(page, 150, 10, 170, 24).any()
    assert not window(page, 172, 10, 177, 24).any()


def test_every_page_of_a_lesson_gets_a_sheet(tmp_path):
    story = school_lesson("on and " * 20)
    assert write_worksheet([story, ELL], tmp_path / "sheet.pdf") == len(story.pages()) + 1 > 2
    assert words(tmp_path / "sheet.pdf").count("\f") == len(story.pages()) + 1


def test_blank_ruled_paper_has_rows_of_the_height_asked_for(tmp_path):
    write_worksheet([], tmp_path / "sheet.pdf", layout="practice", height_mm=12)
    page = inked(tmp_path / "sheet.pdf")
    assert page.shape[0] > page.shape[1]
    rows = marks_mm(window(page, 150, 28, 160, 270).any(axis=1)).reshape(-1, 4)
    assert len(rows) >= 9
    assert rows - rows[:, :1] == pytest.approx(np.tile([0, 6, 12, 18], (len(rows), 1)), abs=0.2)


def test_practice_sheets_repeat_a_letter_and_run_on_to_more_pages(tmp_path):
    write_worksheet([school_lesson("l")], tmp_path / "sheet.pdf", layout="practice")
    stems = marks_mm(inked(tmp_path / "sheet.pdf")[(32 + 11) * PIXELS_A_MM])
    assert len(stems) > 10
    assert np.ptp(np.diff(stems)) < 0.3
    assert write_worksheet(map(school_lesson, "abcdefghijkl"), tmp_path / "sheet.pdf", layout="practice") == 3


@pytest.mark.parametrize(
    ("lessons", "options", "message"),
    [
        ([], {}, "nothing to print"),
        ([ELL], {"paper": "a3"}, "choose a4, letter"),
        ([ELL], {"layout": "practice", "height_mm": 0}, "cannot be 0 mm high"),
        ([ELL], {"lines": "wavy"}, "choose three-lines, four-lines, seyes, middle-band, squares"),
        ([ELL], {"layout": "practice", "row_mm": float("nan")}, "choose 5 to 60 mm"),
        ([ELL], {"layout": "practice", "row_mm": 9, "height_mm": 9}, "not both"),
        ([ELL], {"row_mm": 9}, "choose the practice layout"),
        ([stems("M 20 30 H 220")], {"layout": "practice", "row_mm": 60}, "choose 25 mm or less"),
        ([ELL] * 1001, {}, "at most 1,000"),
    ],
)
def test_a_mistake_is_explained_and_the_old_file_kept(tmp_path, lessons, options, message):
    (tmp_path / "sheet.pdf").write_text("old")
    with pytest.raises(UserError, match=message):
        write_worksheet(lessons, tmp_path / "sheet.pdf", **options)
    assert (tmp_path / "sheet.pdf").read_text() == "old"


def test_practice_rows_give_a_character_squares_to_copy_into_and_a_puzzle_its_printed_parts(tmp_path):
    square = Figure("M 20 10 H 130 V 120 H 20 Z", line="#000000")
    cross = replace(ELL, kind=Kind.CHARACTER, strokes=(Stroke("M 75 30 V 40"),), backdrop=(square,))
    write_worksheet([cross], tmp_path / "sheet.pdf", layout="practice")
    page = window(inked(tmp_path / "sheet.pdf"), 0, 32, 210, 268)
    rows = marks_mm(page.any(axis=1))
    assert len(rows) >= 2
    for y in rows:  # the two sides of four squares
        assert len(marks_mm(page[round(y * PIXELS_A_MM)])) == 8

    eye = Figure("M 90 40 h 20 v 20 h -20 Z", fill="#000000")
    ink = []
    for backdrop in ((), (eye,)):
        write_worksheet(
            [replace(ELL, kind=Kind.DOTS, backdrop=backdrop)], tmp_path / "a.pdf", layout="practice"
        )
        ink.append(inked(tmp_path / "a.pdf").sum() / PIXELS_A_MM**2)
    assert ink[1] - ink[0] == pytest.approx(2 * 20 * 20, rel=0.05)  # the puzzle fits twice


def practice_page(tmp_path, lessons, **options):
    """The part of the first page that holds the rows, and a millimetre round it."""
    write_worksheet(lessons, tmp_path / "sheet.pdf", layout="practice", **options)
    return inked(tmp_path / "sheet.pdf")[310:2690, 140:1960]


def down_mm(page, x):
    return marks_mm(page[:, round((x + 1) * PIXELS_A_MM)]) - 1


def along_mm(page, y):
    return marks_mm(page[round((y + 1) * PIXELS_A_MM)]) - 1


@pytest.mark.parametrize("square", [8, 12, 16])
def test_seyes_paper_is_true_from_top_to_bottom(tmp_path, square):
    page = practice_page(tmp_path, [], lines="seyes", row_mm=square)
    assert down_mm(page, 3) == pytest.approx(np.arange(236 // square * 4 + 1) * square / 4, abs=0.15)
    assert along_mm(page, 1) == pytest.approx(np.arange(0, 180.1, square), abs=0.15)


def test_a_seyes_lesson_keeps_its_ruling_and_its_l_is_three_interlines_high(tmp_path):
    lesson = stems("M 50 10 V 70", ruling=Ruling(10, 50, 70, 110, Lines.SEYES))
    page = practice_page(tmp_path, [lesson], row_mm=8)
    assert np.diff(down_mm(page, 1)) == pytest.approx(2, abs=0.15)
    stem = np.flatnonzero(page[22:100, 50]) / PIXELS_A_MM + 1.2
    assert (stem.min(), stem.max(), len(stem) / PIXELS_A_MM) == pytest.approx((2, 8, 6), abs=0.6)


@pytest.mark.parametrize(
    ("lines", "heights"),
    [("three-lines", [0, 7.5, 15]), ("four-lines", [0, 5, 10, 15]), ("squares", [0, 7.5, 15])],
)
def test_a_row_is_as_high_as_was_asked(tmp_path, lines, heights):
    page = practice_page(tmp_path, [], lines=lines, row_mm=15)
    assert marks_mm(page[:180].mean(axis=1) > 0.4) - 1 == pytest.approx(heights, abs=0.15)


def test_the_middle_band_is_tinted(tmp_path):
    write_worksheet([], tmp_path / "sheet.pdf", layout="practice", lines="middle-band", row_mm=15)
    picture = poppler("pdftoppm", "-r", 25.4, "-gray", "-singlefile", tmp_path / "sheet.pdf")
    above, band, below = np.array(Image.open(io.BytesIO(picture)))[[34, 39, 44], 100]
    assert above == below == 255 > band > 220


def test_each_character_is_moved_into_a_square(tmp_path):
    lesson = stems("M 50 10 V 30", "M 55 10 V 30", text="ll")
    page = practice_page(tmp_path, [lesson], lines="squares", row_mm=20)
    solid = marks_mm(page[60:130].all(axis=0)) - 1
    assert solid[:6] == pytest.approx([0, 10, 20, 30, 40, 60], abs=0.2)


@pytest.mark.parametrize(("text", "edge"), [("一", 0), ("ו", 5)])
def test_squares_begin_on_the_side_where_reading_does(tmp_path, text, edge):
    lesson = stems("M 89 25 V 105", text=text, ruling=square_row(15, 100))
    page = practice_page(tmp_path, [lesson], row_mm=25)
    assert (marks_mm(page[100:180].all(axis=0)) - 1)[0] == pytest.approx(edge, abs=0.2)


@pytest.mark.parametrize(("text", "first", "second"), [("l l", [4, 14], [4]), ("ו ו", [176], [166, 176])])
def test_large_rows_wrap_between_words_in_reading_order(tmp_path, text, first, second):
    lesson = stems("M 20 10 V 30", "M 25 10 V 30", "M 200 10 V 30", text=text)
    page = practice_page(tmp_path, [lesson], row_mm=60)
    assert along_mm(page, 30) == pytest.approx(first, abs=0.2)
    assert along_mm(page, 64 + 30).size == 0  # the row to copy into
    second_page = poppler("pdftoppm", "-r", 254, "-gray", "-f", 2, "-singlefile", tmp_path / "sheet.pdf")
    row = np.array(Image.open(io.BytesIO(second_page)))[620] < 235
    assert marks_mm(row) - 15 == pytest.approx(second, abs=0.2)


def test_the_pad_sheet_takes_another_ruling_at_true_size(tmp_path):
    write_worksheet([stems("M 50 10 V 30")], tmp_path / "sheet.pdf", lines=Lines.THREE)
    pad = window(inked(tmp_path / "sheet.pdf"), 100, 40, 140, 160)
    assert marks_mm(pad.any(axis=1)) == pytest.approx([10, 20, 30], abs=0.2)


@pytest.mark.parametrize("moves", [motion for motion in Motion if motion is not Motion.STILL])
def test_a_moving_figure_is_printed_as_a_still(tmp_path, moves):
    car = Figure("M 90 40 h 20 v 20 h -20 Z", fill="#000000", moves=moves)
    write_worksheet([replace(ELL, backdrop=(car,))], tmp_path / "sheet.pdf")
    assert window(inked(tmp_path / "sheet.pdf"), 33.5 + 91, 40 + 41, 33.5 + 109, 40 + 59).all()
