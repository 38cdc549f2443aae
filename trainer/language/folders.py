"""Each language is a folder, named by its code: its messages, and tables of words, letters and keys."""

from pathlib import Path

from trainer.folders import home, shipped

ENGLISH = "en"


def language_folders() -> dict[str, Path]:
    """By code. One in the home folder adds a language, or takes the place of ours."""
    roots = (shipped("assets") / "languages", home() / "languages")
    return {folder.name: folder for root in roots for folder in sorted(root.glob("*/"))}


def language_file(code: str, name: str) -> Path | None:
    """The home folder's copy of this file if it has one, and else ours."""
    if code not in language_folders():
        return None
    places = (home() / "languages" / code / name, shipped("assets") / "languages" / code / name)
    return next((path for path in places if path.is_file()), None)
