"""Writing lessons from the command line."""

import json

import pytest

from trainer.authoring.worksheet.rows import RowSize, rows_of
from trainer.library import read_lessons
from trainer.library.tasks import Task
from trainer.practice.composing.sizes import on_one_sheet


def test_a_spelling_list_becomes_a_dictation_whose_worksheet_gives_nothing_away(magpen, tmp_path):
    listed, out = tmp_path / "week.txt", tmp_path / "week.toml"
    listed.write_text("because\nincomprehensible\n")
    assert (
        magpen("author", str(listed), "--task", "dictation", "--style", "cursive", "-o", str(out)).status == 0
    )
    lessons = read_lessons(out)
    assert [(one.title, one.text, one.writing.task, one.writing.joined) for one in lessons] == [
        ("Dictation 1", "because", Task.DICTATION, True),
        ("Dictation 2", "incomprehensible", Task.DICTATION, True),
    ]
    rows = list(rows_of(lessons[0], RowSize(), 180, 2))
    assert rows and not any(row.lines for row in rows) and not on_one_sheet(lessons[0]).strokes


@pytest.mark.parametrize("layout", ["pad", "practice"])
def test_worksheets_of_each_task_are_written(magpen, tmp_path, layout):
    ids, out = ["write-copy-cat", "write-dictation-bus", "check-up-alphabet"], tmp_path / "sheet.pdf"
    assert magpen("worksheet", *ids, "--layout", layout, "-o", str(out)).status == 0
    assert out.read_bytes().startswith(b"%PDF")


def test_the_demo_writes_a_word(magpen):
    result = json.loads(magpen("demo", "--headless", "--fast", "--lesson", "write-copy-lid", "--json").out)
    assert result["phase"] == "copy" and result["stars"] >= 2
