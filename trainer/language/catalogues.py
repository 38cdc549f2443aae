"""Reads a language's .po file."""

import codecs
import io
from gettext import GNUTranslations
from pathlib import Path
from string import Formatter

from babel.messages.catalog import Catalog, Message
from babel.messages.mofile import write_mo
from babel.messages.pofile import PoFileError, read_po

from trainer.errors import UserError


def read_as_written(path: Path) -> Catalog:
    try:
        catalogue = read_po(io.StringIO(_decoded(path.read_bytes()), newline=None), abort_invalid=True)
    except (OSError, PoFileError, ValueError) as error:
        raise UserError(f"{path} cannot be read ({error}); correct it or choose another language.") from None
    catalogue.charset = "utf-8"
    return catalogue


def read_catalogue(path: Path) -> Catalog:
    """A translation whose placeholders are not the message's own is left out, so English shows instead."""
    catalogue = read_as_written(path)
    for message in [message for message in catalogue if message.id and not can_be_filled(message)]:
        catalogue.delete(message.id, message.context)
    return catalogue


def _decoded(data: bytes) -> str:
    """UTF-8, or as Notepad saves it: UTF-16, or the Western code page."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252")


def can_be_filled(message: Message) -> bool:
    try:
        return placeholders(message.string or "") <= placeholders(message.id)
    except ValueError:
        return False


def placeholders(forms: str | tuple[str, ...] | list[str]) -> set[tuple[str, str | None]]:
    texts = [forms] if isinstance(forms, str) else forms
    fields = (field for text in texts for field in Formatter().parse(text))
    return {(name, spec) for _text, name, spec, _conversion in fields if name is not None}


def binary_of(catalogue: Catalog) -> bytes:
    binary = io.BytesIO()
    write_mo(binary, catalogue)
    return binary.getvalue()


def compiled(catalogue: Catalog) -> GNUTranslations:
    return GNUTranslations(io.BytesIO(binary_of(catalogue)))
