import json
import shutil

import pygame

from tests.tools import require


def test_the_demo_runs_the_real_loop_and_the_history_lists_it(magpen, tmp_path):
    picture = tmp_path / "result.png"
    run = magpen(
        "demo", "--headless", "--lesson", "print-l", "--learner", "李明", "--screenshot", picture, "--json"
    )
    result = json.loads(run.out)
    assert run.status == 0 and result["simulated"] and result["stars"] >= 1
    assert pygame.image.load(picture).size == (1920, 1080)
    (listed,) = json.loads(magpen("history", "--learner", "李明", "--json").out)
    assert (listed["id"], listed["simulated"]) == (result["id"], True)


def test_guidance_lowers_the_simulated_error_and_nothing_is_saved_unasked(magpen):
    lesson = "shape-circle"
    guided, free = (
        json.loads(
            magpen("demo", "--headless", "--fast", "--json", "--lesson", lesson, "--strength", strength).out
        )
        for strength in (1, 0)
    )
    assert guided["mean_error_mm"] < 0.7 * free["mean_error_mm"] and not guided["saved"]
    assert json.loads(magpen("learners", "--json").out) == []


def test_an_unknown_lesson_is_one_sentence_and_adds_nobody(magpen):
    run = magpen("demo", "--headless", "--lesson", "nothing-like-it", "--learner", "Ada")
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert json.loads(magpen("learners", "--json").out) == []


def test_the_demo_class_leaves_the_real_home_alone(magpen, home):
    result = json.loads(magpen("demo", "--class", "--headless", "--json").out)
    assert result["attempts"] > result["learners"] > 5
    assert not home.exists()


def test_the_demo_draws_through_the_emulated_rig(magpen):
    require(
        shutil.which("avr-gcc") and shutil.which("simavr"), "gcc-avr avr-libc simavr libsimavr-dev libelf-dev"
    )
    result = json.loads(
        magpen("demo", "--headless", "--rig", "emulated", "--lesson", "print-l", "--json").out
    )
    assert (result["device"], result["simulated"]) == ("pad", True)
    assert result["stars"] == 3
