import json

import numpy as np
import pytest
import soundfile

from tests.speech.waves import record, tones
from trainer.errors import UserError
from trainer.library import builtin_lessons
from trainer.library.wording import tip_of
from trainer.scoring.advice.sayings import Saying
from trainer.speech.audio import decode
from trainer.speech.recordings import Recordings
from trainer.speech.speaker import Speaker

RATE_HZ = 44_100


@pytest.fixture
def folder(home):
    return home / "recordings" / "en"


def heard(home, *texts, code="en"):
    return tones(*Speaker(home, code).speak(texts, RATE_HZ).wave)


@pytest.mark.parametrize(
    ("name", "form"),
    [
        ("well-done.wav", {"rate_hz": 8000, "subtype": "PCM_U8"}),
        ("Well done!.WAV", {"rate_hz": 96_000, "channels": 2, "subtype": "PCM_24", "format": "WAVEX"}),
        ("well_done.wav", {"rate_hz": 48_000, "subtype": "FLOAT", "level": 1.5}),
        ("well-done.ogg", {"rate_hz": 44_100, "channels": 2, "level": 0.02}),
        ("well-done.ogg", {"rate_hz": 48_000, "subtype": "OPUS"}),
        ("well-done.wav.mp3", {"rate_hz": 44_100, "channels": 2}),
        ("well-done.wav", {"rate_hz": 16_000, "format": "MP3"}),
    ],
)
def test_however_it_was_saved_it_plays_at_once_at_its_pitch_and_the_same_level(home, folder, name, form):
    record(folder / name, 600, lead_s=1.5, **form)
    wave, problems = Speaker(home, "en").speak(["Well done!"], RATE_HZ)
    assert not problems and tones(*wave) == [600]
    assert 0.4 < wave.seconds < 0.8 and 0.17 < wave.peak < 0.27


def test_the_clicks_of_the_record_button_are_trimmed_with_the_silence(home, folder):
    samples, rate_hz = soundfile.read(path := record(folder / "good.wav", 600, lead_s=2))
    samples[2000:2200] = samples[-2200:-2000] = 0.9
    soundfile.write(path, samples, rate_hz)
    assert 0.4 < Speaker(home, "en").speak(["Good!"], RATE_HZ).wave.seconds < 0.8


def test_an_mp3_that_does_not_state_its_length_is_read_to_its_end(tmp_path):
    noise = np.random.default_rng(0).normal(0, 0.2, RATE_HZ // 2)
    soundfile.write(path := tmp_path / "take.mp3", np.pad(noise, (0, 3 * RATE_HZ)), RATE_HZ)
    data = path.read_bytes()
    bare = data[data.index(b"\xff\xfb", data.index(b"Xing") + 200) :]
    assert decode(bare, path.name, 60).seconds == pytest.approx(3.5, abs=0.1)


def test_two_microphones_out_of_phase_do_not_cancel(home, folder):
    samples, rate_hz = soundfile.read(path := record(folder / "good.wav", 600))
    soundfile.write(path, np.column_stack([samples, -samples]), rate_hz)
    assert heard(home, "Good!") == [600]


def test_a_fault_and_its_remedy_use_their_own_recordings_unless_the_whole_has_one(home, folder):
    both = "That went too far. Lift your pen here."
    record(folder / "lift-your-pen-here.wav", 800)
    assert heard(home, both) == [800]
    record(folder / "that-went-too-far.wav", 600)
    assert heard(home, both) == [600, 800] and heard(home, both, code="de") == []
    record(folder / "that-went-too-far-lift-your-pen-here.wav", 1000)
    assert heard(home, both, "Lift your pen here.") == [1000, 800]


def test_a_sentence_is_pieced_together_only_when_all_of_it_is_recorded(home, folder):
    for name, pitch_hz in (("a", 600), ("as-in", 800), ("apple", 1000), ("tail", 1200)):
        record(folder / f"{name}.wav", pitch_hz)
    assert heard(home, "a, as in apple.") == [600, 800, 1000]
    assert heard(home, "a, as in ant.") == heard(home, "A tail.") == []


def test_a_name_with_its_accent_stored_apart_is_found(home, folder):
    record(folder / "Zoe\u0308.wav", 600)
    assert heard(home, "Zoë") == [600]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda path: path.write_bytes(b""), "is damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:30]), "is damaged"),
        (lambda path: path.write_bytes(b"\0\0\0\x1cftypM4A " + bytes(99)), "is M4A"),
        (lambda path: record(path, level=0), "is silent"),
        (lambda path: record(path, seconds=0), "is damaged"),
        (lambda path: record(path, seconds=61, rate_hz=4000), "lasts more than 60 seconds"),
    ],
)
def test_a_bad_file_is_named_replaces_nothing_and_leaves_the_phrase_to_the_voice(
    home, folder, tmp_path, make, cause
):
    plain = Speaker(home, "en").speak(["Good!"], RATE_HZ).wave
    make(bad := record(tmp_path / "take.wav"))
    kept = record(folder / "good.wav", 600)
    with pytest.raises(UserError, match=f"take.wav {cause}"):
        Recordings(home, "en").add("Good!", bad)
    assert heard(home, "Good!") == [600]
    bad.replace(kept)
    wave, [problem] = Speaker(home, "en").speak(["Good!"], RATE_HZ)
    assert f"good.wav {cause}" in problem and np.array_equal(wave.samples, plain.samples)


def test_the_list_has_every_saying_and_tip_and_no_error(magpen):
    result = magpen("speech", "list", "--json")
    texts = {row["text"] for row in json.loads(result.out)}
    assert result.err == ""
    assert {saying.value[1] for saying in Saying if "{" not in saying.value[1]} <= texts
    assert {tip_of(builtin_lessons()[0]), "a, as in apple.", "is missing", "Start at the top.", "7"} <= texts
    assert not [text for text in texts if "{" in text or "must be" in text]


def test_the_commands_add_check_save_and_remove(magpen, folder, tmp_path):
    record(folder / "Start at the top.ogg", 800)
    assert magpen("speech", "add", "Start at the top.", record(tmp_path / "take.mp3", 600)).status == 0
    assert [path.name for path in folder.iterdir()] == ["start-at-the-top.wav"]
    first = json.loads(magpen("speech", "list", "start at the TOP", "--json").out)[0]
    assert (first["file"], first["recorded"]) == ("start-at-the-top.wav", True)
    assert magpen("speech", "save", "Start at the top.", tmp_path / "out.wav").status == 0
    assert tones(*soundfile.read(tmp_path / "out.wav")) == [600]
    (folder / "b.mp3").write_text("words")
    status = json.loads(magpen("speech", "--json").out)
    assert status["recordings"] == 2 and "b.mp3 is damaged" in status["problems"][0]
    assert magpen("speech", "remove", "Start at the top.", "--language", "de").status == 2
    assert magpen("speech", "remove", "Start at the top.").status == 0
    assert [path.name for path in folder.iterdir()] == ["b.mp3"]
