"""A frame as a list of marks. Only where it differs from the last frame's list is anything repainted.

Screens draw everything in every frame and never say what changed, so they cannot say it wrongly.
"""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Any

from pygame import Rect, Surface

from trainer.ui.kit.plate import Plate

# A picture, its left and top, and its opacity; or a colour, its left and top, and its blending flags.
_Look = tuple[Any, int, int, int | None]
_Mark = tuple[_Look, Rect]  # and the part of the window that it covers

_SPARE_PIXELS = 4000  # repainting this many needlessly costs about as much as one more rectangle
_MOST_PARTS = 48  # with more changes than this, as in scrolling, it is quicker to repaint round them all


class Scene:
    def __init__(self) -> None:
        self.clip = Rect()
        self.marks: list[_Mark] = []
        self._surface = Surface((1, 1))
        self._size = (0, 0)
        self._shown: list[_Mark] | None = None  # what is on the surface, if that is known
        self._plates: dict[tuple[Plate, int, int], Rect] = {}

    def start(self, surface: Surface) -> None:
        if not self.is_on(surface):
            self.forget()
        self._surface, self._size = surface, surface.size
        self.clip = surface.get_rect()
        self.marks = []
        self._plates = {}

    def is_on(self, surface: Surface) -> bool:
        """Whether the surface holds the last frame."""
        return surface is self._surface and surface.size == self._size and self._shown is not None

    def forget(self) -> None:
        """The surface's pixels may be lost, so the next frame paints them all."""
        self._shown = None

    def fill(self, colour: str, place: Rect, flags: int = 0) -> None:
        if part := place.clip(self.clip):
            self.marks.append(((colour, part.left, part.top, flags), part))

    def blit(self, picture: Surface, left: int, top: int, within: Rect | None = None) -> None:
        """Shows a picture as opaque as it is now. Unless it is a `Plate`, its pixels must never change."""
        part = self.clip.clip((left, top), picture.size)
        if within is not None:
            part = part.clip(within)
        if part:
            self.marks.append(((picture, left, top, picture.get_alpha()), part))
            if isinstance(picture, Plate):
                self._plates[picture, left, top] = part.union(self._plates.get((picture, left, top), part))

    def finish(self) -> list[Rect]:
        """Brings the surface up to date, and gives the parts of it that were repainted."""
        shown, self._shown = self._shown, None  # a fault in painting leaves it unknown
        changes = [self._surface.get_rect()] if shown is None else list(_differences(shown, self.marks))
        for (plate, left, top), seen in self._plates.items():
            changes += [change.move(left, top).clip(seen) for change in plate.changes]
        for plate, _left, _top in self._plates:
            plate.changes.clear()
        parts = _gathered([change for change in changes if change])
        for part in parts:
            self.paint(self._surface, part)
        self._shown = self.marks.copy()
        return parts

    def paint(self, surface: Surface, part: Rect, corner: tuple[int, int] = (0, 0)) -> None:
        """Paints a part of the frame so far, on a surface whose top left is at `corner` of the window."""
        x, y = corner
        for (source, left, top, blending), covered in self.marks:
            if not part.colliderect(covered):
                continue
            place = covered.clip(part)
            if isinstance(source, str):
                surface.fill(source, place.move(-x, -y), blending or 0)
                continue
            if isinstance(source, Plate):
                place = place.clip(source.painted.move(left, top))
            if source.get_alpha() != blending:
                source.set_alpha(blending)
            surface.blit(source, (place.left - x, place.top - y), place.move(-left, -top))


def _differences(old: list[_Mark], new: list[_Mark]) -> Iterator[Rect]:
    """Any pixel outside these is covered by the same marks as before, in the same order."""
    if old == new:
        return
    in_both = {look for look, _part in old} & {look for look, _part in new}
    yield from (part for look, part in old + new if look not in in_both)
    for before, after in zip_longest(
        *([mark for mark in marks if mark[0] in in_both] for marks in (old, new))
    ):
        if before == after:
            continue
        if before and after and before[0] == after[0]:  # more or less of it shows
            yield from _outside(before[1], after[1])
            yield from _outside(after[1], before[1])
        else:
            yield from (mark[1] for mark in (before, after) if mark)


def _outside(whole: Rect, other: Rect) -> Sequence[Rect]:
    """The parts of `whole` that `other` leaves uncovered. Some may be empty."""
    hole = whole.clip(other)
    if not hole:
        return [whole]
    return (
        Rect(whole.left, whole.top, whole.width, hole.top - whole.top),
        Rect(whole.left, hole.bottom, whole.width, whole.bottom - hole.bottom),
        Rect(whole.left, hole.top, hole.left - whole.left, hole.height),
        Rect(hole.right, hole.top, whole.right - hole.right, hole.height),
    )


def _gathered(changes: list[Rect]) -> list[Rect]:
    """Fewer rectangles that cover the same, and a little more. They may overlap."""
    if len(changes) > _MOST_PARTS:
        return [changes[0].unionall(changes)]
    parts: list[Rect] = []
    for change in changes:
        for index, part in enumerate(parts):
            both = part.union(change)
            if both.w * both.h <= part.w * part.h + change.w * change.h + _SPARE_PIXELS:
                parts[index] = both
                break
        else:
            parts.append(change)
    return parts
