"""From painted shapes to the lines that a child would draw."""

# ruff: noqa: E501 - a drawing reads best on one line

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.authoring.svg.drawings import LINE, box, lines_px, save, svg
from trainer.authoring import from_svg
from trainer.authoring.svg import limits, tracing
from trainer.authoring.svg.regions import filled_region
from trainer.errors import UserError
from trainer.geometry import length
from trainer.library import Kind, check_lesson

RING = '<path fill-rule="evenodd" d="M20 100a80 80 0 0 0 160 0a80 80 0 0 0-160 0zm4 0a76 76 0 0 0 152 0a76 76 0 0 0-152 0z"/>'


def filled(body):
    return svg(body, paint="")


def radii(lines):
    return sorted(float(np.hypot(*(line - 100).T).mean()) for line in lines)


def test_thin_filled_art_becomes_its_centre_line_unless_outlines_are_asked_for(tmp_path):
    assert radii(lines_px(tmp_path, filled(RING))) == approx([78], abs=0.3)
    assert radii(lines_px(tmp_path, filled(RING), fills="outline")) == approx([76, 80], abs=0.05)


def test_a_solid_becomes_its_outline_unless_centre_lines_are_asked_for(tmp_path):
    drawing = filled('<path d="M150 20v50H20V20"/>')
    [line] = lines_px(tmp_path, drawing)
    assert line == approx(np.array([(150, 20), (150, 70), (20, 70), (20, 20), (150, 20)]), abs=0.01)
    [line] = lines_px(tmp_path, drawing, fills="centerline")
    assert line[:, 1] == approx(45, abs=2)


def test_a_black_shape_under_a_smaller_one_is_an_inked_contour(tmp_path):
    body = '<circle cx="100" cy="100" r="80"/><circle cx="100" cy="100" r="77" fill="gold"/>'
    assert radii(lines_px(tmp_path, filled(body))) == approx([78.5], abs=0.3)


def test_a_drop_shadow_is_not_a_line(tmp_path):
    body = '<rect x="22" y="22" width="99" height="99" fill="#bbb"/><rect x="20" y="20" width="99" height="99" fill="red"/>'
    [line] = lines_px(tmp_path, filled(body))
    assert box(line) == approx([20, 20, 119, 119], abs=0.01)


def test_a_whisker_is_a_line_and_the_body_an_outline(tmp_path):
    lines = lines_px(tmp_path, filled('<path d="M10 10h60v29h120v2H70v29H10z"/>'))
    assert [box(line) for line in sorted(lines, key=length)] == [
        approx([70, 40, 190, 40], abs=3),
        approx([10, 10, 70, 70], abs=3),
    ]


def test_shapes_of_one_colour_make_one_silhouette(tmp_path):
    [line] = lines_px(
        tmp_path, filled('<rect width="60" height="60"/><rect x="30" y="30" width="60" height="60"/>')
    )
    assert length(line) == approx(360, abs=0.1)


def test_a_shared_edge_is_traced_once(tmp_path):
    body = '<rect width="60" height="60" fill="red"/><rect x="60" width="60" height="60" fill="blue"/>'
    assert sum(map(length, lines_px(tmp_path, filled(body)))) == approx(7 * 60, abs=2)


def test_a_fill_and_its_separate_stroke_are_traced_once(tmp_path):
    bar = 'd="M10 10h150v4H10z"'
    [line] = lines_px(tmp_path, svg(f'<path {bar} fill="blue" stroke="none"/><path {bar}/><path {bar}/>'))
    assert length(line) == approx(308, abs=0.1)


@pytest.mark.parametrize(("opacity", "ends"), [(1, [(190, 120), (80, 10)]), (0.5, [(190, 10)])])
def test_a_line_is_hidden_behind_a_later_solid_but_not_behind_glass(tmp_path, opacity, ends):
    cover = f'<rect x="80" y="30" width="40" height="40" fill="red" fill-opacity="{opacity}"/>'
    *parts, _ = lines_px(tmp_path, svg(f'<path d="M190 50H10"/>{cover}'))
    assert np.array([part[[0, -1], 0] for part in parts]) == approx(np.array(ends), abs=0.05)


def test_fill_rules():
    outer, inner = (np.array([(0, 0), (1, 0), (1, 1), (0, 1)]) * size + 5 - size / 2 for size in (10, 4))
    assert filled_region([outer, inner], even_odd=False).area == approx(100)
    assert filled_region([outer, inner], even_odd=True).area == approx(84)
    assert filled_region([outer, inner[::-1]], even_odd=False).area == approx(84)


def test_a_filled_scribble_is_traced_as_it_was_drawn(tmp_path):
    points = np.random.default_rng(0).uniform(0, 200, (2000, 2))
    [line] = lines_px(tmp_path, filled(f'<polyline points="{" ".join(map(str, points.ravel()))}"/>'))
    assert length(line) == approx(length(points), rel=0.01)


def test_tiny_marks_are_dots(tmp_path):
    lines = lines_px(
        tmp_path, svg(f'{LINE}<path d="M50 50h.01"/><circle cx="70" cy="9" r=".2" fill="red" stroke="none"/>')
    )
    assert [line.tolist() for line in lines[1:]] == [
        [approx([50, 50], abs=0.02)],
        [approx([70, 9], abs=0.02)],
    ]


