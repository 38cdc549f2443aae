"""How much an SVG file may ask for. docs/svg.md gives the same figures."""

from trainer.library.lessonfile import MOST_STROKES

FILE_MB = 30  # also once unzipped, and once entities are expanded
ELEMENTS = 200_000  # also with every <use> replaced by its copy
NESTING = 120  # groups, copies and clip paths inside each other
SHAPES = MOST_STROKES
SUBPATHS = 5 * MOST_STROKES
AREAS = 2 * MOST_STROKES  # separate pieces of fill, of which some may be hidden or crumbs
POINTS = 5_000_000  # once curves are flattened
STYLE_SHEET_MB = 2
SELECTOR_STEPS = 2_000_000

TOO_DEEP = f"nests groups or copies more than {NESTING} deep"
TOO_MANY_ELEMENTS = f"has more than {ELEMENTS:,} elements, counting copies"
TOO_MANY_STROKES = f"has more than {MOST_STROKES:,} shapes or strokes"
TOO_MANY_AREAS = f"has more than {AREAS:,} separate filled areas"
TOO_MANY_POINTS = f"has more than {POINTS:,} points"


class LimitError(Exception):
    """The message continues a sentence that begins with the file's name."""


class Allowance:
    """A count that may be spent, and refuses the file once it is used up."""

    def __init__(self, amount: int, refusal: str) -> None:
        self._left, self._refusal = amount, refusal

    def spend(self, amount: int = 1) -> None:
        self._left -= amount
        if self._left < 0:
            raise LimitError(self._refusal)
