"""Reads a language's .po file."""

import io
from functools import cache
from gettext import GNUTranslations
from pathlib import Path
from string import Formatter

from babel.messages.catalog import Catalog, Message
from babel.messages.mofile import write_mo
from babel.messages.pofile import PoFileError, read_po

from trainer.errors import UserError
from trainer.language.folders import language_file, language_folders
from trainer.language.pseudo import PSEUDO, pseudo_catalogue
from trainer.language.template import collect_messages


@cache
def load_catalogue(code: str) -> GNUTranslations:
    if code == PSEUDO:
        return compiled(pseudo_catalogue(collect_messages()))
    if code not in (known := language_folders()):
        # In English, since there is no other.
        raise UserError(f'There is no language "{code}"; use {", ".join(sorted(known))}.')
    path = language_file(code, "messages.po")
    return compiled(read_catalogue(path) if path else Catalog())


def read_catalogue(path: Path) -> Catalog:
    """A translation whose placeholders are not the message's own is left out, so English shows instead."""
    try:
        catalogue = read_po(io.StringIO(path.read_text("utf-8-sig")), abort_invalid=True)
    except (OSError, PoFileError, ValueError) as error:
        raise UserError(f"{path} cannot be read ({error}); correct it or choose another language.") from None
    for message in [message for message in catalogue if message.id and not _can_be_filled(message)]:
        catalogue.delete(message.id, message.context)
    return catalogue


def _can_be_filled(message: Message) -> bool:
    try:
        return _placeholders(message.string or "") <= _placeholders(message.id)
    except ValueError:
        return False


def _placeholders(forms: str | tuple[str, ...] | list[str]) -> set[tuple[str, str | None]]:
    texts = [forms] if isinstance(forms, str) else forms
    fields = (field for text in texts for field in Formatter().parse(text))
    return {(name, spec) for _text, name, spec, _conversion in fields if name is not None}


def compiled(catalogue: Catalog) -> GNUTranslations:
    binary = io.BytesIO()
    write_mo(binary, catalogue)
    binary.seek(0)
    return GNUTranslations(binary)
