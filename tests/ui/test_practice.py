from xml.etree import ElementTree

import numpy as np
import psutil
import pygame
import pytest

from trainer.bench.app import kills
from trainer.geometry import length, point_at, resample, section
from trainer.practice.coach import Level, Plan
from trainer.practice.records import Phase
from trainer.progress import StorageError, open_store
from trainer.rig.haptics import RESTARTING, HapticProcess
from trainer.rig.loop import LoopMode
from trainer.ui.automation.driver import Driver
from trainer.ui.learner.practice import PracticeScreen
from trainer.ui.learner.result import ResultScreen
from trainer.ui.page.frame import Frame


def practise(driver, lesson_id, phase=Phase.TRACE, strength=1.0):
    screen = PracticeScreen(driver.app, driver.app.state.lessons.get(lesson_id), plan=Plan(phase, strength))
    driver.app.push(screen)
    driver.settle()
    return screen


def finish(driver, finger=None):
    attempt = driver.app.screen.attempt
    for line in attempt.lines[attempt.index :]:
        driver.draw(resample(line, 1.5), finger)
    driver.wait_until(lambda: isinstance(driver.app.screen, ResultScreen))
    driver.settle()
    return driver.app.screen.record


def pointer(driver, action, at_mm, finger=None):
    return driver.pointer_event(action, Frame.fitting(driver.app.screen.page).spot(at_mm), finger)


def colour_at(driver, at_mm):
    driver.app.draw()
    x, y = np.multiply(Frame.fitting(driver.app.screen.page).spot(at_mm), driver.app.ui.scale)
    return driver.app.window.surface.get_at((int(x), int(y)))


def inked(driver, at_mm):
    return max(colour_at(driver, at_mm)[:3]) < 90


@pytest.mark.parametrize(("finger", "device"), [(None, "mouse"), (7, "touch")])
def test_a_letter_is_graded_and_committed_before_the_result_shows(child, finger, device):
    screen = practise(child, "print-t")
    for line in screen.attempt.lines:
        child.draw(resample(line, 1.0), finger)
    child.wait_until(lambda: isinstance(child.app.screen, ResultScreen))
    with open_store() as other_connection:
        (saved,) = other_connection.history(child.app.state.learner.id)
    assert (saved.lesson_id, saved.stars, saved.device, saved.strength) == ("print-t", 3, device, 1.0)
    child.settle()
    assert {f"{saved.percent:.0f}%", f"{saved.mean_error_mm:.1f} mm"} <= set(child.app.ui.texts)


def test_every_motion_event_of_a_frame_becomes_ink_with_its_own_time(child):
    attempt = practise(child, "print-l").attempt
    first, *rest = resample(attempt.line, count=40)
    child.step([pointer(child, "down", first)])
    child.step([*(pointer(child, "move", at) for at in rest), pointer(child, "up", rest[-1])])
    (piece,) = attempt.drawing
    assert len(piece.samples) == 40 and (np.diff(piece.samples[:, 2]) > 0).all() and not piece.timed


@pytest.mark.parametrize("palm_first", [True, False])
def test_a_palm_leaves_no_ink_and_presses_nothing(child, palm_first):
    attempt = practise(child, "print-t").attempt
    first, *rest = resample(attempt.line, 2.0)
    landings = [pointer(child, "down", first, 1), pointer(child, "down", (150, 88), 2)]
    child.step(landings[::-1] if palm_first else landings)
    skip = child.find("Skip").rect.center
    for at in rest:
        mouse_copy = pygame.Event(pygame.MOUSEMOTION, pos=(900, 500), touch=True)
        child.step([pointer(child, "move", at, 1), pointer(child, "move", (151, 87), 2), mouse_copy])
    child.step([child.pointer_event(action, skip, 3) for action in ("down", "up")])
    child.step([pointer(child, "up", rest[-1], 1), pointer(child, "up", (151, 87), 2)])
    assert [(piece.verdict, len(piece.samples)) for piece in attempt.ink] == [("ok", len(rest) + 1)]
    assert attempt.index == 1


def test_a_resting_palm_neither_presses_a_button_nor_blocks_one(child):
    attempt = practise(child, "print-t").attempt
    skip = child.find("Skip").rect.center
    child.step([child.pointer_event("down", skip, 2)])
    child.draw(resample(attempt.line, 1.5), finger=1)
    child.step([child.pointer_event("up", skip, 2)])
    assert attempt.index == 1
    child.step([pointer(child, "down", (150, 88), 3)])
    child.press("Undo", finger=4)
    assert attempt.index == 0


def test_closing_the_window_keeps_the_drawing_so_far(child, start):
    learner = child.app.state.learner
    child.draw(resample(practise(child, "print-t").attempt.line, 1.5))
    (kept,) = start().app.state.store.history(learner.id)
    assert (kept.lesson_id, kept.skips, kept.interrupted) == ("print-t", 1, True)


