"""How much an SVG file may ask for. docs/svg.md gives the same figures."""

from typing import NamedTuple

from trainer.language import N_, _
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
BYTES_IN_A_MB = 1_000_000


class Refusal(NamedTuple):
    """Why a file is refused. The readers do not know its name, so it is worded later."""

    message: str
    limit: int = 0

    def sentence(self, name: str) -> str:
        return _(self.message, name=name, limit=self.limit)


TOO_DEEP = Refusal(
    N_(
        "{name} nests groups or copies more than {limit} deep, which is past the limit; "
        "use a simpler drawing."
    ),
    NESTING,
)
TOO_MANY_ELEMENTS = Refusal(
    N_(
        "{name} has more than {limit:,} elements, counting copies, which is past the limit; "
        "use a simpler drawing."
    ),
    ELEMENTS,
)
TOO_MANY_STROKES = Refusal(
    N_("{name} has more than {limit:,} shapes or strokes, which is past the limit; use a simpler drawing."),
    MOST_STROKES,
)
TOO_MANY_AREAS = Refusal(
    N_(
        "{name} has more than {limit:,} separate filled areas, which is past the limit; "
        "use a simpler drawing."
    ),
    AREAS,
)
TOO_MANY_POINTS = Refusal(
    N_("{name} has more than {limit:,} points, which is past the limit; use a simpler drawing."), POINTS
)
EXPANDS_TOO_FAR = Refusal(
    N_("{name} grows past {limit} MB when it is unpacked, which is past the limit; use a simpler drawing."),
    FILE_MB,
)
TOO_MUCH_STYLE = Refusal(
    N_("{name} has more than {limit} MB of style sheets, which is past the limit; use a simpler drawing."),
    STYLE_SHEET_MB,
)
TOO_SLOW_STYLE = Refusal(
    N_(
        "{name} has style rules that would take too long to apply, which is past the limit; "
        "use a simpler drawing."
    )
)


class LimitError(Exception):
    def __init__(self, refusal: Refusal) -> None:
        super().__init__(refusal)
        self.refusal = refusal


class Allowance:
    """A count that may be spent, and refuses the file once it is used up."""

    def __init__(self, amount: int, refusal: Refusal) -> None:
        self._left = amount
        self._refusal = refusal

    def spend(self, amount: int = 1) -> None:
        self._left -= amount
        if self._left < 0:
            raise LimitError(self._refusal)
