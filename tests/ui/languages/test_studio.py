"""The studio in the pseudo-language."""

import threading
import webbrowser
from pathlib import Path

import matplotlib
import numpy as np
import pygame
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.ttLib import TTFont
from msgspec.structs import replace

from tests.authoring.svg.drawings import LINE, save, svg
from tests.ui.languages.walking import Walk, english_in
from trainer.language import _, ngettext, pgettext
from trainer.library import Kind, Lesson, Stroke, builtin_lessons, write_lessons
from trainer.library.wording import title_of
from trainer.ui.dialogs import Working
from trainer.ui.filepicker import FilePicker
from trainer.ui.screen import Screen
from trainer.ui.studio import fontlist, opening

FONT = Path(matplotlib.get_data_path()) / "fonts" / "ttf" / "DejaVuSans.ttf"
FONT_NAME = "Шрифт"
LINES = ([[20, 20], [80, 20], [80, 100]], [[120, 20], [180, 20], [180, 80], [120, 20]], [[100, 110]])
FISH = Lesson(
    id="fish", title="Рыба", course="Море", kind=Kind.SHAPE, strokes=tuple(map(Stroke.from_points, LINES))
)


class StudioWalk(Walk):
    def drop(self, *paths, settle=True):
        dropped = [pygame.Event(pygame.DROPFILE, file=str(path)) for path in paths]
        self.driver.step([*dropped, pygame.Event(pygame.DROPCOMPLETE)])
        if settle:
            self.look()

    def import_lessons(self, folder, *lessons):
        write_lessons(folder / "урок.toml", lessons)
        self.drop(folder / "урок.toml")

    def tap(self, *points_mm):
        self.driver.draw(np.array(points_mm))
        self.look()

    def type(self, text):
        self.driver.type(text)
        self.driver.wait(0.3)
        self.look()

    def scroll(self, x_share, notches=-3):
        """Turns the wheel over the middle of the screen's height, and says whether anything moved."""
        ui = self.driver.app.ui
        before = list(ui.texts)
        place = (x_share * ui.area.width, ui.area.centery)
        self.driver.step([self.driver.pointer_event("move", place)])
        self.driver.step([pygame.Event(pygame.MOUSEWHEEL, x=0, y=notches, precise_y=notches, flipped=False)])
        self.look()
        return ui.texts != before

    def says(self, words):
        return any(words in text for text in self.driver.app.ui.texts)

    def stored(self):
        return self.driver.app.state.store.authored_lessons()


@pytest.fixture
def walk(pseudo_language, driver, tmp_path, monkeypatch):
    monkeypatch.setattr(fontlist, "installed_fonts", list)  # their names are in English
    walk = StudioWalk(driver, allowed=[tmp_path, "/home/exports", ".toml", ".svg", ".pdf", ".png"])
    driver.app.routes.studio()
    walk.look()
    return walk


def variable_font(folder):
    font = TTFont(FONT)
    font["name"].names = []
    builder = FontBuilder(font=font)
    builder.setupNameTable({"familyName": FONT_NAME, "fullName": FONT_NAME}, mac=False)
    builder.setupFvar([("wght", 100, 400, 900, "Weight")], [])
    builder.setupGvar({})
    builder.save(folder / "шрифт.ttf")
    return folder / "шрифт.ttf"


def test_every_built_in_course_and_lesson(walk):
    walk.allowed += [
        lesson.title for lesson in walk.driver.app.state.catalogue if lesson.title == lesson.text
    ]
    for course in walk.driver.app.state.catalogue.courses():
        while _(course.title) not in [one.name for one in walk.driver.app.ui.input.targets if one.visible]:
            assert walk.scroll(0.1, -1)
        walk.press(course.title)
        seen = set(walk.driver.app.ui.texts)
        while walk.scroll(0.6, -2):
            seen.update(walk.driver.app.ui.texts)
        assert {title_of(lesson) for lesson in course.lessons} <= seen
    walk.press("Find a lesson")
    walk.type("щщщ")
    assert walk.says(_("No lessons like that"))


def test_every_screen_of_the_studio(walk, tmp_path, monkeypatch):
    monkeypatch.setattr(webbrowser, "open", lambda address: False)
    walk.press("Worksheets", "Make the PDF", "Open to print")
    walk.import_lessons(tmp_path, FISH, replace(FISH, id="whale", title="Кит"))
    walk.press("Worksheets", "Practice rows", "Ruled paper", "Cancel", "Remove these", "Cancel")
    walk.press("New from text", "Choose a course", "Cancel", "Back")
    walk.press("Рыба", "Worksheet", "Cancel")
    walk.scroll(0.9)
    walk.press("Remove from the library", "Remove")
    ours = {screen for screen in Screen.__subclasses__() if screen.__module__.startswith("trainer.ui.studio")}
    assert ours and ours <= walk.screens


def test_the_editor_with_each_tool_and_kind(walk, tmp_path):
    walk.import_lessons(tmp_path, replace(FISH, kind=Kind.SPIRAL))
    walk.press("Рыба", "Stop", "Watch", "Split", "Join", "Move", "Draw")
    walk.press(pgettext("to put strokes in order", "Order"), pgettext("where a stroke begins", "Start"))
    walk.tap((80, 100))
    assert walk.says(_("That is where the stroke ends; reverse the stroke to start there."))
    walk.press("Dot to dot", "More dots", "Writing", "Inking", "Strokes")
    walk.tap((50, 20))
    walk.press("A detail, drawn last", "Join", "Move", "Undo", "Redo")
    walk.drop(save(tmp_path, svg(LINE), "кот.svg"))
    walk.press("Back", "Keep editing", "Save")
    walk.press("Draw one", "Strokes")
    assert walk.says(_("No strokes yet"))
    walk.tap((50, 50))
    walk.press("Back", "Discard")


