"""The courses that a scheme and a language make, and the ids of their lessons."""

import re

import pytest
from msgspec.structs import replace

from tests.authoring.schemes.samples import ARABIC, CYRILLIC, HILL
from tests.ui.languages.walking import english_in
from trainer.authoring.schemes import Glyph, Order, Schemes, shipped_schemes
from trainer.authoring.school.courses import Words, taught_catalogue
from trainer.library import Catalogue, builtin_lessons, check_lesson, load_catalogue
from trainer.library.language_tables import language_table
from trainer.library.versions import family_of
from trainer.library.wording import about_of, tip_of, title_of

RELEASED = Catalogue(builtin_lessons())
DEFAULT = Schemes().get("")


def taught(scheme, language="en", library=RELEASED):
    return taught_catalogue(library, Schemes(), scheme, language)


def texts(catalogue, course):
    return [lesson.text for one in catalogue.courses() if one.id == course for lesson in one.lessons]


def test_the_default_in_english_is_the_lesson_files():
    assert [lesson for lesson in taught(DEFAULT) if lesson.id in RELEASED] == list(RELEASED)
    english = language_table("words", Words, "en")
    assert [one.text for one in english.first] == texts(RELEASED, "magpen.first-words")
    assert [one.text for one in english.joined] == texts(RELEASED, "magpen.joined-words")


def test_a_lesson_keeps_its_id_exactly_where_its_letters_are_unchanged():
    changed = {family_of(lesson.id) for lesson in taught(HILL) if lesson.id != family_of(lesson.id)}
    words = {f"word-{word}" for word in ("cat", "play", "hello", "i-can-write", "cafe")}
    accents = {"accent-umlaut", "accent-tilde-cedilla", "accent-acute-grave"}
    assert words | {"print-a", "print-l"} <= changed <= words | accents | {"print-a", "print-l"}


def test_two_schemes_share_the_id_of_a_letter_that_both_changed_alike():
    other = replace(HILL, id="dale", glyphs={"a": HILL.glyphs["a"], "l": Glyph("M 0 100 V 0")})
    assert taught(other).get("print-a").id == taught(HILL).get("print-a").id != "print-a"
    assert len({taught(one).get("print-l").id for one in (other, HILL, DEFAULT)}) == 3


def test_a_slight_redrawing_keeps_the_id_and_the_tip_and_another_formation_neither():
    slight, other = (
        replace(HILL, glyphs={"v": Glyph(path)})
        for path in ("M 0 50 L 22 100 L 44 50", "M 44 50 L 22 100 L 0 50")
    )
    released = RELEASED.get("print-v")
    assert (taught(slight).get("print-v").id, taught(slight).get("print-v").tip) == ("print-v", released.tip)
    assert taught(other).get("print-v").tip not in ("", released.tip)
    assert taught(HILL).get("print-l").tip == "Down, and flick."


def test_letters_come_in_the_schemes_order_and_its_courses_before_its_partners():
    assert texts(taught(replace(HILL, order=Order("s a t"))), "magpen.small-letters") == ["s", "a", "t"]
    order = [course.id for course in taught(Schemes().get("looped-cursive")).courses()]
    assert order[1] == "magpen.cursive-letters"
    assert order.index("magpen.joined-words") < order.index("magpen.small-letters")


@pytest.mark.parametrize("scheme", [ARABIC, CYRILLIC], ids=["arabic", "cyrillic"])
def test_another_script_gets_its_own_words_and_no_latin_ones(scheme):
    lessons = [lesson for lesson in taught(scheme, "de") if lesson.nib == "round"]
    assert not [lesson.text for lesson in lessons if re.search("[a-zA-Zäöüß]", lesson.text)]
    assert set(scheme.order.words.split()) | {"7"} <= {lesson.text for lesson in lessons}


@pytest.mark.parametrize(
    ("language", "letters", "word"), [("es", "ñ", "gato"), ("fr", "éèàç", "chat"), ("de", "äöüß", "Hund")]
)
def test_each_language_has_its_letters_and_words(language, letters, word):
    catalogue = taught(DEFAULT, language)
    for course in ("magpen.small-letters", "magpen.cursive-letters"):
        assert set(letters) <= set(texts(catalogue, course))
    assert word in texts(catalogue, "magpen.first-words") and "cat" not in texts(
        catalogue, "magpen.first-words"
    )
    words = language_table("words", Words, language)
    assert texts(catalogue, "magpen.joined-words") == [one.text for one in words.joined]
    for lesson in catalogue:
        check_lesson(lesson)


def test_an_english_word_is_still_found_by_its_id_in_the_learners_own_handwriting():
    assert taught(HILL, "de").get("word-cat") == taught(HILL).get("word-cat") != RELEASED.get("word-cat")


def test_a_broken_table_of_words_is_named_and_english_serves(home):
    (home / "languages" / "de").mkdir(parents=True)
    (home / "languages" / "de" / "words.toml").write_text("first = 3")
    catalogue = taught(DEFAULT, "de")
    assert "words.toml" in catalogue.problems[0] and "cat" in texts(catalogue, "magpen.first-words")


def test_a_teachers_lessons_stay():
    mine = replace(RELEASED.get("print-a"), id="mine")
    assert taught(HILL, library=Catalogue([*RELEASED, mine])).get("mine") is mine


@pytest.mark.parametrize("scheme", [*shipped_schemes(), ARABIC], ids=lambda scheme: scheme.id)
def test_made_lessons_are_worded_in_the_language(pseudo_language, home, scheme):
    for course in taught(scheme, library=load_catalogue(home)).courses():
        assert about_of(course) and not english_in(about_of(course))
        for lesson in course.lessons:
            assert tip_of(lesson) and not english_in(tip_of(lesson)), lesson.id
            assert not english_in(title_of(lesson), [lesson.text]), lesson.id