def test_the_drawing_fills_the_page_without_its_background_and_keeps_its_colours(tmp_path):
    body = '<rect width="100%" height="100%" fill="skyblue"/><circle cx="9" cy="9" r="5" fill="red"/><text>Hi</text>'
    lesson = from_svg(save(tmp_path, filled(body)))
    assert [box(line) for line in lesson.lines] == [approx([60, 10, 170, 120], abs=0.02)]
    assert [figure.fill for figure in lesson.picture] == ["#ff0000"]
    assert [note.split(" was")[0] for note in lesson.notes] == ["Text", "The background"]


@pytest.mark.parametrize(
    ("first", "second", "tops"),
    [
        ('inkscape:groupmode="layer"', 'inkscape:groupmode="layer"', [10, 90]),
        ('id="Layer_1"', 'id="Face" data-name="Face"', [10, 90]),
        ('inkscape:groupmode="layer" inkscape:label="Details"', 'inkscape:groupmode="layer"', [90, 10]),
    ],
)
def test_layers_become_inking_passes(tmp_path, first, second, tops):
    drawing = svg(f'<g {first}><path d="M0 10H50"/></g><g {second}><path d="M0 90H50"/></g>')
    lesson = from_svg(save(tmp_path, drawing))
    assert lesson.kind is Kind.INKING and [stroke.detail for stroke in lesson.strokes] == [False, True]
    assert [line[0, 1] for line in lines_px(tmp_path, drawing)] == approx(tops, abs=0.01)


def test_plain_groups_are_not_layers(tmp_path):
    assert (
        from_svg(save(tmp_path, svg(f'<g id="g1">{LINE}</g><g id="g2"><circle r="9"/></g>'))).kind
        is Kind.SHAPE
    )


def test_an_unknown_way_to_trace_fills_is_refused(tmp_path):
    with pytest.raises(UserError, match="auto, outline, centerline"):
        from_svg(save(tmp_path, svg(LINE)), fills="solid")


corner = st.tuples(st.integers(-2, 22), st.integers(-2, 22)).map(lambda xy: f"{xy[0] * 10},{xy[1] * 10}")
polygon = st.builds(
    lambda corners, fill, stroke, clip: (
        f'<polygon points="{" ".join(corners)}" fill="{fill}" stroke="{stroke}" {clip}/>'
    ),
    st.lists(corner, min_size=2, max_size=7),
    st.sampled_from(["none", "black", "red", "#00f8"]),
    st.sampled_from(["none", "black"]),
    st.sampled_from(["", 'clip-path="url(#c)"']),
)


@given(st.lists(polygon, max_size=5), st.sampled_from(["auto", "outline", "centerline"]))
def test_any_pile_of_shapes_gives_a_lesson_that_can_be_saved(tmp_path_factory, shapes, fills):
    body = f'<clipPath id="c"><circle cx="99" cy="99" r="70"/></clipPath>{"".join(shapes)}{LINE}'
    lesson = from_svg(save(tmp_path_factory.getbasetemp(), svg(body)), fills=fills)
    check_lesson(lesson)
    assert (np.ptp(np.vstack(lesson.lines), axis=0) / (210, 110)).max() == approx(1, abs=0.01)


def test_hairlines_around_filled_ink_are_not_traced_beside_it(tmp_path):
    body = '<circle cx="100" cy="100" r="80"/><circle cx="100" cy="100" r="77" fill="gold"/>'
    edged = 'stroke="black" stroke-width=".1"'
    assert radii(lines_px(tmp_path, svg(body, paint=edged))) == approx([78.5], abs=0.3)
    boxes = "".join(f'<rect x="{x}" width="40" height="190" fill="gold"/>' for x in (0, 50, 100))
    lines = lines_px(tmp_path, svg(f'{boxes}<rect x="150" width="2" height="99"/>', paint=edged))
    assert list(map(length, lines)) == approx([460, 460, 460, 202], abs=0.1)


@pytest.mark.parametrize(("height", "count"), [(1e-12, 1), (0.02, 2)])
def test_a_fill_as_thin_as_a_hair_is_a_line_unless_nobody_could_see_it(tmp_path, height, count):
    lines = lines_px(
        tmp_path, filled(f'<rect y="9" width="160" height="{height}"/><circle cx="99" cy="99" r="50"/>')
    )
    assert list(map(length, lines)) == approx([160, 100 * np.pi][-count:], rel=0.01)


@pytest.mark.parametrize(("limit", "words"), [("AREAS", "filled areas"), ("SHAPES", "strokes")])
def test_too_many_fills_in_one_path_are_refused_before_any_is_traced(tmp_path, monkeypatch, limit, words):
    monkeypatch.setattr(limits, limit, 9)
    monkeypatch.setattr(tracing, "center_lines", lambda area: pytest.fail("the slow work was begun"))
    bars = "".join(f"M0 {20 * row}h190v2h-190z" for row in range(10))
    with pytest.raises(UserError, match=words):
        from_svg(save(tmp_path, filled(f'<path d="{bars}"/>')))


def test_asking_for_centre_lines_overrides_a_border_in_the_fills_own_colour(tmp_path):
    bar = save(tmp_path, svg('<rect width="190" height="10"/>', paint='fill="black" stroke="black"'))
    heights = [np.ptp(np.vstack(from_svg(bar, fills=way).lines)[:, 1]) for way in ("auto", "centerline")]
    assert heights == approx([210 / 19, 0], abs=0.3)
