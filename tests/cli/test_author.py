import json
import re

import pytest

from tests.authoring.svg.drawings import LINE, save, svg
from trainer.library import builtin_lessons, read_lessons
from trainer.progress import open_store

BOX = svg('<rect x="10" y="10" width="90" height="60"/><text>Box</text>')


def authored():
    with open_store() as store:
        return {lesson.id: lesson for lesson in store.authored_lessons()}


def test_text_words_and_drawings_reach_the_library(magpen, tmp_path):
    words = save(tmp_path, "cat\ndog\n", "words.txt")
    result = magpen(
        "author", "Emma", save(tmp_path, BOX, "box.svg"), words, "--words", "sun", "--course", "Week 1"
    )
    assert result.status == 0 and "Text was left out" in result.out
    listed = json.loads(magpen("lessons", "--course", "week 1", "--json").out)
    assert [one["title"] for one in listed] == ["Emma", "box", "cat", "dog", "sun"]


def test_a_new_lesson_replaces_nothing_unless_asked(magpen, tmp_path):
    box, line = save(tmp_path, BOX, "box.svg"), save(tmp_path, svg(LINE), "line.svg")
    built_in = builtin_lessons()[0]
    assert (
        f"as {built_in.id}-2 ({built_in.id} was taken)"
        in magpen("author", box, "--id", built_in.id, "--replace").out
    )
    assert "already" in magpen("author", box).out
    magpen("author", box, "--title", "Mine")
    first = authored()["mine"]
    magpen("author", line, "--title", "Mine")
    assert authored()["mine"] == first and "mine-2" in authored()
    magpen("author", line, "--title", "Mine", "--replace")
    assert authored()["mine"].strokes == authored()["mine-2"].strokes != first.strokes


def test_a_new_lesson_does_not_take_a_removed_lessons_id(magpen):
    magpen("author", "a", "--id", "mine")
    assert magpen("lessons", "remove", "mine").status == 0
    magpen("author", "b", "--id", "mine")
    assert list(authored()) == ["mine-2"]


def test_out_writes_a_file_and_leaves_the_library_alone(magpen, tmp_path):
    magpen("author", save(tmp_path, BOX), "--dots", 8, "--show", "start", "--out", tmp_path / "dots.toml")
    [lesson] = read_lessons(tmp_path / "dots.toml")
    assert (lesson.kind, lesson.show, len(lesson.lines[0])) == ("connect-the-dots", "start", 9)
    assert not authored()


@pytest.mark.parametrize(
    ("name", "cause"), [("a.png", "photo"), ("a.cdr", "save it as SVG"), ("a.mp3", "no drawing, font")]
)
def test_a_file_of_another_kind_gets_advice(magpen, tmp_path, name, cause):
    assert cause in magpen("author", save(tmp_path, b"\0\1\2", name)).err


def test_one_bad_file_saves_nothing(magpen, tmp_path):
    result = magpen("author", save(tmp_path, BOX), save(tmp_path, "<svg", "broken.svg"))
    assert result.status == 2 and result.err.startswith("broken.svg is damaged") and not authored()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["author"], "nothing to make"),
        (["author", "gone.svg"], "no file gone.svg"),
        (["author", "a", "b", "--title", "Both"], "name one lesson"),
        (["author", "a", "--id", "../up"], "cannot be an id"),
        (["author", "a", "--kind", "mosaic"], "no kind"),
        (["author", "a", "--axis", "wght=3"], "--font"),
        (["author", "a", "--out", "a.pdf"], ".toml"),
        (["author", "☃"], "☃"),
        (["worksheet"], "nothing to print"),
        (["worksheet", "print-aa"], "did you mean print-a"),
        (["worksheet", "print-a", "--out", "a.png"], "PDF"),
    ],
)
def test_mistakes_get_one_sentence(magpen, arguments, cause):
    result = magpen(*arguments)
    assert result.status == 2 and cause in result.err and result.err.count("\n") == 1


@pytest.mark.parametrize(("paper", "width_pt"), [("a4", 841.9), ("Letter", 792)])
def test_a_worksheet_has_a_page_for_each_lesson(magpen, tmp_path, paper, width_pt):
    out = tmp_path / "sheet.pdf"
    assert "2 pages" in magpen("worksheet", "print-a", "--text", "Emma", "--paper", paper, "--out", out).out
    widths = re.findall(rb"/MediaBox \[ 0 0 ([\d.]+)", out.read_bytes())
    assert [float(width) for width in widths] == pytest.approx([width_pt] * 2, abs=0.1)


def test_an_unnamed_worksheet_overwrites_nothing(magpen, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for _ in range(2):
        magpen("worksheet", "--layout", "practice")
    assert len(list(tmp_path.glob("*.pdf"))) == 2


def test_an_id_comes_from_the_title_so_that_a_word_can_be_replaced(magpen):
    magpen("author", "Emma")
    printed = authored()["emma"]
    magpen("author", "Emma", "--style", "cursive", "--replace")
    assert list(authored()) == ["emma"] and authored()["emma"].strokes != printed.strokes
