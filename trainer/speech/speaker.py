"""Makes the sound of some sentences in one language. It can wait, so it stays off the window's thread."""

import logging
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import numpy as np

from trainer.errors import UserError
from trainer.language import _
from trainer.speech.audio import Wave, polished, resampled
from trainer.speech.engines import Engine, EngineError, engines_for
from trainer.speech.pronunciation import Pronunciation, as_spoken, pronunciation_of
from trainer.speech.recordings import Recordings, read_recording
from trainer.speech.script import Part, script
from trainer.speech.wording import key_of

_PAUSE_S = 0.25  # between sentences, besides the margins that each keeps
_REMEMBERED = 32

log = logging.getLogger(__name__)


class Speech(NamedTuple):
    wave: Wave  # empty where there is neither a recording nor a voice
    problems: list[str]  # for the teacher: files that were passed over, and why


class Speaker:
    def __init__(self, home: Path, code: str) -> None:
        self.recordings = Recordings(home, code)
        self.problem = ""  # what is wrong with the language's speech.toml
        try:
            self.pronunciation = pronunciation_of(code)
        except UserError as error:
            self.pronunciation, self.problem = Pronunciation(), str(error)
        self._unfound = engines_for(code, self.pronunciation.voices)
        self._found: list[Engine] = []
        self._synthesised = lru_cache(_REMEMBERED)(self._synthesise)

    @property
    def engine(self) -> Engine | None:
        return next(self._engines(), None)

    def describe(self) -> str:
        if engine := self.engine:
            return _("The voice is {engine} ({voice}).", engine=engine.title, voice=engine.voice)
        return _("This computer has no voice for this language, so only recordings are heard.")

    def _engines(self) -> Iterator[Engine]:
        yield from self._found
        for engine in self._unfound:
            self._found.append(engine)
            yield engine

    def speak(self, texts: Sequence[str], rate_hz: int) -> Speech:
        problems = [self.problem] if self.problem else []
        parts, recorded = self._plan(texts, problems)
        pieces: list[tuple[Wave | None, bool]] = []
        for is_recorded, run in groupby(parts, lambda part: part.recorded):
            if is_recorded:
                pieces += [(recorded[key_of(part.text)], part.ends_sentence) for part in run]
            else:  # in one go, since a system's voice is slow to start
                pieces.append((self._synthesised(tuple(part.text for part in run)), True))
        pause = np.zeros(round(_PAUSE_S * rate_hz), np.float32)
        samples = [pause[:0]]
        for wave, ends_sentence in pieces:
            if wave and wave.seconds:
                samples += [resampled(wave, rate_hz).samples, pause if ends_sentence else pause[:0]]
        return Speech(Wave(np.concatenate(samples[:-1] or samples), rate_hz), problems)

    def _plan(self, texts: Sequence[str], problems: list[str]) -> tuple[list[Part], dict[str, Wave]]:
        """Plans again without each recording that turns out to be bad."""
        files = self.recordings.files()
        waves: dict[str, Wave] = {}
        while True:
            parts = list(script(texts, files, self.pronunciation.lone))
            try:
                for key in (key_of(part.text) for part in parts if part.recorded):
                    waves[key] = waves.get(key) or read_recording(files[key])
            except UserError as error:
                problems.append(str(error))
                del files[key]
            else:
                return parts, waves

    def _synthesise(self, sentences: tuple[str, ...]) -> Wave | None:
        for engine in self._engines():
            text = " ".join(as_spoken(sentence, self.pronunciation, engine.id) for sentence in sentences)
            try:
                return polished(engine.synthesise(text, self.pronunciation.pace))
            except EngineError as error:
                log.warning("%s could not speak: %s", engine.title, error)
        return None
