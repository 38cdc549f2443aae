"""The synthetic voices: Pico, and the one that comes with each system."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from contextlib import suppress
from locale import LC_CTYPE, setlocale
from locale import Error as LocaleError
from pathlib import Path

import numpy as np

from trainer.errors import UserError
from trainer.speech.audio import FULL_SCALE, Wave, decode
from trainer.speech.pronunciation import Voices

_PATIENCE_S = 20.0
_LONGEST_S = 300.0
_WORDS_A_MINUTE = 175  # the usual speed of both `say` and eSpeak


class EngineError(Exception):
    """This voice is not here, or could not say that."""


class Engine(ABC):
    """Making one raises `EngineError` unless the voice is there. Its text comes from `as_spoken`."""

    id: str
    title: str
    voice: str

    @abstractmethod
    def synthesise(self, text: str, pace: float) -> Wave: ...


class Pico(Engine):
    id, title = "pico", "Pico"
    _RATE_HZ = 16_000
    _VOLUME = 0.3  # at 1 its loudest sounds would be 1.6 times full scale, and it cuts them off
    # It drops any letter beyond Western Europe's, so it is given the nearest that it knows.
    _NEAREST = str.maketrans("ŁłĐđıẞ", "LlDdiß")
    _LAST_KNOWN = "ÿ"

    def __init__(self, voice: str) -> None:
        self.voice = voice
        if sys.platform == "win32":  # it gives the C library its folder's name in UTF-8
            with suppress(LocaleError):
                setlocale(LC_CTYPE, ".UTF8")
        self.synthesise("", 1.0)

    def synthesise(self, text: str, pace: float) -> Wave:
        known = "".join(
            letter if letter <= self._LAST_KNOWN else unicodedata.normalize("NFKD", letter)[0]
            for letter in text.translate(self._NEAREST)
        )
        known = re.sub(r"[^ -ÿŒœ]", "", known)
        known = re.sub(r"\.(?!\d)", " .", known)  # or "b." is an initial, and "in." is inches
        if not any(map(str.isalnum, known)):
            known = ""  # it would read a lone full stop by its name
        try:
            from py_nanotts import NanoTTS

            pcm = NanoTTS().speak(known, self.voice, speed=pace, volume=self._VOLUME)  # it frees the GIL
        except (ImportError, RuntimeError, ValueError) as error:
            raise EngineError(error) from error
        return Wave((np.frombuffer(pcm, "<i2") / FULL_SCALE).astype(np.float32), self._RATE_HZ)


class Espeak(Engine):
    id, title = "espeak", "eSpeak NG"
    _AMPLITUDE = 50  # of a usual 100, which reaches full scale

    def __init__(self, voice: str) -> None:
        self.voice = voice
        _run(["espeak-ng", "-q", "-v", voice, "--stdin"])

    def synthesise(self, text: str, pace: float) -> Wave:
        settings = ["-v", self.voice, "-s", str(round(_WORDS_A_MINUTE * pace)), "-a", str(self._AMPLITUDE)]
        return _decoded(_run(["espeak-ng", *settings, "-b", "1", "--stdin", "--stdout"], text))


class Say(Engine):
    id, title = "say", "macOS"
    _LISTED = re.compile(r"^(\w.*?)\s+([a-z]{2,3}[_-]\w+)\s+#", re.MULTILINE)
    # The list is alphabetical, and begins with joke voices such as Bad News.
    _PLAIN = ("Daniel", "Samantha", "Mónica", "Monica", "Paulina", "Thomas", "Amélie", "Anna")

    def __init__(self, locale: str) -> None:
        listed = self._LISTED.findall(_run(["say", "-v", "?"]).decode(errors="replace"))
        listed.sort(key=lambda voice: (not voice[0].startswith(self._PLAIN), "(" in voice[0]))
        self.voice = _nearest(dict(listed), locale)

    def synthesise(self, text: str, pace: float) -> Wave:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "speech.wav"
            settings = ["-v", self.voice, "-r", str(round(_WORDS_A_MINUTE * pace))]
            _run(["say", *settings, "--data-format=LEI16@22050", "-o", str(path), "-f", "-"], text)
            return _decoded(path.read_bytes() if path.exists() else b"")


class Sapi(Engine):
    """The scripts never change. What they work on is in the environment, and `Speak` takes plain text."""

    id, title = "sapi", "Windows"
    _STEPS_PER_PACE = 10  # a step of its rate is about a tenth
    _START = (
        "$ErrorActionPreference = 'Stop'; Add-Type -AssemblyName System.Speech; "
        "$s = New-Object System.Speech.Synthesis.SpeechSynthesizer; "
    )
    _LIST = (
        "$s.GetInstalledVoices() | Where-Object Enabled | "
        "ForEach-Object { $_.VoiceInfo.Culture.Name + ' ' + $_.VoiceInfo.Name }"
    )
    _SPEAK = (
        "$s.SelectVoice($env:MAGPEN_VOICE); $s.Rate = [int]$env:MAGPEN_RATE; $s.Volume = 70; "
        "$s.SetOutputToWaveFile($env:MAGPEN_WAVE); $s.Speak([string]$env:MAGPEN_TEXT); $s.Dispose()"
    )

    def __init__(self, locale: str) -> None:
        listed = re.findall(r"^(\S+) (.+?)\s*$", self._script(self._LIST, {}), re.MULTILINE)
        self.voice = _nearest({name: culture for culture, name in listed}, locale)

    def synthesise(self, text: str, pace: float) -> Wave:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "speech.wav"
            rate = round((pace - 1) * self._STEPS_PER_PACE)
            values = {"VOICE": self.voice, "RATE": str(rate), "WAVE": str(path), "TEXT": text}
            self._script(self._SPEAK, {f"MAGPEN_{name}": value for name, value in values.items()})
            return _decoded(path.read_bytes() if path.exists() else b"")

    def _script(self, script: str, values: Mapping[str, str]) -> str:
        command = ["powershell", "-NoProfile", "-NonInteractive", "-Command", self._START + script]
        return _run(command, values=values).decode(errors="replace")


def engines_for(code: str, voices: Voices, platform: str = sys.platform) -> Iterator[Engine]:
    """Those that can speak this language here, the best first. Each is looked for only when it is reached."""
    own = {"darwin": Say, "win32": Sapi}.get(platform)
    choices: list[tuple[type[Pico | Say | Sapi | Espeak] | None, str]] = [
        (Pico, voices.pico),
        (own, voices.locale or code),  # type: ignore[list-item]
        (Espeak, voices.espeak or code.partition("_")[0]),
    ]
    for kind, voice in choices:
        if kind and voice:
            with suppress(EngineError):
                yield kind(voice)


def _nearest(locales: Mapping[str, str], wanted: str) -> str:
    """The first voice of this country, or else of this language."""
    parts = re.split("[_-]", wanted.lower())
    for length in (len(parts), 1):
        for name, locale in locales.items():
            if re.split("[_-]", locale.lower())[:length] == parts[:length]:
                return name
    raise EngineError(f"no voice for {wanted}")


def _run(command: list[str], text: str = "", values: Mapping[str, str] | None = None) -> bytes:
    program = shutil.which(command[0])
    if program is None:
        raise EngineError(f"no {command[0]}")
    try:
        return subprocess.run(
            [program, *command[1:]],
            input=text.encode(),
            env={**os.environ, **(values or {})},
            capture_output=True,
            check=True,
            timeout=_PATIENCE_S,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        ).stdout
    except (OSError, subprocess.SubprocessError) as error:
        raise EngineError(error) from error


def _decoded(data: bytes) -> Wave:
    try:
        return decode(data, "speech", _LONGEST_S)
    except UserError as error:
        raise EngineError(error) from error
