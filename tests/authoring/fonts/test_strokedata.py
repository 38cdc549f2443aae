import json

import numpy as np
import pytest

from tests.authoring.fonts.samples import in_unit_box, polyline
from trainer.authoring.fonts.strokedata import from_stroke_data, is_stroke_data
from trainer.errors import UserError
from trainer.library import check_lesson

# Both files draw a cross up and then leftward, which no guess of ours would do.
KANJIVG = """<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE svg [<!ATTLIST g xmlns:kvg CDATA #FIXED "http://kanjivg.tagaini.net">]>
<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 109 109">
<g id="kvg:StrokePaths_05341"><g kvg:element="十">
<path d="M54,99c0,-30,0,-60,0,-90"/><path d="M99,54 H9"/></g></g>
<g id="kvg:StrokeNumbers_05341"><text>1</text></g></svg>"""
HANZI = json.dumps({"strokes": [], "medians": [[[500, 0], [500, 300], [500, 800]], [[900, 400], [100, 400]]]})


@pytest.mark.parametrize(
    ("name", "text", "licence"),
    [("05341.svg", KANJIVG, "CC BY-SA"), ("十.json", HANZI, "Arphic")],
    ids=["svg", "json"],
)
def test_the_file_s_own_order_is_kept(tmp_path, name, text, licence):
    path = tmp_path / name
    path.write_text(text, "utf-8-sig")
    assert is_stroke_data(path)
    lesson = from_stroke_data(path)
    check_lesson(lesson)
    ends = np.vstack([line[[0, -1]] for line in in_unit_box(lesson.lines)])
    assert ends == pytest.approx(polyline(0.5, 1, 0.5, 0, 1, 0.5, 0, 0.5), abs=0.01)
    assert (lesson.title, lesson.notes) == ("十", ())
    assert licence in lesson.credit


@pytest.mark.parametrize(
    "text",
    [
        "",
        HANZI[:50],
        '{"medians": 3}',
        '{"medians": [[]]}',
        '{"medians": [[[1e9, 0], [0, 0]]]}',
        KANJIVG[:260],
        KANJIVG.replace("H9", "oops"),
    ],
    ids=lambda text: str(len(text)),
)
def test_a_bad_file_is_named(tmp_path, text):
    (tmp_path / "bad.json").write_text(text, "utf-8")
    with pytest.raises(UserError, match=r"bad\.json"):
        from_stroke_data(tmp_path / "bad.json")


def test_other_files_are_not_taken_for_stroke_data(tmp_path):
    (tmp_path / "cat.svg").write_text('<svg><path d="M 0 0 L 1 1"/></svg>')
    assert not is_stroke_data(tmp_path / "cat.svg")
    assert not is_stroke_data(tmp_path / "gone.json")
