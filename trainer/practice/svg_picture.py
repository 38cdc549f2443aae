"""A learner's drawing as an SVG file at true size."""

from collections.abc import Iterator
from itertools import groupby
from xml.etree import ElementTree

import numpy as np

from trainer.geometry import PAGE_MM, Points, simplify
from trainer.geometry.pathdata import format_path
from trainer.library.rulings import pattern_of
from trainer.practice.pens import NIB_DIRECTION, NIB_THICKNESS_MM, ink_line, pen_named
from trainer.practice.records import AttemptRecord, InkStroke

_TOLERANCE_MM = 0.03
_FOOT_MM = 10.0
_RULE_INSET_MM = 6.0


def paper_size_mm(record: AttemptRecord) -> tuple[float, float]:
    """The page, or as much more as the rows of a piece of writing take."""
    lowest_mm = max((ruling.bottom + _FOOT_MM for ruling in record.lesson.rulings), default=0.0)
    return PAGE_MM[0], max(PAGE_MM[1], lowest_mm if record.summary.is_writing else 0.0)


def drawing_svg(record: AttemptRecord, paper: str) -> str:
    width, height = (f"{side:g}" for side in paper_size_mm(record))
    size = {"width": f"{width}mm", "height": f"{height}mm", "viewBox": f"0 0 {width} {height}"}
    rounded = {"stroke-linecap": "round", "stroke-linejoin": "round"}
    root = ElementTree.Element("svg", {"xmlns": "http://www.w3.org/2000/svg", **size, **rounded})
    lesson = record.lesson
    ElementTree.SubElement(root, "title").text = "".join(c for c in lesson.title if c.isprintable())
    ElementTree.SubElement(root, "rect", width=width, height=height, fill=paper)
    ruled = pattern_of(lesson.rulings, _RULE_INSET_MM, PAGE_MM[0] - _RULE_INSET_MM, lesson).figures()
    for figure in tuple(ruled) + lesson.backdrop + (lesson.picture if record.summary.stars else ()):
        root.extend(_path(outline, figure.fill, figure.line, figure.width_mm) for outline in figure.outlines)
    for stroke in record.drawing:
        root.extend(_ink_paths(stroke))
    return ElementTree.tostring(root, encoding="unicode") + "\n"


def _ink_paths(stroke: InkStroke) -> Iterator[ElementTree.Element]:
    pen = pen_named(stroke.pen)
    points, widths_mm = ink_line(stroke.samples, pen)
    if pen.name == "broad":
        half_mm, line = (pen.width_mm - NIB_THICKNESS_MM) / 2, simplify(points, _TOLERANCE_MM)
        for offset_mm in np.linspace(-half_mm, half_mm, 12):
            yield _path(line + NIB_DIRECTION * offset_mm, "", pen.colour, NIB_THICKNESS_MM)
        return
    # SVG has one width to a path, so a line is cut wherever its width changes.
    for width_mm, run in groupby(range(len(points)), key=lambda row: round(float(widths_mm[row]), 1)):
        rows = list(run)
        yield _path(simplify(points[rows[0] : rows[-1] + 2], _TOLERANCE_MM), "", pen.colour, width_mm)


def _path(points: Points, fill: str, line: str, width_mm: float) -> ElementTree.Element:
    data = format_path(points)
    style = {"fill": fill or "none", "stroke": line or "none", "stroke-width": f"{width_mm:g}"}
    return ElementTree.Element("path", {"d": data if "L" in data else f"{data} h 0", **style})
