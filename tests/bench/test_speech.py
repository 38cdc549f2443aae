import json
import sys

import pytest

from trainer.bench import speech
from trainer.bench.speech import RATE_HZ, Listener, backwards, misheard, word_errors, words_in
from trainer.speech.speaker import Speaker

pytest.importorskip("py_nanotts", reason="Pico has no wheel here")

PROMPTS = [
    "Start at the top.",
    "Start at the big dot.",
    "Now make it bigger.",
    "Now make it smaller.",
    "Have another go.",
    "Lift your pen here.",
    "Go round the other way.",
    "Stop your pen here.",
]


@pytest.mark.parametrize("texts", [PROMPTS, [f"The “{letter}” is missing." for letter in "abhrwz"]])
def test_a_recogniser_understands_the_voice_but_not_backwards(home, texts):
    listener, speaker = Listener(), Speaker(home, "en")
    listener.expect([words_in(text) for text in texts])
    waves = {text: speaker.speak([text], RATE_HZ).wave for text in texts}
    assert misheard(listener, waves) == {}
    assert len(misheard(listener, {text: backwards(wave) for text, wave in waves.items()})) > len(texts) / 2


def test_word_errors_count_what_is_added_dropped_and_changed():
    assert word_errors(["go", "to", "the", "top"], ["to", "a", "top", "now"]) == 3


def test_the_benchmark_reports_each_language(magpen, monkeypatch):
    monkeypatch.setattr(speech, "_texts", lambda speaker: {"Prompts": ["Well done!"]})
    found = json.loads(magpen("bench", "speech", "--quick", "--json").out)["experiments"]["speech"]["tables"]
    assert found["speech"][0]["Picked"] == 1
    assert {row["Language"]: row["Clipped"] for row in found["speech-levels"]} == dict.fromkeys(
        ["de", "en", "es", "fr"], 0
    )


def test_without_the_recogniser_it_says_what_to_install(magpen, monkeypatch):
    monkeypatch.setitem(sys.modules, "pocketsphinx", None)
    result = magpen("bench", "speech")
    assert result.status == 2 and result.err.count("\n") == 1 and "pip install pocketsphinx" in result.err
