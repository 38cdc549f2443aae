"""What is said aloud during an attempt, and the prompts."""

from collections import Counter

import numpy as np

from tests.practice.hands import draw, exercise_of
from trainer.practice.records import Phase


def opened(*arguments):
    exercise = exercise_of(*arguments)
    exercise.to_say()
    return exercise


def prompts_within(exercise, seconds, voice_is_busy=False):
    """When each prompt was spoken, and where it pointed."""
    found = []
    for now in range(seconds):
        exercise.wait(now, voice_is_busy)
        if said := exercise.to_say(voice_is_busy):
            assert said == [exercise.said.sentence]
            found.append((now, exercise.prompt.at))
    return found


def test_a_letter_is_named_and_its_tip_waits_for_the_demonstration_and_the_voice():
    exercise = exercise_of("print-a", Phase.WATCH)
    assert exercise.to_say() == ["a, as in apple.", "Watch first. Then you try."]
    exercise.watched()
    assert exercise.to_say(voice_is_busy=True) == []
    assert exercise.to_say() == ["Your turn!", exercise.lesson.tip] and exercise.to_say() == []


def test_a_correction_cuts_in_but_is_not_said_over_and_over():
    exercise, said = opened("print-l"), []
    for _ in range(10):
        draw(exercise, exercise.attempt.line[::-1])
        said += exercise.to_say(voice_is_busy=True)
    assert said[0] == "That went the other way. Start at the top."
    assert 4 <= len(said) < 10 and max(Counter(said).values()) <= 2


def test_praise_thins_out_over_many_strokes():
    exercise, said = opened("inking-dragon"), []
    while not exercise.ended:
        draw(exercise, exercise.attempt.line)
        said += exercise.to_say()
    assert len(exercise.attempt.lines) > 20 and 3 <= len(said) == len(set(said)) <= 5
    assert "Now the details. Draw them your way." in said


def test_doing_nothing_brings_three_prompts_at_the_start_and_then_peace():
    exercise = opened("print-l")
    times, places = zip(*prompts_within(exercise, 300), strict=True)
    assert len(times) == 3 and 5 <= times[0] <= 10 and exercise.prompt is None
    assert np.allclose(places, exercise.attempt.line[0])


def test_no_prompt_comes_over_the_voice_or_a_demonstration():
    assert not prompts_within(opened("print-l"), 60, voice_is_busy=True)
    assert not prompts_within(opened("print-l", Phase.WATCH), 60)


def test_from_memory_a_prompt_does_not_give_the_start_away():
    exercise = opened("print-l", Phase.MEMORY)
    ((_now, place),) = prompts_within(exercise, 10)
    assert np.hypot(*(place - exercise.attempt.line[0])) > 20