def test_escape_with_the_pen_down_saves_once(child):
    attempt = practise(child, "print-t").attempt
    child.draw(resample(attempt.line, 1.5))
    first, *rest = resample(attempt.line, 1.5)
    child.step([pointer(child, "down", first), *(pointer(child, "move", at) for at in rest)])
    child.key(pygame.K_ESCAPE)
    assert [one.stars for one in child.app.state.store.history(child.app.state.learner.id)] == [3]


def test_retry_asks_before_rubbing_out_much_ink(child):
    screen = practise(child, "dots-elephant")
    child.draw(resample(screen.attempt.line[:-2], 3.0))
    child.press("Retry")
    child.press("Keep drawing")
    assert screen.attempt.drawing


def test_a_refused_stroke_says_why_and_is_no_ink_and_the_second_brings_a_hint(child):
    screen = practise(child, "print-t")
    line = screen.attempt.line
    child.draw(resample(line[::-1], 1.5))
    child.wait(1)
    assert "That went the other way. Start at the top." in child.app.ui.texts
    assert not inked(child, point_at(line, 40)) and screen.canvas.demonstration is None
    child.draw(resample(line[::-1], 1.5))
    assert screen.canvas.demonstration is not None


def test_ink_stays_when_accepted_and_goes_with_undo_and_retry(child):
    screen = practise(child, "print-t")
    line = screen.attempt.line
    for button in ("Retry", "Undo"):
        child.draw(resample(section(line, 0, length(line) / 2), 1.0))
        child.draw(resample(section(line, length(line) / 2, length(line)), 1.0))
        assert (
            screen.attempt.index == 1
            and inked(child, point_at(line, 10))
            and inked(child, point_at(line, 45))
        )
        child.press(button)
        assert screen.attempt.index == 0 and not inked(child, point_at(line, 45))


def saved(driver):
    driver.settle()
    return driver.app.state.store.history(driver.app.state.learner.id)


def test_skipping_every_stroke_leaves_and_is_recorded(child):
    practise(child, "print-t")
    child.press("Skip")
    child.press("Skip")
    child.wait(1)
    assert child.find("Continue") and [(one.stars, one.skips) for one in saved(child)] == [(0, 2)]
    for button in ("History", "Letter t"):
        child.press(button)
    assert "0%" in child.app.ui.texts and "off, on average" not in child.app.ui.texts


def test_a_child_who_gives_up_after_misses_is_seen_to_be_stuck(child):
    for _ in range(4):
        child.draw(resample(practise(child, "warmup-down").attempt.line[::-1], 1.5))
        child.press("Back")
    assert [(one.misses, one.fault) for one in saved(child)] == [(1, "wrong-end")] * 4
    app_state = child.app.state
    assert app_state.store.attempts.standings([app_state.learner.id])[app_state.learner.id].at(Level.STUCK)


def test_from_memory_nothing_is_refused_and_done_ends_the_letter(child):
    screen = practise(child, "print-t", Phase.MEMORY, 0.0)
    stem, bar = screen.attempt.lines
    with pytest.raises(LookupError):
        child.find("Skip")
    child.draw(resample(stem[::-1], 1.5))
    child.wait(3)
    assert inked(child, point_at(stem, 20)) and child.app.screen is screen
    child.draw(resample(bar, 1.5))
    child.press("Done")
    child.wait(1)
    assert [(one.stars, one.fault) for one in saved(child)] == [(1, "wrong-end")]
    assert {"Easy to read", "Mind the strokes", "Sits well"} <= set(child.app.ui.texts)


def test_from_memory_a_pause_ends_a_whole_letter(child):
    screen = practise(child, "print-l", Phase.MEMORY, 0.0)
    child.draw(resample(screen.attempt.line, 1.5))
    child.wait(1.5)
    assert not saved(child)
    child.wait(1)
    assert [one.stars for one in saved(child)] == [3]


@pytest.mark.parametrize(
    "interruption",
    [pygame.Event(pygame.KEYDOWN, key=pygame.K_ESCAPE, mod=0), pygame.Event(pygame.WINDOWFOCUSLOST)],
)
def test_leaving_the_screen_or_the_window_turns_the_magnet_off(child, interruption):
    first, *rest = resample(practise(child, "print-l").attempt.line, 0.2) + np.array([2.0, 0.0])
    child.wait(1.5)
    child.step([pointer(child, "down", first)])
    for at in rest[:120]:
        child.step([pointer(child, "move", at)], 0.004)
    state = child.app.haptics.state
    assert state.mode is LoopMode.GUIDING and state.force[0] < -0.02
    child.app.step(child.now + 0.004, [interruption])
    assert child.app.haptics.state.alpha == 0


