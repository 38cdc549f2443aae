"""Each letter's own ink: the parts that it was aligned with, then bars, dots, accents and earlier tries.

Lengths are in rough x-heights, on rows that have been set upright.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from trainer.geometry.lines import Line
from trainer.scoring.writing.aligning import Alignment
from trainer.scoring.writing.asked import Asked
from trainer.scoring.writing.cutting import Part
from trainer.scoring.writing.page import Page
from trainer.scoring.writing.rivals import plain_reading
from trainer.scoring.writing.strokes import Stroke

_MARK_REACH = 1.1  # sideways, from the top of the letter that is owed it
_DOTS_DRIFT = 0.15  # to the right
_TOP_OF_A_LETTER = 0.4
_PART_OF_IT = 0.3  # a floating stroke this near a letter is a piece of that letter
_QUOTE_REACH = 1.5
_SPECK = 3  # points
_BARRED = "AEFGHIJTZfqtz4571"
_TOPPED = "EFIJT5"  # their top bar often floats


@dataclass
class Share:
    row: int
    parts: list[Part]
    candidate: int | None = None
    marks: list[Part] = field(default_factory=list)
    trimmings: list[Part] = field(default_factory=list)  # a flourish, or a stroke that was read apart
    earlier: list[Part] = field(default_factory=list)  # what it was written over

    @property
    def line(self) -> Line:
        """The points of its body."""
        return np.concatenate([part.line for part in self.parts])

    @cached_property
    def top_x(self) -> float:
        line = self.line
        return float(line[line.imag <= line.imag.min() + _TOP_OF_A_LETTER].real.mean())

    @property
    def everything(self) -> list[Part]:
        return self.parts + self.marks + self.trimmings + self.earlier

    @property
    def joins_before(self) -> bool:
        return any(part.joins_before and not self._has(part, part.first - 1) for part in self.parts)

    @property
    def joins_after(self) -> bool:
        return any(part.joins_after and not self._has(part, part.last + 1) for part in self.parts)

    @property
    def joined(self) -> bool:
        return self.joins_before or self.joins_after

    def _has(self, part: Part, point: int) -> bool:
        own = self.parts + self.trimmings
        return any(one.stroke is part.stroke and one.first <= point <= one.last for one in own)


def share_out(page: Page, asked: Sequence[Asked], found: Alignment) -> tuple[list[Share | None], list[Share]]:
    """A share for each character that was written, and one for each thing that was added."""
    shares = [
        None if one is None else Share(int(page.row_of[page.firsts[one]]), page.parts_of(one), one)
        for one in found.candidates
    ]
    numbers = {
        run: number for number, run in enumerate(zip(page.firsts.tolist(), page.ends.tolist(), strict=True))
    }
    added = [
        Share(int(page.row_of[run[0]]), [page.parts[one] for one in run], numbers.get((run.start, run.stop)))
        for run in found.left_over
    ]
    _return_bars(asked, shares)
    owners = {part: share for share in shares if share for part in share.parts}
    around = [None, *map(owners.get, page.parts), None]
    added = [
        share
        for share, run in zip(added, found.left_over, strict=True)
        if not _give_as_trimming(share, (around[run.start], around[run.stop + 1]), page)
    ]
    for number, row in enumerate(page.rows):
        letters = [
            (one, share) for one, share in zip(asked, shares, strict=True) if share and share.row == number
        ]
        spare = _give_owed_marks(letters, row.marks)
        spare = _give_quotes(asked, shares, number, spare)
        hosts = [*letters, *((None, share) for share in added if share.row == number)]
        for mark in spare:
            if host := _host_of(mark, hosts):
                host.append(Part.whole(mark))
            else:
                added.append(Share(number, [Part.whole(mark)]))
        for stroke in row.covered:
            _give_earlier_try(stroke, [share for _, share in hosts])
    return shares, added


def _return_bars(asked: Sequence[Asked], shares: Sequence[Share | None]) -> None:
    """The bar of a t that runs on through an h is all the t's."""
    written = [(one, share) for one, share in zip(asked, shares, strict=True) if share and one.base]
    owners = {
        part.stroke: share
        for one, share in written
        if one.base in _BARRED
        for part in share.parts
        if part.is_bar
    }
    for one, share in written:
        for part in [part for part in share.parts if part.stroke in owners and one.base not in _BARRED]:
            if len(share.parts) > 1:
                share.parts.remove(part)
                owners[part.stroke].parts.append(part)


