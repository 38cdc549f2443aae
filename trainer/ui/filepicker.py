"""Choosing a file or a folder without leaving the full screen."""

from __future__ import annotations

import errno
import os
import string
import sys
from collections.abc import Callable, Collection
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple
from weakref import WeakKeyDictionary

import platformdirs
from pygame import FRect

from trainer import folders
from trainer.authoring.naming import one_line
from trainer.language import N_, _
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import columns, inset, rows
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import BODY, SMALL, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.screen import Screen

if TYPE_CHECKING:
    from trainer.ui.app import App

_HIDDEN_PREFIXES = (".", "$", "~$")  # hidden on Unix, Windows' own folders, and Office's lock files
_FOLDERS_IN_TRAIL = 4
_PROBLEMS = {
    errno.ENOENT: N_("No such file or directory. Choose another folder."),
    errno.EACCES: N_("Permission denied. Choose another folder."),
    errno.ENOTDIR: N_("Not a directory. Choose another folder."),
}

_last_folder: WeakKeyDictionary[App, Path] = WeakKeyDictionary()


class FolderItem(NamedTuple):
    name: str
    path: Path
    is_folder: bool


class FilePicker(Screen):
    """Closes itself and then calls `on_chosen`. With no `endings`, it chooses a folder."""

    def __init__(
        self,
        app: App,
        heading: str,
        endings: Collection[str],
        on_chosen: Callable[[Path], object],
        folder: Path | None = None,
    ) -> None:
        super().__init__(app)
        self._heading = heading
        self._endings = tuple(endings)
        self._on_chosen = on_chosen
        self._search = TextEdit(longest=1000)
        self._scroll = Scroll()
        self._place_scroll = Scroll()
        self._places: list[FolderItem] = []
        self._folder = Path.home()
        self._entries: list[FolderItem] | None = None  # None while the folder is being read
        self._problem = ""
        # Even asking whether a folder exists can wait, on a network drive.
        app.tasks.start(lambda progress: places(), partial(self._begin, folder or _last_folder.get(app)))

    def _begin(self, folder: Path | None, found: list[FolderItem]) -> None:
        self._places = found
        downloads = platformdirs.user_downloads_path()
        exists = any(place.path == downloads for place in found)
        self._open(folder or (downloads if exists else Path.home()))

    def _open(self, folder: Path) -> None:
        def read(entries: list[FolderItem], problem: str = "") -> None:
            if self._folder == folder:
                self._entries = entries
                self._problem = problem

        def failed(error: Exception) -> None:
            read([], _why_unreadable(error))

        self._folder = folder
        self._entries = None
        self._scroll.offset = 0
        self._search.set("")
        self.app.ui.input.refocus_default()
        self.app.tasks.start(lambda progress: entries_in(folder, self._endings), read, failed)

    def _choose(self, path: Path) -> None:
        _last_folder[self.app] = self._folder
        self.app.remove(self)
        self._on_chosen(path)

    def _press(self, entry: FolderItem) -> None:
        if entry.is_folder:
            self._open(entry.path)
        else:
            self._choose(entry.path)

    def _matching(self) -> list[FolderItem]:
        wanted = self._search.text.strip().casefold()
        return [entry for entry in self._entries or () if wanted in entry.name.casefold()]

    def _enter(self) -> None:
        """Goes to a typed or pasted path, or to the only match."""
        typed = os.path.expanduser(self._search.text.strip().strip('"'))  # noqa: PTH111 - it never raises
        if Path(typed).is_absolute():
            is_file = bool(self._endings) and os.path.isfile(typed)  # noqa: PTH113
            self._press(FolderItem(typed, Path(typed), not is_file))
        elif typed and len(found := self._matching()) == 1:
            self._press(found[0])

    def dropped(self, paths: list[Path]) -> bool:
        self._press(FolderItem("", paths[0], paths[0].is_dir() or not self._endings))
        return True

    def draw(self, ui: Ui) -> None:
        reserve = 0 if self._endings else max(220, ui.button_width(_("Save here")))
        actions, body = ui.header(self._heading, self.back, reserve)
        if not self._endings:
            save = partial(self._choose, self._folder)
            ready = self._entries is not None and not self._problem
            ui.button(
                actions, _("Save here"), save, icon="save", style="primary", enabled=ready, default=True
            )
        side, main = columns(body, 270, None, gap=20)
        for index, place in ui.grid(side, self._place_scroll, len(self._places), TARGET + 4, gap=10):
            self._draw_entry(ui, place, self._places[index], "place")
        bar, listing = rows(main, TARGET, None, gap=18)
        hint = _("Find, or type a path")
        up, where, search = columns(bar, ui.button_width(_("Up")), None, max(330, ui.text_width(hint) + 80))
        parent = self._folder.parent
        ui.button(up, _("Up"), partial(self._open, parent), icon="up", enabled=parent != self._folder)
        trail = one_line(" › ".join(self._folder.parts[-_FOLDERS_IN_TRAIL:]))
        ui.text(trail, where, BODY - 1, ui.theme.soft_ink, bold=True)
        ui.field(search, hint, self._search, icon="search", on_enter=self._enter, default=True)
        self._draw_listing(ui, listing)

    def _draw_listing(self, ui: Ui, rect: FRect) -> None:
        entries = self._matching()
        if self._entries is None:
            ui.spinner(rect.center)
        elif self._problem:
            ui.empty(rect, "warning", _("This folder cannot be opened"), self._problem)
        elif not entries and self._endings:
            advice = _(
                "Try another folder, or drop a file here. These are shown: {endings}",
                endings=" ".join(self._endings),
            )
            ui.empty(rect, "folder", _("Nothing suitable here"), advice)
        elif not entries:
            ui.empty(rect, "folder", _("No folders in here"), _("Press Save here to use this one."))
        for index, place in ui.grid(rect, self._scroll, len(entries), TARGET + 4, least_width=400, gap=10):
            self._draw_entry(ui, place, entries[index], "entry")

    def _draw_entry(self, ui: Ui, rect: FRect, entry: FolderItem, group: str) -> None:
        selected = entry.path == self._folder
        face = ui.tile(
            rect, entry.name, partial(self._press, entry), key=(group, entry.path), selected=selected
        )
        picture, words = columns(inset(face, 16, 0), 30, None, gap=12)
        colour = ui.theme.soft_ink if entry.is_folder else ui.theme.accent
        ui.icon("folder" if entry.is_folder else "file", picture.center, 28, colour)
        fits = ui.fits_on_a_line(entry.name, words.width, SMALL + 3, bold=entry.is_folder)
        ui.text(entry.name, words, SMALL + 3, bold=entry.is_folder, lines=1 if fits else 2)


