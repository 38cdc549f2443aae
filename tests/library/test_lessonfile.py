import unicodedata
from pathlib import Path

import msgspec
import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from tests.ui.languages.walking import english_in
from trainer.errors import UserError
from trainer.library import Kind, Lesson, Stroke, builtin_lessons, load_catalogue, read_lessons, write_lessons
from trainer.library.lessonfile import format_lessons, parse_lessons

FORMAT_1 = Path(__file__).parent / "data" / "format-1.toml"
GOOD = 'format = 1\nid = "mine"\ntitle = "Mine"\nkind = "shape"\nstrokes = [{ path = "M 10 10 L 50 40" }]\n'


def test_format_1_reads_whole_and_keeps_its_revision():
    (lesson,) = read_lessons(FORMAT_1)
    assert (lesson.title, lesson.kind, lesson.show, lesson.nib) == ("Café", "inking", "sparse", "broad")
    assert [line.tolist() for line in lesson.lines] == [[[40, 40], [70, 80]], [[100, 60]]]
    assert (lesson.strokes[1].detail, lesson.rulings[0].base, lesson.picture[0].fill) == (True, 80, "#f2b01e")
    assert lesson.revision == "abf544856bac43ccd459"
    assert replace(lesson, tip="Quickly.").revision != lesson.revision


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, encoding, newline):
    saved = tmp_path / "saved.toml"
    saved.write_bytes(FORMAT_1.read_text("utf-8").replace("\n", newline).encode(encoding))
    assert read_lessons(saved) == read_lessons(FORMAT_1)


@given(st.text(min_size=1, max_size=50).map(lambda text: unicodedata.normalize("NFC", text)))
def test_any_title_survives_writing(title):
    lesson = Lesson(id="one", title=title, kind=Kind.SHAPE, strokes=(Stroke("M 1 1 L 2 2"),))
    assert parse_lessons(format_lessons([lesson]), "file") == [lesson]


def test_the_whole_library_survives_one_file(tmp_path):
    write_lessons(tmp_path / "all.toml", builtin_lessons())
    assert read_lessons(tmp_path / "all.toml") == builtin_lessons()


def test_accents_read_the_same_composed_or_apart():
    composed = GOOD.replace("ine", "iné")
    assert parse_lessons(unicodedata.normalize("NFD", composed), "file") == parse_lessons(composed, "file")


def test_each_page_becomes_a_lesson():
    first, second = parse_lessons(GOOD.replace("}]", '}, { path = "M 5 5", page = 1 }]'), "file")
    assert (first.id, second.title, second.lines[0].tolist()) == ("mine-p1", "Mine (2/2)", [[5, 5]])


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("format = 1", "", "format = 1"),
        ("format = 1", "format = 3", "newer"),
        ('title = "Mine"', "", "lacks 'title'"),
        ('title = "Mine"', 'title = "Mine', "line 3"),
        ('title = "Mine"', 'title = "Mine"\ntitel = "x"', "titel"),
        ('"shape"', '"shap"', "'shap', only character, connect-the-dots"),
        ('"mine"', '"../mine"', "in id"),
        ("L 50 40", "L 500 40", "stroke 1 leaves"),
        ("L 50 40", "L 50", "not valid"),
        ("L 50 40", "M 50 40", "second M"),
        ('{ path = "M 10 10 L 50 40" }', "", "strokes"),
    ],
)
def test_a_mistake_names_the_file_and_the_cause(old, new, cause):
    with pytest.raises(UserError, match=rf"^mine\.toml .*{cause}") as error:
        parse_lessons(GOOD.replace(old, new), "mine.toml")
    assert "\n" not in str(error.value)


SECOND = '[[lessons]]\nid = "b"\ntitle = "B"\nkind = "shape"\nstrokes = [{ path = "M 1 1" }, { path = 5 }]'
WRONG_VALUES = [
    (GOOD.replace('"Mine"', '""'), "the text is empty (in title)"),
    (GOOD + f'tip = "{"x" * 201}"', "the text is too long; the most characters allowed is 200 (in tip)"),
    (GOOD + 'nib = "flat"', "there is no choice 'flat', only round, broad (in nib)"),
    (GOOD + 'notes = "x"', "write a list in square brackets (in notes)"),
    (GOOD + "rulings = [1]", "write a table of fields (in rulings 1)"),
    (GOOD + 'rulings = [{ top = "x" }]', "write a number (in rulings 1, top)"),
    (GOOD + 'picture = [{ path = "M 1 1", fill = "red" }]', "write a colour as #rrggbb (in picture 1, fill)"),
    (GOOD.replace('"mine"', '"a b"'), "use only letters, digits, . and - (in id)"),
    (GOOD.replace(" }]", ", page = -1 }]"), "the number must be >= 0 (in strokes 1, page)"),
    (GOOD.replace(" }]", ", page = 0.5 }]"), "write a whole number (in strokes 1, page)"),
    (GOOD.replace(" }]", ", detail = 1 }]"), "write true or false (in strokes 1, detail)"),
    (
        GOOD.replace("\nid", "\n[[lessons]]\nid") + SECOND,
        "write text in quotation marks (in lesson 2, strokes 2, path)",
    ),
]


@pytest.mark.parametrize(("text", "mistake"), WRONG_VALUES, ids=[case[1] for case in WRONG_VALUES])
def test_a_wrong_value_is_explained_and_placed(text, mistake):
    with pytest.raises(UserError) as error:
        parse_lessons(text, "mine.toml")
    assert str(error.value) == f"mine.toml has a mistake: {mistake}; correct the file."


def test_only_the_files_own_words_stay_english_in_a_mistake(pseudo_language):
    for text, _mistake in WRONG_VALUES:
        with pytest.raises(UserError) as error:
            parse_lessons(text, "урок")
        assert set(english_in(str(error.value))) <= {*english_in(text), "round", "broad"}


def test_a_broken_file_is_named_and_the_rest_are_read(home):
    course = home / "lessons" / "Club"
    course.mkdir(parents=True)
    (course / "1-broken.toml").write_bytes(b"\x89PNG\0\1\2")
    (course / "2-good.toml").write_text(GOOD)
    (course / "3-twin.toml").write_text(GOOD.replace("mine", "print-a"))
    catalogue = load_catalogue(home)
    assert [problem.split()[0] for problem in catalogue.problems] == ["1-broken.toml", "3-twin.toml"]
    assert catalogue.get("mine").course == "Club"
    assert catalogue.get("print-a").kind is Kind.CHARACTER
    assert len(catalogue) == len(builtin_lessons()) + 1


def test_an_unknown_id_suggests_a_known_one(home):
    with pytest.raises(UserError, match="did you mean shape-circle"):
        load_catalogue(home).get("shape-cirle")


def test_a_file_is_written_as_format_2_only_if_it_needs_to_be():
    (old,), (new,) = read_lessons(FORMAT_1), read_lessons(FORMAT_1.with_name("format-2.toml"))
    assert (new.rulings[0].style, new.backdrop[0].moves, len(new.others[0].lines)) == (
        "middle-band",
        "rides",
        2,
    )
    assert format_lessons([old]).startswith("format = 1\n")
    for field in ("rulings", "backdrop", "others"):
        text = format_lessons([old, msgspec.structs.replace(old, **{field: getattr(new, field)})])
        assert text.startswith("format = 2\n") and getattr(parse_lessons(text, "file")[1], field) == getattr(
            new, field
        )
