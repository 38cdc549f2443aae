"""Turns the window's pointer, and the loop's pad or tablet, into the samples of one pen."""

from collections.abc import Callable
from typing import Protocol

from trainer.geometry import Array
from trainer.practice.contacts import PenPicker, Role
from trainer.practice.sketch import Sketch
from trainer.rig.devices import PenSample
from trainer.rig.haptics import Haptics
from trainer.ui.kit.pointer import Pointer
from trainer.ui.learner.desk import View
from trainer.ui.true_size import pen_is_true

_RENEW_S = 0.01  # a pointer at rest sends no events, so the loop is told that it is still there


class Inked(Protocol):
    """An attempt or a sketch."""

    wet: list[PenSample]

    @property
    def start(self) -> Array: ...

    def drop_wet(self) -> None: ...


class PenInput:
    def __init__(self, haptics: Haptics, attempt: Inked, take: Callable[[PenSample], object]) -> None:
        self._haptics, self._attempt, self._take = haptics, attempt, take
        self._picker = PenPicker()
        self._held: PenSample | None = None  # the last sample of a pointer that is down on the page
        self._pressing_elsewhere = False  # a tablet's pen that landed off the paper, as on a button
        self._was_rubbing = False  # before the eraser end landed

    @property
    def is_pointer(self) -> bool:
        return self._held is not None

    @property
    def needs_whole_page(self) -> bool:
        """A pen that works in true millimetres can land anywhere, and must always be seen."""
        return pen_is_true(self._haptics.rig)

    def point(self, view: View, pointer: Pointer) -> None:
        if pointer.nib.eraser:
            self._rub(view, pointer)
        elif pointer.touch or self._held is not None or not self._haptics.pointer_is_tablet:
            self._draw(view, pointer)  # but not with the rig's tablet, whose samples come from the loop

    def _rub(self, view: View, pointer: Pointer) -> None:
        """The eraser end is the rubber for as long as it is down. A page with no rubber ignores it."""
        sketch = self._attempt
        if not isinstance(sketch, Sketch) or (sketch.wet and self._held is None):  # the pad is drawing
            return
        if pointer.action == "down":
            self._was_rubbing, sketch.rubbing = sketch.rubbing, True
        self._draw(view, pointer)
        if pointer.action == "up":
            sketch.rubbing = self._was_rubbing

    def _draw(self, view: View, pointer: Pointer) -> None:
        at = view.frame.to_mm(pointer.position)
        if pointer.action == "down":
            role = self._picker.down(pointer.contact, at, self._attempt.start.tolist(), pointer.touch)
        elif pointer.action == "move":
            role = self._picker.move(pointer.contact, at)
        else:
            role = self._picker.up(pointer.contact)
        if role is Role.IGNORED or (self._attempt.wet and self._held is None):  # the pad is drawing
            return
        nib = pointer.nib
        sample = PenSample(pointer.t, *at, True, nib.pressure, pointer.device, pointer.timed, nib.tilt)
        samples = [sample]
        if role is Role.TAKES_OVER or pointer.withdrawn:
            self._attempt.drop_wet()
            self._haptics.point([sample._replace(down=False)])
            if pointer.withdrawn:
                self._held = None
                return
        elif pointer.action == "up":
            moved = self._held is not None and (self._held.x, self._held.y) != at
            lift = sample._replace(down=False)
            samples = [sample, lift] if moved else [lift]
        self._held = samples[-1] if samples[-1].down else None
        self._haptics.point(samples)
        for sample in samples:
            self._take(sample)

    def hear(self, view: View, samples: list[PenSample]) -> None:
        """Takes the loop's samples. A pen that lands out of view is ignored until it lifts."""
        if self._held is not None:
            return
        for sample in samples:
            if not sample.down:
                self._pressing_elsewhere = False
            elif not (view.shows(sample.x, sample.y) or self._attempt.wet):
                self._pressing_elsewhere = True
            if not self._pressing_elsewhere:
                self._take(sample)

    def renew(self, now: float) -> None:
        if self._held is not None and now - self._held.t >= _RENEW_S:
            self._held = self._held._replace(t=now)
            self._haptics.point([self._held])
