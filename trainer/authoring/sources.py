"""What a file that a teacher hands over is, and the lessons in it.

The font and SVG readers are imported on first use, to start quickly.
"""

from collections.abc import Callable
from enum import Enum, auto
from pathlib import Path

from trainer.errors import UserError
from trainer.language import _
from trainer.library import Lesson, read_lessons


class Source(Enum):
    DRAWING = auto()
    FONT = auto()
    WORDS = auto()
    LESSONS = auto()
    STROKE_DATA = auto()  # KanjiVG or Hanzi Writer


ENDINGS = {
    **dict.fromkeys((".svg", ".svgz"), Source.DRAWING),
    **dict.fromkeys((".ttf", ".otf", ".ttc", ".otc", ".woff", ".woff2"), Source.FONT),
    **dict.fromkeys((".txt", ".csv", ".tsv", ".xlsx"), Source.WORDS),
    ".toml": Source.LESSONS,
    ".json": Source.STROKE_DATA,
}
_IMAGES = (".png", ".jpg", ".jpeg", ".gif", ".webp", ".bmp", ".heic", ".tif", ".tiff")
_OTHER_DRAWINGS = (".pdf", ".ai", ".eps", ".cdr", ".odg", ".fig", ".dxf", ".wmf", ".emf")
_OTHER_LISTS = (".doc", ".docx", ".odt", ".rtf", ".ods", ".xls", ".pages", ".numbers")


def looks_like_a_file(text: str) -> bool:
    return text.lower().endswith((*ENDINGS, *_IMAGES, *_OTHER_DRAWINGS, *_OTHER_LISTS, ".gz"))


def identify(path: Path) -> Source:
    """By the ending, and by the contents where one ending serves several purposes."""
    from trainer.authoring.fonts import is_font_file
    from trainer.authoring.fonts.loading import read_head
    from trainer.authoring.fonts.markup import head_text
    from trainer.authoring.fonts.strokedata import is_stroke_data

    if path.is_dir():
        raise UserError(_("{name} is a folder; choose the files in it.", name=path.name or path))
    if not path.exists():
        raise UserError(_("There is no file {path}; check its name and folder.", path=path))
    ending = path.suffix.lower()
    if ending in _IMAGES:
        raise UserError(
            _("{name} is a photo or image, which has no lines to follow; use an SVG drawing.", name=path.name)
        )
    if ending in _OTHER_DRAWINGS:
        raise UserError(
            _("{name} cannot be read as it is; open it in its program and save it as SVG.", name=path.name)
        )
    if ending in _OTHER_LISTS:
        raise UserError(
            _("{name} cannot be read as it is; save the words as plain text or XLSX.", name=path.name)
        )
    source = ENDINGS.get(ending, Source.DRAWING)
    if source is Source.DRAWING and is_stroke_data(path):
        return Source.STROKE_DATA
    if source is Source.DRAWING and is_font_file(path):
        return Source.FONT
    if ending not in (*ENDINGS, ".gz") and "svg" not in head_text(read_head(path)):
        raise UserError(
            _("{name} is no drawing, font, word list or lesson file; choose one of those.", name=path.name)
        )
    return source


def lessons_in(
    path: Path, source: Source, *, fills: str = "auto", progress: Callable[[float], None] | None = None
) -> list[Lesson]:
    """For the files that are lessons by themselves. A font needs words, and words need a font."""
    from trainer.authoring.fonts.strokedata import from_stroke_data
    from trainer.authoring.svg import from_svg

    if source is Source.LESSONS:
        return read_lessons(path)
    if source is Source.STROKE_DATA:
        return [from_stroke_data(path)]
    return [from_svg(path, fills=fills, progress=progress)]
