"""Follows rough sketches of strokes along a graph, by dynamic time warping."""

from collections.abc import Collection, Sequence

import numpy as np

from trainer.authoring.centerline.graph import Graph, Walk, unit
from trainer.geometry import Array, Points

# Costs are on the scale of one sample that runs at right angles to the line, which costs 1.
_PLACE_WEIGHTS = np.array([3.0, 7.0])  # x counts for less: tails and serifs shift a letter in its box
_UNCENTRED_X_SHARE = 0.25  # of that weight
_STAY = 0.08  # for a sample that falls on the same link as the last
_HURRY = 0.04  # for each link that is passed without a sample
_TURN_BACK = 2.0
_TURN_BACK_AS_SKETCHED = 0.3
_OUTSIDE = 0.6  # for a link that belongs to another letter
_CUSP_COSINE = -0.3  # a sketch that turns further than this doubles back
_SAMPLES_PAST_A_CUSP = 5  # within which the walk may turn back too
_MOST_LINKS_A_SAMPLE = 3


class Matcher:
    """The links near one letter. `own` are those within its ink; `size` is its height or width."""

    def __init__(self, graph: Graph, near: Collection[int], own: Collection[int], size: float) -> None:
        self._darts = [dart for link in sorted(near) for dart in (2 * link, 2 * link + 1)]
        self._size = size
        number = {dart: index for index, dart in enumerate(self._darts)}
        # For each dart, the states that lead into it, and 1 for the one from which that is turning back.
        self._before = [
            [
                (number[other ^ 1], 1.0 if other == dart else 0.0)
                for other in graph.leaving[graph.tail(dart)]
                if other in number
            ]
            for dart in self._darts
        ]
        widest = max(map(len, self._before))
        table = np.array([options + options[:1] * (widest - len(options)) for options in self._before])
        self._sources = table[..., 0].T.astype(int)
        self._turns_back = table[..., 1].T[..., None]
        self._places = graph.middles[np.array(self._darts) >> 1]
        self._ways = np.array([unit(graph.rows(dart)[-1] - graph.rows(dart)[0]) for dart in self._darts])
        self._outside = np.array([0.0 if dart >> 1 in own else _OUTSIDE for dart in self._darts])
        self._shares = np.array([graph.lengths[dart >> 1] for dart in self._darts])
        self._shares = np.minimum(1.0, self._shares / np.median(self._shares))

    def follow(
        self, sketches: Sequence[tuple[Points, Points]], centred: bool
    ) -> list[tuple[float, Walk, Points]]:
        """For each sketch of places and directions: the cost, the best walk, and where each sample fell.

        Until the sketches are `centred` on the letter, their x hardly counts.
        """
        weights = _PLACE_WEIGHTS * (1.0 if centred else _UNCENTRED_X_SHARE, 1.0)
        longest = max(len(places) for places, _ways in sketches)
        costs = np.zeros((longest, len(self._darts), len(sketches)))
        tolls = np.full((longest, len(sketches)), _TURN_BACK)
        for column, (places, ways) in enumerate(sketches):
            for cusp in np.flatnonzero((ways[2:] * ways[:-2]).sum(axis=1) < _CUSP_COSINE):
                tolls[max(0, cusp - 1) : cusp + _SAMPLES_PAST_A_CUSP, column] = _TURN_BACK_AS_SKETCHED
            offsets = (places[:, None] - self._places) / self._size
            costs[: len(places), :, column] = offsets**2 @ weights + 1 - ways @ self._ways.T + self._outside
        # totals[sample, k] is the least cost of a walk on which that sample advances k links.
        totals = np.full((longest, _MOST_LINKS_A_SAMPLE + 1, *costs.shape[1:]), np.inf)
        totals[0, 0] = best = costs[0]
        for sample in range(1, longest):
            cost = costs[sample]
            total = totals[sample]
            toll = self._turns_back * tolls[sample]
            total[0] = best + cost + _STAY
            total[1] = (best[self._sources] + toll).min(axis=0) + cost
            hurried = (cost + _HURRY) * self._shares[:, None]
            for links in range(2, _MOST_LINKS_A_SAMPLE + 1):
                total[links] = (total[links - 1][self._sources] + toll).min(axis=0) + hurried
            best = total.min(axis=0)
        return [
            self._retrace(totals[: len(places), ..., column], tolls[:, column])
            for column, (places, _ways) in enumerate(sketches)
        ]

    def _retrace(self, totals: Array, tolls: Array) -> tuple[float, Walk, Points]:
        best = totals.min(axis=1)
        advances = totals.argmin(axis=1)
        state = int(best[-1].argmin())
        cost = float(best[-1, state])
        states = [state]
        fell = [state]
        for sample in range(len(totals) - 1, 0, -1):
            for links in range(advances[sample, state], 0, -1):
                earlier = totals[sample, links - 1] if links > 1 else best[sample - 1]
                state = min(
                    (earlier[source] + back * tolls[sample], source) for source, back in self._before[state]
                )[1]
                states.append(state)
            fell.append(state)
        return cost, [self._darts[state] for state in reversed(states)], self._places[fell[::-1]]
