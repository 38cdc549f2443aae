"""The editor's two side panels: what the lesson is, and the list of its strokes."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace
from pygame import FRect, Surface

from trainer.authoring import edits
from trainer.authoring.dots import FEWEST_DOTS, MOST_DOTS
from trainer.authoring.kinds import as_kind, count_dots
from trainer.authoring.naming import clean_title, one_line
from trainer.authoring.sources import Source, lessons_in
from trainer.geometry import length
from trainer.language import N_, _, pgettext
from trainer.library import Kind, Lesson, Ruling, Show, Stroke
from trainer.ui.dialogs import Working
from trainer.ui.kit import raster
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import clamp, columns, inset, rows
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import BODY, SMALL, TARGET
from trainer.ui.kit.widgets import Action, Ui
from trainer.ui.page.frame import Frame, region_around
from trainer.ui.studio.editing_state import EditingState
from trainer.ui.studio.storage import StudioStorage
from trainer.ui.studio.widgets import CAPTION, KIND_NAMES, CourseField, captioned, translated

_CONTROL = 48
_GAP = 8
_SHOWN = {Show.FULL: N_("All"), Show.SPARSE: N_("Points"), Show.START: N_("Starts")}
_FILLS = {"auto": N_("Auto"), "outline": N_("Outline"), "centerline": N_("Centre")}
_SLIDER_MOST_DOTS = 80
_RULED = (Ruling(top=11, middle=47, base=83, bottom=119),)


class _Setting(NamedTuple):
    caption: str
    draw: Callable[[FRect], object]
    height: float = _CONTROL


def _allowed_dots(count: float) -> int:
    return round(clamp(count, FEWEST_DOTS, MOST_DOTS))


class LessonPanel:
    def __init__(self, storage: StudioStorage, editing: EditingState, drawing: Path | None) -> None:
        self._app = storage.app
        self._editing = editing
        self._drawing = drawing
        self._title = TextEdit(editing.lesson.title)
        self._tip = TextEdit(editing.lesson.tip)
        self._course = CourseField(storage, editing.lesson.course)
        self._scroll = Scroll()
        self._readings = [(editing.lesson, "auto")]  # each tracing of the drawing, and what fills became
        self._kind_rows: list[tuple[Kind, ...]] = [(Kind.CHARACTER, Kind.SHAPE), (Kind.INKING, Kind.DOTS)]
        if editing.lesson.kind is Kind.SPIRAL:  # offered only so that a spiral can be changed back
            self._kind_rows.append((Kind.SPIRAL,))
        self._dots_wanted: int | None = None  # while the slider is held

    def described(self, lesson: Lesson) -> Lesson:
        """Typing is not part of the history, so undoing a stroke never takes a title back."""
        title = clean_title(self._title.text)
        tip = one_line(self._tip.text)
        return replace(lesson, title=title, course=self._course.course, tip=tip)

    @property
    def _fills(self) -> str:
        """Of the latest reading that has not been undone."""
        history = self._editing.history
        return next((fills for lesson, fills in reversed(self._readings) if history.led_here(lesson)), "auto")

    def update(self) -> None:
        if self._dots_wanted is not None and not self._app.ui.input.gripped:
            wanted = self._dots_wanted
            self._dots_wanted = None
            self._editing.apply(partial(self._with_dots, wanted))
            if not self._editing.is_heavy and count_dots(self._editing.lesson) < wanted:
                self._app.toast(_("The drawing has no room for more dots."))

    def _with_dots(self, count: int, lesson: Lesson) -> Lesson:
        return as_kind(lesson, Kind.DOTS, count)

    def _want_dots(self, count: float) -> None:
        self._dots_wanted = _allowed_dots(count)

    def _set_kind(self, kind: Kind) -> None:
        if self._editing.lesson.strokes:
            self._editing.apply(partial(as_kind, kind=kind))
        else:  # a letter that is about to be drawn needs lines to stand on
            self._editing.apply(
                partial(replace, kind=kind, writing=None, rulings=_RULED if kind is Kind.CHARACTER else ())
            )

    def _set_show(self, show: Show) -> None:
        self._editing.apply(partial(replace, show=show), self._editing.selected)

    def _read_again(self, path: Path, fills: str) -> None:
        before = self._editing.lesson

        def work(progress: Callable[[float], None]) -> Lesson:
            [lesson] = lessons_in(path, Source.DRAWING, fills=fills, progress=progress)
            dots = _allowed_dots(count_dots(before)) if before.kind is Kind.DOTS else None
            return replace(as_kind(lesson, before.kind, dots), id=before.id, show=before.show)

        def done(lesson: Lesson) -> None:
            if lesson == before:
                lesson = before
                self._app.toast(_("That gives the same strokes for this drawing."))
            elif all(before.strokes != read.strokes for read, _way in self._readings):
                self._app.toast(_("The drawing was traced afresh. Undo brings back your changes."))
            self._readings.append((lesson, fills))
            self._editing.apply(lambda _before: lesson)

        self._app.push(Working(self._app, _("Reading {name}", name=path.name), work, done))

    def draw(self, ui: Ui, rect: FRect, remove: Action | None) -> None:
        settings = self._settings(ui, remove)
        heights = [CAPTION + 2 + setting.height for setting in settings]
        with ui.scrolling(rect, self._scroll, sum(heights) + _GAP * (len(settings) - 1)) as content:
            for place, setting in zip(rows(content, *heights, gap=_GAP), settings, strict=True):
                setting.draw(captioned(ui, place, setting.caption))

    def _settings(self, ui: Ui, remove: Action | None) -> list[_Setting]:
        lesson = self._editing.lesson
        size = SMALL + 2
        settings = [
            _Setting(_("Title"), lambda place: ui.field(place, _("Title"), self._title, size=size)),
            _Setting(_("Course"), partial(self._course.draw, ui)),
            _Setting(
                _("Kind"), partial(self._draw_kinds, ui), len(self._kind_rows) * (_CONTROL + _GAP) - _GAP
            ),
        ]
        if lesson.kind is not Kind.DOTS:
            shown = partial(
                ui.choices, options=translated(_SHOWN), chosen=lesson.show, on_choose=self._set_show
            )
            settings.append(_Setting(_("How much is shown"), shown))
        elif lesson.strokes:
            settings.append(_Setting(_("Dots: {number}", number=self._dots), partial(self._draw_dots, ui)))
        if self._drawing:
            again = partial(self._read_again, self._drawing)
            fills = partial(ui.choices, options=translated(_FILLS), chosen=self._fills, on_choose=again)
            settings.append(_Setting(_("Trace filled shapes by"), fills))
        tip = partial(ui.field, name=pgettext("no tip", "None"), edit=self._tip, size=size)
        settings.append(_Setting(_("Tip for the learner"), tip))
        if remove:
            label = _("Remove from the library")
            button = partial(ui.button, label=label, on_press=remove, icon="trash", style="danger", size=size)
            settings.append(_Setting("", button))
        return settings

    def _draw_kinds(self, ui: Ui, rect: FRect) -> None:
        places = rows(rect, *[None] * len(self._kind_rows), gap=_GAP)
        for place, kinds in zip(places, self._kind_rows, strict=True):
            names = {kind: _(KIND_NAMES[kind]) for kind in kinds}
            ui.choices(place, names, self._editing.lesson.kind, self._set_kind)

    @property
    def _dots(self) -> int:
        return self._dots_wanted or count_dots(self._editing.lesson)

    def _draw_dots(self, ui: Ui, rect: FRect) -> None:
        count = self._dots
        span = _SLIDER_MOST_DOTS - FEWEST_DOTS
        fewer, slider, more = columns(rect, _CONTROL, None, _CONTROL, gap=4)
        ui.button(
            fewer, _("Fewer dots"), partial(self._want_dots, count - 1), icon="minus", labelled="hidden"
        )
        share = (count - FEWEST_DOTS) / span
        ui.slider(
            slider, _("Dots"), share, lambda share: self._want_dots(FEWEST_DOTS + share * span), step=1 / span
        )
        ui.button(more, _("More dots"), partial(self._want_dots, count + 1), icon="plus", labelled="hidden")


class StrokePanel:
    def __init__(self, editing: EditingState) -> None:
        self._editing = editing
        self._scroll = Scroll()
        self._in_view: int | None = None

    def draw(self, ui: Ui, rect: FRect) -> None:
        editing = self._editing
        strokes = editing.lesson.strokes
        if editing.lesson.kind is Kind.INKING and editing.selected is not None:
            rect, switch = rows(rect, None, TARGET, gap=12)
            ui.switch(switch, _("A detail, drawn last"), strokes[editing.selected].detail, self._set_detail)
        if not strokes:
            ui.empty(rect, "pencil", _("No strokes yet"), _("Press Draw and draw one."))
        pitch = TARGET + _GAP
        if editing.selected is not None and editing.selected != self._in_view:
            top = editing.selected * pitch
            self._scroll.offset = clamp(self._scroll.offset, top + pitch - rect.height, top)
        self._in_view = editing.selected
        for index, place in ui.grid(rect, self._scroll, len(strokes), TARGET, gap=_GAP):
            self._draw_stroke(ui, place, index, strokes[index])

    def _set_detail(self, detail: bool) -> None:
        if (index := self._editing.selected) is not None:
            # Details sort after the other strokes, and the selection follows the stroke to its new place.
            details = [stroke.detail for stroke in self._editing.lesson.strokes]
            details[index] = detail
            lands = sorted(range(len(details)), key=details.__getitem__).index(index)
            self._editing.apply(partial(edits.set_detail, index=index, detail=detail), lands)

    def _draw_stroke(self, ui: Ui, rect: FRect, index: int, stroke: Stroke) -> None:
        name = _("Stroke {number}", number=index + 1)
        line = stroke.points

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
        ui.text(_about(stroke), about, SMALL, ui.theme.soft_ink, align="right")


def _about(stroke: Stroke) -> str:
    if stroke.detail:
        return _("detail")
    if len(stroke.points) == 1:
        return _("dot")
    return _("{length:,.0f} mm", length=length(stroke.points))