def test_a_drawing_with_notes_and_files_that_cannot_be_used(walk, tmp_path):
    left_out = '<text>Ж</text><image href="a.png"/><use href="a.svg#b"/>'
    walk.drop(save(tmp_path, svg(f'<rect width="160" height="2"/>{left_out}', paint='fill="red"'), "кот.svg"))
    walk.press("Outline", "Centre", "Auto", ngettext("{count:,} note", "{count:,} notes", 3), "OK", "Save")
    broken = {"а.svg": "", "б.svg": b"%PDF", "в.png": "", "г.svg": svg("<g>" * 200 + LINE + "</g>" * 200)}
    walk.drop(*(save(tmp_path, content, name) for name, content in broken.items()))
    assert all(map(walk.says, broken))


def test_the_longest_note_fits_under_the_page(walk, tmp_path):
    walk.drop(save(tmp_path, svg('<path d="M10 20L30 60" clip-path="inset(1px)"/>'), "кот.svg"))
    assert walk.says(walk.driver.app.screen.lesson.notes[0])


def test_waiting_for_files(walk, tmp_path, monkeypatch):
    looked = threading.Event()
    monkeypatch.setattr(opening, "lessons_in", lambda *arguments, **options: looked.wait(60) and [])
    walk.drop(save(tmp_path, svg(LINE), "а.svg"), save(tmp_path, svg(LINE), "б.svg"), settle=False)
    walk.driver.app.draw()
    screen = walk.driver.app.screen
    said = walk.says(ngettext("Reading {count:,} file", "Reading {count:,} files", 2))
    looked.set()
    assert isinstance(screen, Working) and said


def test_sharing_and_rival_versions(walk, tmp_path):
    shoal = [replace(FISH, id=f"fish-{number}", title=f"Рыба {number}") for number in range(7)]
    walk.import_lessons(tmp_path, *shoal)
    walk.import_lessons(tmp_path, *shoal)
    walk.import_lessons(tmp_path, *shoal, FISH)
    walk.import_lessons(tmp_path, replace(FISH, tip="Медленно"))
    walk.press("Replace mine")
    walk.import_lessons(tmp_path, *(replace(fish, course=fish.title) for fish in shoal))
    walk.press("Keep both")
    walk.driver.press(_("Export"))
    walk.allowed += [path for path in walk.driver.app.ui.texts if tmp_path.name in path]
    walk.look()
    walk.press("Save here", "OK")


def test_new_from_text(walk, tmp_path):
    walk.press("New from text")
    walk.type("кот, дом, лес")
    assert walk.says(_("That cannot be written yet")) and walk.says(_("lacks some letters"))
    walk.drop(variable_font(tmp_path))
    walk.type("")
    assert walk.says(pgettext("of a font", "Weight"))
    walk.press("One a word", "Find a font")
    walk.type("щщщ")
    assert walk.says(_("No font like that"))
    walk.drop(save(tmp_path, svg(LINE), "кот.svg"))
    walk.press("OK", "Back", "Cancel")
    walk.drop(save(tmp_path, "жук\nψάρι\n", "слова.txt"))
    walk.type("")
    walk.press("Add to the library")
    assert [lesson.title for lesson in walk.stored()] == ["жук", "ψάρι"]


@pytest.mark.parametrize(
    "way", [["New from a file"], ["New from text", "Word list"], ["New from text", "File"]]
)
def test_the_headings_over_the_file_picker(walk, way):
    """The rest of it shows this computer's own folders."""
    walk.press(*way[:-1])
    walk.driver.press(_(way[-1]))
    ui = walk.driver.app.ui
    heading = ui.texts[0]
    assert isinstance(walk.driver.app.screen, FilePicker)
    assert not english_in(heading) and heading not in ui.clipped_texts


def test_a_draft(walk, start):
    walk.press("New from text")
    walk.type("кот")
    again = Walk(start())
    again.driver.app.routes.studio()
    again.driver.step()
    again.look()
    again.press("Discard", "Cancel", "Carry on")


@pytest.mark.parametrize("course", ["My lessons", "Numbers"])
@pytest.mark.parametrize("typed", [False, True])
def test_a_course_is_stored_by_its_name_and_not_as_shown(walk, course, typed):
    walk.press("New from text")
    walk.type("7")
    if typed:
        walk.press("My lessons")
        walk.type(_(course))
    else:
        walk.press("Choose a course", course)
    walk.press("Add to the library")
    assert [lesson.course for lesson in walk.stored()] == [course]


def test_a_teachers_course_keeps_its_name_when_one_of_ours_is_shown_with_it(walk, tmp_path):
    walk.import_lessons(tmp_path, replace(FISH, course=_("Numbers")))
    walk.press("Рыба", "Larger", "Save")
    assert [lesson.course for lesson in walk.stored()] == [_("Numbers")]


def test_a_copy_of_a_built_in_lesson_keeps_the_words_that_were_shown(walk):
    original = builtin_lessons()[0]
    walk.press(original.course, original.title, "Save")
    [copy] = walk.stored()
    assert (copy.title, copy.tip, copy.course) == (_(original.title), _(original.tip), "My lessons")
