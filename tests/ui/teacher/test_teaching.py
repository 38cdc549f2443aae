"""What the school and a learner are taught, and the schemes that a teacher makes and shares."""

import threading

import numpy as np
import pygame
import pytest

from tests.authoring.fonts.samples import noto
from tests.authoring.schemes.samples import HILL_FILE
from trainer import folders
from trainer.authoring.schemes import Schemes, read_scheme
from trainer.authoring.schemes.offer import complete, shipped_ids
from trainer.authoring.school import school_lesson
from trainer.language import current_language
from trainer.library import Lines
from trainer.progress import open_store
from trainer.ui.teacher.schemes import from_font

HILL = "École de la Colline"


def press(driver, *labels):
    for label in labels:
        driver.press(label)


def says(driver, words):
    return any(words in text for text in driver.app.ui.texts)


def enter(driver, text):
    driver.key(pygame.K_a, pygame.KMOD_CTRL)
    driver.type(text)
    driver.key(pygame.K_RETURN)


def drop(driver, *paths):
    dropped = [pygame.Event(pygame.DROPFILE, file=str(path)) for path in paths]
    driver.step([*dropped, pygame.Event(pygame.DROPCOMPLETE)])
    driver.settle()


def own(driver):
    return [one for one in driver.app.state.store.schemes.offered() if one.id not in shipped_ids()]


def saved(folder, text=HILL_FILE, name="hill.toml"):
    (folder / name).write_text(text, "utf-8")
    return folder / name


@pytest.fixture
def teacher(start):
    with open_store() as store:
        store.add_learner("Lovelace, Augusta", store.people.add_class("Owls").id)
    press(driver := start(), "Teacher", "Teaching")
    return driver


@pytest.fixture
def chooser(teacher):
    teacher.press("Choose or make one")
    return teacher


def test_the_schools_settings_are_stored_and_the_language_changes_at_once(teacher):
    store = teacher.app.state.store
    japanese = store.school().japanese
    press(teacher, "15", "Offer these courses", "Language", "Deutsch")
    school = store.school()
    assert (school.sitting_minutes, school.japanese, school.language) == (15, not japanese, "de")
    assert current_language() == "de"


def test_a_language_that_cannot_be_read_is_not_chosen(start, home):
    (folder := home / "languages" / "nl").mkdir(parents=True)
    (folder / "messages.po").write_bytes(b"\0 rubbish")
    press(driver := start(), "Teacher", "Teaching", "Language", "nl")
    assert says(driver, "messages.po") and not driver.app.state.store.school().language


def test_a_learners_own_teaching(teacher):
    press(teacher, "Learners", "Lovelace, Augusta", "Set-up", "Handwriting and language", "Augusta")
    enter(teacher, "Ada")
    press(teacher, "Language", "Français", "A sitting", "5 minutes", "Results", "Stars only")
    press(teacher, "Handwriting", "Slanted print", "Teach this one", "Back")
    chosen = teacher.app.state.store.learners()[0].preferences
    assert (chosen.called, chosen.language, chosen.sitting_minutes) == ("Ada", "fr", 5)
    assert (chosen.figures, chosen.scheme) == (False, "slanted-print")
    teacher.press("Ada")
    enter(teacher, "\U00016fe1")
    assert says(teacher, "My name cannot be taught")


def test_a_scheme_is_chosen_for_the_school_and_for_a_class(chooser):
    state = chooser.app.state
    press(chooser, "Slanted print", "Teach this one", "For whom", "Owls", "Ball-and-stick print")
    chooser.press("Teach this one")
    assert state.catalogue.get("print-a").strokes == school_lesson("a", scheme="slanted-print").strokes
    assert state.teaching.scheme_for(state.learners[0]).id == "ball-and-stick"
    chooser.press("Follow the school")
    assert state.teaching.scheme_for(state.learners[0]).id == "slanted-print"


def test_a_scheme_is_imported_renamed_exported_and_removed(teacher, tmp_path):
    drop(teacher, saved(tmp_path))
    press(teacher, "For whom", "Owls", "Teach this one", "Rename")
    enter(teacher, "Ours")
    press(teacher, "Export", "Save here", "OK")
    assert read_scheme(folders.export_folder() / "Ours.toml") == complete(*own(teacher))
    teacher.press("Remove")
    assert says(teacher, "It is chosen for: Owls.")
    teacher.press("Remove")
    assert not own(teacher)


