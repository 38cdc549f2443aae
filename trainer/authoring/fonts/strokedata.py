"""Characters with their true stroke order, from KanjiVG and Hanzi Writer files that a teacher supplies."""

import hashlib
import json
import re
from pathlib import Path

import numpy as np

from trainer.authoring.fonts.loading import read_head
from trainer.authoring.fonts.markup import head_text, read_elements
from trainer.errors import BadValueError, UserError
from trainer.files import read_text
from trainer.geometry import PAGE_MM, Points, as_points, simplify, without_repeats
from trainer.geometry.pathdata import format_path, parse_path
from trainer.language import N_, _, pgettext
from trainer.library import Figure, Kind, Lesson, Stroke

LIMIT_MB = 1
MOST_STROKES = 200
_SQUARE_MM = 110.0
_CORNER_MM = (np.array(PAGE_MM) - _SQUARE_MM) / 2
_KANJIVG_SIDE = 109.0  # of the square that each format draws in
_HANZI_SIDE = 1024.0
_HANZI_TOP = 900.0  # its y runs upward
_KANJIVG_CREDIT = N_(
    "Strokes from KanjiVG (kanjivg.tagaini.net), © Ulrich Apel; CC BY-SA 3.0, as is this lesson"
)
_HANZI_CREDIT = N_(
    "Strokes from Hanzi Writer and Make Me a Hanzi, after fonts by Arphic; Arphic Public License"
)
_GRID_COLOUR = "#d8dee6"
_LONGEST_ROUNDING_MM = 3.0
_ROUNDING_PASSES = 3
_TOLERANCE_MM = 0.02
_LONGEST_TITLE = 200


def is_stroke_data(path: Path | str) -> bool:
    head = head_text(read_head(Path(path)))
    return "kvg:StrokePaths_" in head or (head.lstrip().startswith("{") and '"medians"' in head)


def from_stroke_data(path: Path | str) -> Lesson:
    """The character in a practice square, with the file's own order and directions."""
    path = Path(path)
    text = read_text(path, LIMIT_MB)
    hanzi = text.lstrip().startswith("{")
    try:
        character, lines = _hanzi(text, path) if hanzi else _kanjivg(text, path)
    except (ValueError, KeyError, TypeError, RecursionError, OverflowError):
        lines = []
    lines = [line * _SQUARE_MM + _CORNER_MM for line in lines]
    on_the_page = all(((line >= 0) & (line <= PAGE_MM)).all() for line in lines)
    if not 0 < len(lines) <= MOST_STROKES or not on_the_page:
        raise UserError(
            _("{file} holds no KanjiVG or Hanzi Writer strokes; get a fresh copy of it.", file=path.name)
        )
    strokes = tuple(Stroke.from_points(simplify(line, _TOLERANCE_MM)) for line in lines)
    digest = hashlib.sha256("".join(stroke.path for stroke in strokes).encode()).hexdigest()[:8]
    return Lesson(
        id="-".join(["hanzi" if hanzi else "kanji", *(f"{ord(sign):x}" for sign in character), digest]),
        title=character or path.stem[:_LONGEST_TITLE] or pgettext("a written sign", "Character"),
        kind=Kind.CHARACTER,
        text=character,
        credit=_(_HANZI_CREDIT if hanzi else _KANJIVG_CREDIT),
        strokes=strokes,
        backdrop=(_grid(),),
    )


def _kanjivg(text: str, path: Path) -> tuple[str, list[Points]]:
    if "kvg:StrokePaths_" not in text:
        raise BadValueError(path.name)
    paths = [given["d"] for tag, given in read_elements(text, path.name) if tag == "path"]
    code = re.search(r"kvg:StrokePaths_([0-9a-f]{4,5})", text)
    character = chr(int(code[1], 16)) if code else ""
    lines = [np.vstack(parse_path(data)) / _KANJIVG_SIDE for data in paths[: MOST_STROKES + 1]]
    return character if character.isprintable() else "", lines


def _hanzi(text: str, path: Path) -> tuple[str, list[Points]]:
    document = json.loads(text)
    character = str(document.get("character", path.stem))  # only the file's name says which it is, as a rule
    medians = [without_repeats(as_points(median)) for median in document["medians"][: MOST_STROKES + 1]]
    lines = [
        _rounded(np.column_stack([x, _HANZI_TOP - y]) / _HANZI_SIDE) for x, y in (line.T for line in medians)
    ]
    return character if len(character) == 1 and character.isprintable() else "", lines


def _rounded(line: Points) -> Points:
    """The medians are a few straight pieces each; this cuts their corners, as in Chaikin's method."""
    for _pass in range(_ROUNDING_PASSES):
        if len(line) > 2:
            steps = np.diff(line, axis=0)
            sizes = np.linalg.norm(steps, axis=1, keepdims=True)
            cuts = steps * np.minimum(0.25, _LONGEST_ROUNDING_MM / _SQUARE_MM / np.maximum(sizes, 1e-12))
            inner = np.stack([line[:-1] + cuts, line[1:] - cuts], axis=1).reshape(-1, 2)
            line = np.vstack([line[:1], inner[1:-1], line[-1:]])
    return line


def _grid() -> Figure:
    square = [(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]
    lines = (
        np.array(line) * _SQUARE_MM + _CORNER_MM
        for line in (square, [(0.5, 0), (0.5, 1)], [(0, 0.5), (1, 0.5)])
    )
    return Figure(" ".join(map(format_path, lines)), line=_GRID_COLOUR, width_mm=0.3)
