import datetime

import openpyxl
import pytest

from trainer.authoring.text import read_words
from trainer.errors import UserError


@pytest.mark.parametrize("name", ["list.txt", "list.csv"])
@pytest.mark.parametrize(
    ("words", "encoding"),
    [
        (["fenêtre", "bébé", "Noël"], "mac_roman"),
        (["fenêtre", "bébé", "garçon"], "cp850"),
        (["mały", "ząb"], "cp1250"),
        (["Wait…", "«été»", "¿qué?", "5m²"], "cp1252"),
    ],
)
def test_old_code_pages(tmp_path, name, words, encoding):
    (tmp_path / name).write_bytes("\r".join(words).encode(encoding))
    assert read_words(tmp_path / name) == words


@pytest.mark.parametrize(
    "text", ['cat\n"dog\nhen', "# Exported in May\ncat\ndog\nhen", "```\ncat|dog|hen\n```"]
)
def test_what_is_no_word_is_left_out(tmp_path, text):
    (tmp_path / "list.csv").write_text(text)
    assert read_words(tmp_path / "list.csv") == ["cat", "dog", "hen"]


def test_a_whole_list_may_stand_in_one_row(tmp_path):
    words = [f"word{number}" for number in range(500)]
    (tmp_path / "list.csv").write_text(",".join(words))
    assert read_words(tmp_path / "list.csv") == words


@pytest.mark.parametrize(("open_sheet", "words"), [("Made by the office", ["cat"]), ("dog", ["dog"])])
def test_the_open_sheet_is_read_unless_it_is_a_cover(tmp_path, open_sheet, words):
    book = openpyxl.Workbook()
    book.active.append([open_sheet])
    other = book.create_sheet()
    other.append(["Word"])
    other.append(["cat"])
    book.save(tmp_path / "list.xlsx")
    assert read_words(tmp_path / "list.xlsx") == words


def test_a_word_that_became_a_date_is_named(tmp_path):
    book = openpyxl.Workbook()
    for cell in ("Word", "cat", datetime.date(2026, 5, 1)):
        book.active.append([cell])
    book.save(tmp_path / "list.xlsx")
    with pytest.raises(UserError, match=r"Row 3 .* date"):
        read_words(tmp_path / "list.xlsx")
