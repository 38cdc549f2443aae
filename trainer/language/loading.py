"""A language's messages, ready to look up. Compiling is slow, so the result is kept in the home folder."""

import hashlib
import io
import os
import struct
from contextlib import suppress
from functools import cache
from gettext import GNUTranslations, NullTranslations
from pathlib import Path

from trainer.errors import UserError
from trainer.folders import home
from trainer.language.folders import ENGLISH, language_file, language_folders

PSEUDO = "pseudo"
_DIGEST_BYTES = 32


def load_messages(code: str) -> NullTranslations:
    """Mistakes here are told in English, since there is no other language yet."""
    if code == PSEUDO:
        return _pseudo()
    if code != ENGLISH and code not in (known := language_folders()):
        raise UserError(f'There is no language "{code}"; use {", ".join(sorted(known))}.')
    path = language_file(code, "messages.po")
    if path is None:
        return NullTranslations()
    try:
        return _translations(path, path.read_bytes())
    except OSError as error:
        raise UserError(f"{path} cannot be read ({error}); correct it or choose another language.") from None


@cache
def _pseudo() -> GNUTranslations:
    # Babel is imported only where it is needed, to start quickly.
    from trainer.language.catalogues import compiled
    from trainer.language.pseudo import pseudo_catalogue
    from trainer.language.template import collect_messages

    return compiled(pseudo_catalogue(collect_messages()))


@cache
def _translations(path: Path, source: bytes) -> GNUTranslations:
    """The kept file begins with a digest of the source and of its own contents, so a stale one is known."""
    kept = home() / "cache" / f"messages-{path.parent.name}.bin"
    with suppress(OSError, ValueError, struct.error):
        stored = kept.read_bytes()
        digest, binary = stored[:_DIGEST_BYTES], stored[_DIGEST_BYTES:]
        if digest == hashlib.sha256(source + binary).digest():
            return GNUTranslations(io.BytesIO(binary))

    from trainer.language.catalogues import binary_of, read_catalogue

    binary = binary_of(read_catalogue(path))
    with suppress(OSError):
        if home().is_dir():  # asking for --help must not make one
            kept.parent.mkdir(exist_ok=True)
            draft = kept.with_suffix(f".{os.getpid()}")
            draft.write_bytes(hashlib.sha256(source + binary).digest() + binary)
            draft.replace(kept)
    return GNUTranslations(io.BytesIO(binary))
