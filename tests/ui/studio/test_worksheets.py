"""The teacher's choices reach the PDF writer."""

import pytest

from trainer.authoring import worksheet


@pytest.mark.parametrize(
    ("controls", "lines", "row_mm"),
    [
        (["Practice rows"], None, None),
        (["Practice rows", "Seyès", "8 mm"], "seyes", 8),
        (["Practice rows", "Seyès", "8 mm", "Squares"], "squares", None),  # squares do not come so small
        (["Practice rows", "Squares", "18 mm", "For the pad"], "squares", None),
        (["Ruled paper", "Middle band", "12 mm"], "middle-band", 12),
    ],
)
def test_the_ruling_and_the_row_height_are_passed_on(studio, monkeypatch, controls, lines, row_mm):
    asked = {}
    monkeypatch.setattr(worksheet, "write_worksheet", lambda lessons, path, **options: asked.update(options))
    for control in ("Numbers", "Worksheets", *controls, "Make the PDF"):
        studio.press(control)
    assert (asked["lines"], asked["row_mm"]) == (lines, row_mm)
