"""Naming a font."""

from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class FontChoice:
    path: Path
    index: int = 0  # which face of a collection
    axes: tuple[tuple[str, float], ...] = ()  # settings of a variable font, such as ("wght", 300)
    single_line: bool = False  # the contours are the pen's lines, as in fonts made for engraving
    name: str = field(default="", compare=False)

    def __post_init__(self) -> None:
        # Scripts may well pass a string and a dictionary.
        object.__setattr__(self, "path", Path(self.path))
        object.__setattr__(self, "axes", tuple(dict(self.axes).items()))


@dataclass(frozen=True)
class FontAxis:
    tag: str
    name: str
    low: float
    default: float
    high: float
