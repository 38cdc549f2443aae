"""Reading a font file of any supported format."""

import io
import logging
import re
import struct
from functools import lru_cache
from pathlib import Path

import uharfbuzz as hb

from trainer.authoring.fonts.choice import FontAxis, FontChoice
from trainer.authoring.fonts.face import Face
from trainer.authoring.fonts.markup import head_text, read_elements
from trainer.authoring.fonts.opentype import OpenTypeFace, face_name, has_outlines, has_pictures
from trainer.authoring.fonts.svgfont import SvgFace
from trainer.errors import UserError
from trainer.files import read_bytes, read_text
from trainer.language import _

FONT_ENDINGS = (".ttf", ".otf", ".ttc", ".otc", ".woff", ".woff2")
LIMIT_MB = 200
PACKED_LIMIT_MB = 30  # of an SVG font, and of a web font once unpacked
MOST_FACES = 200
_PLAIN_SIGNATURES = (b"\0\1\0\0", b"OTTO", b"true", b"ttcf")
_WEB_SIGNATURES = (b"wOFF", b"wOF2")
_HEAD_BYTES = 65_536
# The parts of the file formats that are read here: one number or two, among bytes that are skipped.
_COLLECTION_HEADER = struct.Struct(">12xI")  # where its first font begins
_FONT_HEADER = struct.Struct(">4xH6x")  # how many tables follow
_TABLE_RECORD = struct.Struct(">8xII")  # a table's offset and size
_WEB_UNPACKED_SIZE = slice(16, 20)
_MOST_PADDING = 3  # bytes, which some fonts leave off their last table


def read_head(path: Path) -> bytes:
    """The first bytes of a file, or none if it cannot be read."""
    try:
        with path.open("rb") as file:
            return file.read(_HEAD_BYTES)
    except (OSError, ValueError):
        return b""


def is_font_file(path: Path | str) -> bool:
    """Whether the file is meant as a font, be it sound or damaged."""
    head = read_head(Path(path))
    return (
        Path(path).suffix.lower() in FONT_ENDINGS
        or head[:4] in _PLAIN_SIGNATURES + _WEB_SIGNATURES
        or _is_svg_font(head)
    )


def _is_svg_font(head: bytes) -> bool:
    """A drawing may carry a font for its own text, but then it has a size, or shapes, too."""
    text = head_text(head)
    drawn = re.search(r"<(\w+:)?(path|text|use|rect|circle|polygon|polyline|image)\b", text)
    return bool(re.search(r"<(\w+:)?glyph\b", text)) and not drawn


def load_face(choice: FontChoice) -> Face:
    try:
        status = choice.path.stat()
    except (OSError, ValueError):
        raise UserError(
            _("There is no font file {path}; check its name and folder.", path=choice.path)
        ) from None
    if status.st_size > LIMIT_MB * 1_000_000:
        raise UserError(
            _(
                "{file} is larger than the limit of {limit} MB; use a smaller font.",
                file=choice.path.name,
                limit=LIMIT_MB,
            )
        )
    return _load(choice, status.st_mtime_ns, status.st_size)


@lru_cache(maxsize=6)
def _load(choice: FontChoice, *_version: int) -> Face:
    """`_version` is only part of the cache's key, so that a changed file is read again."""
    path = choice.path
    head = read_head(path)
    if "<svg" in head_text(head) and head[:4] not in _PLAIN_SIGNATURES + _WEB_SIGNATURES:
        return SvgFace(read_elements(read_text(path, PACKED_LIMIT_MB), path.name), choice)
    blob = _font_data(path)
    count = hb.Face(blob).count
    if count == 1 and choice.index != 0:
        raise UserError(
            _(
                "{file} has no font number {number}; it holds only one, number 0.",
                file=path.name,
                number=choice.index,
            )
        )
    if count > 1 and not 0 <= choice.index < count:
        raise UserError(
            _(
                "{file} has no font number {number}; choose 0 to {last}.",
                file=path.name,
                number=choice.index,
                last=count - 1,
            )
        )
    face = hb.Face(blob, choice.index if count else 0)
    if not has_outlines(face):
        if has_pictures(face):
            raise UserError(
                _("{file} holds pictures of letters and no outlines; choose another font.", file=path.name)
            )
        raise _damaged(path)
    try:
        return OpenTypeFace(face, choice)
    except UnicodeError:  # in its names or tags
        raise _damaged(path) from None


