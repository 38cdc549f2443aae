"""Which language to use: the one for this run, else a teacher's choice, else the computer's."""

import locale
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache

from trainer.errors import UserError
from trainer.language.folders import ENGLISH, language_folders
from trainer.language.messages import use_language

_VARIABLES = ("LC_ALL", "LC_MESSAGES", "LANG")  # the first that is set holds, as POSIX has it
_ASKING_S = 2.0


class _ThisRun:
    code = ""


def fix_language(code: str | None) -> None:
    """For the whole run, whatever the school or a learner has. With no code, MAGPEN_LANGUAGE does that."""
    _ThisRun.code = code or ""
    if fixed := _fixed():
        use_language(fixed)
    else:
        follow_language(language_for())


def _fixed() -> str:
    return _ThisRun.code or os.environ.get("MAGPEN_LANGUAGE", "")


def follow_language(code: str) -> str:
    """Turns to this language, or to English if its messages cannot be read. Returns the reason, if so."""
    try:
        use_language(code)
    except UserError as error:
        use_language(ENGLISH)
        return str(error)
    return ""


def language_for(*chosen: str) -> str:
    """The first of these choices that is here. An empty one leaves it to the next."""
    if fixed := _fixed():
        return fixed
    known = language_folders()
    for wanted in (*chosen, *_system_languages()):
        # "de_AT.UTF-8" and "de-AT" are de_AT if there is such a folder, and else de.
        name = re.split(r"[.@]", wanted)[0].replace("-", "_")
        for code in (name, name.partition("_")[0]):
            if code in known:
                return code
    return ENGLISH


def _system_languages() -> Iterator[str]:
    """The best liked first."""
    yield from os.environ.get("LANGUAGE", "").split(":")
    if named := next(filter(None, map(os.environ.get, _VARIABLES)), None):
        yield named
    else:
        yield from _desktop_languages()


@cache
def _desktop_languages() -> list[str]:
    """Windows and macOS set none of the variables for a program that is started by its icon."""
    if sys.platform == "win32":
        import ctypes

        return [locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")]
    if sys.platform == "darwin":
        with suppress(OSError, subprocess.SubprocessError):
            command = ["defaults", "read", "-g", "AppleLanguages"]
            answer = subprocess.run(command, capture_output=True, text=True, timeout=_ASKING_S)
            return re.findall(r"[a-z]{2,3}(?:-\w+)*", answer.stdout)
    return []
