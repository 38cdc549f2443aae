"""What a lesson is. docs/lessons.md describes the same fields as they appear in a file."""

import hashlib
from enum import StrEnum
from functools import cached_property
from typing import Annotated, Literal, Self

import msgspec
from msgspec.structs import replace
from numpy.typing import ArrayLike

from trainer.errors import BadValueError
from trainer.geometry import Points, as_points
from trainer.geometry.pathdata import format_path, parse_path
from trainer.language import _
from trainer.library.motion import Motion
from trainer.library.tasks import Writing

Colour = Annotated[str, msgspec.Meta(pattern=r"^(#[0-9a-fA-F]{6})?$")]  # empty: none
_REVISION_LENGTH = 20
_OTHER_WAY_TOLERANCE = 0.1
# What a page keeps of its lesson's id and title, so that they stay within their limits with its number.
_ID_KEPT = 110
_TITLE_KEPT = 185


class Kind(StrEnum):
    CHARACTER = "character"
    DOTS = "connect-the-dots"  # every point of a stroke is a numbered dot
    SPIRAL = "spiral"
    INKING = "inking"
    SHAPE = "shape"


class Show(StrEnum):
    """The most of the model that the learner sees while drawing."""

    FULL = "full"
    SPARSE = "sparse"  # a few points along each stroke
    START = "start"  # the start points only


class Lines(StrEnum):
    """How a row of writing is ruled."""

    THREE = "three-lines"  # top, a dashed middle, and base
    FOUR = "four-lines"  # those, and one for tails
    SEYES = "seyes"
    BAND = "middle-band"  # four lines, with the small letters' band marked
    SQUARES = "squares"


class _Part(msgspec.Struct, frozen=True, dict=True, omit_defaults=True, forbid_unknown_fields=True):
    """Defaults are left out when stored, so a field added later leaves old revisions as they were."""


class Stroke(_Part, frozen=True):
    """One line drawn without lifting the pen, in the direction of its path."""

    path: str
    detail: bool = False  # inking: drawn after the proportions, and graded loosely
    page: Annotated[int, msgspec.Meta(ge=0)] = 0

    @classmethod
    def from_points(cls, points: ArrayLike, *, detail: bool = False, page: int = 0) -> Self:
        return cls(format_path(as_points(points)), detail, page)

    @cached_property
    def points(self) -> Points:
        first, *others = parse_path(self.path)
        if others:
            raise BadValueError(_("a stroke's path has a second M, which would lift the pen"))
        first.flags.writeable = False  # every user of the lesson shares this array
        return first


class Figure(_Part, frozen=True):
    """Artwork that is shown and never traced. Each subpath is filled on its own."""

    path: str
    fill: Colour = ""
    line: Colour = ""
    width_mm: Annotated[float, msgspec.Meta(gt=0, le=30)] = 0.8
    moves: Motion = Motion.STILL
    stroke: Annotated[int, msgspec.Meta(ge=0)] = 0  # the one that it moves with, counted from 0

    @cached_property
    def outlines(self) -> list[Points]:
        return parse_path(self.path)


class Ruling(_Part, frozen=True):
    """One row of writing: the heights that its letters reach, and how it is ruled."""

    top: float
    middle: float
    base: float
    bottom: float
    style: Lines = Lines.FOUR

    @property
    def heights(self) -> tuple[float, float, float, float]:
        return self.top, self.middle, self.base, self.bottom

    def moved(self, down_mm: float, scale: float = 1.0) -> Self:
        """Scaled about the top of the page, and then moved."""
        top, middle, base, bottom = (round(float(y * scale + down_mm), 2) for y in self.heights)
        return replace(self, top=top, middle=middle, base=base, bottom=bottom)


class OtherWay(_Part, frozen=True):
    """Another accepted formation of one character of a lesson's text."""

    text: str
    path: str  # one M for each stroke, with the top line at y = 0 and the base line at y = 100

    @cached_property
    def lines(self) -> list[Points]:
        return parse_path(self.path, _OTHER_WAY_TOLERANCE)


class Lesson(_Part, frozen=True, kw_only=True):
    id: Annotated[str, msgspec.Meta(pattern=r"^\w[\w.-]*\Z", max_length=120)]
    title: Annotated[str, msgspec.Meta(min_length=1, max_length=200)]
    kind: Kind
    course: Annotated[str, msgspec.Meta(max_length=200)] = ""  # the course's title, never translated
    text: str = ""  # the characters that the strokes spell, if any
    tip: Annotated[str, msgspec.Meta(max_length=200)] = ""  # a short sentence for the learner
    show: Show = Show.FULL
    writing: Writing | None = None  # the text is written on empty rows, and the strokes are only its model
    nib: Literal["round", "broad"] = "round"
    credit: str = ""
    notes: tuple[str, ...] = ()  # for the teacher: what to check, what an import left out
    rulings: tuple[Ruling, ...] = ()
    strokes: tuple[Stroke, ...]
    others: Annotated[tuple[OtherWay, ...], msgspec.Meta(max_length=2000)] = ()  # for marking from memory
    backdrop: tuple[Figure, ...] = ()  # shown all the time
    picture: tuple[Figure, ...] = ()  # revealed when the drawing is finished

    @property
    def lines(self) -> list[Points]:
        """The points of every stroke, as grading takes them."""
        return [stroke.points for stroke in self.strokes]

    @cached_property
    def revision(self) -> str:
        """Names this exact content: any edit gives another revision."""
        return hashlib.sha256(self.to_json()).hexdigest()[:_REVISION_LENGTH]

    def to_json(self) -> bytes:
        return msgspec.json.encode(self)

    @classmethod
    def from_json(cls, data: bytes | str) -> Self:
        """Reads what `to_json` wrote. The paths are parsed when first used."""
        return msgspec.json.decode(data, type=cls)

    def pages(self) -> list[Self]:
        """One lesson for each page. The app shows and stores single pages only."""
        by_page: dict[int, list[Stroke]] = {}
        for stroke in self.strokes:
            by_page.setdefault(stroke.page, []).append(stroke)
        if len(by_page) <= 1:
            return [self]
        return [
            replace(
                self,
                id=f"{self.id[:_ID_KEPT]}-p{number}",
                title=f"{self.title[:_TITLE_KEPT]} ({number}/{len(by_page)})",
                strokes=tuple(replace(stroke, page=0) for stroke in by_page[page]),
            )
            for number, page in enumerate(sorted(by_page), start=1)
        ]
