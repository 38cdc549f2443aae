"""Sorts strokes into rows of writing. Lengths are in rough x-heights."""

from collections.abc import Sequence

import numpy as np

from trainer.scoring.writing.strokes import Stroke

_TALL_ENOUGH = 0.6  # smaller strokes are dots, bars and accents, which follow the others
_NEIGHBOURS = 4
_GOING_ON = 2.3  # how far up or down from its row a stroke may be, if it is to the right of all of it
_GOING_BACK = 1.3  # the same, for one that is over or before the row
_OVERHANG = 1.0
_SIDEWAYS = 0.5  # a dot is nearer to a letter beside it than to one as far below it
_MARKS_RIDE = 0.4  # dots and accents are above their letters, so they are looked for from lower down


def rows_of(strokes: Sequence[Stroke]) -> list[list[Stroke]]:
    """From the top. The strokes of each stay in the order in which they were drawn."""
    tall = [stroke for stroke in strokes if stroke.height >= _TALL_ENOUGH] or list(strokes)
    rows: list[list[Stroke]] = []
    for stroke in tall:
        offsets = [_offset(stroke, row) for row in rows]
        if offsets and min(offsets) < 1:
            rows[int(np.argmin(offsets))].append(stroke)
        else:
            rows.append([stroke])
    rows = _without_splinters(rows)
    rows.sort(key=lambda row: np.mean([_level(stroke) for stroke in row]))
    placed = [stroke for row in rows for stroke in row]
    row_numbers = np.repeat(np.arange(len(rows)), [len(row) for row in rows])
    boxes, levels = np.array([one.box for one in placed]), np.array([_level(one) for one in placed])
    for stroke in set(strokes) - set(tall):
        middle = stroke.line.mean()
        beside = np.maximum(np.maximum(boxes[:, 0] - middle.real, middle.real - boxes[:, 2]), 0)
        y = middle.imag + _MARKS_RIDE
        outside = np.maximum(np.maximum(boxes[:, 1] - y, y - boxes[:, 3]), 0)
        distances = np.hypot(_SIDEWAYS * beside, (outside + np.abs(levels - y)) / 2)
        rows[row_numbers[distances.argmin()]].append(stroke)
    return [sorted(row, key=lambda stroke: stroke.piece) for row in rows]


def _level(stroke: Stroke) -> float:
    return float(stroke.line.imag.mean())


def _offset(stroke: Stroke, row: Sequence[Stroke]) -> float:
    """How far the stroke is above or below the nearest part of the row, as a share of what is allowed."""
    left, _, right, _ = stroke.box
    nearest = sorted(row, key=lambda one: max(one.box[0] - right, left - one.box[2]))[:_NEIGHBOURS]
    level = float(np.concatenate([one.line for one in nearest]).imag.mean())
    going_on = left > max(one.box[2] for one in row) - _OVERHANG
    # The stem of a large capital reaches its row, though its middle is far above it.
    off = max(abs(_level(stroke) - level) - max(stroke.height - 2, 0) / 4, 0)
    return off / (_GOING_ON if going_on else _GOING_BACK)


def _without_splinters(rows: list[list[Stroke]]) -> list[list[Stroke]]:
    """Part of a large letter can start a row of its own. Then the two rows are mostly at the same heights."""
    kept: list[list[Stroke]] = []
    for row in sorted(rows, key=lambda row: -sum(len(stroke.line) for stroke in row)):
        shares = [_share_within(row, other) for other in kept]
        if shares and max(shares) > 0.5:
            kept[int(np.argmax(shares))] += row
        else:
            kept.append(row)
    return kept


def _share_within(row: Sequence[Stroke], other: Sequence[Stroke]) -> float:
    """How much of a row is level with the nearest strokes of another."""
    boxes = np.array([stroke.box for stroke in other])
    within = []
    for stroke in row:
        apart = np.maximum(boxes[:, 0] - stroke.box[2], stroke.box[0] - boxes[:, 2])
        near = boxes[np.argsort(apart)[:_NEIGHBOURS]]
        within.append((stroke.line.imag > near[:, 1].min()) & (stroke.line.imag < near[:, 3].max()))
    return float(np.concatenate(within).mean())
