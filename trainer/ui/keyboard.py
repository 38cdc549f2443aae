"""The on-screen keyboard. Its first page is laid out as the language's own keyboards are."""

from functools import partial
from typing import Annotated

import msgspec
from pygame import FRect

from trainer.language import _
from trainer.library.language_tables import language_table
from trainer.ui.kit.layout import centred, columns, rows
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import BODY, HEADING
from trainer.ui.kit.widgets import Ui

_GAP = 8
_Row = Annotated[str, msgspec.Meta(min_length=1, max_length=13)]


class _Page(msgspec.Struct, frozen=True):
    label: str
    rows: Annotated[tuple[_Row, ...], msgspec.Meta(min_length=1, max_length=4)]


_DIGITS = _Page("123", ("1234567890", "@#%&*()_+=", ',:;!?/\\"~'))
# A class has names from everywhere, so every language has these as well.
_OTHER_PAGES = (
    _Page("àé", ("àáâãäåæçčè", "éêëìíîïłñò", "óôõöøœšùú")),
    _Page("üş", ("ûüýÿžßăąćđ", "ďęěğıńňőřś", "şșțťůűźżþ")),
    _Page("яж", ("йцукенгшщзх", "фывапролджэ", "ячсмитьбюъё", "іїєґўђјљњћ")),
    _Page("αβ", ("ςερτυθιοπ", "ασδφγηξκλ", "ζχψωβνμϊ", "άέήίόύώ")),
    _DIGITS,
)


class Keyboard:
    def __init__(self, edit: TextEdit, *, digits: bool = False, names: bool = False) -> None:
        """`digits` opens it on the number keys, and `names` capitalises each word."""
        self._edit = edit
        self._names = names
        self._pages = (language_table("keyboard", _Page), *_OTHER_PAGES)
        self._page = _DIGITS if digits else self._pages[0]
        self._shifted = False

    @property
    def _capitals(self) -> bool:
        before = self._edit.text[: self._edit.cursor]
        name_begins = self._names and (not before or before.endswith((" ", "-")))
        return not self._shifted if name_begins else self._shifted

    def draw(self, ui: Ui, rect: FRect) -> None:
        letters = self._page.rows
        *lines, last = rows(rect, *[None] * (len(letters) + 1), gap=_GAP + 3)
        counts = [*map(len, letters[:-1]), len(letters[-1]) + 1]  # Delete ends the last row
        pitch = (rect.width + _GAP) / max(counts)
        for line, row, count in zip(lines, letters, counts, strict=True):
            places = columns(centred(line, count * pitch - _GAP, line.height), *[None] * count, gap=_GAP)
            for place, letter in zip(places, row, strict=False):
                has_capital = len(letter.upper()) == 1  # ß has none
                shown = letter.upper() if self._capitals and has_capital else letter
                type_it = partial(self._type, ui, shown)
                ui.button(place, shown, type_it, size=HEADING + 2, key=("letter", letter))
        ui.button(places[-1], _("Delete"), partial(self._erase, ui), icon="backspace", labelled="hidden")
        shift, space, pages = columns(last, pitch, None, 0.58 * last.width, gap=_GAP)
        toggle = partial(self._shift, ui)
        ui.button(shift, _("Capitals"), toggle, icon="shift", labelled="hidden", selected=self._capitals)
        # Translators: the space bar.
        ui.button(space, _("Space"), partial(self._type, ui, " "))
        labels = {page: page.label for page in self._pages}
        ui.choices(pages, labels, self._page, partial(self._turn_to, ui), BODY)

    def _type(self, ui: Ui, letter: str) -> None:
        self._edit.insert(letter)
        self._shifted = False
        ui.input.refocus_default()

    def _erase(self, ui: Ui) -> None:
        self._edit.erase()
        self._shifted = False
        ui.input.refocus_default()

    def _shift(self, ui: Ui) -> None:
        self._shifted = not self._shifted
        ui.input.refocus_default()

    def _turn_to(self, ui: Ui, page: _Page) -> None:
        self._page = page
        ui.input.refocus_default()
