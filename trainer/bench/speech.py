"""Whether a recogniser that shares nothing with the voice understands it, and whether anything clips."""

import math
import random
import re
import string
from collections.abc import Mapping, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from trainer.bench.results import BenchRun, Cell, Results, ResultTable
from trainer.errors import UserError
from trainer.language import _, current_language, use_language
from trainer.language.folders import ENGLISH, language_folders
from trainer.library import builtin_lessons
from trainer.scoring.advice.sayings import Saying
from trainer.speech.audio import FULL_SCALE, Wave, polished, resampled
from trainer.speech.phrases import Kind, phrases
from trainer.speech.pronunciation import as_spoken
from trainer.speech.speaker import Speaker

RATE_HZ = 16_000  # the recogniser's
_PLAYED_HZ = 44_100
_PADDING_S = 0.2
_HISS = 8  # of full scale's 32,768: the recogniser was never shown perfect silence
_QUICK_SAMPLE = 2
_FREE_SAMPLE = 36  # dictation is slow
_DIGITS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
# Its dictionary is American, and takes a for the article.
_OWN_SOUNDS = {"a": ["EY"], "r": ["AA R", "AA"], "z": ["Z IY", "Z EH D"]}
_KINDS = {Kind.SENTENCE: "Prompts", Kind.TIP: "Tips", Kind.INTRODUCTION: "A letter and its word"}


class Listener:
    """PocketSphinx, with the American English model that comes with it."""

    def __init__(self) -> None:
        try:
            from pocketsphinx import Decoder
        except ImportError:
            raise UserError(_("This benchmark needs a recogniser; run `pip install pocketsphinx`.")) from None
        self._decoder = Decoder(loglevel="FATAL")
        self._dictation = self._decoder.current_search()
        for letter in string.ascii_lowercase:
            for index, sounds in enumerate(_OWN_SOUNDS.get(letter) or [self._decoder.lookup_word(letter)]):
                self._decoder.add_word(f"_{letter}" + (f"({index + 1})" if index else ""), sounds, False)

    def knows(self, words: Sequence[str]) -> bool:
        return all(self._decoder.lookup_word(word) for word in words)

    def expect(self, choices: Sequence[Sequence[str]] | None) -> None:
        """From now on it picks one of these. With none, it takes dictation from its whole vocabulary."""
        self._decoder.activate_search(self._dictation)
        if choices is None:
            return
        rule = " | ".join(" ".join(words) for words in choices)
        self._decoder.add_jsgf_string("choices", f"#JSGF V1.0; grammar choices; public <one> = {rule};")
        self._decoder.activate_search("choices")

    def hear(self, wave: Wave) -> list[str]:
        samples = np.pad(wave.samples * FULL_SCALE, round(_PADDING_S * RATE_HZ))
        samples += np.random.default_rng(0).normal(0, _HISS, len(samples))
        self._decoder.start_utt()
        self._decoder.process_raw(samples.astype(np.int16).tobytes(), full_utt=True)
        self._decoder.end_utt()
        heard = self._decoder.hyp()
        return heard.hypstr.split() if heard else []


def words_in(text: str) -> list[str]:
    """As the recogniser spells them. A lone letter is its name, but for the words a and I."""
    words = re.findall(r"[^\W_]+(?:'\w+)?[,.”]?", text.lower().replace("’", "'"))
    return [_spelled(word.rstrip(",.”"), not word[-1].isalnum() or len(words) == 1) for word in words]


def _spelled(word: str, stands_alone: bool) -> str:
    if len(word) == 1 and word.isdigit():
        return _DIGITS[int(word)]
    return f"_{word}" if len(word) == 1 and (stands_alone or word not in "ai") else word


def word_errors(said: Sequence[str], heard: Sequence[str]) -> int:
    """The fewest words to add, drop or change."""
    row = list(range(len(heard) + 1))
    for count, word in enumerate(said, 1):
        above, row = row, [count]
        for place, other in enumerate(heard):
            row.append(min(above[place] + (word != other), above[place + 1] + 1, row[-1] + 1))
    return row[-1]


def backwards(wave: Wave) -> Wave:
    """The control: the same voice, level and spectrum, and no words."""
    return Wave(wave.samples[::-1], wave.rate_hz)


def misheard(listener: Listener, waves: Mapping[str, Wave]) -> dict[str, str]:
    """The texts for which the listener did not pick the right one of its choices, and what it picked."""
    heard = {text: listener.hear(wave) for text, wave in waves.items()}
    return {
        text: " ".join(words).replace("_", "") for text, words in heard.items() if words != words_in(text)
    }


