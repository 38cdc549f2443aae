"""A teacher's recordings: one folder for each language, and one file for each phrase."""

import os
from contextlib import suppress
from pathlib import Path

from trainer.errors import UserError
from trainer.files import read_bytes, safe_file_name
from trainer.language import _
from trainer.speech.audio import Wave, decode, polished, write_wav
from trainer.speech.wording import key_of

PLAYABLE = (".wav", ".ogg", ".oga", ".opus", ".mp3", ".flac", ".aif", ".aiff")
ENDINGS = (*PLAYABLE, ".m4a", ".aac", ".amr", ".3gp")  # the others are noticed, so that the cause is told
LONGEST_S = 60
LARGEST_MB = 50


def file_name(phrase: str) -> str:
    return f"{safe_file_name(key_of(phrase))}.wav"


def read_recording(path: Path) -> Wave:
    """Ready to play, or a `UserError` that names the file and the cause."""
    wave = polished(decode(read_bytes(path, LARGEST_MB), path.name, LONGEST_S))
    if not wave.seconds:
        raise UserError(_("{file} is silent; check the microphone and record it again.", file=path.name))
    return wave


def key_of_file(path: Path) -> str:
    """Windows hides endings, so people type one that is already there: good.wav.mp3."""
    stem = Path(path.stem)
    return key_of(stem.stem if stem.suffix.lower() in ENDINGS else path.stem)


class Recordings:
    def __init__(self, home: Path, code: str) -> None:
        self.folder = home / "recordings" / code

    def files(self) -> dict[str, Path]:
        """By the phrase's key. Of two for one phrase, the newer that can be played holds."""
        return {key_of_file(path): path for path in self._paths()}

    def _paths(self) -> list[Path]:
        found = []
        with suppress(OSError), os.scandir(self.folder) as entries:
            for entry in entries:
                name = entry.name.lower()
                with suppress(OSError):
                    if name.endswith(ENDINGS) and not name.startswith(".") and entry.is_file():
                        found.append((name.endswith(PLAYABLE), entry.stat().st_mtime_ns, Path(entry.path)))
        return [path for _playable, _changed, path in sorted(found)]

    def problems(self) -> dict[str, str]:
        """By key, why each file that cannot be played cannot."""
        found = {}
        for key, path in self.files().items():
            try:
                read_recording(path)
            except UserError as error:
                found[key] = str(error)
        return found

    def add(self, phrase: str, source: Path) -> Path:
        """Keeps a trimmed copy in place of any earlier recording. A bad file changes nothing."""
        if not key_of(phrase):
            raise UserError(_("That phrase has no words; type it as the app says it."))
        path = self.folder / file_name(phrase)
        write_wav(path, read_recording(source))
        self.remove(phrase, but=path)
        return path

    def remove(self, phrase: str, but: Path | None = None) -> list[Path]:
        """Deletes its recordings, and gives their paths."""
        key = key_of(phrase)
        # Where names ignore case, another spelling can be the very file that is to stay.
        paths = [
            path for path in self._paths() if key_of_file(path) == key and not (but and path.samefile(but))
        ]
        for path in paths:
            try:
                path.unlink()
            except OSError as error:
                raise UserError(
                    _(
                        "{path} cannot be deleted ({cause}); close any program that has it open.",
                        path=path,
                        cause=error.strerror,
                    )
                ) from None
        return paths
