import pytest

from tests.authoring.svg.drawings import save
from trainer.authoring import from_svg
from trainer.bench.svg import CASES, drawing


@pytest.mark.parametrize("case", CASES)
def test_each_benchmark_drawing_gives_real_work(tmp_path, case):
    """A case that the importer skipped would look fast."""
    strokes = from_svg(save(tmp_path, drawing(case, 20))).strokes
    assert len(strokes) >= (1 if case == "nested-fills" else 12)
