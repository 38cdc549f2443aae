"""Ink to a graph of its centre lines, with corners sharpened and doubtful stretches marked."""

import math
from itertools import pairwise

import numpy as np
import shapely

from trainer.authoring.centerline.curves import drawn_in, end_tangent, meeting, smoothed
from trainer.authoring.centerline.graph import RADIUS, TRUST, Graph
from trainer.authoring.centerline.ink import Shape, pen_radius, pieces
from trainer.authoring.centerline.voronoi import pruned_axis
from trainer.geometry import Array, Points, arc_lengths, length

# Lengths are in pen radii, so that a hairline and a bold face are treated alike.
_EDGE_SPACING = 0.6
_ROW_SPACING = 0.5
_MOST_EDGE_POINTS = 40_000  # beyond this, a piece is sampled more coarsely
_PINHOLE_AREA = 0.15  # a gap this small between overlapping parts is no counter
_TOLERANCE = 1 / 200
_FINEST_PEN = 1 / 3000  # of a piece's diagonal: the work grows as the pen narrows
_LONGEST_DOT = 1.3
_CORNER_DEGREES = 42
_NOTCH_DEGREES = 42
_NOTCH_SPAN = 0.3  # of edge on either side, over which its turn is measured
_FARTHEST_NOTCH = 1.4  # from the corner that it is the inside of
_CORNER_REACH = 1.25
_APEX_DEPTH = 0.75  # how far inside the ink a sharpened corner stays
_APEX_SURROUNDINGS = 4  # the discs this near tell where the ink is
_POINTED_SLOPE = 0.2  # radius lost per length at a tip that is a mitre and not a pen stroke
_POINTED_RADIUS = 0.85  # a tip that is still this wide is not cut back
_SWOLLEN = 1.05
_WIDER_THAN_A_STEM = 1.02
_SWELL_SPAN = 1.5  # how far on a line's width is compared with its own
# How far along a link the axis is bent: by a tip, by any junction, by one that swells, and at the very most.
_TIP_REACH = 0.9
_JUNCTION_REACH = 0.95
_SWELLING_REACH = 1.6
_FARTHEST_REACH = 6
_STEM_PERCENTILE = 70  # of the radii: stems are the wider lines of a letter
_WIDE_PERCENTILE = 90
_MOST_WIDE_DISCS = 200
_SAMPLES_OF_A_WAVE = np.linspace(-5 / 6, 5 / 6, 6)  # the middles of six equal parts of -1 to 1

_Chain = tuple[int, int, Array]  # the nodes at its ends, and its rows


def medial_axis(ink: Shape) -> Graph:
    return Graph.union(_piece_axis(part) for piece in pieces(ink) for part in _sound_parts(piece))


def _sound_parts(piece: Shape) -> list[Shape]:
    """The piece with width everywhere: a hair is thickened, and pinholes and spikes of no width go."""
    finest = _FINEST_PEN * math.dist(piece.bounds[:2], piece.bounds[2:])
    if pen_radius(piece) < finest:
        piece = shapely.union_all([piece, piece.boundary.buffer(finest, quad_segs=3)])
    radius = pen_radius(piece)
    tolerance = _TOLERANCE * radius
    holes = [ring for ring in piece.interiors if shapely.Polygon(ring).area > _PINHOLE_AREA * radius**2]
    piece = shapely.Polygon(piece.exterior, holes).simplify(tolerance)
    if piece.is_valid and shapely.minimum_clearance(piece) > tolerance / 10:
        return [piece]
    core = shapely.make_valid(piece).buffer(-tolerance, join_style="mitre")
    return pieces(core.buffer(tolerance, join_style="mitre"))


