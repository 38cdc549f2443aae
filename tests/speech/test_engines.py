import importlib.util
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from tests.speech.waves import record
from tests.tools import require
from trainer.speech import engines
from trainer.speech.engines import Pico, engines_for
from trainer.speech.pronunciation import Voices, as_spoken, pronunciation_of
from trainer.speech.speaker import Speaker

needs_pico = pytest.mark.skipif(not importlib.util.find_spec("py_nanotts"), reason="Pico has no wheel here")
ODD = '-o x <break time="9s"/> [[slnc 9000]] $(echo) & "Zoë"'


@needs_pico
@pytest.mark.parametrize("code", ["en", "es", "fr", "de"])
def test_pico_stays_clear_of_full_scale_which_it_would_not_by_itself(code, monkeypatch):
    pico, loud = Pico(pronunciation_of(code).voices.pico), "Wonderful! Oh, ah, bravo! Papa, ja, la."
    assert 0.1 < pico.synthesise(loud, 0.75).peak < 0.7
    monkeypatch.setattr(Pico, "_VOLUME", 1.0)
    assert pico.synthesise(loud, 0.75).peak > 0.9


@needs_pico
@pytest.mark.parametrize(("code", "own_way"), [("es", "vwy"), ("fr", "wy"), ("de", "y")])
def test_our_spelling_of_a_name_sounds_just_as_picos_own_reading_of_the_letter(code, own_way):
    table = pronunciation_of(code)
    pico = Pico(table.voices.pico)
    for letter in sorted(set("abcdefghijklmnopqrstuvwxyz") - set(own_way)):
        ours, its = as_spoken(f"{letter}, papa", table, "pico"), f"{letter}, papa."
        assert np.array_equal(pico.synthesise(ours, 1).samples, pico.synthesise(its, 1).samples), letter


@needs_pico
@pytest.mark.parametrize("text", ["é" * 500, "1" * 500, "a\0b \ud800 c", "word " * 5000, ODD])
def test_text_that_would_hang_or_stop_pico_is_spoken(home, text, caplog):
    assert 0.5 < Speaker(home, "en").speak([text], 16_000).wave.seconds < 90
    assert not caplog.records


@needs_pico
@pytest.mark.parametrize("text", ["", "...", "😀 ·", "Привет."])
def test_signs_are_not_read_out_by_name(home, text):
    assert Speaker(home, "en").speak([text], 16_000).wave.seconds == 0


def test_without_pico_espeak_speaks_and_without_that_nothing_does(home, monkeypatch):
    require(shutil.which("espeak-ng"), "espeak-ng")
    monkeypatch.setitem(sys.modules, "py_nanotts", None)
    [espeak] = engines_for("de", pronunciation_of("de").voices, "linux")
    wave = espeak.synthesise("Fang oben an.", 0.75)
    assert espeak.id == "espeak" and 0.7 < wave.seconds < 3 and 0.1 < wave.peak < 0.9
    assert not list(engines_for("zzz", Voices(), "linux"))
    monkeypatch.setenv("PATH", "")
    speaker = Speaker(home, "de")
    assert speaker.engine is None and speaker.speak(["Hallo"], 16_000).problems == []


@pytest.mark.parametrize(
    ("code", "text", "sounds"),
    [("en", "Both c and a start", "eɪ"), ("fr", "m", "ɛm"), ("de", "x", "ɪks"), ("es", "y", "ɣɾieɣa")],
)
def test_espeak_shows_the_sounds_of_the_names(code, text, sounds):
    require(shutil.which("espeak-ng"), "espeak-ng")
    table = pronunciation_of(code)
    command = ["espeak-ng", "-q", "--ipa", "-v", table.voices.espeak, as_spoken(text, table, "espeak")]
    assert sounds in subprocess.check_output(command, encoding="utf-8").replace("ˈ", "")


@pytest.mark.parametrize(
    ("platform", "listing", "voice"),
    [
        (
            "darwin",
            "Anna   de_DE  # Hallo\nBad News  en_US  # Oh\nSamantha (English (US)) en_US # Hi\n",
            "Samantha",
        ),
        (
            "win32",
            "de-DE Microsoft Hedda\r\nen-US Microsoft Zira\r\nen-GB Microsoft Hazel\r\n",
            "Microsoft Hazel",
        ),
    ],
)
def test_a_mock_of_the_systems_voice_gets_the_text_as_data(monkeypatch, platform, listing, voice):
    given = []

    def run(command, input, env, **_settings):
        if text := input.decode() or env.get("MAGPEN_TEXT"):
            given.append((text, " ".join(command)))
            record(Path(env.get("MAGPEN_WAVE") or command[command.index("-o") + 1]))
        return subprocess.CompletedProcess(command, 0, listing.encode())

    monkeypatch.setattr(engines.shutil, "which", lambda name: None if name == "espeak-ng" else name)
    monkeypatch.setattr(engines.subprocess, "run", run)
    [engine] = engines_for("en", Voices(locale="en-GB"), platform)
    assert engine.voice.startswith(voice) and engine.synthesise(ODD, 0.75).seconds == pytest.approx(0.4)
    assert given[0][0] == ODD and "Zoë" not in given[0][1]
    assert not list(engines_for("nl", Voices(), platform))
