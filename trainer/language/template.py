"""Collects every message of the source, the report and the built-in lessons and schemes, for translators."""

import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_file

from trainer.folders import shipped

_SOURCE = Path(__file__).parents[1]
_KEYWORDS: Any = {"_": None, "N_": None, "ngettext": (1, 2), "pgettext": ((1, "c"), 2)}
_READERS = {"*.py": "python", "*.jinja": "jinja2.ext:babel_extract"}
_WORDS_OF_A_LESSON = ("title", "tip", "about")


def collect_messages() -> Catalog:
    catalogue = Catalog(project="MagPen Trainer", charset="utf-8")
    for pattern, reader in _READERS.items():
        for path in sorted(_SOURCE.rglob(pattern)):
            found = extract_from_file(reader, path, _KEYWORDS, ("Translators:",), {"silent": "false"})
            for line, message, comments, context in found:
                place = (path.relative_to(_SOURCE).as_posix(), line)
                catalogue.add(message, locations=[place], auto_comments=comments, context=context)
    for name, words in (*_lesson_words(), *_scheme_words()):
        catalogue.add(words, locations=[(name, 1)])
    return catalogue


def _lesson_words() -> Iterator[tuple[str, str]]:
    folder = shipped("lessons")
    for path in sorted(folder.rglob("*.toml")):
        fields = tomllib.loads(path.read_text("utf-8"))
        for key in _WORDS_OF_A_LESSON:
            # A title that is only the text to be written is the same in every language.
            if fields.get(key) and fields[key] != fields.get("text") and not _names_a_letter(fields, key):
                yield f"lessons/{path.relative_to(folder).as_posix()}", fields[key]


def _names_a_letter(fields: dict[str, Any], key: str) -> bool:
    """Titles such as "Letter a" and "Capital A" are made from one message each."""
    from_a_scheme = fields.get("id", "").startswith(("print-", "cursive-", "digit-"))
    return key == "title" and from_a_scheme and fields[key].rpartition(" ")[2] == fields.get("text")


def _scheme_words() -> Iterator[tuple[str, str]]:
    """Other languages' words.toml are in their own language already."""
    assets = shipped("assets")
    for path in (*sorted(assets.glob("schemes/*.toml")), assets / "languages" / "en" / "words.toml"):
        fields = tomllib.loads(path.read_text("utf-8"))
        entries = fields["glyphs"].values() if "glyphs" in fields else fields["first"] + fields["joined"]
        tips = [entry.get("tip") for entry in entries if isinstance(entry, dict)]
        for words in filter(None, (fields.get("title"), fields.get("about"), *tips)):
            yield f"assets/{path.relative_to(assets).as_posix()}", words