def test_when_the_loop_dies_the_learner_is_told_and_keeps_the_ink(start):
    driver = Driver(start(haptics=HapticProcess()).app, real_time=True)
    app = driver.app
    app.screen.enter(app.state.store.add_learner("Ada"))
    driver.settle()
    attempt = practise(driver, "print-t").attempt
    driver.wait_until(lambda: app.haptics.state)
    driver.draw(resample(attempt.line, 2.0))
    psutil.Process(app.haptics.pid).kill()
    driver.wait_until(lambda: RESTARTING in app.ui.texts)
    assert inked(driver, point_at(attempt.lines[0], 45))
    assert finish(driver).summary.stars == 3


def test_a_result_that_could_not_be_saved_says_so(child, monkeypatch):
    def refuse(*arguments):
        raise StorageError("The disk is full; make room.")

    monkeypatch.setattr(child.app.state.store, "save_attempt", refuse)
    practise(child, "print-l")
    finish(child)
    assert "The disk is full; make room." in child.app.ui.texts


def test_the_strength_control_is_recorded_unless_a_teacher_pinned_it(child):
    practise(child, "print-l")
    slider = child.find("Help").rect
    child.drag([slider.center, slider.midbottom])
    assert not finish(child).summary.guided
    child.app.state.prefer(pinned_strength=0.4)
    child.press("Again")
    with pytest.raises(LookupError):
        child.find("Help")
    assert finish(child).summary.strength == 0.4


@pytest.mark.parametrize(("phase", "shown"), [(Phase.TRACE, True), (Phase.MEMORY, False)])
def test_the_model_is_hidden_from_memory(child, phase, shown):
    line = practise(child, "print-l", phase, strength=0.0).attempt.line
    assert (
        colour_at(child, point_at(line, 50) + np.array([2, 0])) != pygame.Color(child.app.ui.theme.paper)
    ) == shown


def test_inking_keeps_each_pen_and_the_gallery_saves_png_and_svg(child, home):
    attempt = practise(child, "inking-leaf").attempt
    child.draw(resample(attempt.line, 1.5))
    child.press("Red marker")
    record = finish(child)
    assert [piece.pen for piece in record.drawing[:2]] == ["pen", "marker"]
    for button in ("Back", "Gallery", "Save"):
        child.press(button)
    (png,), (svg,) = (list((home / "exports").glob(f"Ada - *.{ending}")) for ending in ("png", "svg"))
    x, y = point_at(attempt.lines[1], 20) * 10
    assert pygame.image.load(png).get_at((int(x), int(y))) == pygame.Color("#c4503a")
    assert "#c4503a" in {path.get("stroke") for path in ElementTree.parse(svg).iter()}


def test_the_history_opens_an_attempt_and_sets_it_beside_the_first(child):
    practise(child, "print-l")
    first = finish(child)
    child.press("Again")
    second = finish(child)
    for button in ("Back", "History", first.lesson.title, "First try", "Replay"):
        child.press(button)
    assert child.app.screen.record.summary.id == second.summary.id
    assert f"First try: {first.summary.percent:.0f}%" in child.app.ui.texts


def test_one_key_shows_what_the_controller_is_doing(child):
    first, *rest = resample(practise(child, "print-l").attempt.line, 0.3)
    child.key(pygame.K_F3)
    child.step([pointer(child, "down", first)])
    for at in rest[:40]:
        child.step([pointer(child, "move", at)], 0.008)
    said = " | ".join(child.app.ui.texts)
    assert "mpcc, default: guiding" in said and " ms" in said and "Planned magnet path" in said


@pytest.mark.parametrize("size", [(1024, 600), (1024, 768), (2560, 1080), (3840, 2160), (800, 1280)])
@pytest.mark.parametrize("left_handed", [False, True])
def test_no_button_lies_over_the_page_or_off_the_screen(start, size, left_handed):
    driver = start(size)
    driver.app.screen.enter(driver.app.state.store.add_learner("Ada"))
    driver.settle()
    driver.app.state.prefer(left_handed=left_handed, large_text=True)
    page = practise(driver, "inking-leaf").view.paper
    buttons = [target.rect for target in driver.app.ui.input.targets if target.name != "Page"]
    assert len(buttons) >= 9 and page.collidelist(buttons) == -1
    assert all(driver.app.ui.area.contains(rect) for rect in (page, *buttons))
    skip = driver.find("Skip").rect
    assert skip.bottom < page.top if driver.app.ui.upright else (skip.x > page.x) == left_handed


def test_every_result_shown_survives_killing_the_app(home):
    outcome = kills.run(home, kills=2)
    assert outcome["shown"] >= 2 and outcome["lost"] == outcome["unsound"] == 0


def test_a_page_left_alone_stops_asking_for_frames(child):
    practise(child, "print-l")
    child.wait(12)  # the start dot has beckoned, and the first prompt is over
    before = child.app.frames
    child.wait(2)
    assert child.app.frames - before <= 11