def _why_unreadable(error: Exception) -> str:
    """The usual reasons are in our own words, which are translated. Others are in the system's."""
    if isinstance(error, OSError) and error.errno in _PROBLEMS:
        return _(_PROBLEMS[error.errno])
    return _("{reason}. Choose another folder.", reason=getattr(error, "strerror", None) or error)


def entries_in(folder: Path, endings: tuple[str, ...]) -> list[FolderItem]:
    """The folders, and then the files with one of the endings. Hidden ones are left out."""
    entries = []
    with os.scandir(folder) as found:
        for item in found:
            if item.name.startswith(_HIDDEN_PREFIXES):
                continue
            is_folder = os.path.isdir(item)  # noqa: PTH112 - it never raises
            if is_folder or item.name.lower().endswith(endings):
                entries.append(FolderItem(one_line(item.name), Path(item.path), is_folder))
    return sorted(entries, key=lambda entry: (not entry.is_folder, entry.name.casefold()))


def places() -> list[FolderItem]:
    """The usual folders and the plugged-in drives, of those that exist."""
    named = [
        (_("Home"), Path.home()),
        (_("Desktop"), platformdirs.user_desktop_path()),
        (_("Documents"), platformdirs.user_documents_path()),
        (_("Downloads"), platformdirs.user_downloads_path()),
        (_("Pictures"), platformdirs.user_pictures_path()),
        (_("MagPen exports"), folders.export_folder()),
    ]
    if sys.platform == "win32":
        drives = string.ascii_uppercase.removeprefix("AB")  # asking after a floppy drive can hang
        named += [(f"{letter}:", Path(f"{letter}:/")) for letter in drives]
    else:
        user = Path.home().name
        for mounts in ("/Volumes", f"/media/{user}", f"/run/media/{user}"):
            named += [(one_line(drive.name), drive) for drive in sorted(Path(mounts).glob("*"))]
        named.append((_("Computer"), Path("/")))
    return [FolderItem(name, path, True) for name, path in named if os.path.isdir(path)]  # noqa: PTH112
