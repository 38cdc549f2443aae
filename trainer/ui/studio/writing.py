"""A new lesson from typed text, or one for each word of a list."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import msgspec
from pygame import FRect

from trainer.authoring.fonts import FONT_ENDINGS, FontChoice, faces
from trainer.authoring.naming import named
from trainer.authoring.sources import ENDINGS, Source, identify
from trainer.authoring.text import from_text, from_words, read_words, split_words
from trainer.authoring.writing import as_writing, model_height_mm
from trainer.errors import UserError
from trainer.language import _, ngettext, pgettext
from trainer.library import Lesson, Lines
from trainer.library.rulings import lines_name, ruled
from trainer.library.tasks import Task
from trainer.practice.records import Phase
from trainer.practice.words import PHASE_NAMES
from trainer.ui.dialogs import Working, confirm
from trainer.ui.filepicker import FilePicker
from trainer.ui.kit.layout import columns, inset, rows
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import BODY, GAP, HEADING, SMALL, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.page import views
from trainer.ui.screen import Screen
from trainer.ui.studio.drafts import Draft, DraftFile
from trainer.ui.studio.editor import EditorScreen
from trainer.ui.studio.fontlist import FontList, FontOption, scheme_options
from trainer.ui.studio.fontsettings import FontSettings
from trainer.ui.studio.preview import Preview
from trainer.ui.studio.recent_fonts import RecentFonts, plain, remember_font
from trainer.ui.studio.storage import StudioStorage
from trainer.ui.studio.widgets import CAPTION, CourseField, Picker, captioned
from trainer.ui.tasks import Job

_PAUSE_S = 0.2  # in typing, before the preview is made
_LONGEST_TEXT = 800
_WORDS_SOON_RETYPED = 2
_HEIGHTS_MM = (30.0, 20.0, 12.0)
_MOST_WORDS_SHOWN = 20
_CONTROL = 48

Progress = Callable[[float], None]


@dataclass(frozen=True)
class _Request:
    """Everything that decides what the lessons look like."""

    option: FontOption
    text: str = ""
    listed: tuple[str, ...] = ()  # the words of a file, in place of the text
    each_word: bool = False
    font: FontChoice | None = None  # that of the option, with its settings
    lines: Lines | None = None  # without them, the scheme's or the font's own
    height_mm: float | None = None
    task: Task | None = None  # without one, the text is traced

    def _entries(self) -> list[str]:
        return list(self.listed) or (split_words(self.text) if self.each_word else [self.text])

    def first(self, progress: Progress) -> tuple[Lesson, int]:
        """The first page, and how many lessons there will be at least."""
        first, *others = self._entries()
        pages = from_text(
            first, self.font, scheme=self.option.scheme, height_mm=self.height_mm, progress=progress
        ).pages()
        return self._ruled(pages[0]), (1 if self.task else len(pages)) + len(others)

    def lessons(self, progress: Progress) -> list[Lesson]:
        scheme = self.option.scheme
        height_mm = model_height_mm(self._entries()) if self.task else self.height_mm
        if self.listed or self.each_word:
            made = from_words(
                self._entries(), self.font, scheme=scheme, height_mm=height_mm, progress=progress
            )
        else:
            made = [from_text(self.text, self.font, scheme=scheme, height_mm=height_mm, progress=progress)]
        return list(map(self._ruled, made))

    def _ruled(self, lesson: Lesson) -> Lesson:
        return ruled(lesson, self.lines) if self.lines else lesson


class WritingScreen(Screen):
    def __init__(
        self, storage: StudioStorage, text: str = "", course: str = "", draft: Path | None = None
    ) -> None:
        super().__init__(storage.app)
        self._storage = storage
        self._text = TextEdit(text, longest=_LONGEST_TEXT)
        self._course = CourseField(storage, course)
        self._draft_file = DraftFile(storage.app, draft)
        schemes = scheme_options(storage.app)
        self._school_scheme = storage.app.state.teaching.scheme_for().id
        self._fonts = FontList(storage.app, self._choose_font, self._browse_fonts, schemes, self._use_recent)
        self._font_settings = FontSettings(storage.app)
        self._has_chosen = False
        self._request = self._previewed = _Request(option=schemes[0])
        self._changed_at = 0.0
        self._job: Job | None = None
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
                self.app,
                _("Leave without adding it?"),
                _("What you typed will be lost."),
                _("Discard"),
                self._close,
            )
        else:
            self._close()

    def _set(self, name: str, value: object) -> None:
        self._request = replace(self._request, **{name: value})  # type: ignore[arg-type]
        self._changed_at = self.app.now

    def _choose_font(self, option: FontOption, with_settings: FontChoice | None = None) -> None:
        self._has_chosen = True
        self._font_settings.use(with_settings or option.font)
        self._request = replace(self._request, option=option, font=self._font_settings.font)

    def _use_recent(self, recent: RecentFonts) -> None:
        """The last lesson's font, unless the school has changed its scheme since."""
        if recent.in_place_of == self._school_scheme and not self._has_chosen:
            self._choose_font(FontOption(plain(recent.fonts[0])), recent.fonts[0])

    def _choose_lines(self, names: dict[Lines | None, str]) -> None:
        self.app.push(Picker(self.app, _("Ruled lines"), names, partial(self._set, "lines")))

    def _browse(self, heading: str, endings: list[str]) -> None:
        self.app.push(FilePicker(self.app, heading, endings, lambda path: self.dropped([path])))

    def _browse_fonts(self) -> None:
        self._browse(_("Choose a font file"), [*FONT_ENDINGS, ".svg"])

    def _browse_lists(self) -> None:
        self._browse(
            _("Choose a word list"), [end for end, source in ENDINGS.items() if source is Source.WORDS]
        )

    def dropped(self, paths: list[Path]) -> bool:
        def read(progress: Progress) -> tuple[list[FontChoice], list[str]]:
            fonts: list[FontChoice] = []
            words: list[str] = []
            for path in paths:
                source = identify(path)
                if source not in (Source.FONT, Source.WORDS):
                    raise UserError(
                        _(
                            "{name} is not a font or a word list; go back to Lessons to open it.",
                            name=path.name,
                        )
                    )
                if source is Source.FONT:
                    fonts += faces(path)
                else:
                    words += read_words(path)
            return fonts, words

        def use(found: tuple[list[FontChoice], list[str]]) -> None:
            fonts, words = found
            if fonts:
                self._fonts.add(fonts)
            if words:
                self._set("listed", tuple(words))

        self.app.push(Working(self.app, _("Reading {name}", name=paths[0].name), read, use))
        return True

    def update(self, now: float) -> None:
        self._fonts.update()
        self._draft_file.keep_soon(self._unsaved)
        if self._font_settings.font != self._request.font:
            self._set("font", self._font_settings.font)
        if self._text.text.strip() != self._request.text:
            self._set("text", self._text.text.strip())
        if self._request == self._previewed or now < self._changed_at + _PAUSE_S:
            return
        if self._job:
            self._job.cancelled = True
        self._previewed = self._request
        self._job = None
        if self._has_words:
            self._job = self.app.tasks.start(self._request.first, self._show_first, self._show_problem)
        else:
            self._first = None
            self._problem = ""

    @property
    def _has_words(self) -> bool:
        return bool(self._text.text.strip() or self._request.listed)

    def _show_first(self, found: tuple[Lesson, int]) -> None:
        self._job = None
        self._problem = ""
        self._first, self._count = found
        if not self.app.ui.reduced_motion:
            self._preview.play(self._first)

    def _show_problem(self, error: Exception) -> None:
        self._job = None
        self._first = None
        self._problem = self.app.explain(error)

    def _make(self, then: Callable[[list[Lesson]], object]) -> None:
        if not self._has_words or self._storage.busy:
            return
        request = replace(self._request, text=self._text.text.strip())
        course = self._course.course
        joined = request.option.scheme.joined if request.option.scheme else None

        def work(progress: Progress) -> list[Lesson]:
            made = [named(one) for one in request.lessons(progress)]
            made = as_writing(made, request.task, joined) if request.task else made
            return [page for one in made for page in msgspec.structs.replace(one, course=course).pages()]

        def done(lessons: list[Lesson]) -> None:
            self.app.tasks.run(partial(remember_font, self.app.state.home, request.font, self._school_scheme))
            then(lessons)

        self.app.push(Working(self.app, _("Finding the strokes"), work, done))

    def _add(self, lessons: list[Lesson]) -> None:
        self._storage.add(lessons, self._close)

    def _edit(self, lessons: list[Lesson]) -> None:
        if len(lessons) == 1:
            self.app.swap(self, EditorScreen(self._storage, lessons[0]))
            self._draft_file.keep(None)
        else:
            self._add(lessons)

    def draw(self, ui: Ui) -> None:
        widths = [ui.button_width(_("Edit first")), ui.button_width(_("Add to the library"))]
        actions, body = ui.header(_("New from text"), self.back, reserve=sum(widths) + GAP)
        ready = self._has_words and not self._problem and not self._storage.busy
        edit, add = columns(actions, *widths)
        ui.button(
            edit,
            _("Edit first"),
            partial(self._make, self._edit),
            icon="pencil",
            enabled=ready and self._count <= 1,
        )
        ui.button(
            add,
            _("Add to the library"),
            partial(self._make, self._add),
            icon="check",
            style="primary",
            enabled=ready,
        )
        main, side = columns(body, None, 390, gap=20)
        words, tasks, options, page, under = rows(
            main, TARGET + 8, _CONTROL, CAPTION + 2 + _CONTROL, None, 76, gap=10
        )
        names = {None: _(PHASE_NAMES[Phase.TRACE])} | {task: _(PHASE_NAMES[Phase(task)]) for task in Task}
        ui.choices(tasks, names, self._request.task, partial(self._set, "task"))
        self._draw_words(ui, words)
        self._draw_options(ui, options)
        self._draw_page(ui, views.page_in(page))
        self._draw_under(ui, under)
        request = self._request
        side, lines = rows(side, None, TARGET)
        rulings: dict[Lines | None, str] = {None: _("The handwriting's own lines")}
        rulings |= {style: lines_name(style) for style in Lines}
        ui.button(
            lines, rulings[request.lines], partial(self._choose_lines, rulings), icon="rules", key="lines"
        )
        self._fonts.draw(ui, side, request.option, request.listed[0] if request.listed else request.text)

    def _draw_words(self, ui: Ui, rect: FRect) -> None:
        listed = self._request.listed
        field, button = columns(rect, None, ui.button_width(_("Clear") if listed else _("Word list")), gap=8)
        if listed:
            ui.box(field, ui.theme.accent_wash, 14)
            words = ", ".join(listed[:_MOST_WORDS_SHOWN])
            summary = ngettext(
                "{count:,} word: {words}", "{count:,} words: {words}", len(listed), words=words
            )
            ui.text(summary, inset(field, 16, 0), bold=True)
            ui.button(button, _("Clear"), partial(self._set, "listed", ()), icon="close")
            return
        add = None if self.app.ui.input.by_touch else partial(self._make, self._add)
        ui.field(
            field,
            _("A letter, a name, a sentence or some words"),
            self._text,
            on_enter=add,
            default=True,
            size=HEADING if self._text.text else BODY,
        )
        ui.button(button, _("Word list"), self._browse_lists, icon="open")

    def _draw_options(self, ui: Ui, rect: FRect) -> None:
        request = self._request
        how, height, course = columns(rect, 290, 240, None, gap=18)
        ways = {False: _("One lesson"), True: _("One a word")}
        if request.listed:
            del ways[False]
        heights: dict[float | None, str] = {None: pgettext("as large as the page allows", "Fill")}
        heights |= {height_mm: f"{height_mm:g}" for height_mm in _HEIGHTS_MM}
        ui.choices(
            captioned(ui, how, pgettext("how many lessons to make", "Make")),
            ways,
            request.each_word or bool(request.listed),
            partial(self._set, "each_word"),
        )
        if request.task:
            words = _("The rows will suit each learner.")
            ui.text(words, height, SMALL, ui.theme.soft_ink, lines=3)
        else:
            ui.choices(
                captioned(ui, height, _("Capital's height, mm")),
                heights,
                request.height_mm,
                partial(self._set, "height_mm"),
            )
        self._course.draw(ui, captioned(ui, course, _("Course")))

    def _draw_page(self, ui: Ui, page: FRect) -> None:
        if self._first:
            self._preview.draw(ui, page, self._first)
        else:
            ui.card(page, radius=14)
        if self._problem:
            ui.empty(page, "warning", _("That cannot be written yet"), self._problem)
        elif self._job:
            ui.spinner((page.centerx, page.bottom - 24))
        elif not self._first:
            ui.empty(
                page,
                "text",
                _("Type something above"),
                _("You will see the strokes here, in the order they are written."),
            )

    def _draw_under(self, ui: Ui, rect: FRect) -> None:
        rect = self._font_settings.draw(ui, rect)
        if self._first:
            colour = ui.theme.warning if self._first.notes else ui.theme.soft_ink
            ui.text(" ".join(self._about(self._first)), rect, SMALL, colour, lines=4)

    def _about(self, first: Lesson) -> list[str]:
        """Whole sentences."""
        sentences = list(first.notes) or [
            ngettext("{count:,} stroke.", "{count:,} strokes.", len(first.strokes))
        ]
        if self._count > 1:
            sentences.insert(
                0, ngettext("The first of {count:,} lesson.", "The first of {count:,} lessons.", self._count)
            )
        return sentences
