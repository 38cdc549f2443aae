"""Reading files as people really save them, and writing files without losing the old one."""

import codecs
import os
import re
import unicodedata
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import pairwise
from pathlib import Path

from trainer.errors import UserError
from trainer.language import _

_BYTE_ORDER_MARKS = (  # UTF-32 first: its little-endian mark begins with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LEAST_ZEROS_IN_UTF16 = 1 / 8  # of the bytes, when there is no byte-order mark
_WESTERN = "cp1252"
_LATIN_PAGES = (_WESTERN, "mac_roman", "cp850", "cp1250")
_OTHER_PAGES = ("cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp932", "gb18030", "cp950", "cp949")
# Western text has accents here and there. A run of high bytes means another script's code page, and a
# well-formed accent means UTF-8 that is damaged elsewhere.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{4}|[\xc2-\xc5][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}")
# What the letters of the other Latin pages turn into when read as Western: caf‚, cafŽ, Zo‘, gar‡on, ma³y.
_SIGN_FOR_A_LETTER = re.compile(r"[a-z](?:[‚ƒ„ˆ‰‹˜ŠŒŽŸ]|‘(?![a-z])|[†‡³¹¿£¥¼¾][a-z])")
_HEADINGS_WITHIN_CHARACTERS = 2000
_WINDOWS_DEVICE_NAME = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
_LONGEST_NAME_BYTES = 120


def read_bytes(path: Path, limit_mb: float) -> bytes:
    """The whole file, or a `UserError` if it is missing, unreadable or larger than the limit."""
    limit = int(limit_mb * 1_000_000)
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except FileNotFoundError:
        raise UserError(_("There is no file {path}; check its name and folder.", path=path)) from None
    except OSError as error:
        raise UserError(
            _("{path} cannot be read ({cause}); choose a file you can open.", path=path, cause=error.strerror)
        ) from None
    if len(data) > limit:
        raise UserError(
            _(
                "{file} is larger than the limit of {limit:g} MB; use a smaller file.",
                file=path.name,
                limit=limit_mb,
            )
        )
    return data


def decode_text(data: bytes, name: str, encoding: str | None = None) -> str:
    """Text with plain newlines, from UTF-8, UTF-16, UTF-32 or, failing those, Windows-1252.

    Other code pages are refused unless `encoding` names one.
    """
    try:
        text = _decoded(data, encoding) if encoding else _as_unicode_or_western(data)
    except LookupError:
        raise UserError(
            _("{encoding} is not a known encoding; try utf-8 or cp1252.", encoding=encoding)
        ) from None
    if text is None:
        raise _unknown_encoding(name)
    return text


def decode_words(data: bytes, name: str, encoding: str | None = None) -> str:
    """As `decode_text`, for words that a child will copy: signs inside them point to another code page."""
    if encoding or _unicode_encoding(data):
        return decode_text(data, name, encoding)
    text = _as_unicode_or_western(data)
    if text is None or _SIGN_FOR_A_LETTER.search(text):
        text = _by_evidence(data, lambda _cell: False)
    if text is None:
        raise _unknown_encoding(name)
    return text


def decode_names(data: bytes, name: str, encoding: str | None, is_heading: Callable[[str], bool]) -> str:
    """As `decode_text`, for a table of names: even Windows-1252 is taken only on evidence."""
    if encoding or _unicode_encoding(data) or b"\0" in data:
        return decode_text(data, name, encoding)
    text = _by_evidence(data, is_heading)
    if text is None:
        row = next(number for number, line in enumerate(data.splitlines(), start=1) if not line.isascii())
        raise UserError(
            _(
                "Row {row} of {file} has letters in an encoding that cannot be told for certain; "
                'save the file as "CSV UTF-8", or name its encoding with --encoding.',
                row=row,
                file=name,
            )
        )
    return text


def without_mojibake(text: str) -> str:
    """Turns ZoÃ« back into Zoë: UTF-8 that a program opened as Western text and saved."""
    if re.search("[ÃÄÅÐÑ]", text):
        with suppress(UnicodeError):
            # Windows passes the five bytes that its page lacks through as Latin-1 does.
            return b"".join(sign.encode("latin-1" if sign <= "ÿ" else _WESTERN) for sign in text).decode()
    return text


def _unknown_encoding(name: str) -> UserError:
    return UserError(
        _("{file} is not text in an encoding that can be recognised; save it as UTF-8.", file=name)
    )


def _decoded(data: bytes, encoding: str) -> str | None:
    try:
        text = data.decode(encoding)
    except UnicodeError:
        return None
    if "\0" in text:
        return None
    return re.sub(r"\r+\n|\r", "\n", text.lstrip("\ufeff").rstrip("\x1a"))  # DOS ends a file with 1A


def _unicode_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    odd_zeros = data[1::2].count(0)
    even_zeros = data[0::2].count(0)
    if max(odd_zeros, even_zeros) > _LEAST_ZEROS_IN_UTF16 * len(data):
        return "utf-16-le" if odd_zeros > even_zeros else "utf-16-be"
    with suppress(UnicodeDecodeError):
        data.decode("utf-8")
        return "utf-8"
    return None


def _as_unicode_or_western(data: bytes) -> str | None:
    if encoding := _unicode_encoding(data):
        return _decoded(data, encoding)
    return None if _NOT_WESTERN.search(data) else _decoded(data, _WESTERN)


def _by_evidence(data: bytes, is_heading: Callable[[str], bool]) -> str | None:
    """The text in the old code page that shows a heading in its script, or that alone spells words."""
    readings = {page: text for page in _LATIN_PAGES + _OTHER_PAGES if (text := _decoded(data, page))}
    headings = {page: _count_headings(text, is_heading) for page, text in readings.items()}
    most = max(headings.values(), default=0)
    pages = [page for page in readings if headings[page] == most]
    if not most or set(pages) & set(_LATIN_PAGES):
        pages = [page for page in pages if page in _LATIN_PAGES and _spells_words(readings[page])]
    if _WESTERN in pages:
        return readings[_WESTERN]
    texts = {readings[page] for page in pages}
    return texts.pop() if len(texts) == 1 else None


def _count_headings(text: str, is_heading: Callable[[str], bool]) -> int:
    """Headings in plain ASCII read the same in every code page, so they are no evidence."""
    cells = re.split(r"[,;\t|\n]", text[:_HEADINGS_WITHIN_CHARACTERS])
    return len([cell for cell in cells if not cell.isascii() and is_heading(cell)])


def _spells_words(text: str) -> bool:
    """False for the marks of a wrong code page: Zo‰, JosŽ, Èâàí."""
    words = re.findall(r"[A-Za-z\x80-\U0010ffff]+", re.sub("[\u00a0’–—]|[nN][°º]", " ", text))
    return all(word.isascii() or _could_be_latin(word) for word in words)


def _could_be_latin(word: str) -> bool:
    if not re.search("[A-Za-z]", word):
        return len(word) <= 2  # à and çà are words, but a longer run of accents is another script
    letters = word.removeprefix("“").removesuffix("”")
    if any(unicodedata.category(letter) not in ("Lu", "Ll") for letter in letters):
        return False
    return not any(
        before.islower() and letter.isupper() and not letter.isascii() for before, letter in pairwise(letters)
    )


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
        raise UserError(
            _(
                "{path} cannot be written ({cause}); choose another place or make room.",
                path=path,
                cause=cause,
            )
        ) from None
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
    path = folder / f"{stem}{ending}"
    copy = 1
    while path.exists():
        copy += 1
        path = folder / f"{stem} ({copy}){ending}"
    return path