def measure(run: BenchRun) -> Results:
    listener, before = Listener(), current_language()
    try:
        with TemporaryDirectory() as home:  # with no recordings
            use_language(ENGLISH)
            speaker = Speaker(Path(home), ENGLISH)
            if speaker.engine is None:
                raise UserError(speaker.describe())
            tables = _understanding(run, listener, speaker)
            levels = [_levels(run, Path(home), code) for code in run.each(sorted(language_folders()), 0.8, 1)]
    finally:
        use_language(before)
    columns = (
        "Language",
        "Voice",
        "Phrases",
        "Silent",
        "Clipped",
        "Peak as made (dB)",
        "Peak as played (dB)",
    )
    notes = [
        f"The voice is {speaker.engine.title} ({speaker.engine.voice}), and the recogniser "
        "PocketSphinx with its American English model. "
        "Picked: it chose the right phrase from all of that kind. Backwards is the "
        "control. Word errors: in dictation, with its whole vocabulary. Phrases with a word that it does not "
        "know are left out. No person listened."
    ]
    return Results([*tables, ResultTable("speech-levels", "Levels, from full scale", columns, levels)], notes)


def _texts(speaker: Speaker) -> dict[str, list[str]]:
    listed = phrases(builtin_lessons(), speaker.pronunciation)
    letters = list(string.ascii_lowercase)
    texts = {
        "Letter names, alone": letters,
        "Letter names, in a correction": [Saying.MISSING_LETTER.worded({"asked": one}) for one in letters],
        "Digits": list(string.digits),
    }
    return texts | {name: [one.text for one in listed if one.kind is kind] for kind, name in _KINDS.items()}


def _sample(run: BenchRun, texts: Sequence[str], count: int) -> list[str]:
    return random.Random(run.seed).sample(texts, min(len(texts), _QUICK_SAMPLE if run.quick else count))


def _understanding(run: BenchRun, listener: Listener, speaker: Speaker) -> list[ResultTable]:
    rows: list[list[Cell]] = []
    mistakes: list[list[Cell]] = []
    for name, every in run.each(list(_texts(speaker).items()), 0, 0.8):
        known = [text for text in every if listener.knows(words_in(text))]
        waves = {text: speaker.speak([text], RATE_HZ).wave for text in _sample(run, known, len(known))}
        listener.expect([words_in(text) for text in known])
        wrong = misheard(listener, waves)
        few = list(waves)[:_FREE_SAMPLE]
        control = misheard(listener, {text: backwards(waves[text]) for text in few})
        errors = (
            _dictation(listener, {text: waves[text] for text in few}) if name in _KINDS.values() else None
        )
        picked_backwards = f"{len(few) - len(control)} of {len(few)}"
        rows.append(
            [name, len(every) - len(known), len(waves), len(waves) - len(wrong), picked_backwards, errors]
        )
        mistakes += [[text, heard] for text, heard in sorted(wrong.items())]
    columns = ("Kind", "Left out", "Said", "Picked", "Picked backwards", "Word errors (%)")
    return [
        ResultTable("speech", "English, through a recogniser", columns, rows),
        ResultTable("speech-misheard", "Misheard", ("Said", "Heard"), mistakes or [["None", ""]]),
    ]


def _dictation(listener: Listener, waves: Mapping[str, Wave]) -> float:
    listener.expect(None)
    errors = count = 0
    for text, wave in waves.items():
        said = [word.lstrip("_") for word in words_in(text)]
        errors += word_errors(said, [word.strip("_.") for word in listener.hear(wave)])
        count += len(said)
    return 100 * errors / max(1, count)


def _levels(run: BenchRun, home: Path, code: str) -> list[Cell]:
    use_language(code)
    speaker = Speaker(home, code)
    engine, pronunciation = speaker.engine, speaker.pronunciation
    if engine is None:
        return [code, "none", 0, None, None, None, None]
    every = list(
        dict.fromkeys([*pronunciation.names, *(text for kind in _texts(speaker).values() for text in kind)])
    )
    texts = _sample(run, every, len(every))
    made, played = [], []
    for text in texts:
        wave = engine.synthesise(as_spoken(text, pronunciation, engine.id), pronunciation.pace)
        made.append(wave.peak)
        played.append(resampled(polished(wave), _PLAYED_HZ).peak)
    clipped = sum(max(peaks) >= (FULL_SCALE - 1) / FULL_SCALE for peaks in zip(made, played, strict=True))
    return [
        code,
        f"{engine.title} {engine.voice}",
        len(texts),
        played.count(0),
        clipped,
        _db(made),
        _db(played),
    ]


def _db(peaks: Sequence[float]) -> float | None:
    return 20 * math.log10(max(peaks)) if any(peaks) else None
