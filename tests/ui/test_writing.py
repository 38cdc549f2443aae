"""Writing lessons and true size, through the real screens."""

from types import SimpleNamespace

import pygame
import pytest

from tests.practice.writers import ink_of
from trainer.geometry import resample
from trainer.library.tasks import Task
from trainer.practice.coach import Plan
from trainer.practice.composing import conditions_of, writing_report
from trainer.practice.records import Phase
from trainer.progress import open_store
from trainer.progress.check_ups import assign_check_up
from trainer.rig.devices import PenSample
from trainer.settings import load_settings
from trainer.ui.learner.result import ResultScreen
from trainer.ui.learner.writing.result import WritingResultScreen
from trainer.ui.teacher.true_size import CARD_MM
from trainer.ui.voice import Voice


def begin(driver, lesson_id):
    driver.app.routes.practise(driver.app.state.lessons.get(lesson_id))
    driver.settle()
    return driver.app.screen


def draw(driver, ink):
    for line in ink:
        driver.draw(resample(line, 1.5), step_s=0.002)


def write(driver, text):
    draw(driver, ink_of(text, driver.app.screen.desk.paper))


def stored():
    with open_store() as store:
        return [store.attempt(one.id) for one in store.history(store.learners()[0].id)]


def test_a_reversed_letter_is_pointed_out_and_practised_and_the_way_leads_back(young):
    begin(young, "write-copy-dog")
    write(young, "bog")
    young.step(seconds=600)  # no pause ends it
    young.press("Done")
    result = young.app.screen
    assert isinstance(result, WritingResultScreen) and "Now look at your “d”." in young.app.voice.said
    young.press("Practise")
    letter = young.app.screen
    assert letter.lesson.id == "print-d"
    letter.exercise.watched()
    draw(young, letter.lesson.lines)
    young.wait_until(lambda: isinstance(young.app.screen, ResultScreen))
    young.press("Done")
    assert young.app.screen is result
    assert [(one.summary.is_writing, one.details["true_mm"]) for one in stored()] == [
        (True, False),
        (False, False),
    ]


def test_writing_goes_on_below_the_rows_in_view_and_undo_goes_to_what_it_changes(young):
    screen = begin(young, "write-copy-we-can-hop")
    paper = screen.desk.paper
    for row, word in enumerate(["We", "can", "hop."]):
        if row >= screen.composition.first_row + screen.desk.rows:
            young.press("More lines")
        draw(young, [line + (0, row * paper.pitch_mm) for line in ink_of(word, paper)])  # noqa: RUF005
    young.press("Up")
    young.press("Undo")
    assert screen.composition.first_row > 0
    young.press("Done")
    (record,) = stored()
    assert record.summary.stars == 3 and [row.ruling for row in writing_report(record).rows] == [0, 1, 2]


@pytest.mark.parametrize("pressed_done", [False, True])
def test_closing_the_window_loses_no_ink(young, start, pressed_done):
    screen = begin(young, "write-copy-cat")
    write(young, "cat")
    if pressed_done:
        young.find("Done").on_press()  # and no waiting for the assessment
    start()
    (record,) = stored()
    assert len(record.drawing) == len(screen.composition.sketch.drawing) > 2
    assert record.summary.counts == pressed_done


def test_a_dictation_is_spoken_and_never_shown_unless_it_cannot_be_heard(young, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(Voice, "can_be_heard", True)
        patch.setattr(Voice, "busy", False)
        patch.setattr(Voice, "update", lambda voice, muted: None)
        screen = begin(young, "write-dictation-bus")
        young.wait(0.1)
        assert young.app.voice.said[-1] == "bus" and not screen.composition.shows_model
        assert not any("bus" in text for text in young.app.ui.texts)
        young.app.voice.had_nothing_to_say = True
        young.wait(0.1)
    assert screen.composition.shows_model
    write(young, "bus")
    assert not screen.composition.shows_model
    young.press("Done")
    conditions = conditions_of(*stored())
    assert (conditions.asked, conditions.task) == (Task.DICTATION, Task.COVER)


def test_continue_leads_to_an_assigned_check_up_only_until_it_is_written(young):
    state = young.app.state
    assign_check_up(state.store, state.learner)
    state.choose(state.learner, young.app.screen.shown)
    young.settle()
    young.press("Continue")
    for onward in ("Next", "Next"):
        assert young.app.screen.lesson.writing.check_up
        write(young, "a b")
        young.press("Done")
        young.press(onward)
    assert not young.app.screen.lesson.writing and state.assigned == []


def test_a_matched_card_gives_true_millimetres_until_the_resolution_changes(young, home, monkeypatch):
    (home / "settings.toml").write_text('format = 1\nprofile = "paper"\n')
    app = young.app
    app.routes.true_size()
    for label in ("Larger", "Larger", "They match", "Used with a stylus"):
        young.press(label)
    green = pygame.mask.from_threshold(app.window.surface, app.ui.theme.accent, (1, 1, 1))
    card_px = green.connected_component().get_bounding_rects()[0].width
    young.press("Back")
    assert load_settings(home).profile == "paper"
    for lesson_id in ("write-copy-cat", "write-copy-lid"):
        screen = begin(young, lesson_id)
        is_true = screen.desk.scale * app.ui.scale * CARD_MM[0] == pytest.approx(card_px, abs=2)
        write(young, screen.lesson.text)
        young.press("Done")
        conditions = conditions_of(stored()[-1])
        assert conditions.true_mm == is_true == (lesson_id == "write-copy-cat")
        assert conditions.device == "stylus"
        monkeypatch.setattr(pygame.display, "get_desktop_sizes", lambda: [(1600, 900)])


def test_a_pad_writes_on_the_rows_in_view_and_all_of_it_is_saved_and_reported(young, home, magpen, tmp_path):
    screen = begin(young, "write-copy-cat")
    for _page in range(4):
        young.press("More lines")
    for line in ink_of("cat", screen.desk.paper):
        samples = [PenSample(0.0, x, y, True, None, "pad") for x, y in line.tolist()]
        screen.loop_reported(SimpleNamespace(samples=[*samples, samples[-1]._replace(down=False)]))
    young.press("Done")
    (record,) = stored()
    assert record.true_mm and record.summary.stars == 3 and writing_report(record).rows[0].ruling == 4
    young.press("Save")
    (png,) = (home / "exports").glob("*.png")
    assert pygame.image.load(png).height / 10 > record.drawing[0].samples[:, 1].max() > 130
    assert magpen("report", "--learner", "Ada", "--out", tmp_path / "ada.html").status == 0


def test_a_teachers_trial_saves_nothing(young):
    young.app.routes.practise(young.app.state.catalogue.get("write-copy-cat"), Plan(Phase.TRACE, 1.0), True)
    young.settle()
    write(young, "cat")
    young.press("Done")
    assert young.app.screen.record.summary.stars == 3 and stored() == []
