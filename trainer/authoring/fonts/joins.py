"""Cuts a joined font's letters from the lines that join them. Lengths are in a scheme's units, upright.

A letter is traced alone, between two u's, and after an o. What the three have in common is its glyph, and
the rest are its joins. They are laid over each other where the pen goes down through the small letters' band.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from trainer.authoring.centerline.letters import Doubt
from trainer.authoring.fonts.tracing import Traced, path_through
from trainer.authoring.schemes import Glyph, Join
from trainer.authoring.schemes.curves import Curve
from trainer.authoring.schemes.scheme import AUTO, BASE
from trainer.geometry import Points, resample

# By script, a letter that ends on the base line after two downstrokes, and one that ends high.
_NEIGHBOURS = {"Latn": ("u", "o"), "Cyrl": ("и", "о")}
_DOWNSTROKES = 2
# In heights of a small letter:
_STEP = 0.01
_DESCENT = (0.35, 0.55, 0.8)  # below the middle line: a downstroke starts above, is placed at, and ends below
# In steps:
_SAME_LINE = 7  # two lines as near as this are one
_OTHER_FORM = 25
_RIPPLE = 2
_SHORTEST_LINE = 10
_SHORTEST_JOIN = 25
_SHORTEST_LETTER = 60
_LEVEL = 20  # how much higher or lower than its foot a letter may end
_SEARCH = 50
_EASED = 35  # the start of a join, which bends to suit the letter before


@dataclass(frozen=True)
class JoinedLetter:
    glyph: Glyph
    joins: dict[str, Join]
    doubt: Doubt | None


class _Line:
    """The strokes of some text that do not wait for its end, as one row of evenly spaced points."""

    def __init__(self, traced: Traced, middle: float) -> None:
        self.traced = traced
        self.step = _STEP * (BASE - middle)
        strokes = [resample(line, self.step) for line in traced.strokes]
        self.points = np.vstack([np.empty((0, 2)), *strokes])
        self._strokes = np.repeat(np.arange(len(strokes)), [len(line) for line in strokes])
        self.downstrokes: list[int] = []
        above, level, below = (middle + share * (BASE - middle) for share in _DESCENT)
        crossing = None
        for index, y in enumerate(self.points[:, 1].tolist()):
            if index and self._strokes[index] != self._strokes[index - 1]:
                crossing = None
            if y < above or (crossing is not None and y < level):
                crossing = index
            elif y > below and crossing is not None:
                self.downstrokes.append(crossing)
                crossing = None

    def span(self, index: int) -> tuple[int, int]:
        """The first and last point of the stroke that holds this one."""
        same = np.flatnonzero(self._strokes == self._strokes[index])
        return int(same[0]), int(same[-1])

    def turn(self, index: int, way: int, downward: bool) -> int:
        """Going on (1) or back (-1) from a point: the next top, or the next foot or the base line."""
        first, last = self.span(index)
        heights = self.points[:, 1] * (1 if downward else -1)
        best = index
        while first <= index <= last and heights[index] > heights[best] - _RIPPLE * self.step:
            best = index if heights[index] > heights[best] else best
            if downward and heights[best] >= BASE:
                break
            index += way
        return best

    def parting(self) -> tuple[int, bool]:
        """Where the text before a final u ends, and whether the pen goes on from there."""
        stem = self.downstrokes[-_DOWNSTROKES]
        foot = self.turn(self.turn(stem, -1, downward=False), -1, downward=True)
        first = self.span(stem)[0]
        return (foot, True) if foot - first > _SHORTEST_LETTER else (first - 1, False)

    def nearest(self, other: "_Line", index: int) -> int:
        """Our point for one of a text that begins with the same letter."""
        low = min(max(0, index - _SEARCH), len(self.points) - 1)
        gaps = np.linalg.norm(self.points[low : index + _SEARCH] - other.points[index], axis=1)
        return low + int(gaps.argmin())

    def strokes(self, first: int, last: int) -> list[Points]:
        cuts = np.flatnonzero(np.diff(self._strokes[first : last + 1])) + 1
        return np.split(self.points[first : last + 1], cuts)

    def away(self, index: int, way: int, end: int | None = None) -> Points:
        """The rest of a stroke, on (1) or back (-1) from a point, measured from it."""
        end = self.span(index)[way > 0] if end is None else end
        return self.points[np.arange(index, end + way, way)] - self.points[index]  # type: ignore[no-any-return, unused-ignore]


class Cutter:
    def __init__(self, trace: Callable[[str], Traced], middle: float, code: str) -> None:
        self._trace = trace
        self._middle = middle
        self._low, self._high = _NEIGHBOURS[code]
        self._pairs = {letter: self._line(letter + self._low) for letter in _NEIGHBOURS[code]}

    def _line(self, text: str) -> _Line:
        return _Line(self._trace(text), self._middle)

    def letter(self, character: str) -> JoinedLetter:
        """Its glyph has the place that the letter has when it stands alone."""
        alone = self._line(character)
        small = character.islower()
        line = self._line(self._low * small + character + self._low)
        own = line.downstrokes[_DOWNSTROKES * small : -_DOWNSTROKES]
        if not own or not alone.downstrokes or len(self._pairs[self._low].downstrokes) != 2 * _DOWNSTROKES:
            traced = alone.traced
            glyph = Glyph(traced.path, join=AUTO * small, exit=max(1, len(traced.strokes)), flick=False)
            return JoinedLetter(glyph, {}, traced.doubt(character) or (Doubt.JOIN if small else None))
        shift = np.array([alone.points[alone.downstrokes[0], 0] - line.points[own[0], 0], 0.0])
        first, way_in, alike = self._start(character, line, own, alone) if small else (0, None, True)
        parting, onward = line.parting()
        if onward:
            parting = self._tip_of_arm(line, own[-1], parting, alone) or self._spaced(line, parting)
        last, leaves, ends = _end(line, own[-1], parting, alone) if onward else (parting, "", "")
        strokes = [stroke + shift for stroke in line.strokes(first, max(last, own[-1]))]
        named = {
            f"to {character}": way_in,
            f"from {character}": Join(leaves) if leaves else None,
            f"after {character}": Join(ends) if ends else None,
        }
        to, away, after = (name if join else "" for name, join in named.items())
        glyph = Glyph(
            path_through([*strokes, *(stroke + shift for stroke in line.traced.later)]),
            join=to,
            onward=None if onward == bool(to) else onward,
            exit=len(strokes),
            flick=bool(after),
            leaves=away,
            ends=after,
        )
        doubt = line.traced.doubt(character) or alone.traced.doubt(character)
        alike = alike and len(own) == len(alone.downstrokes)
        joins = {name: join for name, join in named.items() if join}
        return JoinedLetter(glyph, joins, doubt or (None if alike else Doubt.JOIN))

    def _tip_of_arm(self, line: _Line, stem: int, parting: int, alone: _Line) -> int | None:
        """The arm of a print r runs level into the next letter, so the last foot is that of its stem."""
        tip = stem + _shared(line.away(stem, 1), alone.away(alone.downstrokes[-1], 1), line.step)
        high = line.points[:, 1] < self._middle + _DESCENT[0] * (BASE - self._middle)
        beyond = (
            parting < tip < line.downstrokes[-_DOWNSTROKES]
            and line.points[parting, 1] > BASE - _LEVEL * line.step
        )
        return tip if beyond and high[tip] else None

    def _spaced(self, line: _Line, parting: int) -> int:
        """The point near a parting that is as far from the next letter as the joins' own starts are."""
        high = line.points[parting, 1] < (self._middle + BASE) / 2
        pair = self._pairs[self._high if high else self._low]
        if len(pair.downstrokes) <= _DOWNSTROKES:
            return parting
        reach = pair.points[pair.downstrokes[-_DOWNSTROKES], 0] - pair.points[pair.parting()[0], 0]
        x, y = line.points.T
        wanted = x[line.downstrokes[-_DOWNSTROKES]] - reach
        way = 1 if wanted > x[parting] else -1
        first, last = line.span(parting)
        index = parting
        while first < index < last and abs(x[index + way] - wanted) < abs(x[index] - wanted):
            if abs(y[index + way] - y[parting]) > _LEVEL * line.step:
                break
            index += way
        return index

    def _approach(self, line: _Line, stem: int, neighbour: str) -> Points | None:
        """The way back from a downstroke to the end of the letter before, if the pen does not lift."""
        pair = self._pairs[neighbour]
        if len(pair.downstrokes) <= _DOWNSTROKES:
            return None
        start = line.nearest(pair, pair.parting()[0])
        joined = line.span(stem)[0] <= start < stem - _SHORTEST_JOIN
        return line.away(stem, -1, start) if joined else None

    def _start(
        self, character: str, line: _Line, own: list[int], alone: _Line
    ) -> tuple[int, Join | None, bool]:
        """Where the glyph starts, the join into it, and whether it begins alike in every place."""
        stem = own[0]
        low = self._approach(line, stem, self._low)
        if low is None:
            return line.span(stem)[0], None, True
        after_o = self._line(self._high + character + self._low)
        stems = after_o.downstrokes[1:-_DOWNSTROKES][-len(own) :]
        high = self._approach(after_o, stems[0], self._high) if stems else None
        lead_in = alone.away(alone.downstrokes[0], -1)
        ways = [way for way in (low, high) if way is not None]
        rise = stem - line.turn(stem, -1, downward=False)
        shared = max(rise, min(_shared(low, way, line.step) for way in (*ways, lead_in)))
        shared = min(shared, *(len(way) - _SHORTEST_JOIN for way in ways))
        gaps = [np.linalg.norm(way[min(shared, len(way) - 1)] - low[shared]) for way in (*ways, lead_in)]

        def path(way: Points | None, draw: Callable[[Points], str]) -> str:
            too_short = way is None or len(way) - shared < _SHORTEST_LINE
            return "" if way is None or too_short else draw(way[shared:][::-1] + line.points[stem] * (0, 1))

        start = path(lead_in, lambda points: path_through([points]))
        join = Join(path(low, _eased), path(high, _eased), leads_in=bool(start), start=start)
        return stem - shared, join, bool(max(gaps) < _OTHER_FORM * line.step)


