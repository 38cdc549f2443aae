"""Messages, catalogues and dates."""

import ast
from datetime import UTC, datetime, timedelta
from pathlib import Path
from string import Formatter

import pytest

import trainer
from trainer.errors import UserError
from trainer.language import _, dates, ngettext, use_language
from trainer.language.catalogues import compiled, read_catalogue
from trainer.language.pseudo import lengthened
from trainer.language.template import collect_messages

POLISH = """
msgid ""
msgstr ""
"Content-Type: text/plain; charset=utf-8\\n"
"Plural-Forms: nplurals=3; plural=(n==1 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2);\\n"

msgid "{count} cat"
msgid_plural "{count} cats"
msgstr[0] "{count} kot"
msgstr[1] "{count} koty"
msgstr[2] "{count} kotów"

msgid "Hello, {name}"
msgstr "Cześć, {imię}"
"""


def test_a_catalogue_has_its_own_plurals_and_a_broken_message_stays_english(tmp_path):
    (tmp_path / "pl.po").write_text(POLISH, "utf-8-sig", newline="\r\n")
    polish = compiled(read_catalogue(tmp_path / "pl.po"))
    forms = [polish.ngettext("{count} cat", "{count} cats", count) for count in (1, 22, 5)]
    assert forms == ["{count} kot", "{count} koty", "{count} kotów"]
    assert polish.gettext("Hello, {name}") == "Hello, {name}"


def test_an_unknown_language_is_one_sentence():
    with pytest.raises(UserError, match="no language"):
        use_language("../icons")


def test_values_are_filled_in_and_stay_text():
    assert _("Hello, {name}", name="{name} %s") == "Hello, {name} %s"
    assert [ngettext("{count} cat", "{count} cats", count) for count in (0, 1)] == ["0 cats", "1 cat"]


def test_the_pseudo_language_is_longer_and_keeps_placeholders():
    grown = lengthened("Saved {title} in full.")
    assert "{title}" in grown and len(grown) - len("{title}") == 21  # 15 characters and 40% more
    assert not any(letter.isascii() and letter.isalpha() for letter in grown.replace("{title}", ""))


def test_only_collected_messages_are_translated(pseudo_language):
    assert _("Warm-ups") != "Warm-ups" and _("Nobody wrote this.") == "Nobody wrote this."


def test_every_placeholder_has_a_name():
    for message in collect_messages():
        for form in [message.id] if isinstance(message.id, str) else message.id:
            names = [field[1] for field in Formatter().parse(form) if field[1] is not None]
            assert all(name.isidentifier() for name in names), form


def test_every_call_fills_exactly_its_placeholders_and_none_is_made_on_import():
    for path in Path(trainer.__file__).parent.rglob("*.py"):
        tree = ast.parse(path.read_text("utf-8"))
        functions = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef | ast.Lambda)]
        bodies = [
            part for one in functions for part in (one.body if isinstance(one.body, list) else [one.body])
        ]
        later = {id(node) for body in bodies for node in ast.walk(body)}
        for call in ast.walk(tree):
            if isinstance(call, ast.Call) and getattr(call.func, "id", "") in ("_", "ngettext", "pgettext"):
                assert id(call) in later, f"{path}:{call.lineno} translates on import"
                texts = [one.value for one in call.args[:2] if isinstance(getattr(one, "value", None), str)]
                wanted = {field[1] for text in texts for field in Formatter().parse(text) if field[1]}
                given = {keyword.arg for keyword in call.keywords}
                counted = {"count"} if call.func.id == "ngettext" else set()
                assert not texts or None in given or wanted - counted == given - counted, (
                    f"{path}:{call.lineno}"
                )


@pytest.mark.parametrize(
    ("days_ago", "said"),
    [(0, "Today, 09:05"), (1, "Yesterday, 09:05"), (2, "28 Feb, 09:05"), (70, "22 Dec 2025, 09:05")],
)
def test_a_day_is_said_as_briefly_as_is_clear(days_ago, said):
    now = datetime(2026, 3, 2, 9, 5, tzinfo=UTC)
    assert dates.day_and_time(now - timedelta(days=days_ago), now) == said


@pytest.mark.parametrize(
    ("seconds", "said"), [(59.4, "59 s"), (59.6, "1 min"), (3590, "1 h 0 min"), (3720, "1 h 2 min")]
)
def test_a_length_of_time_is_rounded_before_its_unit_is_chosen(seconds, said):
    assert dates.duration(seconds) == said
