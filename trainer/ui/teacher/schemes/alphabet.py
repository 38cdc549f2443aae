"""A scheme's whole alphabet with numbered strokes, from which each letter is corrected."""

import math
from collections.abc import Callable
from functools import partial
from pathlib import Path

from pygame import FRect

from trainer.authoring.schemes import Scheme
from trainer.authoring.schemes.correcting import doubtful_keys, glyph_lesson, own_copy
from trainer.authoring.schemes.offer import shipped_ids
from trainer.authoring.schemes.reviewing import LONGEST_TITLE, Group, accepted, grouped_keys
from trainer.authoring.schemes.wording import scheme_title
from trainer.language import _, ngettext
from trainer.library import Lesson
from trainer.ui.dialogs import Answer, QuestionDialog, confirm
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import columns, inset, rows
from trainer.ui.kit.responder import SCROLL_BAR_UNITS
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import GAP, SMALL, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.screen import Screen
from trainer.ui.studio.drafts import Draft, DraftFile
from trainer.ui.studio.scheme_files import add_scheme
from trainer.ui.teacher.class_data import ClassData
from trainer.ui.teacher.dialogs import Busy
from trainer.ui.teacher.schemes.letter import LetterScreen
from trainer.ui.teacher.schemes.lines_and_order import LinesAndOrderScreen
from trainer.ui.teacher.schemes.wording import GROUP_NAMES, key_name
from trainer.ui.teacher.specimens import Prepared, Specimens, draw_writing, ready

_LONGEST_SAMPLE = 40
_TILE_GAP = 8
_TILE_SHAPE = 1.15  # height to width
_TILE_WIDTHS = range(170, 89, -4)  # the largest at which every letter is in view is taken
_DOUBT_HEIGHT, _DOUBT_WIDTH = 132, 380

_Letters = tuple[dict[Group, list[str]], dict[str, Lesson], dict[str, str]]  # with the doubts


def copy_title(scheme: Scheme) -> str:
    return _("{title}, our own", title=scheme_title(scheme))[:LONGEST_TITLE]


