from datetime import UTC, datetime
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from trainer.geometry import distances_to, length, resample, section
from trainer.geometry.pathdata import parse_path
from trainer.library import Kind, Lesson, Ruling, Stroke
from trainer.practice.attempt import Attempt
from trainer.practice.coach import Plan
from trainer.practice.contacts import PenPicker, Role
from trainer.practice.pens import PENS, SETTLES_AFTER, ink_line
from trainer.practice.preferences import Preferences
from trainer.practice.records import Phase
from trainer.practice.result import record_attempt, review
from trainer.practice.svg_picture import drawing_svg
from trainer.practice.words import after
from trainer.rig.devices import PenSample

T = Lesson(
    id="t",
    title="<b>t</b>",
    kind=Kind.CHARACTER,
    rulings=(Ruling(15, 50, 85, 120),),
    strokes=(Stroke("M 115 20 V 85"), Stroke("M 95 45 H 135"), Stroke("M 150 30")),
)
STEM, BAR, DOT = T.lines
NOW = datetime(2026, 3, 2, 9, 0, tzinfo=UTC)


def attempt_at(lesson=T, phase=Phase.TRACE, **preferences):
    return Attempt(lesson, Plan(phase, 0.6), Preferences(**preferences))


def draw(attempt, line, device="mouse"):
    begins = 100.0 + 5 * len(attempt.ink)
    for step, (x, y) in enumerate(resample(line, 0.5)):
        attempt.add(PenSample(begins + step / 100, x, y, True, None, device))
    return attempt.add(PenSample(begins + step / 100, x, y, False, None, device))


def test_the_record_keeps_every_sample_and_what_it_was_graded_against():
    attempt = attempt_at()
    verdicts = [draw(attempt, line, "touch") for line in (STEM[::-1], STEM + np.array([1, 0]), BAR, DOT)]
    assert verdicts == ["reversed", "ok", "ok", "ok"] and attempt.done
    record = record_attempt(attempt, NOW)
    summary = record.summary
    assert (summary.misses, summary.device, summary.strength, summary.lesson_revision) == (
        1,
        "touch",
        0.6,
        T.revision,
    )
    assert summary.mean_error_mm == pytest.approx(65 / 105, abs=0.05)  # 1 mm off for the stem's share
    assert [piece.kept for piece in record.ink] == [False, True, True, True]
    assert record.ink[1].samples[[0, -1]] == pytest.approx(np.array([[116, 20, 5.0], [116, 85, 6.3]]))
    assert review(record).percent == summary.percent


def test_a_stroke_left_half_way_is_resumed():
    attempt = attempt_at()
    assert draw(attempt, section(STEM, 0, 30)) == "incomplete"
    assert attempt.start == pytest.approx((115, 50), abs=1.5)
    assert draw(attempt, section(STEM, 29, 65)) == "ok"
    assert len(attempt.drawing) == 2 and attempt.misses_here == 0


def test_starting_a_stroke_again_replaces_its_beginning_and_undo_brings_that_back():
    attempt = attempt_at()
    draw(attempt, section(STEM, 0, 30))
    assert draw(attempt, STEM) == "ok"
    assert [round(length(piece.samples)) for piece in attempt.drawing] == [65]
    attempt.undo()
    assert [round(length(piece.samples)) for piece in attempt.drawing] == [30]
    assert attempt.resume_mm == pytest.approx(30, abs=1.5)


def test_resuming_far_ahead_is_refused_because_it_leaves_a_gap():
    attempt = attempt_at()
    draw(attempt, section(STEM, 0, 20))
    assert draw(attempt, section(STEM, 50, 65)) != "ok" and attempt.index == 0


def test_a_slip_late_in_a_long_stroke_keeps_its_good_beginning():
    lesson = replace(T, kind=Kind.SHAPE, rulings=(), strokes=(Stroke("M 20 20 H 200 V 110 H 20"),))
    attempt, (line,) = attempt_at(lesson), lesson.lines
    assert draw(attempt, np.array([[20, 20], [200, 20], [200, 60], [100, 65.0]])) == "off-path"
    assert attempt.start == pytest.approx((200, 60), abs=6)
    assert [piece.kept for piece in attempt.ink] == [True, False]
    assert draw(attempt, section(line, attempt.resume_mm, length(line))) == "ok"
    assert record_attempt(attempt, NOW).summary.stars == 3


def test_two_misses_bring_a_hint_but_stray_taps_do_not():
    attempt = attempt_at()
    assert [draw(attempt, np.array([spot])) for spot in ((20.0, 20.0), (115.0, 20.0))] == [None, None]
    assert draw(attempt, STEM[::-1]) == "reversed" and not attempt.hinting
    assert draw(attempt, STEM + np.array([-40, 0])) == "off-path" and attempt.hinting
    assert draw(attempt, STEM) == "ok" and not attempt.hinting
    assert attempt.hints == 1


def test_skipping_the_dot_earns_no_star():
    attempt = attempt_at()
    draw(attempt, STEM)
    draw(attempt, BAR)
    attempt.skip()
    summary = record_attempt(attempt, NOW).summary
    assert (attempt.done, summary.skips, summary.stars) == (True, 1, 0)


@pytest.mark.parametrize(("left_handed", "verdict"), [(True, "ok"), (False, "reversed")])
def test_only_left_handers_may_cross_leftwards(left_handed, verdict):
    attempt = attempt_at(left_handed=left_handed)
    assert draw(attempt, STEM[::-1]) == "reversed"
    draw(attempt, STEM)
    assert draw(attempt, BAR[::-1]) == verdict
    assert T.lines[1].tolist() == [[95, 45], [135, 45]]


