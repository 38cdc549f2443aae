import string

import numpy as np
import pytest
import shapely

from trainer.errors import UserError
from trainer.language import use_language
from trainer.library import Kind, Lesson, builtin_lessons
from trainer.library.language_tables import language_table
from trainer.library.pictures import (
    AVATARS,
    name_of,
    picture,
    picture_for,
    picture_ids,
    placed,
    word_begins_with_letter,
    word_for,
)

LANGUAGES = ("en", "es", "fr", "de")
BEGIN_A_WORD = {"en": "", "es": "ñá", "fr": "éî", "de": "ä"}
INSIDE_A_WORD = {"en": "", "es": "éíóúü", "fr": "èêçâœ", "de": "öüß"}


def lesson(text):
    return Lesson(id="x", title="x", kind=Kind.CHARACTER, text=text, strokes=())


def points(figures):
    return np.vstack([outline for figure in figures for outline in figure.outlines])


def add_language(home, text, encoding="utf-8"):
    folder = home / "languages" / "nl"
    folder.mkdir(parents=True)
    (folder / "language.toml").write_text('name = "Nederlands"')
    (folder / "pictures.toml").write_text(text, encoding)
    use_language("nl")


def test_every_picture_fills_its_box_and_stays_inside():
    for picture_id in picture_ids():
        figures = picture(picture_id).figures
        assert np.ptp(points(figures), axis=0).max() > 80, picture_id
        for figure in figures:
            reach = np.abs(points([figure]) - 50).max() + (figure.width_mm / 2 if figure.line else 0)
            assert reach <= 50, picture_id


@pytest.mark.parametrize("code", LANGUAGES)
def test_every_letter_has_a_picture_of_its_own_that_begins_with_it(code):
    use_language(code)
    letters = string.ascii_lowercase + BEGIN_A_WORD[code]
    for letter in letters:
        small, capital = lesson(letter), lesson(letter.upper())
        assert picture_for(small) == picture_for(capital)
        assert word_for(small) == word_for(capital) == name_of(picture_for(small).id)
        assert word_for(small).lower().startswith(letter)
        assert word_begins_with_letter(capital)
    assert len({picture_for(lesson(letter)).id for letter in letters}) == len(letters)


@pytest.mark.parametrize("code", LANGUAGES[1:])
def test_a_letter_that_begins_no_word_has_one_that_holds_it(code):
    use_language(code)
    for letter in INSIDE_A_WORD[code]:
        assert letter in word_for(lesson(letter))
        assert not word_begins_with_letter(lesson(letter))


def test_another_accent_borrows_the_plain_letters_picture_but_not_its_word():
    use_language("fr")
    assert (picture_for(lesson("ä")).id, word_for(lesson("ä"))) == ("bee", "")
    assert word_for(lesson("e\u0301")) == "éléphant"


@pytest.mark.parametrize(
    ("code", "numbers"),
    [
        ("en", "zero one two three four five six seven eight nine"),
        ("es", "cero una dos tres cuatro cinco seis siete ocho nueve"),
        ("fr", "zéro un deux trois quatre cinq six sept huit neuf"),
        ("de", "null ein zwei drei vier fünf sechs sieben acht neun"),
    ],
)
def test_a_digit_is_named_by_its_number(code, numbers):
    use_language(code)
    assert [word_for(lesson(digit)).split()[0] for digit in string.digits] == numbers.split()


@pytest.mark.parametrize("count", range(1, 10))
def test_a_digit_shows_that_many_things_apart(count):
    figures = picture_for(lesson(str(count))).figures
    shapes = [shapely.Polygon(edge) for figure in figures if figure.fill for edge in figure.outlines]
    things = shapely.get_parts(shapely.union_all(shapely.buffer(shapes, 0.3)))
    areas = shapely.area(things)
    assert (areas > areas.max() / 2).sum() == count  # a fish's bubbles are smaller


@pytest.mark.parametrize("code", LANGUAGES)
def test_a_language_names_every_picture_and_no_other(code):
    table = language_table("pictures", dict, code)
    assert set(table["names"]) == set(picture_ids())
    assert {*table["letters"].values(), *table["words"].values()} <= set(picture_ids())


def test_words_find_their_picture_in_the_language_in_use():
    assert picture_for(lesson("CAT")).id == "cat"
    assert (picture_for(lesson("Hello!")).id, word_for(lesson("Hello!"))) == ("hand", "Hello!")
    assert picture_for(lesson("Thank\u00a0you")).id == "heart"
    use_language("es")
    assert picture_for(lesson("¡Hola!")).id == "hand"
    assert picture_for(lesson("Gato")).id == "cat"
    for text in ("cat", "", "?", "あ"):
        assert (picture_for(lesson(text)), word_for(lesson(text))) == (None, "")


def test_every_english_word_lesson_has_a_picture():
    words = [each for each in builtin_lessons() if each.course in ("First words", "Joined words")]
    assert len(words) > 20
    assert [each.text for each in words if picture_for(each) is None] == []


@pytest.mark.parametrize("code", LANGUAGES[1:])
def test_everything_that_a_language_adds_to_the_courses_has_a_picture(code):
    use_language(code)
    texts = [entry["text"] for entries in language_table("words", dict).values() for entry in entries]
    assert len(texts) > 20
    assert [text for text in texts if picture_for(lesson(text)) is None] == []


def test_a_picture_is_placed_with_its_lines_in_proportion():
    apple = picture("apple")
    moved = placed(apple, 120, 30, 50)
    assert points(moved) == pytest.approx(points(apple.figures) / 2 + (120, 30), abs=0.002)
    assert [figure.width_mm * 2 for figure in moved] == [figure.width_mm for figure in apple.figures]


def test_there_are_enough_avatars():
    assert len(set(AVATARS) & set(picture_ids())) == len(AVATARS) >= 16


def test_an_unknown_picture_is_named():
    with pytest.raises(UserError, match="dragon"):
        picture("dragon")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_users_language_may_have_gaps(home, encoding):
    add_language(
        home, '[letters]\nA = "Apple"\nb = "dragon"\nk = "cat"\n[names]\napple = "appel"\n', encoding
    )
    assert word_for(lesson("a")) == "appel"
    assert picture_for(lesson("b")) is picture_for(lesson("c")) is None
    assert (picture_for(lesson("k")).id, word_for(lesson("k"))) == ("cat", "")
    assert (picture_for(lesson("3")).id, word_for(lesson("3"))) == ("count-3", "")
    assert name_of("cat") == "cat"