class AlphabetScreen(Screen):
    def __init__(
        self,
        class_data: ClassData,
        scheme: Scheme,
        on_saved: Callable[[Scheme], object],
        *,
        stored: bool,
        draft: Path | None = None,
    ) -> None:
        """Saving revises a `stored` scheme, but one that ships becomes a copy once it is changed."""
        super().__init__(class_data.app)
        self._class_data = class_data
        self._on_saved = on_saved
        self.scheme = scheme
        self._ships = stored and scheme.id in shipped_ids()
        self._revises = stored and not self._ships
        self._untouched = scheme if stored and not draft else None
        self._draft_file = DraftFile(self.app, draft)
        self._draft_file.keep(self._unsaved)
        self._group: Group | None = Group.LETTERS  # None: those to check
        self._sample = TextEdit(longest=_LONGEST_SAMPLE)
        self._specimens = Specimens(self.app)
        self._letters: Prepared[_Letters] = Prepared(self.app)
        self._scroll = Scroll()

    @property
    def _unsaved(self) -> Draft | None:
        return None if self.scheme is self._untouched else Draft(scheme=self.scheme, revises=self._revises)

    def _change(self, scheme: Scheme) -> None:
        if scheme != self.scheme:
            self.scheme = own_copy(scheme, copy_title(scheme)) if self._ships else scheme
            self._ships = False
            self._draft_file.keep(self._unsaved)

    def _close(self) -> None:
        self.app.remove(self)
        self._draft_file.keep(None)

    def back(self) -> None:
        if not self._unsaved:
            self._close()
            return
        answers = [
            Answer(_("Save"), self._save, "save", "primary"),
            Answer(_("Discard"), self._close, style="danger"),
            Answer(_("Keep editing")),
        ]
        words = _("This version of the handwriting is not saved yet.")
        self.app.push(QuestionDialog(self.app, _("Save before leaving?"), words, answers))

    def dropped(self, paths: list[Path]) -> bool:
        self.app.toast(_("Save or leave this handwriting first, and then drop the file again."))
        return True

    def _save(self) -> None:
        store, scheme = self._class_data.store, self.scheme

        def work() -> Scheme:
            if not self._revises:
                return add_scheme(store, scheme)
            store.schemes.save(scheme)
            return scheme

        def saved(kept: Scheme) -> None:
            self._close()
            self._class_data.refresh()
            self.app.state.reload()
            self._on_saved(kept)
            if self._revises:
                self.app.toast(_("Saved. Everybody who is taught it gets the corrections."))
            else:
                self.app.toast(_("Saved. Press Teach this one to use it."))

        self.app.push(Busy(self.app, _("Saving"), work, saved))

    def _correct(self, key: str) -> None:
        def kept(scheme: Scheme, go_on: bool) -> None:
            self._change(scheme)
            following = [*waiting[waiting.index(key) + 1 :], *waiting] if key in waiting else waiting
            if go_on and (later := next((one for one in following if one != key), None)):
                self._correct(later)

        doubts = doubtful_keys(self.scheme)
        waiting = [one for keys in grouped_keys(self.scheme).values() for one in keys if one in doubts]
        more = any(one != key for one in waiting)
        self.app.push(LetterScreen(self.app, self.scheme, key, self._sample, kept, more_to_check=more))

    def _accept_all(self) -> None:
        def accept() -> None:
            self._change(accepted(self.scheme, doubtful_keys(self.scheme)))

        words = _("Learners will be taught, and marked by, the strokes that you see here.")
        confirm(self.app, _("Accept all these letters?"), words, _("Accept all"), accept)

    def _show(self, group: Group | None) -> None:
        self._group = group
        self._scroll.offset = 0

    def _lines_and_order(self) -> None:
        self.app.push(LinesAndOrderScreen(self.app, self.scheme, self._change))

    def draw(self, ui: Ui) -> None:
        lines_label = _("Lines and order")
        widths = [ui.button_width(lines_label), max(160, ui.button_width(_("Save")))]
        title = scheme_title(self.scheme) if self._ships else self.scheme.title
        actions, body = ui.header(title, self.back, reserve=sum(widths) + GAP)
        lines, save = columns(actions, *widths)
        ui.button(lines, lines_label, self._lines_and_order, icon="rules")
        ui.button(save, _("Save"), self._save, icon="save", style="primary", enabled=bool(self._unsaved))
        tabs, listing, foot = rows(body, 48, None, 108, gap=12)
        letters, problem = self._letters.get(None, self.scheme, partial(_letters_of, self.scheme))
        if letters:
            self._draw_letters(ui, tabs, listing, letters)
        elif problem:
            ui.empty(listing, "warning", _("That did not work"), problem)
        else:
            ui.spinner(listing.center)
        entry, picture = columns(foot, 460, None)
        field, hint = rows(entry, TARGET - 4, None, gap=6)
        ui.field(field, _("Type a word to try"), self._sample, default=True)
        ui.text(self._hint, hint, SMALL, ui.theme.soft_ink, lines=2)
        ui.card(picture, radius=14)
        self._specimens.draw(ui, inset(picture, 8, 4), self.scheme, self._sample.text.strip())

    @property
    def _hint(self) -> str:
        if self._ships:
            return _("Press a letter to correct it in a copy of your own.")
        return _("Press a letter to correct it once. Every word follows.")

    def _draw_letters(self, ui: Ui, tabs: FRect, rect: FRect, letters: _Letters) -> None:
        groups, lessons, doubts = letters
        names: dict[Group | None, str] = {group: _(GROUP_NAMES[group]) for group in groups}
        if doubts:
            names[None] = ngettext("{count} to check", "{count} to check", len(doubts))
        if self._group not in names:
            self._show(next(iter(names)))
        if self._group is None:
            tabs, button = columns(tabs, None, ui.button_width(_("Accept all")))
            ui.button(button, _("Accept all"), self._accept_all, icon="check")
            keys = [key for key in lessons if key in doubts]
            width, height = _DOUBT_WIDTH, float(_DOUBT_HEIGHT)
        else:
            keys = groups[self._group]
            width = next((one for one in _TILE_WIDTHS if _all_fit(rect, len(keys), one)), _TILE_WIDTHS[-1])
            height = width * _TILE_SHAPE
        ui.choices(tabs, names, self._group, self._show)
        for index, place in ui.grid(rect, self._scroll, len(keys), height, width, _TILE_GAP):
            key = keys[index]
            self._draw_letter(ui, place, key, lessons[key], doubts.get(key, ""))

    def _draw_letter(self, ui: Ui, rect: FRect, key: str, lesson: Lesson, doubt: str) -> None:
        face = ui.tile(rect, key_name(key), partial(self._correct, key), key=key)
        picture = inset(face, 4)
        if self._group is None:
            picture, words = columns(picture, 104, None, gap=8)
            name, why = rows(inset(words, 4, 2), 28, None, gap=0)
            ui.text(key_name(key), name, SMALL + 1, bold=True)
            ui.text(doubt, why, SMALL - 1, ui.theme.warning, lines=5, top=True)
        draw_writing(ui, picture, lesson, numbered=True)
        if doubt and self._group is not None:
            corner = (face.right - 15, face.top + 15)
            ui.circle(corner, 11, ui.theme.warning)
            ui.label("?", corner, 15, ui.theme.white)


def _letters_of(scheme: Scheme) -> _Letters:
    groups = grouped_keys(scheme)
    lessons = {key: ready(glyph_lesson(scheme, key)) for keys in groups.values() for key in keys}
    return groups, lessons, doubtful_keys(scheme)


def _all_fit(rect: FRect, count: int, width: float) -> bool:
    across = (rect.width - SCROLL_BAR_UNITS + _TILE_GAP) // (width + _TILE_GAP)
    return math.ceil(count / across) * (width * _TILE_SHAPE + _TILE_GAP) <= rect.height