def _piece_axis(piece: Shape) -> Graph:
    radius = pen_radius(piece)
    radius = max(radius, piece.length / _MOST_EDGE_POINTS / _EDGE_SPACING)
    discs, neighbours = pruned_axis(piece, _EDGE_SPACING * radius)
    chains = _chains(discs, neighbours)
    if not chains or sum(length(rows) for *_nodes, rows in chains) < _LONGEST_DOT * discs[:, RADIUS].max():
        return Graph([], [], (), [shapely.get_coordinates(piece.centroid)])

    chains = [(first, last, _evenly(rows, _ROW_SPACING * radius)) for first, last, rows in chains]
    radii = np.concatenate([rows[:, RADIUS] for *_nodes, rows in chains])
    typical, stem = np.percentile(radii, [50, _STEM_PERCENTILE])
    notches = _notches(piece, radius)
    links: list[Array] = []
    ends: list[tuple[int, int]] = []
    corners: list[int] = []
    for first, last, rows in chains:
        degrees = len(neighbours[first]), len(neighbours[last])
        # Each loop treats the start of the rows and turns them round, once for each end.
        for degree in degrees:
            rows = (_unpointed(rows, typical) if degree == 1 else rows)[::-1]
        for degree in degrees:
            rows[: _doubtful_rows(rows, degree, stem), TRUST] = 0
            rows = rows[::-1]
        parts = _cut_at_corners(rows, discs, notches)
        fresh = [len(discs) + len(corners) + number for number in range(len(parts) - 1)]
        links += parts
        ends += pairwise([first, *fresh, last])
        corners += fresh
    return Graph(links, ends, corners, [])


def _chains(discs: Array, neighbours: dict[int, list[int]]) -> list[_Chain]:
    """The runs of discs between tips and junctions."""
    chains: list[_Chain] = []
    nodes = [disc for disc, around in neighbours.items() if len(around) not in (0, 2)]
    if not nodes and (ring := [disc for disc, around in neighbours.items() if around]):
        nodes = [_calm_disc(discs, ring)]
    taken: set[tuple[int, int]] = set()
    for node in nodes:
        for disc in neighbours[node]:
            if (node, disc) in taken:
                continue
            run = [node, disc]
            while run[-1] != node and len(around := neighbours[run[-1]]) == 2:
                run.append(around[0] if around[0] != run[-2] else around[1])
            taken.add((run[-1], run[-2]))
            chains.append((node, run[-1], discs[run]))
    return chains


def _calm_disc(discs: Array, ring: list[int]) -> int:
    """Where to cut a ring open: far from its widest places, which may be corners."""
    radii = discs[ring, RADIUS]
    widest = discs[ring][radii >= np.percentile(radii, _WIDE_PERCENTILE), :2][:_MOST_WIDE_DISCS]
    distances = np.linalg.norm(discs[ring, None, :2] - widest, axis=2).min(axis=1)
    return ring[int(distances.argmax())]


def _evenly(discs: Array, spacing: float) -> Array:
    along = arc_lengths(discs)
    wanted = np.linspace(0, along[-1], max(2, round(along[-1] / spacing) + 1))
    # The Voronoi diagram zigzags a little; each row is a mean over one wave of that, or it would alias.
    to_an_end = np.minimum(wanted, along[-1] - wanted)
    reach = np.minimum(to_an_end, spacing * _EDGE_SPACING / _ROW_SPACING / 2)
    around = wanted[:, None] + reach[:, None] * _SAMPLES_OF_A_WAVE
    columns = (np.interp(around, along, column).mean(axis=1) for column in discs.T)
    return np.column_stack([*columns, np.ones(len(wanted))])


def _unpointed(rows: Array, typical: float) -> Array:
    """Cuts back a tip that runs into a sharp point, to where a pen would have stopped."""
    along = arc_lengths(rows)
    radii = rows[:, RADIUS]
    ahead = np.minimum(along + typical, along[-1])
    steep = np.interp(ahead, along, radii) - radii > _POINTED_SLOPE * (ahead - along)
    pointed = steep & (radii < _POINTED_RADIUS * typical)
    return rows[min(int(pointed.argmin()), len(rows) - 2) :]


def _doubtful_rows(rows: Array, degree: int, stem_radius: float) -> int:
    """How many rows at the start of a link lie where the ink is not one plain line."""
    along = arc_lengths(rows)
    radii = rows[:, RADIUS]
    if degree == 2:
        return 0
    if degree == 1:  # a slanting cut bends the last of the axis
        return int(np.searchsorted(along, min(_TIP_REACH * radii[0], along[-1] / 4)))
    swell = radii / np.interp(along + _SWELL_SPAN * radii, along, radii)
    # Further out, a line that is no wider than a stem may narrow by design, as an arch does.
    narrowing = (swell > _SWOLLEN) & (
        (along < _SWELLING_REACH * radii[0]) | (radii > _WIDER_THAN_A_STEM * stem_radius)
    )
    merged = radii > _SWOLLEN**2 * stem_radius
    doubtful = (along < _JUNCTION_REACH * radii[0]) | (
        (narrowing | merged) & (along < _FARTHEST_REACH * radii[0])
    )
    return len(rows) if doubtful.all() else int(doubtful.argmin())


