"""`magpen schemes`, and the commands that follow the school's scheme."""

import json

import pytest

from tests.authoring.fonts.samples import noto
from tests.authoring.schemes.samples import HILL_FILE
from trainer.authoring import worksheet
from trainer.library import read_lessons
from trainer.progress import open_store


@pytest.fixture
def hill(tmp_path):
    (path := tmp_path / "hill.toml").write_text(HILL_FILE, "utf-8")
    return path


def listed(magpen):
    return {one["id"]: one for one in json.loads(magpen("schemes", "--json").out)}


def test_a_scheme_is_imported_chosen_exported_and_removed(magpen, hill, tmp_path):
    with open_store() as store:
        store.add_learner("Ada", store.people.add_class("Owls").id)
    assert "1 doubtful letter: é" in magpen("schemes", "import", hill).out
    for whom in ([], ["--class", "owls"], ["--learner", "ada"]):
        assert "École de la Colline" in magpen("schemes", "choose", "hill", *whom).out
    assert [listed(magpen)["hill"][key] for key in ("school", "classes", "learners")] == [
        True,
        ["Owls"],
        ["Ada"],
    ]
    assert "the school, Owls, Ada" in magpen("schemes").out
    assert "Continuous print" in magpen("schemes", "choose", "--clear").out
    assert magpen("schemes", "export", "hill", "-o", tmp_path / "out.toml").status == 0
    assert "already" in magpen("schemes", "import", tmp_path / "out.toml").out
    assert magpen("schemes", "remove", "hill").status == 0 and "hill" not in listed(magpen)


def test_one_broken_file_means_that_nothing_is_added(magpen, hill, tmp_path):
    (tmp_path / "later.toml").write_text("format = 9\n")
    result = magpen("schemes", "import", hill, tmp_path / "later.toml")
    assert result.status == 2 and result.err.startswith("later.toml was made by a newer")
    assert "hill" not in listed(magpen)


def test_new_lessons_and_the_library_follow_the_schools_scheme(magpen, hill, tmp_path):
    def strokes(*flags):
        assert magpen("author", "a", "-o", tmp_path / "a.toml", *flags).status == 0
        return len(read_lessons(tmp_path / "a.toml")[0].strokes)

    magpen("schemes", "import", hill)
    assert (strokes(), strokes("--scheme", "hill")) == (1, 2)
    magpen("schemes", "choose", "hill")
    assert (strokes(), strokes("--style", "cursive"), strokes("--scheme", "continuous-print")) == (2, 1, 1)
    magpen("lessons", "export", "print-a", "-o", tmp_path / "a.toml")
    assert len(read_lessons(tmp_path / "a.toml")[0].strokes) == 2


def test_a_worksheet_is_written_in_a_teachers_scheme(magpen, hill, tmp_path, monkeypatch):
    printed = []
    monkeypatch.setattr(worksheet, "write_worksheet", lambda lessons, *_, **__: printed.extend(lessons) or 1)
    magpen("schemes", "import", hill)
    assert (
        magpen("worksheet", "print-a", "--text", "a", "--scheme", "hill", "-o", tmp_path / "a.pdf").status
        == 0
    )
    assert [len(lesson.strokes) for lesson in printed] == [2, 2]


def test_a_font_becomes_a_scheme_once(magpen):
    font = noto("NotoSansHebrew-Regular")
    assert "doubtful letters: א" in magpen("schemes", "from-font", font, "--title", "Ours").out
    [facts] = json.loads(magpen("schemes", "from-font", font, "--title", "Ours", "--json").out)
    assert (facts["title"], facts["direction"]) == ("Ours", "right-to-left")
    assert [key for key, one in listed(magpen).items() if not one["built_in"]] == [facts["id"]]
    assert "Hebr" in magpen("schemes", "from-font", font, "--script", "Thai").err
