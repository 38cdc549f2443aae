"""Courses of hiragana, katakana and first-year kanji, read from the optional `kanjivg` package."""

import re
import unicodedata
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from trainer.folders import is_bundled
from trainer.geometry import PAGE_MM
from trainer.language import N_, _
from trainer.library import Kind, Lesson, Stroke
from trainer.library.rulings import square_row

CREDIT = N_("Strokes from KanjiVG (kanjivg.tagaini.net), © Ulrich Apel; CC BY-SA 3.0, as is this lesson")

_SIDE_MM = 109.0  # KanjiVG draws in a square of 109 units, which become millimetres
_CORNER_MM = ((PAGE_MM[0] - _SIDE_MM) / 2, (PAGE_MM[1] - _SIDE_MM) / 2)
_PATH = re.compile(r'<path\b[^>]*?\sd="([^"]+)"')
_ABSOLUTE = re.compile(r"(^\s*m|[MLCS])([^A-Za-z]*)")  # the first move is absolute in either case
_NUMBER = re.compile(r"-?(?:\d+\.?\d*|\.\d+)")

_HIRAGANA = (
    "あいうえおかきくけこさしすせそたちつてとなにぬねのはひふへほまみむめもやゆよらりるれろわをん"
    "がぎぐげござじずぜぞだぢづでどばびぶべぼぱぴぷぺぽ"
    "ぁぃぅぇぉっゃゅょ"
)
_KATAKANA = "".join(chr(ord(kana) - ord("あ") + ord("ア")) for kana in _HIRAGANA)
_KANJI = (
    "一二三四五六七八九十百千"  # numbers
    "上下左右中大小"  # places and sizes
    "日月火水木金土"  # days of the week
    "山川田石花草林森竹空雨天気夕"  # nature
    "人子女男王口目耳手足力"  # people
    "犬虫貝赤青白円玉糸車"  # animals, colours and things
    "町村学校先生年名字文本音"  # town and school
    "入出立休見正早"  # doing
)


class JapaneseCourse(NamedTuple):
    id: str
    title: str  # in English, as its lessons hold it
    about: str
    characters: str


COURSES = (
    JapaneseCourse(
        "magpen.hiragana",
        N_("Hiragana"),
        N_("The 46 hiragana in their usual order, then the voiced and the small ones."),
        _HIRAGANA,
    ),
    JapaneseCourse(
        "magpen.katakana",
        N_("Katakana"),
        N_("The 46 katakana in their usual order, then the voiced and the small ones."),
        _KATAKANA,
    ),
    JapaneseCourse(
        "magpen.first-kanji",
        N_("First kanji"),
        N_("The 80 kanji of the first school year in Japan, beginning with the numbers."),
        _KANJI,
    ),
)


def japanese_lessons() -> list[Lesson]:
    """In teaching order, or none: `why_no_japanese` then says why."""
    folder = _data_folder()
    return list(_lessons_in(folder)) if folder else []


def why_no_japanese() -> str:
    """One sentence for a teacher, or nothing if the courses are there."""
    if not _data_folder() and is_bundled():
        return _("Hiragana, katakana and kanji are left out of this app; they need the Python package.")
    if not _data_folder():
        return _("For hiragana, katakana and kanji, add the stroke data with: pip install kanjivg")
    if not japanese_lessons():
        return _("The Japanese stroke data is damaged; mend it with: pip install --force-reinstall kanjivg")
    return ""


def _data_folder() -> Path | None:
    """The package is a bare folder named `kanji`, and so might one of the user's be."""
    package = find_spec("kanji")
    folders = map(Path, package.submodule_search_locations or ()) if package else ()
    return next((folder for folder in folders if _file_of(_HIRAGANA[0], folder).is_file()), None)


def _file_of(character: str, folder: Path) -> Path:
    return folder / f"{ord(character):05x}.svg"


@cache
def _lessons_in(folder: Path) -> tuple[Lesson, ...]:
    try:
        return tuple(_lesson(sign, course, folder) for course in COURSES for sign in course.characters)
    except (OSError, ValueError):
        return ()


def _lesson(character: str, course: JapaneseCourse, folder: Path) -> Lesson:
    """The curves are left unread until they are drawn, which keeps the start quick."""
    text = _file_of(character, folder).read_text("utf-8")
    paths = _PATH.findall(text)
    if not paths or "</svg>" not in text:
        raise ValueError(character)
    return Lesson(
        id=_lesson_id(character),
        title=character,
        kind=Kind.CHARACTER,
        course=course.title,
        text=character,
        credit=CREDIT,
        rulings=(square_row(_CORNER_MM[1], _SIDE_MM),),
        strokes=tuple(Stroke(_ABSOLUTE.sub(_onto_the_page, path)) for path in paths),
    )


def _lesson_id(character: str) -> str:
    """From Unicode's names and numbers, which never change: hiragana-ka, katakana-small-yo, kanji-5c71."""
    if character in _KANJI:
        return f"kanji-{ord(character):x}"
    return unicodedata.name(character).lower().replace(" letter", "").replace(" ", "-")


def _onto_the_page(command: re.Match[str]) -> str:
    numbers = enumerate(map(float, _NUMBER.findall(command[2])))
    return command[1] + " ".join(f"{number + _CORNER_MM[place % 2]:g}" for place, number in numbers)