def _give_as_trimming(spare: Share, neighbours: Sequence[Share | None], page: Page) -> bool:
    """One part that is no letter belongs to the letter that it runs on from, or stands over."""
    if len(spare.parts) > 1 or spare.candidate is None:
        return False
    (part,) = spare.parts
    if (plain_reading(page.chances[spare.candidate]) or "").isalnum():
        return False
    middle = part.line.real.mean()
    for share in neighbours:
        if share and share.row == spare.row:
            runs_on = any(one.stroke is part.stroke for one in share.parts)
            if runs_on or (
                len(part.line) > _SPECK and share.line.real.min() < middle < share.line.real.max()
            ):
                share.trimmings.append(part)
                return True
    return False


def _beside(mark: Stroke, share: Share) -> float:
    """How far to one side of the top of a letter a mark is."""
    return abs((mark.box[0] + mark.box[2]) / 2 - _DOTS_DRIFT - share.top_x)


def _give_owed_marks(letters: Sequence[tuple[Asked, Share]], marks: Sequence[Stroke]) -> list[Stroke]:
    """The nearest first. Gives back those that nobody is owed."""
    pairs = [
        (_beside(mark, share), mark, one, share) for one, share in letters if one.marks for mark in marks
    ]
    spare = list(marks)
    for gap, mark, one, share in sorted(pairs, key=lambda pair: pair[0]):
        if gap < _MARK_REACH and mark in spare and len(share.marks) < one.marks:
            share.marks.append(Part.whole(mark))
            spare.remove(mark)
    return spare


def _give_quotes(
    asked: Sequence[Asked], shares: list[Share | None], row: int, marks: list[Stroke]
) -> list[Stroke]:
    """An apostrophe or a quotation mark takes what floats between its neighbours."""
    for number, one in enumerate(asked):
        if not one.is_high:
            continue
        before, own, after = (
            share if 0 <= place < len(shares) and (share := shares[place]) and share.row == row else None
            for place in (number - 1, number, number + 1)
        )
        left = before.line.real.mean() if before else after and after.line.real.min() - _QUOTE_REACH
        right = after.line.real.mean() if after else before and before.line.real.max() + _QUOTE_REACH
        if left is None or right is None or (shares[number] and not own):
            continue
        if between := [mark for mark in marks if left < mark.line.real.mean() < right]:
            shares[number] = own = own or Share(row, [])
            own.parts += map(Part.whole, between)
            own.candidate = None
            marks = [mark for mark in marks if mark not in between]
    return marks


def _host_of(mark: Stroke, hosts: Sequence[tuple[Asked | None, Share]]) -> list[Part] | None:
    """Where a floating stroke belongs that no letter was owed."""
    if not hosts:
        return None
    one, share = min(hosts, key=lambda host: _beside(mark, host[1]))
    if _beside(mark, share) > _MARK_REACH:
        return None
    if one is None or one.marks or not one.base:
        return share.marks
    near = np.abs(mark.line[:, None] - share.line).min() < _PART_OF_IT
    return share.parts if near or (one.base in _TOPPED and mark.width > mark.height) else None


def _give_earlier_try(stroke: Stroke, shares: Sequence[Share]) -> None:
    """Each stretch of it goes to the letter that stands there now."""
    middles = np.array([share.line.real.mean() for share in shares])
    left, _, right, _ = stroke.box
    over = np.flatnonzero((middles >= left) & (middles <= right))
    if not len(over):
        over = np.abs(middles - (left + right) / 2).argmin(keepdims=True)
    nearest = over[np.abs(stroke.line.real[:-1, None] - middles[over]).argmin(axis=1)]
    firsts = [0, *(np.flatnonzero(np.diff(nearest)) + 1).tolist()]
    for first, last in zip(firsts, [*firsts[1:], len(nearest)], strict=True):
        shares[nearest[first]].earlier.append(Part(stroke, first, last))
