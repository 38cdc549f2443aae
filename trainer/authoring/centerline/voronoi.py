"""The medial axis of one polygon, from the Voronoi diagram of points along its edge.

The diagram is read off its dual, the Delaunay triangulation, which shapely gives many times faster.
"""

import heapq
import math

import numpy as np
import shapely
from numpy.typing import NDArray

from trainer.authoring.centerline.ink import Shape
from trainer.geometry import Array, Points

_REFINEMENTS = 3
_JITTER = 1e-4  # of the spacing
# A branch is a line only if it sticks out of the disc it starts from when all discs are grown by this
# factor, as in Giesen, Miklos, Pauly and Wormser's scale axis. Two removes corners blunter than 60 degrees.
_DISC_GROWTH = 2.0
_LEAST_PROTRUSION = 0.2  # in radii of that disc
_SMALLEST_NOOK = 0.25  # of the widest disc's radius

_Indices = NDArray[np.intp]


def pruned_axis(polygon: Shape, spacing: float) -> tuple[Array, dict[int, list[int]]]:
    """Discs that fit in the ink, as rows of x, y and radius, and the neighbours of those on the axis."""
    points, triangles, following, polygon = _triangulate(polygon, spacing)
    shapely.prepare(polygon)
    triangles = triangles[shapely.contains_xy(polygon, points[triangles].mean(axis=1))]
    corners = points[triangles]
    centres = _circumcentres(corners)
    astray = ~shapely.contains_xy(polygon, centres)
    centres[astray] = corners[astray].mean(axis=1)
    radii = np.linalg.norm(corners - centres[:, None], axis=2).min(axis=1)
    discs = np.column_stack([centres, radii])
    return discs, _prune(discs, _neighbours(triangles, following))


def _triangulate(polygon: Shape, spacing: float) -> tuple[Points, _Indices, _Indices, Shape]:
    """Points along the edge, triangles that do not cross it, each point's successor, and their polygon."""
    rings = [shapely.get_coordinates(ring.segmentize(spacing))[:-1] for ring in shapely.get_rings(polygon)]
    random = np.random.default_rng(0)
    for attempt in range(_REFINEMENTS + 1):
        starts = np.cumsum([0, *map(len, rings)])
        following = np.arange(1, starts[-1] + 1)
        following[starts[1:] - 1] = starts[:-1]
        # Points exactly in line, or on one circle, give slivers and can make the triangulation fail.
        points = np.vstack(rings) + random.uniform(-1, 1, (starts[-1], 2)) * spacing * _JITTER
        corners = shapely.get_coordinates(shapely.delaunay_triangles(shapely.linestrings(points)))
        corners = corners.reshape(-1, 4, 2)[:, :3]
        keys = points[:, 0] + 1j * points[:, 1]
        order = np.argsort(keys)
        triangles = order[np.searchsorted(keys[order], corners[..., 0] + 1j * corners[..., 1])]
        crossed = ~np.isin(_side_keys(np.arange(len(points)), following), _sides(triangles))
        if not crossed.any() or attempt == _REFINEMENTS:
            break
        for number, ring in enumerate(rings):
            split = np.flatnonzero(crossed[starts[number] : starts[number + 1]])
            rings[number] = np.insert(
                ring, split + 1, (ring[split] + ring[(split + 1) % len(ring)]) / 2, axis=0
            )
    outer, *holes = np.split(points, starts[1:-1])
    return points, triangles, following, shapely.Polygon(outer, holes)


def _side_keys(first: _Indices, second: _Indices) -> NDArray[np.int64]:
    """One number for each pair of points, whichever of the two comes first."""
    return np.asarray((np.minimum(first, second).astype(np.int64) << 32) + np.maximum(first, second))


def _sides(triangles: _Indices) -> NDArray[np.int64]:
    return _side_keys(triangles, np.roll(triangles, 1, axis=1)).ravel()


def _circumcentres(corners: Array) -> Points:
    a, b, c = (corners[:, index, 0] + 1j * corners[:, index, 1] for index in range(3))
    b, c = b - a, c - a
    twice_area = (b.conj() * c).imag
    centre = a + 0.5j * (b * abs(c) ** 2 - c * abs(b) ** 2) / np.where(twice_area == 0, np.inf, twice_area)
    return np.column_stack([centre.real, centre.imag])


def _neighbours(triangles: _Indices, following: _Indices) -> list[list[int]]:
    sides = _sides(triangles)
    order = np.argsort(sides, kind="stable")
    sides = sides[order]
    on_edge = np.isin(sides[1:], _side_keys(np.arange(len(following)), following))
    shared = np.flatnonzero((sides[1:] == sides[:-1]) & ~on_edge)
    neighbours: list[list[int]] = [[] for _ in triangles]
    for first, second in zip((order[shared] // 3).tolist(), (order[shared + 1] // 3).tolist(), strict=True):
        neighbours[first].append(second)
        neighbours[second].append(first)
    return neighbours


def _prune(discs: Array, neighbours: list[list[int]]) -> dict[int, list[int]]:
    """Burns the axis inward from its tips, then keeps what never burnt and the fires that ran far.

    A disc catches fire no earlier than its grown radius. A fire that arrives before then came from a
    corner of the outline, and the line really begins at that disc.
    """
    places, radii = discs[:, :2].tolist(), discs[:, 2].tolist()
    unburnt = [len(around) for around in neighbours]
    burnt = [False] * len(radii)
    arrivals: list[list[tuple[float, int]]] = [[] for _ in radii]
    fires = [(_DISC_GROWTH * radii[disc], disc) for disc, count in enumerate(unburnt) if count <= 1]
    heapq.heapify(fires)
    last_burnt = []
    widest = list(radii)  # for each disc, the widest that has burnt into it
    while fires:
        time, disc = heapq.heappop(fires)
        burnt[disc] = True
        if not unburnt[disc]:
            last_burnt.append(disc)
        for other in neighbours[disc]:
            if not burnt[other]:
                arrivals[other].append((time + math.dist(places[disc], places[other]), disc))
                widest[other] = max(widest[other], widest[disc])
                unburnt[other] -= 1
                if unburnt[other] == 1:
                    last_arrival, _source = max(arrivals[other])
                    heapq.heappush(fires, (max(_DISC_GROWTH * radii[other], last_arrival), other))

    kept = {
        disc: [other for other in around if not burnt[other]]
        for disc, around in enumerate(neighbours)
        if not burnt[disc]
    }
    # Ink is one piece, so an axis cut off in a nook of it comes from a flaw in the triangles.
    kept |= {disc: [] for disc in last_burnt if widest[disc] > _SMALLEST_NOOK * max(radii)}
    waiting = list(kept)
    while waiting:
        disc = waiting.pop()
        for time, source in sorted(arrivals[disc], reverse=True):
            margin = _LEAST_PROTRUSION if len(kept[disc]) >= 2 else 0.0
            if time > (_DISC_GROWTH + margin) * radii[disc]:
                kept[disc].append(source)
                kept[source] = [disc]
                waiting.append(source)
    return kept
