"""Which language is used, and adding one with no code."""

import pytest

from trainer.language import _, current_language, number, use_language
from trainer.language.choosing import fix_language, follow_language, language_for
from trainer.language.loading import _translations
from trainer.progress import open_store

DUTCH = """
msgid ""
msgstr "Content-Type: text/plain; charset=utf-8\\n"

msgctxt "decimal separator"
msgid "."
msgstr ","

msgctxt "thousands separator"
msgid ","
msgstr "."

msgid "Who is drawing?"
msgstr "Wie tekent er één?"
"""


@pytest.fixture
def dutch(home):
    path = home / "languages" / "nl" / "messages.po"
    path.parent.mkdir(parents=True)
    path.write_text(DUTCH, "utf-8")
    return path


@pytest.mark.parametrize(
    ("variables", "code"),
    [
        ({"LANG": "de_AT.UTF-8"}, "de"),
        ({"LANG": "de_DE.UTF-8", "LC_ALL": "fr_CA@euro"}, "fr"),
        ({"LANG": "de_DE", "LANGUAGE": "ca:es_ES:en"}, "es"),
        ({"LANG": "ja_JP.UTF-8"}, "en"),
        ({"LANG": "C"}, "en"),
    ],
)
def test_at_first_it_is_the_computers_language(monkeypatch, variables, code):
    for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        monkeypatch.delenv(name, raising=False)
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    assert language_for("", "") == code


def test_the_run_outranks_the_learner_who_outranks_the_school():
    assert [language_for("fr", "de"), language_for("", "de"), language_for("gone", "de")] == [
        "fr",
        "de",
        "de",
    ]
    fix_language("es")
    assert language_for("fr", "de") == current_language() == "es"


def test_a_command_turns_to_the_schools_language_unless_one_is_named(magpen):
    with open_store() as store:
        store.change_school(language="fr")
        store.change_school(sitting_minutes=15)
        assert (store.school().language, store.school().sitting_minutes) == ("fr", 15)
    assert magpen("learners").status == 0 and current_language() == "fr"
    assert magpen("--language", "de", "learners").status == 0 and current_language() == "de"
    refused = magpen("--language", "xx", "learners")
    assert (refused.status, refused.err) == (2, 'There is no language "xx"; use de, en, es, fr.\n')


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_folder_in_the_home_folder_adds_a_language(dutch, encoding):
    dutch.write_text(DUTCH, encoding, newline="\r\n")
    use_language("nl")
    assert (_("Who is drawing?"), _("Done")) == ("Wie tekent er één?", "Done")


def test_numbers_take_the_languages_separators_and_text_does_not(dutch):
    use_language("nl")
    assert _("{name}: {size:,.1f}", name="a.b,c", size=1234.56) == "a.b,c: 1.234,6"
    assert number(0.5) == "0,5"


def test_what_was_compiled_is_never_used_once_stale_or_damaged(dutch, home):
    use_language("nl")
    dutch.write_text(DUTCH.replace("één", "nu"), "utf-8")
    for _start in range(2):
        _translations.cache_clear()
        use_language("nl")
        assert _("Who is drawing?") == "Wie tekent er nu?"
        (kept,) = (home / "cache").iterdir()
        kept.write_bytes(kept.read_bytes().replace(b"nu?", b"no?"))


def test_a_broken_language_gives_way_to_english_and_says_why(dutch):
    dutch.write_text("msgid nonsense\nmore nonsense", "utf-8")
    assert "messages.po cannot be read" in follow_language("nl") and current_language() == "en"


def test_a_language_is_started_with_no_code_and_starting_again_loses_nothing(magpen, home):
    assert magpen("languages", "start", "pl").status == 0
    folder = home / "languages" / "pl"
    messages = (folder / "messages.po").read_text("utf-8")
    assert "nplurals=3" in messages
    done = messages.replace('msgid "Done"\nmsgstr ""', 'msgid "Done"\nmsgstr "Gotowe"')
    (folder / "messages.po").write_text(done, "utf-8")
    (folder / "keyboard.toml").write_text('label = "ą"\nrows = ["ąęł"]', "utf-8")
    assert magpen("languages", "start", "pl").status == 0
    assert "ąęł" in (folder / "keyboard.toml").read_text("utf-8")
    assert '"polski"' in magpen("languages", "--json").out
    use_language("pl")
    assert _("Done") == "Gotowe"
    assert magpen("languages", "start", "../x").status == 2
