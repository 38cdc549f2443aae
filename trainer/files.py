"""Reading files as people really save them, and writing files without losing the old one."""

import codecs
import os
import re
import unicodedata
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from trainer.errors import UserError

_BYTE_ORDER_MARKS = (  # UTF-32 first: its little-endian mark begins with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WINDOWS_DEVICE_NAME = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
_LONGEST_NAME_BYTES = 120


def read_bytes(path: Path, limit_mb: float) -> bytes:
    """The whole file, or a `UserError` if it is missing, unreadable or larger than the limit."""
    limit = int(limit_mb * 1_000_000)
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except FileNotFoundError:
        raise UserError(f"There is no file {path}; check its name and folder.") from None
    except OSError as error:
        raise UserError(f"{path} cannot be read ({error.strerror}); choose a file you can open.") from None
    if len(data) > limit:
        raise UserError(f"{path.name} is larger than the limit of {limit_mb:g} MB; use a smaller file.")
    return data


def decode_text(data: bytes, name: str, encoding: str | None = None) -> str:
    """Text with plain newlines, from UTF-8, UTF-16, UTF-32 or, failing those, Windows-1252.

    Other code pages cannot be told apart, so they are refused unless `encoding` names one.
    """
    try:
        text = data.decode(encoding) if encoding else _decode_unnamed(data)
    except LookupError:
        raise UserError(f"{encoding} is not a known encoding; try utf-8 or cp1252.") from None
    except UnicodeError:
        text = None
    if text is None or "\0" in text:
        raise UserError(f"{name} is not text in an encoding that can be recognised; save it as UTF-8.")
    return re.sub(r"\r+\n|\r", "\n", text.lstrip("\ufeff").rstrip("\x1a"))


def _decode_unnamed(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    high_zeros, low_zeros = data[1::2].count(0), data[0::2].count(0)
    if max(high_zeros, low_zeros) > len(data) / 8:
        return data.decode("utf-16-le" if high_zeros > low_zeros else "utf-16-be")
    with suppress(UnicodeDecodeError):
        return data.decode("utf-8")
    # Western text has accents here and there. A run of high bytes means another script's code page, and a
    # well-formed accent means UTF-8 that is damaged elsewhere.
    doubtful = re.search(rb"[\x80-\xff]{4}|[\xc2-\xc5][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}", data)
    return None if doubtful else data.decode("cp1252")


def read_text(path: Path, limit_mb: float, encoding: str | None = None) -> str:
    return decode_text(read_bytes(path, limit_mb), path.name, encoding)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yields a temporary path to write. It takes the place of `path` only once it is whole and on disk."""
    draft = path.parent / f".{uuid.uuid4().hex}{path.suffix}"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        cause = error.strerror or error
        raise UserError(f"{path} cannot be written ({cause}); choose another place or make room.") from None
    finally:
        with suppress(OSError):
            draft.unlink()


def write_text(path: Path, text: str) -> None:
    with replacing(path) as draft:
        draft.write_text(text, "utf-8", newline="\n")


def safe_file_name(text: str) -> str:
    """A user's text as one file name, without an ending, that is valid on every system."""
    name = re.sub(r'[\x00-\x1f\x7f<>:"/\\|?*]+', "_", unicodedata.normalize("NFC", text))
    name = name.encode(errors="replace")[:_LONGEST_NAME_BYTES].decode(errors="ignore").strip(" .")
    return f"_{name}" if _WINDOWS_DEVICE_NAME.fullmatch(name) else name or "untitled"


def unused_path(folder: Path, title: str, ending: str) -> Path:
    """A path in `folder`, named after `title`, that overwrites nothing."""
    stem = safe_file_name(title)
    path, copy = folder / f"{stem}{ending}", 1
    while path.exists():
        copy += 1
        path = folder / f"{stem} ({copy}){ending}"
    return path
