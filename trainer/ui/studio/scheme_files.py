"""A handwriting scheme from a colleague's file, and to one."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.structs import replace

from trainer import folders
from trainer.authoring.schemes import Scheme, read_scheme, write_scheme
from trainer.authoring.schemes.offer import complete, shipped_ids
from trainer.authoring.schemes.reviewing import unused_title
from trainer.authoring.schemes.schemefile import LIMIT_MB
from trainer.authoring.schemes.wording import scheme_title
from trainer.errors import UserError
from trainer.files import read_text, unused_path
from trainer.language import _
from trainer.progress import Store
from trainer.ui.dialogs import Answer, QuestionDialog, Working
from trainer.ui.filepicker import FilePicker

if TYPE_CHECKING:
    from trainer.ui.app import App

_GLYPH_TABLE = re.compile(r"^\s*(\[\s*glyphs\b|glyphs\s*=)", re.MULTILINE)


def is_scheme_file(path: Path) -> bool:
    """Lesson files end in .toml too. A broken scheme counts, so that it is reported as a scheme."""
    with suppress(UserError):
        return path.suffix.lower() == ".toml" and bool(_GLYPH_TABLE.search(read_text(path, LIMIT_MB)))
    return False


def add_scheme(store: Store, scheme: Scheme) -> Scheme:
    """Beside the others, under an id and a title of its own. One that is there already is given back."""
    offered = list(store.schemes.offered())
    if known := next((one for one in offered if _alike(one, scheme)), None):
        return known
    titles = [title for one in offered for title in (one.title, scheme_title(one))]
    return store.schemes.add(replace(scheme, title=unused_title(scheme.title, titles)))


def _alike(known: Scheme, new: Scheme) -> bool:
    return known.title == new.title and replace(complete(known), id=new.id) == complete(new)


def import_schemes(app: App, paths: Sequence[Path], done: Callable[[Scheme], object] | None = None) -> None:
    """If any file is broken, nothing is added. `done` is given the last scheme."""
    store = app.state.store

    def look_for_rivals(schemes: list[Scheme]) -> None:
        def rivals() -> list[Scheme]:
            offered = list(store.schemes.offered())
            new = {one.id for one in schemes if not any(_alike(known, one) for known in offered)}
            return [one for one in offered if one.id in new and one.id not in shipped_ids()]

        app.tasks.run(rivals, partial(ask, schemes))

    def ask(schemes: list[Scheme], rivals: list[Scheme]) -> None:
        if not rivals:
            keep(schemes, set())
            return
        answers = [
            Answer(_("Keep both"), partial(keep, schemes, set()), style="primary"),
            Answer(_("Replace mine"), partial(keep, schemes, {one.id for one in rivals})),
            Answer(_("Cancel")),
        ]
        words = _(
            "The file has another version of {titles}. Learners' earlier attempts are kept either way.",
            titles=", ".join(_('"{title}"', title=one.title) for one in rivals),
        )
        app.push(QuestionDialog(app, _("You have this handwriting already"), words, answers))

    def keep(schemes: list[Scheme], replaced: set[str]) -> None:
        def save(scheme: Scheme) -> Scheme:
            if scheme.id not in replaced:
                return add_scheme(store, scheme)
            store.schemes.save(scheme)
            return scheme

        app.tasks.run(
            lambda: [save(one) for one in schemes], lambda saved: app.state.reload(partial(tell, saved))
        )

    def tell(saved: list[Scheme]) -> None:
        titles = ", ".join(_('"{title}"', title=scheme_title(one)) for one in saved)
        app.toast(_("You can now choose {titles} as a handwriting, under Teaching.", titles=titles))
        if done:
            done(saved[-1])

    heading = _("Reading {name}", name=paths[0].name)
    app.push(Working(app, heading, lambda progress: list(map(read_scheme, paths)), look_for_rivals))


def export_scheme(app: App, scheme: Scheme) -> None:
    """Asks for a folder, and writes a file there that replaces none."""

    def write(folder: Path, progress: Callable[[float], None]) -> Path:
        path = unused_path(folder, scheme_title(scheme), ".toml")
        write_scheme(path, scheme)
        return path

    def written(path: Path) -> None:
        words = _("{path}\nOn another computer, drop this file on the teacher's screen.", path=path)
        app.push(QuestionDialog(app, _("The handwriting is exported"), words))

    def chosen(folder: Path) -> None:
        app.push(Working(app, _("Exporting"), partial(write, folder), written))

    with suppress(OSError):  # the picker says so if the folder is not there
        folders.export_folder().mkdir(parents=True, exist_ok=True)
    app.push(FilePicker(app, _("Export the handwriting"), (), chosen, folders.export_folder()))
