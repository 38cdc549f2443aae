"""The built-in lessons keep the rules in docs/curriculum.md."""

import re
import string
from collections import Counter
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

from tests.lessons.rewrite import rewritten
from trainer.folders import shipped
from trainer.geometry import PAGE_MM, bounds, distances_to, length, resample
from trainer.library import Catalogue, Kind, Show

FILES = sorted(shipped("lessons").glob("*/*.toml"))
STUDY_SHAPES = ("line", "circle", "ellipse", "spiral", "sinusoid", "dog")


@pytest.fixture(scope="module")
def library():
    catalogue = Catalogue()
    catalogue.add_folder(shipped("lessons"))
    return catalogue


def of_kind(library, kind):
    return [lesson for lesson in library if lesson.kind == kind]


def test_every_file_loads_as_one_lesson(library):
    assert library.problems == []
    assert len(library) == sum(file.name != "course.toml" for file in FILES) >= 150


def test_there_is_enough_of_each_kind(library):
    kinds = Counter(lesson.kind for lesson in library)
    assert kinds[Kind.SPIRAL] >= 6
    assert kinds[Kind.DOTS] >= 12
    assert kinds[Kind.INKING] >= 8
    assert sum(lesson.nib == "broad" for lesson in library) >= 6


def test_every_letter_and_digit_has_its_lesson(library):
    for letter in string.ascii_lowercase:
        assert library.get(f"print-{letter}").text == library.get(f"cursive-{letter}").text == letter
        assert library.get(f"print-capital-{letter}").text == letter.upper()
    for digit in string.digits:
        assert library.get(f"digit-{digit}").text == digit


def test_letter_and_word_lessons_are_what_the_alphabets_write():
    fresh = {file: text for file in FILES if (text := rewritten(file))}
    assert len(fresh) >= 26 * 3 + 10
    stale = [file.name for file, text in fresh.items() if text != file.read_text("utf-8")]
    assert stale == [], "run: python -m tests.lessons.rewrite"


def test_file_names_differ_on_a_case_blind_disk():
    assert len({str(file).lower() for file in FILES}) == len(FILES)


def test_words_are_short_enough_for_a_child(library):
    for course in library.courses():
        assert len(course.title) <= 18 and course.about
    for lesson in library:
        assert len(lesson.title) <= 22, lesson.id
        assert re.fullmatch(r"[A-Z][^.]{5,64}\.|[A-Z][^.]{5,64}!", lesson.tip), lesson.id


def test_strokes_are_large_and_clear_of_the_edge(library):
    for lesson in library:
        low, high = bounds(lesson.lines)
        assert low.min() >= 9.5 and (PAGE_MM - high).min() >= 9.5, lesson.id
        assert (high - low).max() >= 30, lesson.id


def test_paths_stay_readable(library):
    for lesson in library:
        for stroke in lesson.strokes:
            assert len(re.findall("[LCA]", stroke.path)) <= 70, lesson.id


def test_characters_are_ruled(library):
    assert all(lesson.rulings for lesson in of_kind(library, Kind.CHARACTER))


def test_dots_are_far_apart_and_close_their_outline(library):
    for lesson in of_kind(library, Kind.DOTS):
        (stroke,) = lesson.strokes
        assert set(re.findall("[A-Za-z]", stroke.path)) <= set("MLZ"), lesson.id
        assert np.array_equal(stroke.points[0], stroke.points[-1]), lesson.id
        dots = stroke.points[:-1]
        gaps = np.linalg.norm(dots[:, None] - dots, axis=2)[np.triu_indices(len(dots), 1)]
        assert gaps.min() >= 11, lesson.id


def test_dot_pictures_go_from_few_dots_to_many(library):
    counts = [len(lesson.lines[0]) - 1 for lesson in of_kind(library, Kind.DOTS)]
    assert counts == sorted(counts) and counts[0] >= 8 and counts[-1] <= 35


def test_each_dot_lies_on_an_outline_of_its_picture(library):
    for lesson in of_kind(library, Kind.DOTS):
        outlines = [outline for figure in lesson.picture if figure.line for outline in figure.outlines]
        assert distances_to(lesson.lines[0], outlines).max() < 3, lesson.id
        assert len({figure.fill for figure in lesson.picture} - {""}) >= 4, lesson.id


def test_inking_has_proportions_first_and_details_a_mouse_can_draw(library):
    for lesson in of_kind(library, Kind.INKING):
        details = [stroke.detail for stroke in lesson.strokes]
        assert details == sorted(details) and not details[0] and details[-1], lesson.id
        assert 9 <= len(details) <= 35, lesson.id
        assert min(map(length, lesson.lines)) >= 7, lesson.id
    assert "inking-dragon" in library


@pytest.mark.parametrize("name", STUDY_SHAPES)
def test_each_study_shape_has_a_sparse_twin(library, name):
    full, sparse = library.get(f"shape-{name}"), library.get(f"shape-{name}-sparse")
    assert (full.show, sparse.show) == (Show.FULL, Show.SPARSE)
    assert full.strokes == sparse.strokes


def test_study_shapes_follow_their_formulas(library):
    def centred(name):
        return (resample(library.get(f"shape-{name}").lines[0], 1.0) - (115, 65)).T

    assert np.hypot(*centred("circle")) == pytest.approx(48, abs=0.05)
    x, y = centred("ellipse")
    assert np.hypot(x / 85, y / 42) == pytest.approx(1, abs=0.002)
    x, y = centred("sinusoid")
    assert y == pytest.approx(-30 * np.sin(2 * np.pi * (x + 90) / 72), abs=0.25)


def test_turns_of_a_spiral_keep_their_distance(library):
    for lesson in of_kind(library, Kind.SPIRAL):
        points = resample(lesson.lines[0], 2.0)
        earlier, later = np.triu_indices(len(points), 20)
        assert np.linalg.norm(points[earlier] - points[later], axis=1).min() > 7, lesson.id


def test_drills_hide_the_line_and_show_what_to_aim_at(library):
    drills = [lesson for lesson in library if lesson.id.startswith("drill-")]
    assert len(drills) >= 6
    for lesson in drills:
        assert lesson.show != Show.FULL
        targets = [outline for figure in lesson.backdrop for outline in figure.outlines]
        for line in lesson.lines:
            assert distances_to(line[[0, -1]], targets).max() < 2, lesson.id


def test_the_manual_lists_the_courses_in_order(library):
    manual = (Path(__file__).parents[2] / "docs" / "curriculum.md").read_text("utf-8")
    assert f"{len(library)} lessons in {len(library.courses())} courses" in manual
    places = [manual.index(f"| {course.title} | {len(course.lessons)} |") for course in library.courses()]
    assert all(before < after for before, after in pairwise(places))
