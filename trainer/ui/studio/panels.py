"""The editor's two side panels: what the lesson is, and the list of its strokes."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from msgspec.structs import replace
from pygame import FRect, Surface

from trainer.authoring import edits
from trainer.authoring.dots import FEWEST_DOTS, MOST_DOTS
from trainer.authoring.kinds import as_kind, count_dots
from trainer.authoring.naming import clean_title, one_line
from trainer.authoring.sources import Source, lessons_in
from trainer.geometry import length
from trainer.library import Kind, Lesson, Ruling, Show, Stroke
from trainer.ui.dialogs import Working
from trainer.ui.kit import raster
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import columns, inset, rows
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import BODY, SMALL, TARGET
from trainer.ui.kit.widgets import Action, Ui
from trainer.ui.page.frame import Frame, region_around
from trainer.ui.studio.editing_state import EditingState
from trainer.ui.studio.storage import StudioStorage
from trainer.ui.studio.widgets import CAPTION, KIND_NAMES, CourseField, captioned

_CONTROL = 48
_GAP = 8
_SHOWN = {Show.FULL: "All", Show.SPARSE: "Points", Show.START: "Starts"}
_FILLS = {"auto": "Auto", "outline": "Outline", "centerline": "Centre"}
_SLIDER_MOST_DOTS = 80
_RULED = (Ruling(top=11, middle=47, base=83, bottom=119),)


class LessonPanel:
    def __init__(self, shop: StudioStorage, editing: EditingState, drawing: Path | None) -> None:
        self._app, self._editing, self._drawing = shop.app, editing, drawing
        self._title, self._tip = TextEdit(editing.lesson.title), TextEdit(editing.lesson.tip)
        self._course = CourseField(shop, editing.lesson.course)
        self._scroll = Scroll()
        self._readings = [(editing.lesson, "auto")]  # each tracing of the drawing, and what fills became
        self._was_spiral = editing.lesson.kind is Kind.SPIRAL
        self._dots_wanted: int | None = None  # while the slider is held

    def described(self, lesson: Lesson) -> Lesson:
        """Typing is not part of the history, so undoing a stroke never takes a title back."""
        title, tip = clean_title(self._title.text), one_line(self._tip.text)
        return replace(lesson, title=title, course=self._course.course, tip=tip)

    @property
    def _fills(self) -> str:
        """Of the latest reading that has not been undone."""
        history = self._editing.history
        return next((fills for lesson, fills in reversed(self._readings) if history.led_here(lesson)), "auto")

    def update(self) -> None:
        if self._dots_wanted is not None and not self._app.ui.input.gripped:
            wanted, self._dots_wanted = self._dots_wanted, None
            self._editing.apply(partial(self._with_dots, wanted))
            if not self._editing.is_heavy and count_dots(self._editing.lesson) < wanted:
                self._app.toast("The drawing has no room for more dots.")

    def _with_dots(self, count: int, lesson: Lesson) -> Lesson:
        return as_kind(lesson, Kind.DOTS, count)

    def _want_dots(self, count: float) -> None:
        self._dots_wanted = min(max(round(count), FEWEST_DOTS), MOST_DOTS)

    def _set_kind(self, kind: Kind) -> None:
        if self._editing.lesson.strokes:
            self._editing.apply(partial(as_kind, kind=kind))
        else:  # a letter that is about to be drawn needs lines to stand on
            self._editing.apply(partial(replace, kind=kind, rulings=_RULED if kind is Kind.CHARACTER else ()))

    def _set_show(self, show: Show) -> None:
        self._editing.apply(partial(replace, show=show), self._editing.selected)

    def _read_again(self, path: Path, fills: str) -> None:
        before = self._editing.lesson

        def work(progress: Callable[[float], None]) -> Lesson:
            [lesson] = lessons_in(path, Source.DRAWING, fills=fills, progress=progress)
            dots = min(max(count_dots(before), FEWEST_DOTS), MOST_DOTS) if before.kind is Kind.DOTS else None
            return replace(as_kind(lesson, before.kind, dots), id=before.id, show=before.show)

        def done(lesson: Lesson) -> None:
            if lesson == before:
                lesson = before
                self._app.toast("That gives the same strokes for this drawing.")
            elif all(before.strokes != read.strokes for read, _ in self._readings):
                self._app.toast("The drawing was traced afresh. Undo brings back your changes.")
            self._readings.append((lesson, fills))
            self._editing.apply(lambda _: lesson)

        self._app.push(Working(self._app, f"Reading {path.name}", work, done))

    def draw(self, ui: Ui, rect: FRect, remove: Action | None) -> None:
        lesson, size = self._editing.lesson, SMALL + 2
        parts: list[tuple[str, float, Callable[[FRect], object]]] = [
            ("Title", _CONTROL, lambda place: ui.field(place, "Title", self._title, size=size)),
            ("Course", _CONTROL, partial(self._course.draw, ui)),
            ("Kind", 2 * _CONTROL + _GAP, partial(self._draw_kinds, ui)),
        ]
        if lesson.kind is Kind.DOTS:
            if lesson.strokes:
                parts.append(
                    (
                        f"Dots: {self._dots_wanted or count_dots(lesson)}",
                        _CONTROL,
                        partial(self._draw_dots, ui),
                    )
                )
        else:
            parts.append(
                (
                    "How much is shown",
                    _CONTROL,
                    lambda place: ui.choices(place, _SHOWN, lesson.show, self._set_show),
                )
            )
        if self._drawing:
            again = partial(self._read_again, self._drawing)
            parts.append(
                (
                    "Trace filled shapes by",
                    _CONTROL,
                    lambda place: ui.choices(place, _FILLS, self._fills, again),
                )
            )
        parts.append(
            ("Tip for the learner", _CONTROL, lambda place: ui.field(place, "None", self._tip, size=size))
        )
        if remove:
            label = "Remove from the library"
            parts.append(
                (
                    "",
                    _CONTROL,
                    lambda place: ui.button(place, label, remove, icon="trash", style="danger", size=size),
                )
            )
        heights = [CAPTION + 2 + height for _, height, _ in parts]
        with ui.scrolling(rect, self._scroll, sum(heights) + _GAP * (len(parts) - 1)) as content:
            for place, (caption, _, draw) in zip(rows(content, *heights, gap=_GAP), parts, strict=True):
                draw(captioned(ui, place, caption))

    def _draw_kinds(self, ui: Ui, rect: FRect) -> None:
        kinds = [
            (kind, name) for kind, name in KIND_NAMES.items() if kind is not Kind.SPIRAL or self._was_spiral
        ]
        for place, some in zip(rows(rect, None, None, gap=_GAP), (kinds[:2], kinds[2:]), strict=True):
            ui.choices(place, dict(some), self._editing.lesson.kind, self._set_kind)

    def _draw_dots(self, ui: Ui, rect: FRect) -> None:
        count, span = self._dots_wanted or count_dots(self._editing.lesson), _SLIDER_MOST_DOTS - FEWEST_DOTS
        fewer, slider, more = columns(rect, _CONTROL, None, _CONTROL, gap=4)
        ui.button(fewer, "Fewer dots", partial(self._want_dots, count - 1), icon="minus", labelled="hidden")
        share = (count - FEWEST_DOTS) / span
        ui.slider(
            slider, "Dots", share, lambda share: self._want_dots(FEWEST_DOTS + share * span), step=1 / span
        )
        ui.button(more, "More dots", partial(self._want_dots, count + 1), icon="plus", labelled="hidden")


class StrokePanel:
    def __init__(self, editing: EditingState) -> None:
        self._editing, self._scroll = editing, Scroll()
        self._in_view: int | None = None

    def draw(self, ui: Ui, rect: FRect) -> None:
        editing, strokes = self._editing, self._editing.lesson.strokes
        if editing.lesson.kind is Kind.INKING and editing.selected is not None:
            rect, switch = rows(rect, None, TARGET, gap=12)
            ui.switch(switch, "A detail, drawn last", strokes[editing.selected].detail, self._set_detail)
        if not strokes:
            ui.empty(rect, "pencil", "No strokes yet", "Press Draw and draw one.")
        pitch = TARGET + _GAP
        if editing.selected is not None and editing.selected != self._in_view:
            top = editing.selected * pitch
            self._scroll.offset = min(max(self._scroll.offset, top + pitch - rect.height), top)
        self._in_view = editing.selected
        for index, place in ui.grid(rect, self._scroll, len(strokes), TARGET, gap=_GAP):
            self._draw_stroke(ui, place, index, strokes[index])

    def _set_detail(self, detail: bool) -> None:
        if (index := self._editing.selected) is not None:
            others = [stroke for i, stroke in enumerate(self._editing.lesson.strokes) if i != index]
            lands = sum((s.detail, i >= index) < (detail, True) for i, s in enumerate(others))
            self._editing.apply(partial(edits.set_detail, index=index, detail=detail), lands)

    def _draw_stroke(self, ui: Ui, rect: FRect, index: int, stroke: Stroke) -> None:
        name, line = f"Stroke {index + 1}", stroke.points

        def paint(surface: Surface) -> None:
            frame = Frame.fitting(FRect(surface.get_rect()), region_around([line], 0.14, least_mm=12))
            raster.stroke(surface, frame.place(line), 2.2 * ui.scale, ui.theme.ink)
            raster.stroke(surface, frame.place(line[:1]), 8 * ui.scale, ui.theme.accent)

        face = ui.tile(
            rect, name, partial(self._editing.tap, index), selected=index == self._editing.selected
        )
        picture, words, about = columns(inset(face, 12, 4), 60, None, 90, gap=8)
        ui.picture(picture, ("stroke", stroke.path), paint)
        ui.text(name, words, BODY - 2, bold=True)
        size = "detail" if stroke.detail else "dot" if len(line) == 1 else f"{length(line):,.0f} mm"
        ui.text(size, about, SMALL, ui.theme.soft_ink, align="right")
