"""The worksheet command follows the school's handwriting, unless it is told otherwise."""

import pytest

from trainer.authoring import worksheet
from trainer.authoring.school import school_lesson
from trainer.cli.main import main
from trainer.progress import open_store


@pytest.mark.parametrize(
    ("flags", "scheme"), [([], "looped-cursive"), (["--scheme", "continuous-print"], "continuous-print")]
)
def test_the_scheme_and_the_rows_reach_the_sheet(tmp_path, monkeypatch, flags, scheme):
    asked = {}

    def write(lessons, path, **options):
        asked.update(options, lessons=lessons)
        return 1

    monkeypatch.setattr(worksheet, "write_worksheet", write)
    url = f"sqlite:///{tmp_path / 'school.db'}"
    with open_store(url) as store:
        store.change_school(scheme="looped-cursive")
    rows = ["--layout", "practice", "--lines", "seyes", "--row-height", "8"]
    with pytest.raises(SystemExit, match="0"):
        main(["worksheet", "--db", url, "--text", "le", *rows, *flags])
    assert asked["lessons"] == [school_lesson("le", scheme=scheme)]
    assert (asked["lines"], asked["row_mm"]) == ("seyes", 8)