def _end(line: _Line, stem: int, parting: int, alone: _Line) -> tuple[int, str, str]:
    """Where the glyph ends, and the lines on from there toward a next letter and at the end of a word."""
    if not line.span(parting)[0] <= stem < parting:
        return parting, "", ""
    onward, final = line.away(stem, 1, parting), alone.away(alone.downstrokes[-1], 1)
    shared = max(_shared(onward, final, line.step), line.turn(stem, 1, downward=True) - stem)
    if len(onward) - shared < _SHORTEST_LINE:
        shared = len(onward) - 1
    leaves, ends = (
        path_through([way[shared:] + line.points[stem] * (0, 1)])
        if len(way) - shared >= _SHORTEST_LINE
        else ""
        for way in (onward, final)
    )
    return stem + shared, leaves, ends


def _shared(one: Points, other: Points, step: float) -> int:
    """The last point up to which two lines from one place run together."""
    count = min(len(one), len(other))
    apart = np.flatnonzero(np.linalg.norm(one[:count] - other[:count], axis=1) > _SAME_LINE * step)
    # They have been drawing apart for some way by then.
    return max(0, int(apart[0]) - 2 * _SAME_LINE) if len(apart) else count - 1


def _eased(points: Points) -> str:
    """A path whose first part is one curve, since that is the part that a scheme bends."""
    end = min(_EASED, len(points) - 1)
    start, second, last_but_one, last = (complex(*points[index]) for index in (0, 2, end - 2, end))
    handles = start + (second - start) * end / 6, last + (last_but_one - last) * end / 6
    first = Curve(((start,), (*handles, last))).path()
    _move, _line, rest = path_through([points[end:]]).partition(" L ")
    return f"{first} L {rest}" if rest else first
