"""Small pieces that several of the studio's screens draw."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Generic, TypeVar

from pygame import FRect

from trainer.authoring.naming import clean_title, one_line
from trainer.language import N_, _
from trainer.library import DEFAULT_COURSE, Kind
from trainer.library.wording import course_title
from trainer.ui.app import App
from trainer.ui.dialogs import QuestionDialog
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import BODY, GAP, HEADING, SMALL, TARGET
from trainer.ui.kit.widgets import Action, Ui
from trainer.ui.screen import Screen
from trainer.ui.studio.drafts import Draft
from trainer.ui.studio.storage import StudioStorage

T = TypeVar("T")

KIND_NAMES = {
    Kind.CHARACTER: N_("Writing"),
    Kind.SHAPE: N_("Tracing"),
    Kind.INKING: N_("Inking"),
    Kind.DOTS: N_("Dot to dot"),
    Kind.SPIRAL: N_("Spiral"),
}
CAPTION = 26


def translated(labels: Mapping[T, str]) -> dict[T, str]:
    return {value: _(label) for value, label in labels.items()}


def captioned(ui: Ui, rect: FRect, caption: str) -> FRect:
    """Writes a caption at the top of `rect`, and returns the rest."""
    words, rest = rows(rect, CAPTION, None, gap=2)
    ui.text(caption, words, SMALL, ui.theme.soft_ink, bold=True)
    return rest


class CourseField:
    """The name of a new course is typed; an existing one may be picked."""

    def __init__(self, storage: StudioStorage, course: str = "") -> None:
        self._storage = storage
        self._edit = TextEdit()
        self._choose(course or DEFAULT_COURSE)

    def _choose(self, course: str) -> None:
        self._chosen = course
        self._edit.set("" if course == DEFAULT_COURSE else course_title(course))

    @property
    def course(self) -> str:
        """The name to store, which is never a translation. The field shows the title."""
        if not one_line(self._edit.text):
            return DEFAULT_COURSE
        typed = clean_title(self._edit.text)
        if typed == course_title(self._chosen):
            return self._chosen
        return next((name for name in self._storage.courses if course_title(name) == typed), typed)

    def draw(self, ui: Ui, rect: FRect) -> None:
        field, more = columns(rect, None, rect.height, gap=6)
        ui.field(field, course_title(DEFAULT_COURSE), self._edit, size=SMALL + 2)
        ui.button(more, _("Choose a course"), self._pick, icon="down", labelled="hidden")

    def _pick(self) -> None:
        app = self._storage.app
        titles = {course: course_title(course) for course in self._storage.courses}
        app.push(Picker(app, _("Which course?"), titles, self._choose))


class Picker(Screen, Generic[T]):
    dialog = True

    def __init__(
        self, app: App, heading: str, names: Mapping[T, str], on_choose: Callable[[T], object]
    ) -> None:
        super().__init__(app)
        self._heading = heading
        self._choices = list(names.items())
        self._on_choose = on_choose
        self._scroll = Scroll()

    def _choose(self, value: T) -> None:
        self._on_choose(value)
        self.app.pop()

    def draw(self, ui: Ui) -> None:
        card = centred(ui.area, 820, min(600, 132 + (TARGET + GAP) * ((len(self._choices) + 1) // 2)))
        ui.card(card)
        top, listing = rows(inset(card, 32, 28), TARGET, None)
        heading, close = columns(top, None, TARGET)
        ui.text(self._heading, heading, HEADING + 2, bold=True)
        ui.button(close, _("Cancel"), self.back, icon="close", labelled="hidden", style="quiet")
        for index, place in ui.grid(listing, self._scroll, len(self._choices), TARGET, least_width=300):
            value, name = self._choices[index]
            ui.button(place, name, partial(self._choose, value))


def draw_draft(ui: Ui, rect: FRect, draft: Draft, carry_on: Action, discard: Action) -> None:
    ui.box(rect, ui.theme.accent_wash, 16)
    widths = ui.button_width(_("Carry on")), ui.button_width(_("Discard"), icon=False)
    words, first, second = columns(inset(rect, 16, 10), None, *widths, gap=10)
    ui.text(_('Not saved yet: "{title}"', title=draft.title), words, BODY - 1, bold=True, lines=2)
    ui.button(first, _("Carry on"), carry_on, icon="pencil", style="primary")
    ui.button(second, _("Discard"), discard)


def show_notes(storage: StudioStorage, notes: Sequence[str]) -> None:
    storage.app.push(QuestionDialog(storage.app, _("Worth checking"), "\n".join(notes)))
