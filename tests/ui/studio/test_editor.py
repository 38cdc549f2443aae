"""The editor, used through the pointer."""

import numpy as np
import pygame
import pytest
from pytest import approx

from tests.authoring.svg.drawings import save, svg
from trainer.authoring.kinds import count_dots
from trainer.geometry import length
from trainer.library import Kind, Lesson, Show, Stroke, read_lessons, write_lessons
from trainer.ui.dialogs import Working
from trainer.ui.learner.result import ResultScreen
from trainer.ui.studio import StudioScreen, editing_state
from trainer.ui.studio.drafts import read_drafts

HOOK = [[20, 20], [80, 20], [80, 100]]
BOX = [[120, 20], [180, 20], [180, 80], [120, 80], [120, 20]]
BAR = [[100, 110], [180, 110]]
LESSON = Lesson(
    id="mine",
    title="Mine",
    course="Art",
    kind=Kind.SHAPE,
    strokes=tuple(map(Stroke.from_points, (HOOK, BOX, BAR))),
)


@pytest.fixture
def editor(studio, tmp_path):
    write_lessons(tmp_path / "mine.toml", [LESSON])
    studio.drop(tmp_path / "mine.toml")
    studio.press("Mine")
    return studio


def do(editor, *steps):
    """A name presses a button, and points in millimetres are a tap or a drag on the page."""
    for step in steps:
        editor.press(step) if isinstance(step, str) else editor.draw(np.reshape(step, (-1, 2)))


EDITS = {
    "reverse": ([(50, 20), "Reverse"], [HOOK[::-1], BOX, BAR]),
    "later": ([(50, 20), "Later", "Later", "Earlier"], [BOX, HOOK, BAR]),
    "order": (["Order", (140, 110), (150, 20)], [BAR, BOX, HOOK]),
    "split": (["Split", (140, 110)], [HOOK, BOX, [BAR[0], [140, 110]], [[140, 110], BAR[1]]]),
    "join": (["Join", (50, 20), (140, 110)], [HOOK + BAR, BOX]),
    "delete": (["Strokes", "Stroke 2", "Delete"], [HOOK, BAR]),
    "start": (["Start", (180, 50)], [HOOK, [[180, 50], *BOX[2:], BOX[1], [180, 50]], BAR]),
    "move one": ([(140, 110), "Move", [(50, 50), (40, 60)]], [HOOK, BOX, [[90, 120], [170, 120]]]),
    "move all": (["Move", [(50, 50), (60, 50)]], [np.add(line, (10, 0)) for line in (HOOK, BOX, BAR)]),
    "scale": ([(140, 110), "Larger"], [HOOK, BOX, [[96, 110], [184, 110]]]),
    "draw": (["Draw", [(20, 60), (50, 60)]], [HOOK, BOX, BAR, [[20, 60], [50, 60]]]),
    "undo and redo": ([(50, 20), "Reverse", "Delete", "Undo", "Undo", "Redo"], [HOOK[::-1], BOX, BAR]),
}


@pytest.mark.parametrize("name", EDITS)
def test_an_edit_is_saved_as_the_lessons_new_revision(editor, name):
    steps, expected = EDITS[name]
    do(editor, *steps, "Save")
    [saved] = editor.saved()
    assert saved.id == LESSON.id and len(saved.lines) == len(expected)
    for line, points in zip(saved.lines, expected, strict=True):
        assert line == approx(np.array(points), abs=0.5)


def test_details_and_the_number_of_dots(editor):
    do(editor, "Starts", "Title")
    editor.type(" too")
    do(editor, "Dot to dot", "More dots", "More dots", "Save")
    [saved] = editor.saved()
    assert (saved.title, saved.kind, saved.show, count_dots(saved)) == ("Mine too", Kind.DOTS, Show.START, 11)


def test_a_stroke_can_be_made_a_detail_and_stays_selected(editor):
    do(editor, "Inking", (50, 20), "A detail, drawn last", "Reverse", "Save")
    assert editor.saved()[0].strokes[-1] == Stroke.from_points(HOOK[::-1], detail=True)


def test_leaving_asks_only_when_something_would_be_lost(editor):
    do(editor, "Back", "Mine", (50, 20))
    editor.key(pygame.K_DELETE)
    do(editor, "Back", "Discard")
    assert isinstance(editor.app.screen, StudioScreen) and editor.saved() == [LESSON]


def test_trying_it_as_a_learner_leads_back_to_the_unsaved_edit(editor):
    do(editor, (50, 20), "Delete", (150, 20), "Delete", "Try it")
    editor.draw(np.linspace(*BAR, 80))
    editor.wait_until(lambda: isinstance(editor.app.screen, ResultScreen))
    do(editor, "Done", "Save")
    assert [line.tolist() for line in editor.saved()[0].lines] == [BAR]


