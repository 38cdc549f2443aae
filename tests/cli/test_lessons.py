import json

from trainer.authoring.japanese import japanese_lessons
from trainer.library import builtin_lessons


def listed(magpen, *options):
    return {one["id"]: one for one in json.loads(magpen("lessons", "--json", *options).out)}


def test_the_listing_names_and_skips_a_broken_file(magpen, home):
    (home / "lessons").mkdir(parents=True)
    (home / "lessons" / "torn.toml").write_text("format = 1\nid = ")
    result = magpen("lessons")
    assert result.status == 0 and "print-a" in result.out and "Skipped: torn.toml" in result.err
    traced = {key for key in listed(magpen) if not key.startswith(("write-", "check-up-"))}
    assert traced == {lesson.id for lesson in (*builtin_lessons(), *japanese_lessons())}


def test_a_course_moves_to_another_computer_unchanged(magpen, tmp_path):
    file, elsewhere = tmp_path / "week.toml", tmp_path / "elsewhere.sqlite"
    magpen("author", "--words", "cat, Zoë", "--course", "Week [1]")
    assert magpen("lessons", "export", "--course", "Week [1]", "--out", file).status == 0
    assert magpen("lessons", "--db", elsewhere, "import", file).out.count("Saved") == 2
    assert magpen("lessons", "import", file, "--db", elsewhere).out.count("already") == 2
    assert listed(magpen, "--db", elsewhere) == listed(magpen)


def test_a_changed_built_in_lesson_is_imported_beside_the_original(magpen, tmp_path):
    file, before = tmp_path / "a.toml", listed(magpen)
    magpen("lessons", "export", "print-a", "--out", file)
    assert "already" in magpen("lessons", "import", file).out
    file.write_text(file.read_text("utf-8").replace('title = "', 'title = "My '), "utf-8")
    magpen("lessons", "import", file, "--replace")
    after = listed(magpen)
    assert after.pop("print-a-2")["title"].startswith("My ") and after == before


def test_a_removed_lesson_comes_back_under_its_own_id(magpen, tmp_path):
    magpen("author", "a", "--id", "mine")
    before = listed(magpen)
    magpen("lessons", "export", "mine", "--out", tmp_path / "mine.toml")
    magpen("lessons", "remove", "mine")
    assert "mine" not in listed(magpen)
    magpen("lessons", "import", tmp_path / "mine.toml")
    assert listed(magpen) == before


def test_built_in_lessons_cannot_be_removed(magpen):
    assert magpen("lessons", "remove", "print-a").status == 2


def test_a_course_has_the_same_id_and_name_for_scripts_in_any_language(magpen, request):
    magpen("author", "a", "--id", "ours")
    magpen("author", "b", "--id", "theirs", "--course", "Week 1")
    english = listed(magpen)
    assert (english["ours"]["course"], english["ours"]["course_id"]) == ("My lessons", "magpen.my-lessons")
    assert english["theirs"]["course_id"] == "Week 1"
    assert "print-a" in listed(magpen, "--course", english["print-a"]["course_id"])
    request.getfixturevalue("pseudo_language")
    assert listed(magpen) == english
    assert "My lessons" not in magpen("lessons").out
