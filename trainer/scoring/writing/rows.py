"""Sorts strokes into rows of writing. Lengths are in rough x-heights."""

from collections.abc import Sequence

import numpy as np

from trainer.geometry import Array
from trainer.scoring.writing.strokes import Stroke

_TALL_ENOUGH = 0.6  # smaller strokes are dots, bars and accents, which follow the others
_NEIGHBOURS = 4
_GOING_ON = 2.3  # how far up or down from its row a stroke may be, if it is to the right of all of it
_OVER_THE_END = 1.3  # the same, for one among its last letters...
_GOING_BACK = 0.9  # ...and for one further back, which more likely starts a new row
_OVERHANG, _LAST_LETTERS = 1.0, 3.0
_WIDEST_SPLINTER = 3.0  # two rows that run above each other for longer than this are two rows
_SIDEWAYS = 0.5  # a dot is nearer to a letter beside it than to one as far below it
_MARKS_RIDE = 0.3  # dots and accents are above their letters, so they are looked for from lower down
_ROW_IN_HAND = 0.4  # the row that was being written at the time counts as this much nearer


def rows_of(strokes: Sequence[Stroke]) -> list[list[Stroke]]:
    """From the top. The strokes of each stay in the order in which they were drawn."""
    tall = [stroke for stroke in strokes if stroke.height >= _TALL_ENOUGH] or list(strokes)
    rows = _without_splinters(_following(tall))
    rows.sort(key=lambda row: np.mean([_level(stroke) for stroke in row]))
    placed = [stroke for row in rows for stroke in row]
    row_numbers = np.repeat(np.arange(len(rows)), [len(row) for row in rows])
    boxes, levels = np.array([one.box for one in placed]), np.array([_level(one) for one in placed])
    pieces = np.array([one.piece for one in placed])
    for stroke in set(strokes) - set(tall):
        middle = stroke.line.mean()
        beside = np.maximum(np.maximum(boxes[:, 0] - middle.real, middle.real - boxes[:, 2]), 0)
        y = middle.imag + _MARKS_RIDE
        outside = np.maximum(np.maximum(boxes[:, 1] - y, y - boxes[:, 3]), 0)
        distances = np.hypot(_SIDEWAYS * beside, (outside + np.abs(levels - y)) / 2)
        in_hand = row_numbers[np.where(pieces < stroke.piece, pieces, -pieces - 1).argmax()]
        distances -= _ROW_IN_HAND * (row_numbers == in_hand)
        rows[row_numbers[distances.argmin()]].append(stroke)
    return [sorted(row, key=lambda stroke: stroke.piece) for row in rows]


def _level(stroke: Stroke) -> float:
    return float(stroke.line.imag.mean())


def _following(strokes: Sequence[Stroke]) -> list[list[Stroke]]:
    """Each stroke in turn joins the row that it fits best, or starts one."""
    boxes, levels = np.array([one.box for one in strokes]), np.array([_level(one) for one in strokes])
    lengths = np.array([len(one.line) for one in strokes])
    row_of = np.zeros(len(strokes), np.intp)
    for number, stroke in enumerate(strokes[1:], start=1):
        left, _, right, _ = stroke.box
        best, row_of[number] = 1.0, row_of[:number].max() + 1
        for row in np.unique(row_of[:number][np.abs(levels[:number] - levels[number]) < 2 * _GOING_ON]):
            own = np.flatnonzero(row_of[:number] == row)
            nearest = own[np.argsort(np.maximum(boxes[own, 0] - right, left - boxes[own, 2]))[:_NEIGHBOURS]]
            level = levels[nearest] @ lengths[nearest] / lengths[nearest].sum()
            offset = _offset(stroke, abs(levels[number] - level), boxes[own, 2].max() - left)
            if offset < best:
                best, row_of[number] = offset, row
    return [
        [strokes[number] for number in np.flatnonzero(row_of == row).tolist()]
        for row in range(row_of.max() + 1)
    ]


def _offset(stroke: Stroke, off: float, back: float) -> float:
    """How far it is `off` the level of a row, as a share of what is allowed so far `back` from the end."""
    if back > _LAST_LETTERS:
        return off / _GOING_BACK
    # The stem of a large capital reaches its row, though its middle is far above it.
    off = max(off - max(stroke.height - 2, 0) / 4, 0)
    return off / (_GOING_ON if back < _OVERHANG else _OVER_THE_END)


def _without_splinters(rows: list[list[Stroke]]) -> list[list[Stroke]]:
    """Part of a large letter can start a row of its own. Then the two rows are mostly at the same heights."""
    kept: list[list[Stroke]] = []
    boxes: list[Array] = []
    for row in sorted(rows, key=lambda row: -sum(len(stroke.line) for stroke in row)):
        own = np.array([stroke.box for stroke in row])
        shares = [_share_within(own, other) for other in boxes]
        if shares and max(shares) > 0.5:
            kept[int(np.argmax(shares))] += row
        else:
            kept.append(row)
            boxes.append(own)
    return kept


def _share_within(own: Array, other: Array) -> float:
    """How much of the height of one row's boxes is level with the nearest boxes of another."""
    if own[:, 1].min() > other[:, 3].max() or own[:, 3].max() < other[:, 1].min():
        return 0.0
    alongside = np.minimum(own[:, 2, None], other[:, 2]) - np.maximum(own[:, 0, None], other[:, 0])
    if alongside.clip(0).sum() > _WIDEST_SPLINTER:
        return 0.0
    near = other[np.argsort(-alongside, axis=1)[:, :_NEIGHBOURS]]
    level = np.minimum(own[:, 3], near[:, :, 3].max(axis=1)) - np.maximum(
        own[:, 1], near[:, :, 1].min(axis=1)
    )
    return float(level.clip(0).sum() / ((own[:, 3] - own[:, 1]).sum() + 1e-9))