def _damaged(path: Path) -> UserError:
    return UserError(_("{file} is damaged or cut short; get a fresh copy of the font.", file=path.name))


def _font_data(path: Path) -> hb.Blob:
    data = read_bytes(path, LIMIT_MB)
    if data[:4] in _WEB_SIGNATURES:
        data = _unpacked(data, path)
    elif data[:2] == b"PK":
        raise UserError(_("{file} is a zip file; unpack it and choose the font inside.", file=path.name))
    elif data[:4] not in _PLAIN_SIGNATURES:
        raise UserError(
            _(
                "{file} is not a font that can be read; choose a TTF, OTF, TTC, WOFF or SVG font.",
                file=path.name,
            )
        )
    if _is_cut_short(data):
        raise _damaged(path)
    return hb.Blob(data)


def _is_cut_short(data: bytes) -> bool:
    """HarfBuzz would read a half-downloaded font without complaint, and draw some letters wrong."""
    try:
        start = _COLLECTION_HEADER.unpack_from(data)[0] if data[:4] == b"ttcf" else 0
        (count,) = _FONT_HEADER.unpack_from(data, start)
        first = start + _FONT_HEADER.size
        tables = [
            _TABLE_RECORD.unpack_from(data, first + _TABLE_RECORD.size * table) for table in range(count)
        ]
    except struct.error:
        return True
    return any(offset + size > len(data) + _MOST_PADDING for offset, size in tables)


def _unpacked(data: bytes, path: Path) -> bytes:
    from fontTools.ttLib import TTFont  # here, to start quickly

    limit = PACKED_LIMIT_MB * 1_000_000
    if max(len(data), int.from_bytes(data[_WEB_UNPACKED_SIZE])) > limit:
        raise UserError(
            _(
                "{file} unpacks to more than {limit} MB; use the font's TTF or OTF file.",
                file=path.name,
                limit=PACKED_LIMIT_MB,
            )
        )
    # fontTools reports harmless oddities of a font as warnings, which would land on the user's terminal.
    log = logging.getLogger("fontTools")
    level = log.level
    log.setLevel(logging.CRITICAL)
    plain = io.BytesIO()
    try:
        font = TTFont(io.BytesIO(data), recalcBBoxes=False, recalcTimestamp=False)
        font.flavor = None
        font.save(plain, reorderTables=None)
    except Exception:  # fontTools raises whatever the damage happens to cause
        raise _damaged(path) from None
    finally:
        log.setLevel(level)
    return plain.getvalue()


def faces(path: Path | str) -> list[FontChoice]:
    """The font in a file, or each of those in a collection."""
    path = Path(path)
    first = load_face(FontChoice(path))
    if read_head(path)[:4] != b"ttcf":
        return [FontChoice(path, name=first.name)]
    return named_faces(path)


def named_faces(path: Path) -> list[FontChoice]:
    """The usable faces of a TrueType or OpenType file, without reading all of it."""
    blob = hb.Blob.from_file_path(path)
    found = (hb.Face(blob, index) for index in range(min(hb.Face(blob).count, MOST_FACES)))
    return [
        FontChoice(path, index, name=face_name(face) or path.stem)
        for index, face in enumerate(found)
        if has_outlines(face)
    ]


def font_axes(choice: FontChoice) -> list[FontAxis]:
    """What can be set in a variable font; nothing for any other."""
    face = load_face(choice)
    return face.axes if isinstance(face, OpenTypeFace) else []
