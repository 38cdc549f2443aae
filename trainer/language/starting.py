"""Makes the files of a language for somebody to translate, and keeps them in step with the program."""

import io
import json
from pathlib import Path

from babel import Locale, UnknownLocaleError
from babel.messages.catalog import Catalog
from babel.messages.pofile import write_po

from trainer.errors import UserError
from trainer.folders import home, shipped
from trainer.language.catalogues import read_as_written
from trainer.language.folders import ENGLISH, language_file
from trainer.language.messages import _
from trainer.language.template import collect_messages


def start_language(code: str) -> Path:
    """Its folder in the home folder. What is already translated there, or by us, is kept."""
    try:
        locale = Locale.parse(code.replace("-", "_"))
    except (ValueError, UnknownLocaleError):
        raise UserError(
            _('No language has the code "{code}"; use one such as nl or pt_BR.', code=code)
        ) from None
    folder = home() / "languages" / str(locale)
    ours = shipped("assets") / "languages"
    like = next(ours / name for name in (str(locale), locale.language, ENGLISH) if (ours / name).is_dir())
    tables = {path.name: path.read_bytes() for path in like.glob("*.toml")}
    tables["language.toml"] = f"name = {json.dumps(locale.display_name, ensure_ascii=False)}\n".encode()
    earlier = language_file(str(locale), "messages.po") or language_file(like.name, "messages.po")
    messages = brought_up_to_date(str(locale), earlier)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, table in tables.items():
            if not (folder / name).exists():
                (folder / name).write_bytes(table)
        save_messages(folder / "messages.po", messages)
    except OSError as error:
        raise UserError(
            _(
                "{folder} cannot be written ({reason}); make room, or allow it.",
                folder=folder,
                reason=error.strerror,
            )
        ) from None
    return folder


def brought_up_to_date(code: str, earlier: Path | None) -> Catalog:
    """Today's messages, with the earlier translations. Those no longer needed are kept as obsolete."""
    catalogue = read_as_written(earlier) if earlier else Catalog(project="MagPen Trainer", fuzzy=False)
    catalogue.locale = code
    catalogue.header_comment = "" if earlier is None else catalogue.header_comment
    catalogue.update(collect_messages(), no_fuzzy_matching=True, update_creation_date=False)
    for message in catalogue:
        message.flags -= {"python-format", "python-brace-format"}  # guessed from a % or a brace
    return catalogue


def save_messages(path: Path, catalogue: Catalog, keep_obsolete: bool = True) -> None:
    """With no line numbers, so that a file changes only when its messages do."""
    text = io.BytesIO()
    write_po(text, catalogue, width=110, include_lineno=False, ignore_obsolete=not keep_obsolete)
    draft = path.with_suffix(".draft")
    draft.write_bytes(text.getvalue())
    draft.replace(path)


if __name__ == "__main__":  # for the languages that ship
    for ours in (shipped("assets") / "languages").glob("*/messages.po"):
        save_messages(ours, brought_up_to_date(ours.parent.name, ours), keep_obsolete=False)