def test_from_memory_a_shifted_smaller_letter_is_right():
    attempt = attempt_at(phase=Phase.MEMORY)
    assert [draw(attempt, (line - (115, 85)) * 0.85 + (105, 85)) for line in T.lines] == ["ok"] * 3
    assert record_attempt(attempt, NOW).summary.stars == 3


def test_a_palm_is_no_miss_from_memory_either():
    attempt = attempt_at(phase=Phase.MEMORY)
    assert draw(attempt, np.array([[220.0, 120.0], [224.0, 122.0]]), "touch") is None


def test_details_may_come_in_any_order_and_either_way():
    whiskers = [Stroke(f"M 115 60 L 160 {y}", detail=True) for y in (25, 60, 95)]
    lesson = replace(T, kind=Kind.INKING, rulings=(), strokes=(Stroke("M 60 20 V 110"), *whiskers))
    attempt, lines = attempt_at(lesson), lesson.lines
    assert [draw(attempt, line) for line in (lines[0], lines[3], lines[2][::-1], lines[1])] == ["ok"] * 4
    record = record_attempt(attempt, NOW)
    assert [piece.index for piece in record.ink] == [0, 3, 2, 1]
    assert record.summary.percent == review(record).percent > 95


@pytest.mark.parametrize(
    ("ink", "said"),
    [
        ([[115, 20], [115, 120]], "too far"),
        ([[160, 20], [160, 85]], "started somewhere else"),
        ([[115, 20], [115, 40], [145, 62], [115, 85]], "wandered"),
    ],
)
def test_a_miss_is_given_its_real_reason(ink, said):
    attempt = attempt_at()
    assert said in after(draw(attempt, np.array(ink, dtype=float)), attempt).sentence


def test_dots_can_be_joined_one_lift_at_a_time():
    house = replace(
        T, kind=Kind.DOTS, rulings=(), strokes=(Stroke("M 60 100 V 60 L 100 25 L 140 60 V 100 Z"),)
    )
    attempt, (dots,) = attempt_at(house), house.lines
    seen = [(draw(attempt, dots[dot : dot + 2]), attempt.next_dot) for dot in range(5)]
    assert seen[:4] == [("incomplete", dot) for dot in (2, 3, 4, 5)] and attempt.done


@given(st.lists(st.sampled_from(["right", "half", "wrong", "skip", "undo"]), max_size=10))
def test_undoing_everything_clears_the_page(actions):
    attempt = attempt_at()
    for action in actions:
        line = attempt.line
        if action in ("skip", "undo"):
            getattr(attempt, action)()
        else:
            draw(
                attempt,
                {"right": line, "half": section(line, 0, length(line) / 2), "wrong": line[::-1]}[action],
            )
    while attempt.can_undo:
        attempt.undo()
    assert (attempt.index, attempt.resume_mm, attempt.drawing, attempt.skipped) == (0, 0, [], frozenset())


def test_a_palm_is_ignored_whether_it_lands_first_or_second():
    picker, start = PenPicker(), (50, 50)
    assert picker.down("palm", (120, 110), start, touch=True) is Role.PEN
    assert picker.down("finger", (51, 50), start, touch=True) is Role.TAKES_OVER
    assert picker.move("finger", (70, 50)) is Role.PEN
    assert picker.down("thumb", (50, 50), start, touch=True) is Role.IGNORED
    assert (picker.move("palm", (150, 110)), picker.up("palm")) == (Role.IGNORED, Role.IGNORED)
    assert picker.up("finger") is Role.PEN


@pytest.mark.parametrize("pen", PENS.values(), ids=PENS)
def test_ink_drawn_bit_by_bit_is_the_ink_drawn_whole(pen):
    samples = np.cumsum(np.random.default_rng(0).uniform(0, (1, 1, 0.01), (90, 3)), axis=0)
    whole, so_far = ink_line(samples, pen), ink_line(samples[:70], pen, first=50)
    for all_of_it, part in zip(whole, so_far, strict=True):
        assert part[:-SETTLES_AFTER] == pytest.approx(all_of_it[50 : 70 - SETTLES_AFTER])
    assert np.abs(whole[0] - samples[:, :2]).max() <= 0.25 + 1e-9


def test_the_svg_holds_the_ink_in_millimetres_and_the_title_as_text():
    attempt = attempt_at()
    for line in T.lines:
        draw(attempt, line)
    root = ElementTree.fromstring(drawing_svg(record_attempt(attempt, NOW), "#ffffff"))
    assert (root.get("width"), root.findtext("{*}title")) == ("230mm", "<b>t</b>")
    paths = [line for path in root.findall("{*}path") for line in parse_path(path.get("d"))]
    assert distances_to(np.vstack(T.lines), paths).max() < 0.3


def test_a_stylus_takes_over_from_any_finger_and_the_next_contact_is_free():
    picker, start = PenPicker(), (50, 50)
    assert picker.down("finger", start, start, touch=True) is Role.PEN
    assert picker.down("stylus", (90, 90), start, touch=False) is Role.TAKES_OVER
    picker.move("stylus", (90, 90))
    assert picker.down("palm", start, start, touch=True) is Role.IGNORED
    picker.up("stylus")
    assert picker.down("again", (200, 100), start, touch=True) is Role.PEN
