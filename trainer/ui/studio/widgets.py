"""Small pieces that several of the studio's screens draw."""

from collections.abc import Sequence
from functools import partial

from pygame import FRect

from trainer.authoring.naming import clean_title, one_line
from trainer.library import DEFAULT_COURSE, Kind
from trainer.ui.dialogs import QuestionDialog
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import HEADING, SMALL, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.screen import Screen
from trainer.ui.studio.storage import StudioStorage

KIND_NAMES = {
    Kind.CHARACTER: "Writing",
    Kind.SHAPE: "Tracing",
    Kind.INKING: "Inking",
    Kind.DOTS: "Dot to dot",
    Kind.SPIRAL: "Spiral",
}
CAPTION = 26


def captioned(ui: Ui, rect: FRect, caption: str) -> FRect:
    """Writes a caption at the top of `rect`, and returns the rest."""
    words, rest = rows(rect, CAPTION, None, gap=2)
    ui.text(caption, words, SMALL, ui.theme.soft_ink, bold=True)
    return rest


class CourseField:
    """The name of a new course is typed; an existing one may be picked."""

    def __init__(self, shop: StudioStorage, course: str = "") -> None:
        self._shop = shop
        self._edit = TextEdit("" if course == DEFAULT_COURSE else course)

    @property
    def course(self) -> str:
        return clean_title(self._edit.text) if one_line(self._edit.text) else DEFAULT_COURSE

    def draw(self, ui: Ui, rect: FRect) -> None:
        field, more = columns(rect, None, rect.height, gap=6)
        ui.field(field, DEFAULT_COURSE, self._edit, size=SMALL + 2)
        ui.button(more, "Choose a course", self._pick, icon="down", labelled="hidden")

    def _pick(self) -> None:
        self._shop.app.push(_CoursePicker(self._shop, self._edit))


class _CoursePicker(Screen):
    dialog = True

    def __init__(self, shop: StudioStorage, edit: TextEdit) -> None:
        super().__init__(shop.app)
        built_in = [course.title for course in shop.app.state.catalogue.courses()]
        self._titles = list(dict.fromkeys(shop.courses + built_in))
        self._edit, self._scroll = edit, Scroll()

    def _choose(self, title: str) -> None:
        self._edit.set("" if title == DEFAULT_COURSE else title)
        self.app.pop()

    def draw(self, ui: Ui) -> None:
        card = centred(ui.area, 820, 600)
        ui.card(card)
        top, listing = rows(inset(card, 32, 28), TARGET, None)
        heading, close = columns(top, None, TARGET)
        ui.text("Which course?", heading, HEADING + 2, bold=True)
        ui.button(close, "Cancel", self.back, icon="close", labelled="hidden", style="quiet")
        for index, place in ui.grid(listing, self._scroll, len(self._titles), TARGET, least_width=300):
            ui.button(place, self._titles[index], partial(self._choose, self._titles[index]))


def show_notes(shop: StudioStorage, notes: Sequence[str]) -> None:
    shop.app.push(QuestionDialog(shop.app, "Worth checking", "\n".join(notes)))