@pytest.mark.parametrize(
    ("text", "cause"),
    [(HILL_FILE.replace("format = 1", "format = 9"), "newer"), (HILL_FILE + "\n[[", "not a readable scheme")],
    ids=["newer", "broken"],
)
def test_a_bad_file_is_named_and_nothing_is_added(driver, tmp_path, text, cause):
    drop(driver, saved(tmp_path), saved(tmp_path, text, "bad.toml"))
    assert says(driver, "bad.toml") and says(driver, cause) and not own(driver)


def test_another_version_replaces_a_scheme_only_when_asked(chooser, tmp_path):
    other = saved(tmp_path, HILL_FILE.replace("format = 1", "format = 1\ncredit = 'Later'"), "other.toml")
    for _twice in range(2):
        drop(chooser, saved(tmp_path))
    [first] = own(chooser)
    drop(chooser, other)
    chooser.press("Keep both")
    assert own(chooser)[0] == first and [one.title for one in own(chooser)] == [HILL, f"{HILL} (2)"]
    drop(chooser, other)
    chooser.press("Replace mine")
    assert [one.credit for one in own(chooser)] == ["Later", "Later"]


def reverse_l(driver):
    press(driver, "See and correct the letters", "l", "Stroke 1", "Reverse")


def goes_up(scheme):
    return [line[0, 1] > line[-1, 1] for line in school_lesson("lil", scheme=scheme).lines]


def test_a_letter_corrected_in_a_copy_changes_every_word(chooser):
    reverse_l(chooser)
    press(chooser, "Back", "Keep it", "Lines and order", "Squares", "Tap in order", "c", "a", "Tap in order")
    press(
        chooser, "a", "Earlier", "Joined writing that goes with it", "Upright cursive", "Back", "Back", "Save"
    )
    chooser.press("Teach this one")
    [copy] = own(chooser)
    assert goes_up(copy) == [True, False, False, True] and not any(goes_up(Schemes().get("")))
    assert (copy.lines.style, copy.partner) == (Lines.SQUARES, "upright-cursive")
    letters = [one.text for one in chooser.app.state.catalogue if one.course == "Small letters"]
    assert letters[:2] == ["a", "c"] and len(letters) == 26


def test_a_correction_outlives_a_closed_window(chooser, start):
    reverse_l(chooser)
    again = start()
    press(again, "Teacher", "Teaching", "Choose or make one")
    assert not own(again)
    press(again, "Carry on", "Save")
    assert goes_up(*own(again))[0] and not says(again, "Not saved yet")


def test_a_font_becomes_a_scheme_whose_contextual_forms_are_checked(chooser):
    drop(chooser, noto("NotoSansArabic-Regular"))
    chooser.press("Make the alphabet")
    guessed = chooser.app.screen.scheme
    press(chooser, "At the start: ب", "Keep, and check the next", "Draw")
    chooser.draw(np.array([(105, 40), (125, 40)]))
    press(chooser, "Keep it", "Save")
    [kept] = own(chooser)
    changed = {key for key, glyph in guessed.glyphs.items() if kept.glyphs[key] != glyph}
    assert changed == {"ب initial", "ب medial"} and not any(kept.glyphs[key].doubtful for key in changed)
    counts = [len(school_lesson("ببب", scheme=one).strokes) for one in (guessed, kept)]
    assert counts[1] == counts[0] + 1


def test_making_a_scheme_can_be_cancelled(chooser, monkeypatch):
    cancelled, made = threading.Event(), []

    def slowly(font, script, progress, letters):
        cancelled.wait(60)
        progress(0.5)
        made.append(font)

    monkeypatch.setattr(from_font, "scheme_from_font", slowly)
    drop(chooser, noto("NotoSansHebrew-Regular"))
    chooser.find("Make the alphabet").on_press()
    chooser.find("Cancel").on_press()
    cancelled.set()
    chooser.settle()
    assert isinstance(chooser.app.screen, from_font.FontScreen) and not made
