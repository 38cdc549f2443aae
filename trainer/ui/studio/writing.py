"""A new lesson from typed text, or one for each word of a list."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import msgspec
from pygame import FRect

from trainer.authoring.fonts import FONT_ENDINGS, FontAxis, FontChoice, faces, font_axes
from trainer.authoring.naming import named
from trainer.authoring.sources import ENDINGS, Source, identify
from trainer.authoring.text import from_text, from_words, read_words, split_words
from trainer.errors import UserError
from trainer.library import Lesson
from trainer.ui.dialogs import Working, confirm
from trainer.ui.filepicker import FilePicker
from trainer.ui.kit.layout import columns, inset, rows
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import BODY, HEADING, SMALL, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.page import views
from trainer.ui.screen import Screen
from trainer.ui.studio.drafts import Draft, DraftFile
from trainer.ui.studio.editor import EditorScreen
from trainer.ui.studio.fontlist import SCHOOL_HANDS, FontList, FontOption
from trainer.ui.studio.preview import Preview
from trainer.ui.studio.storage import StudioStorage
from trainer.ui.studio.widgets import CAPTION, CourseField, captioned
from trainer.ui.tasks import Job
from trainer.ui.wording import counted

_PAUSE_S = 0.2  # in typing, before the preview is made
_LONGEST_TEXT = 800
_WORDS_SOON_RETYPED = 2
_HEIGHTS_MM = {None: "Fill", 30.0: "30", 20.0: "20", 12.0: "12"}
_CONTROL = 48

Progress = Callable[[float], None]


@dataclass(frozen=True)
class _Request:
    """Everything that decides what the lessons look like."""

    text: str = ""
    listed: tuple[str, ...] = ()  # the words of a file, in place of the text
    each_word: bool = False
    hand: FontOption = SCHOOL_HANDS[0]
    weight: float | None = None
    single_line: bool = False
    height_mm: float | None = None

    @property
    def _font(self) -> FontChoice | None:
        axes = () if self.weight is None else (("wght", self.weight),)
        return self.hand.font and replace(self.hand.font, axes=axes, single_line=self.single_line)

    def _entries(self) -> list[str]:
        return list(self.listed) or (split_words(self.text) if self.each_word else [self.text])

    def first(self, progress: Progress) -> tuple[Lesson, int]:
        """The first page, and how many lessons there will be at least."""
        first, *others = self._entries()
        pages = from_text(
            first, self._font, style=self.hand.style, height_mm=self.height_mm, progress=progress
        ).pages()
        return pages[0], len(pages) + len(others)

    def lessons(self, progress: Progress) -> list[Lesson]:
        style, height_mm = self.hand.style, self.height_mm
        if self.listed or self.each_word:
            return from_words(
                self._entries(), self._font, style=style, height_mm=height_mm, progress=progress
            )
        return [from_text(self.text, self._font, style=style, height_mm=height_mm, progress=progress)]


class WritingScreen(Screen):
    def __init__(
        self, shop: StudioStorage, text: str = "", course: str = "", draft: Path | None = None
    ) -> None:
        super().__init__(shop.app)
        self._shop = shop
        self._text = TextEdit(text, longest=_LONGEST_TEXT)
        self._course = CourseField(shop, course)
        self._draft_file = DraftFile(shop.app, draft)
        self._fonts = FontList(shop.app, self._choose_hand, self._browse_fonts)
        self._request = self._previewed = _Request()
        self._changed_at = 0.0
        self._job: Job | None = None
        self._weights: FontAxis | None = None
        self._preview = Preview()
        self._first: Lesson | None = None
        self._count = 0
        self._problem = ""

    @property
    def _unsaved(self) -> Draft | None:
        text = self._text.text.strip()
        return Draft(text=text, course=self._course.course) if text else None

    def closing(self) -> None:
        self._draft_file.keep(self._unsaved)

    def _close(self) -> None:
        self.app.remove(self)
        self._draft_file.keep(None)

    def back(self) -> None:
        if len(self._text.text.split()) > _WORDS_SOON_RETYPED:
            confirm(
                self.app, "Leave without adding it?", "What you typed will be lost.", "Discard", self._close
            )
        else:
            self._close()

    def _set(self, name: str, value: object) -> None:
        self._request = replace(self._request, **{name: value})  # type: ignore[arg-type]
        self._changed_at = self.app.now

    def _choose_hand(self, hand: FontOption) -> None:
        def found(axes: list[FontAxis]) -> None:
            if hand == self._request.hand:
                self._weights = next((a for a in axes if a.tag == "wght" and a.high > a.low), None)

        self._request, self._weights = replace(self._request, hand=hand, weight=None, single_line=False), None
        if font := hand.font:  # a damaged font is reported by the preview
            self.app.tasks.start(lambda progress: font_axes(font), found, lambda error: None)

    def _browse(self, heading: str, endings: list[str]) -> None:
        self.app.push(FilePicker(self.app, heading, endings, lambda path: self.dropped([path])))

    def _browse_fonts(self) -> None:
        self._browse("Choose a font file", [*FONT_ENDINGS, ".svg"])

    def _browse_lists(self) -> None:
        self._browse("Choose a word list", [end for end, source in ENDINGS.items() if source is Source.WORDS])

    def dropped(self, paths: list[Path]) -> bool:
        def read(progress: Progress) -> tuple[list[FontChoice], list[str]]:
            fonts: list[FontChoice] = []
            words: list[str] = []
            for path in paths:
                source = identify(path)
                if source not in (Source.FONT, Source.WORDS):
                    raise UserError(
                        f"{path.name} is not a font or a word list; go back to Lessons to open it."
                    )
                fonts += faces(path) if source is Source.FONT else []
                words += read_words(path) if source is Source.WORDS else []
            return fonts, words

        def use(found: tuple[list[FontChoice], list[str]]) -> None:
            if found[0]:
                self._fonts.add(found[0])
            if found[1]:
                self._set("listed", tuple(found[1]))

        self.app.push(Working(self.app, f"Reading {paths[0].name}", read, use))
        return True

    def update(self, now: float) -> None:
        self._fonts.update()
        self._draft_file.keep_soon(self._unsaved)
        if self._text.text.strip() != self._request.text:
            self._set("text", self._text.text.strip())
        if self._request == self._previewed or now < self._changed_at + _PAUSE_S:
            return
        if self._job:
            self._job.cancelled = True
        self._previewed, self._job = self._request, None
        if self._has_words:
            self._job = self.app.tasks.start(self._request.first, self._show_first, self._show_problem)
        else:
            self._first, self._problem = None, ""

    @property
    def _has_words(self) -> bool:
        return bool(self._text.text.strip() or self._request.listed)

    def _show_first(self, found: tuple[Lesson, int]) -> None:
        self._job, self._problem, (self._first, self._count) = None, "", found
        if not self.app.ui.reduced_motion:
            self._preview.play(self._first)

    def _show_problem(self, error: Exception) -> None:
        self._job, self._first, self._problem = None, None, self.app.explain(error)

    def _make(self, then: Callable[[list[Lesson]], object]) -> None:
        if not self._has_words or self._shop.busy:
            return
        request, course = replace(self._request, text=self._text.text.strip()), self._course.course

        def work(progress: Progress) -> list[Lesson]:
            made = request.lessons(progress)
            return [
                page for one in made for page in msgspec.structs.replace(named(one), course=course).pages()
            ]

        self.app.push(Working(self.app, "Finding the strokes", work, then))

    def _add(self, lessons: list[Lesson]) -> None:
        self._shop.add(lessons, self._close)

    def _edit(self, lessons: list[Lesson]) -> None:
        if len(lessons) == 1:
            self.app.swap(self, EditorScreen(self._shop, lessons[0]))
            self._draft_file.keep(None)
        else:
            self._add(lessons)

    def draw(self, ui: Ui) -> None:
        actions, body = ui.header("New from text", self.back, reserve=500)
        ready = self._has_words and not self._problem and not self._shop.busy
        edit, add = columns(actions, 200, None)
        ui.button(
            edit,
            "Edit first",
            partial(self._make, self._edit),
            icon="pencil",
            enabled=ready and self._count <= 1,
        )
        ui.button(
            add,
            "Add to the library",
            partial(self._make, self._add),
            icon="check",
            style="primary",
            enabled=ready,
        )
        main, side = columns(body, None, 390, gap=20)
        words, options, page, under = rows(main, TARGET + 8, CAPTION + 2 + _CONTROL, None, _CONTROL, gap=10)
        self._draw_words(ui, words)
        self._draw_options(ui, options)
        self._draw_page(ui, views.page_in(page))
        self._draw_under(ui, under)
        request = self._request
        self._fonts.draw(ui, side, request.hand, request.listed[0] if request.listed else request.text)

    def _draw_words(self, ui: Ui, rect: FRect) -> None:
        field, button = columns(rect, None, 190, gap=8)
        if listed := self._request.listed:
            ui.box(field, ui.theme.accent_wash, 14)
            ui.text(
                f"{counted(len(listed), 'word')}: {', '.join(listed[:20])}", inset(field, 16, 0), bold=True
            )
            ui.button(button, "Clear", partial(self._set, "listed", ()), icon="close")
            return
        add = None if self.app.ui.input.by_touch else partial(self._make, self._add)
        ui.field(
            field,
            "A letter, a name, a sentence or some words",
            self._text,
            on_enter=add,
            default=True,
            size=HEADING,
        )
        ui.button(button, "Word list", self._browse_lists, icon="open")

    def _draw_options(self, ui: Ui, rect: FRect) -> None:
        request = self._request
        how, height, course = columns(rect, 290, 240, None, gap=18)
        ways = {True: "One a word"} if request.listed else {False: "One lesson", True: "One a word"}
        ui.choices(
            captioned(ui, how, "Make"),
            ways,
            request.each_word or bool(request.listed),
            partial(self._set, "each_word"),
        )
        ui.choices(
            captioned(ui, height, "Capital's height, mm"),
            _HEIGHTS_MM,
            request.height_mm,
            partial(self._set, "height_mm"),
        )
        self._course.draw(ui, captioned(ui, course, "Course"))

    def _draw_page(self, ui: Ui, page: FRect) -> None:
        if self._first:
            self._preview.draw(ui, page, self._first)
        else:
            ui.card(page, radius=14)
        if self._problem:
            ui.empty(page, "warning", "That cannot be written yet", self._problem)
        elif self._job:
            ui.spinner((page.centerx, page.bottom - 24))
        elif not self._first:
            ui.empty(
                page,
                "text",
                "Type something above",
                "You will see the strokes here, in the order they are written.",
            )

    def _draw_under(self, ui: Ui, rect: FRect) -> None:
        request, axis = self._request, self._weights
        words, weight, single = columns(
            rect, None, 230 if axis else 0, 170 if request.hand.font else 0, gap=8
        )
        if self._first:
            count = f"The first of {self._count:,} lessons. " if self._count > 1 else ""
            colour = ui.theme.warning if self._first.notes else ui.theme.soft_ink
            about = " ".join(self._first.notes) or f"{counted(len(self._first.strokes), 'stroke')}."
            ui.text(count + about, words, SMALL, colour, lines=2)
        if axis:
            caption, slider = columns(weight, 72, None, gap=0)
            ui.text("Weight", caption, SMALL, ui.theme.soft_ink, bold=True)
            share = ((axis.default if request.weight is None else request.weight) - axis.low) / (
                axis.high - axis.low
            )
            ui.slider(
                slider,
                "Weight",
                share,
                lambda new: self._set("weight", axis.low + new * (axis.high - axis.low)),
            )
        if request.hand.font:
            toggle = partial(self._set, "single_line", not request.single_line)
            ui.button(single, "Engraving font", toggle, selected=request.single_line, size=BODY - 4)