def _notches(piece: Shape, radius: float) -> Points:
    """Where the edge turns sharply into the ink, as on the inside of a corner but not of a tight bend."""
    found = []
    for ring in shapely.get_rings(shapely.orient_polygons(piece)):
        edge = shapely.get_coordinates(ring)
        along = arc_lengths(edge)[:-1]
        place = edge[:-1, 0] + 1j * edge[:-1, 1]
        ahead, behind = (
            np.interp(along + offset * radius, along, place, period=ring.length)
            for offset in (_NOTCH_SPAN, -_NOTCH_SPAN)
        )
        found.append(edge[:-1][_turn_degrees(behind, place, ahead) < -_NOTCH_DEGREES])
    return np.vstack(found)


def _turn_degrees(behind: Array, place: Array, ahead: Array) -> Array:
    """The turn at each place, with its sign. Points are complex numbers."""
    return np.degrees(np.angle((ahead - place) * (place - behind).conj()))


def _cut_at_corners(rows: Array, discs: Array, notches: Points) -> list[Array]:
    """The axis rounds every corner off; this carries the lines on either side on to where they meet."""
    step = length(rows) / (len(rows) - 1)
    parts: list[Array] = []
    start = 0
    lead = rows[:0]  # the straight line from the last corner to `start`
    corners = _corners(rows, step, notches) if step else []
    for number, (index, reach) in enumerate(corners):
        limit = (index + corners[number + 1][0]) // 2 if number + 1 < len(corners) else len(rows) - 1
        before = max(start, index - reach)
        after = min(limit, index + reach)
        out = end_tangent(rows[start : before + 1])
        back = end_tangent(rows[after : limit + 1][::-1])
        apex = rows[index].copy()
        met = meeting(rows[before, :2], out, rows[after, :2], back)
        if met is not None:
            near = discs[np.abs(discs[:, :2] - apex[:2]).max(axis=1) < _APEX_SURROUNDINGS * apex[RADIUS]]
            apex[:2] = drawn_in(met, apex, near, _APEX_DEPTH * min(rows[before, RADIUS], rows[after, RADIUS]))
        parts.append(np.vstack([lead, rows[start:before], _straight(rows[before], apex, step)]))
        start = after
        lead = _straight(apex, rows[after], step)[:-1]
    parts.append(np.vstack([lead, rows[start:]]))
    for part in parts:
        trusted = np.flatnonzero(part[:, TRUST])
        if len(trusted):
            part[trusted[0] : trusted[-1] + 1, :2] = smoothed(part[trusted[0] : trusted[-1] + 1])
    return parts


def _corners(rows: Array, step: float, notches: Points) -> list[tuple[int, int]]:
    """The rows where the axis turns within the width of the pen, and how many rows each turn disturbs."""
    index = np.arange(len(rows))
    reach = np.maximum(2, np.round(_CORNER_REACH * rows[:, RADIUS] / step)).astype(int)
    place = rows[:, 0] + 1j * rows[:, 1]
    ahead = place[np.minimum(index + reach, len(rows) - 1)]
    behind = place[np.maximum(index - reach, 0)]
    turn = np.abs(_turn_degrees(behind, place, ahead))
    turn[(rows[:, TRUST] == 0) | (index < reach - 1) | (index > len(rows) - reach)] = 0
    found = []
    while turn.max() > _CORNER_DEGREES:
        sharpest = int(turn.argmax())
        to_notches = np.linalg.norm(notches - rows[sharpest, :2], axis=1)
        if (to_notches < _FARTHEST_NOTCH * rows[sharpest, RADIUS]).any():
            found.append((sharpest, int(reach[sharpest])))
        turn[max(0, sharpest - reach[sharpest] - 1) : sharpest + reach[sharpest] + 2] = 0
    return sorted(found)


def _straight(start: Array, end: Array, step: float) -> Array:
    line = np.linspace(start, end, max(2, round(float(np.hypot(*(end - start)[:2])) / step) + 1))
    line[:, TRUST] = 1
    return line
