import numpy as np
import openpyxl
import pytest

from tests.authoring.fonts.samples import installed, noto
from trainer.authoring.school import school_lesson
from trainer.authoring.text import from_text, from_words, read_words, split_words
from trainer.errors import UserError
from trainer.geometry import bounds
from trainer.library import check_lesson


@pytest.fixture
def andika():
    return installed("Andika-Regular")


def test_no_font_means_the_school_alphabet():
    assert from_text("cat", style="cursive", height_mm=30) == school_lesson(
        "cat", style="cursive", height_mm=30
    )


def test_long_text_wraps_onto_pages_at_a_size_a_hand_can_write(andika):
    shares = []
    lesson = from_text("Hello old world. " * 12, andika, progress=shares.append)
    check_lesson(lesson)
    pages = [stroke.page for stroke in lesson.strokes]
    assert pages == sorted(pages)
    assert pages[-1] >= 2
    assert len(lesson.strokes) == 12 * len(from_text("Hello old world.", andika).strokes)
    assert lesson.rulings[0].base - lesson.rulings[0].top == pytest.approx(20, abs=0.02)
    assert shares == sorted(shares)
    assert shares[-1] == 1


def test_a_new_line_starts_a_row_and_the_height_can_be_chosen(andika):
    lesson = from_text("l\r\n\r\nl", andika, height_mm=15)
    for line, ruling in zip(lesson.lines, lesson.rulings, strict=True):
        assert line[[0, -1], 1] == pytest.approx((ruling.top, ruling.base), abs=0.3)
        assert ruling.base - ruling.top == pytest.approx(15, abs=0.02)


def test_a_word_too_long_for_a_row_is_broken_and_loses_nothing(andika):
    lesson = from_text("o" * 150, andika)
    check_lesson(lesson)
    assert len(lesson.strokes) == 150
    assert np.ptp(lesson.lines[0][:, 1]) > 10


def test_chinese_wraps_without_spaces():
    lesson = from_text("一十" * 20, noto("NotoSansSC-Regular"))
    check_lesson(lesson)
    assert len(lesson.strokes) == 60
    assert lesson.rulings == ()


@pytest.mark.parametrize("text", [".", "_", "W", "Ậg", "(jÅ)", "a\u00adb\u200b"])
def test_any_text_stays_on_the_page(andika, text):
    low, high = bounds(from_text(text, andika).lines)
    assert (low >= 9).all()
    assert (high <= (221, 121)).all()


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("cat 猫", {}, r'Andika has no "猫" \(U\+732B\)'),
        ("a\x07", {}, r"has no U\+0007"),
        ("一二三四五六七八九十", {}, "or 2 more"),
        (" \n\u200b", {}, "nothing to write"),
        ("\u200d", {}, "nothing to write"),
        ("a" * 2001, {}, "longer than 2,000 characters"),
        ("a", {"height_mm": 500}, "cannot be 500 mm high"),
        ("a", {"height_mm": float("nan")}, "cannot be nan mm high"),
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_what_cannot_be_written_is_explained(andika, text, options, message):
    with pytest.raises(UserError, match=message):
        from_text(text, andika, **options)


def test_progress_can_cancel(andika):
    def cancel(share):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        from_text("one two", andika, progress=cancel)


def test_a_word_list_gives_one_lesson_a_word(andika):
    lessons = from_words("Ann, ann\nice cream\nAnn", andika)
    assert [lesson.text for lesson in lessons] == ["Ann", "ann", "ice cream"]
    assert len({lesson.id for lesson in lessons} | {from_text("Ann", noto("NotoSans-Regular")).id}) == 4
    assert lessons[0] == from_text("Ann", str(andika))


@pytest.mark.parametrize(
    "text",
    [
        "cat dog",
        "cat,dog,",
        " cat ;\tdog",
        "1. cat\r\n2) dog\r\n",
        "• cat\n\n- dog",
        '"cat", "dog"',
        "cat、dog",
    ],
)
def test_typed_lists(text):
    assert split_words(text) == ["cat", "dog"]


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("list.txt", "café\r\nice cream\r\n".encode("utf-16")),
        ("list.txt", "cafe\u0301\nice\u00a0cream".encode("utf-8-sig")),
        ("list.csv", "sep=;\nNo;Word;Name\n1;café;x\n;;\n2;ice cream;y\n".encode("cp1252")),
        ("list.csv", 'Week 3\n\nWords\ncafé\n"ice\ncream"\n'.encode()),
        ("list.csv", "1,café\n2,ice cream\n".encode()),
    ],
)
def test_saved_lists(tmp_path, name, data):
    (tmp_path / name).write_bytes(data)
    assert read_words(tmp_path / name) == ["café", "ice cream"]


def test_a_spreadsheet_whose_first_word_could_be_a_heading(tmp_path):
    book = openpyxl.Workbook()
    for row in (["name"], ["age"], [], [7]):
        book.active.append(row)
    book.save(tmp_path / "list.xlsx")
    assert read_words(tmp_path / "list.xlsx") == ["name", "age", "7"]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b" \n", "no words in it"),
        (b"PK\3\4 cut short", "save it as plain text"),
        (b"{\\rtf1 cat}", "save it as plain text"),
        ("\n".join(map(str, range(501))).encode(), "more than 500 words"),
        (b"a" * 300, "too long for a word list"),
    ],
    ids=["empty", "zip", "rtf", "many", "long"],
)
def test_bad_lists(tmp_path, data, message):
    (tmp_path / "list.txt").write_bytes(data)
    with pytest.raises(UserError, match=message):
        read_words(tmp_path / "list.txt")
