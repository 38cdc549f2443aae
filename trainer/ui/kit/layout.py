"""Dividing rectangles. Everything is in layout units; the window is at least 1280 x 750 of them."""

from collections.abc import Sequence

from pygame import FRect

from trainer.ui.kit.theme import GAP

SMALLEST_AREA = (1280, 750)
SMALLEST_UPRIGHT_AREA = (800, 1100)  # for the screens that have a portrait layout


def clamp(value: float, low: float, high: float) -> float:
    """`value`, kept from `low` to `high`. If they cross, `high` holds."""
    return min(max(value, low), high)


def inset(rect: FRect, x: float, y: float | None = None) -> FRect:
    return rect.inflate(-2 * x, -2 * (x if y is None else y))


def centred(rect: FRect, width: float, height: float) -> FRect:
    return FRect(rect.centerx - width / 2, rect.centery - height / 2, width, height)


def fit(rect: FRect, width: float, height: float) -> FRect:
    """The largest rectangle of these proportions, centred in `rect`."""
    scale = min(rect.width / width, rect.height / height)
    return centred(rect, width * scale, height * scale)


def columns(rect: FRect, *widths: float | None, gap: float = GAP, mirrored: bool = False) -> list[FRect]:
    """Side by side, from the right if `mirrored`. Those given as None share what is left."""
    if mirrored:
        return columns(rect, *reversed(widths), gap=gap)[::-1]
    return [FRect(x, rect.top, width, rect.height) for x, width in _spans(rect.left, rect.width, widths, gap)]


def fitted_columns(rect: FRect, needs: Sequence[float], gap: float = GAP) -> list[FRect]:
    """Side by side and filling `rect`: equally wide if each then has what it needs, or else in proportion."""
    room = rect.width - gap * (len(needs) - 1)
    if max(needs, default=0) * len(needs) <= room:
        return columns(rect, *[None] * len(needs), gap=gap)
    return columns(rect, *(need * room / sum(needs) for need in needs), gap=gap)


def rows(rect: FRect, *heights: float | None, gap: float = GAP) -> list[FRect]:
    """One under another. Those given as None share what is left."""
    return [
        FRect(rect.left, y, rect.width, height) for y, height in _spans(rect.top, rect.height, heights, gap)
    ]


def _spans(
    start: float, total: float, sizes: Sequence[float | None], gap: float
) -> list[tuple[float, float]]:
    spare = total - gap * (len(sizes) - 1) - sum(size for size in sizes if size is not None)
    share = max(0.0, spare) / max(1, sizes.count(None))
    spans = []
    for size in sizes:
        span = share if size is None else size
        spans.append((start, span))
        start += span + gap
    return spans
