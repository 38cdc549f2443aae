"""One attempt at a writing lesson, from the first look at the model to Done."""

from trainer.language.bidi import reads_leftward
from trainer.library import Lesson
from trainer.library.tasks import Task
from trainer.practice.composing.paper import Paper
from trainer.practice.pens import filled
from trainer.practice.sketch import RUBBER_MM, Sketch

MOST_ROWS = 60
_LEAST_X_HEIGHT_FOR_THE_PEN_MM = 9.0  # smaller rows get the fine one
_FULL_ROW = 0.75  # of its width
_RUBBER_SHARE = 0.3  # of the small letters' height, so that it spares their neighbours


class Composition:
    """Nothing is judged, refused or timed out. The screen passes samples straight to `sketch`."""

    def __init__(self, lesson: Lesson, task: Task, paper: Paper, ink: str = "") -> None:
        self.lesson = lesson
        self.asked = task
        self.task = task  # as it is being done
        self.sketch = Sketch()
        self.peeks = 0
        self.first_row = 0  # of those in view
        self.true_mm = True  # until ink is drawn at another size
        self._ink = ink
        self._leftward = reads_leftward(lesson.text)
        self._looking = task is not Task.DICTATION
        self.use(paper)

    def use(self, paper: Paper) -> None:
        """The paper may change, as when the screen is turned, until there is ink on it."""
        self.paper = paper
        self._rows_of_model = len(paper.model(self.lesson))
        pen = "pen" if paper.x_height_mm >= _LEAST_X_HEIGHT_FOR_THE_PEN_MM else "fine"
        self.sketch.pen = filled(pen, self._ink)
        self.sketch.rubber_mm = min(RUBBER_MM, _RUBBER_SHARE * paper.x_height_mm)

    @property
    def begun(self) -> bool:
        return bool(self.sketch.ink or self.sketch.wet)

    @property
    def shows_model(self) -> bool:
        return self.task is Task.COPY or self._looking

    def pen_is_down(self, true_mm: bool) -> None:
        self._looking = False
        self.true_mm &= true_mm or self.sketch.rubbing

    def peek(self) -> None:
        """Shows a hidden model until the pen lands again. It counts as a hint."""
        if not (self.shows_model or self.sketch.wet):
            self._looking = True
            self.peeks += 1

    def cannot_be_heard(self) -> None:
        """A dictation that nobody can hear becomes look and cover."""
        if self.task is Task.DICTATION:
            self.task, self._looking = Task.COVER, True

    def move(self, rows: int) -> None:
        if not self.sketch.wet:
            self.first_row = min(max(self.first_row + rows, 0), MOST_ROWS)

    def is_at_the_end(self, rows_in_view: int) -> bool:
        """Whether the pen has just filled the last row in view, with more of the text to come."""
        last_row = self.first_row + rows_in_view - 1
        if self.sketch.wet or not self.sketch.ink or last_row + 1 >= self._rows_of_model:
            return False
        latest = self.sketch.ink[-1].samples
        along = float(latest[-1, 0]) / self.paper.width_mm
        return self.paper.row_of(latest) == last_row and (1 - along if self._leftward else along) > _FULL_ROW

    def undo(self, rows_in_view: int) -> None:
        """Goes to what it changes, so that nothing vanishes out of sight."""
        before = list(self.sketch.ink)
        self.sketch.undo()
        changed = [new for old, new in zip(before, self.sketch.ink, strict=True) if new is not old]
        rows = [self.paper.row_of(piece.samples) - self.first_row for piece in changed]
        if rows and not any(0 <= row < rows_in_view for row in rows):
            self.move(rows[0])
