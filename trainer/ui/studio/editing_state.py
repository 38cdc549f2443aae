"""The editor's state: the lesson and its history, the selected stroke and the tool in hand."""

from __future__ import annotations

from collections.abc import Callable
from enum import Enum, auto
from functools import partial
from typing import TYPE_CHECKING

from trainer.authoring import edits
from trainer.errors import UserError
from trainer.geometry import Array, Points
from trainer.language import N_, _
from trainer.library import Lesson
from trainer.ui.dialogs import Working

if TYPE_CHECKING:
    from trainer.ui.app import App

Edit = Callable[[Lesson], Lesson]

_HEAVY_CHARACTERS = 150_000  # of path data: some 10,000 points, which take longer to edit than a few frames


class Tool(Enum):
    SELECT = auto()
    ORDER = auto()
    START = auto()
    SPLIT = auto()
    JOIN = auto()
    MOVE = auto()
    DRAW = auto()


_HINTS = {
    Tool.SELECT: N_("Tap a stroke to change it. Numbers show the order, and arrows the direction."),
    Tool.ORDER: N_("Tap the strokes in the order to draw them. Next: number {next}."),
    Tool.START: N_("Tap where a stroke should start. A loop turns; an open stroke is shortened."),
    Tool.SPLIT: N_("Tap a stroke where the pen should lift."),
    Tool.JOIN: N_("Tap the first of the two strokes to join."),
    Tool.MOVE: N_("Drag to move the whole drawing."),
    Tool.DRAW: N_("Draw each stroke as the learner should. Press Draw again when you are done."),
}
_STROKE_HINTS = {  # while a stroke is selected
    Tool.SELECT: N_("The buttons below change stroke {stroke}. Tap the paper to choose the whole drawing."),
    Tool.JOIN: N_("Now tap the stroke to join to stroke {stroke}."),
    Tool.MOVE: N_("Drag to move stroke {stroke}."),
}


class EditingState:
    def __init__(self, app: App, lesson: Lesson) -> None:
        self.app = app
        self.history = edits.History(lesson)
        self.selected: int | None = None
        self.tool = Tool.SELECT
        self._ordered = 0  # strokes that the Order tool has put in their place

    @property
    def lesson(self) -> Lesson:
        return self.history.lesson

    @property
    def is_heavy(self) -> bool:
        return sum(len(stroke.path) for stroke in self.lesson.strokes) > _HEAVY_CHARACTERS

    @property
    def hint(self) -> str:
        if self.selected is not None and self.tool in _STROKE_HINTS:
            return _(_STROKE_HINTS[self.tool], stroke=self.selected + 1)
        return _(_HINTS[self.tool], next=self._ordered + 1)

    def use(self, tool: Tool) -> None:
        self.tool = tool
        self._ordered = 0

    def select(self, index: int | None) -> None:
        self.selected = index

    def apply(self, edit: Edit, select: int | None = None) -> None:
        """Makes the edit and then selects a stroke. A large lesson is edited on another thread."""
        before = self.lesson

        def work(progress: Callable[[float], None]) -> Lesson:
            after = edit(before)
            _parsed = after.lines  # here, so that the next frame does not wait for it
            return after

        def done(after: Lesson) -> None:
            self.history.record(after)
            self.selected = select
            self._keep_selection_valid()

        if self.is_heavy:
            self.app.push(Working(self.app, _("Changing the lesson"), work, done))
            return
        try:
            done(edit(before))
        except UserError as error:
            self.app.toast(str(error))

    def _keep_selection_valid(self) -> None:
        if self.selected is not None and self.selected >= len(self.lesson.strokes):
            self.selected = None

    def undo(self) -> None:
        self.history.undo()
        self._ordered = max(0, self._ordered - 1)
        self._keep_selection_valid()

    def redo(self) -> None:
        self.history.redo()
        self._keep_selection_valid()

    def change_selected(self, edit: Callable[[Lesson, int], Lesson]) -> None:
        if (index := self.selected) is not None:
            self.apply(lambda lesson: edit(lesson, index), index)

    def shift(self, places: int) -> None:
        if (index := self.selected) is not None and 0 <= index + places < len(self.lesson.strokes):
            self.apply(partial(edits.reorder, index=index, to=index + places), index + places)

    def delete(self) -> None:
        if self.selected is not None:
            self.apply(partial(edits.delete, indices=[self.selected]))

    @property
    def _chosen(self) -> list[int] | None:
        return None if self.selected is None else [self.selected]

    def scale(self, factor: float) -> None:
        self.apply(partial(edits.scale, factor=factor, indices=self._chosen), self.selected)

    def move(self, offset_mm: Array) -> None:
        self.apply(partial(edits.move, offset_mm=offset_mm, indices=self._chosen), self.selected)

    def add(self, drawn: Points) -> None:
        self.apply(partial(edits.add_stroke, drawn=drawn))

    def tap(self, index: int | None, along_mm: float | None = None) -> None:
        """A tap on a stroke, or on none. One in the list of strokes has no place along it."""
        tool = self.tool
        first = self.selected
        if index is None:
            self.selected = None
        elif tool is Tool.ORDER:
            self._put_next(index)
        elif tool is Tool.JOIN and first not in (None, index):
            self.use(Tool.SELECT)
            self.apply(partial(edits.join, index=first, other=index), min(first, index))
        elif tool in (Tool.SPLIT, Tool.START) and along_mm is not None:
            self.use(Tool.SELECT)
            if tool is Tool.SPLIT:
                self.apply(partial(edits.split, index=index, at_mm=along_mm), select=index + 1)
            else:
                self.apply(partial(edits.move_start, index=index, at_mm=along_mm), select=index)
        else:
            self.selected = index

    def _put_next(self, index: int) -> None:
        if index >= self._ordered:
            self.apply(partial(edits.reorder, index=index, to=self._ordered), self._ordered)
            self._ordered += 1
        if self._ordered >= len(self.lesson.strokes):
            self.use(Tool.SELECT)