def test_a_built_in_lesson_is_edited_as_a_copy(studio):
    original = studio.app.state.catalogue.get("print-l")
    do(studio, "Small letters", original.title, "Strokes", "Stroke 1", "Reverse", "Save")
    [copy] = studio.saved()
    assert studio.app.state.catalogue.get("print-l") == original and copy.course == "My lessons"
    assert copy.lines[0] == approx(original.lines[0][::-1], abs=0.001)


def test_a_lesson_drawn_from_nothing_and_removed_again(studio):
    do(studio, "Draw one", [(20, 20), (90, 20)], (50, 50), "Save")
    assert [len(line) for line in studio.saved()[0].lines] == [2, 1]
    do(studio, "Remove these", "Remove")
    assert not studio.saved() and "my-drawing" not in studio.app.state.catalogue


def test_a_large_lesson_is_edited_behind_a_progress_dialog(editor, monkeypatch):
    monkeypatch.setattr(editing_state, "_HEAVY_CHARACTERS", 1)
    screen = editor.app.screen
    screen._editing.scale(0.5)
    assert isinstance(editor.app.screen, Working)
    editor.settle()
    assert np.ptp(screen.lesson.lines[2][:, 0]) == approx(40)


def reopened(start):
    """Closes the window, starts again, and goes to Lessons."""
    driver = start()
    driver.app.push(StudioScreen(driver.app))
    driver.step()
    driver.settle()
    return driver


def test_closing_the_window_keeps_an_edit_for_later_and_out_of_the_library(editor, start):
    do(editor, (50, 20), "Delete", "Lesson", "Title")
    editor.type(" too")
    again = reopened(start)
    assert again.app.state.store.authored_lessons() == [LESSON]
    do(again, "Carry on", "Save")
    [saved] = again.app.state.store.authored_lessons()
    assert (saved.id, saved.title, saved.strokes) == ("mine", "Mine too", LESSON.strokes[1:])
    assert not read_drafts(again.app)


def test_an_edit_reaches_the_disk_before_any_closing(editor):
    do(editor, (50, 20), "Delete")
    editor.wait(2.1)
    editor.settle()
    assert [draft.lesson.strokes for draft in read_drafts(editor.app).values()] == [LESSON.strokes[1:]]
    do(editor, "Back", "Discard")
    assert not read_drafts(editor.app) and not editor.says("Not saved yet")


def test_typed_text_outlasts_the_window_and_is_discarded_only_on_request(studio, start, home):
    studio.press("New from text")
    studio.type("cat, dog, hen")
    do(studio, "Back", "Cancel")
    (home / "drafts" / "draft-damaged.json").write_text("{")
    again = reopened(start)
    do(again, "Carry on", "One a word", "Add to the library")
    assert [one.title for one in again.app.state.store.authored_lessons()] == ["cat", "dog", "hen"]
    do(again, "Draw one", [(20, 20), (90, 20)])
    again = reopened(start)
    do(again, "Discard", "Discard")
    assert not read_drafts(again.app)


def test_a_finger_draws_selects_and_saves(studio):
    studio.press("Draw one", finger=1)
    for line in (HOOK, BAR):
        studio.draw(np.linspace(line[0], line[1], 30), finger=1)
    studio.press("Draw", finger=1)
    studio.draw(np.array([(140, 110)]), finger=1)
    for name in ("Reverse", "Earlier", "Lesson", "Title", "x", "Done", "Save"):
        studio.press(name, finger=1)
    [saved] = studio.saved()
    assert saved.title == "My drawingx"
    assert np.array(saved.lines) == approx(np.array([BAR[::-1], HOOK[:2]]), abs=0.5)


def test_fills_can_be_traced_another_way_and_undo_takes_the_choice_back(studio, tmp_path):
    studio.drop(save(tmp_path, svg('<rect width="160" height="2"/>', paint='fill="black"')))
    screen = studio.app.screen

    def state():
        return screen._details._fills, round(sum(map(length, screen.lesson.lines)) / 210)

    seen = []
    for name in ("Outline", "Centre", "Undo", "Undo"):
        studio.press(name)
        seen.append(state())
    assert seen == [("outline", 2), ("centerline", 1), ("outline", 2), ("auto", 1)]


def test_an_exported_copy_does_not_pose_as_the_lesson_it_came_from(studio, home):
    do(studio, "Numbers", studio.app.state.catalogue.get("digit-1").title, "Title")
    studio.key(pygame.K_a, pygame.KMOD_CTRL)
    studio.type("For Ada")
    do(studio, "Export", "Save here")
    assert [one.id for one in read_lessons(home / "exports" / "For Ada.toml")] == ["for-ada"]
