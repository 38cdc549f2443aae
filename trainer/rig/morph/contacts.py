"""Finding the pen among everything that touches the pad. Pure.

A pen is a small contact that presses hard for its size. A hand is large, or is still light while it is
small. The thresholds are chosen: no pen has been recorded on a Morph.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from trainer.rig.devices import PenSample
from trainer.rig.morph.protocol import Contact, ContactState

FULL_PRESSURE_G = 500.0
PEN_AREA = 30.0  # sensor elements: a spot 8 mm across

_LEAST_GRAMS = 15.0
_LEAST_SHARPNESS = 3.0  # grams on each element
_LANDING_S = 0.011  # how long a contact must look like a pen
_BOUNCE_S = 0.02  # a shorter lift is no lift
_BOUNCE_MM = 2.0
_BOUNCE_MM_S = 250.0  # with the above: a contact this near to a pen that has just gone is that pen
_FASTEST_MM_S = 1000.0
_JUMP_MM = 8.0  # with the above: farther than this, the id belongs to something else
_TAKEOVER = 3.0  # how much sharper a contact must be to replace the one that is taken for the pen
_PEN_MAY_GROW = 2  # once a contact is the pen, it may spread to this many times the pen's area


@dataclass(eq=False)
class _Track:
    """One contact from landing to lifting. The pad reuses ids, so an id alone is no identity."""

    contact: Contact
    t: float
    barred: bool = False  # it is part of the hand
    unsent: list[PenSample] = field(default_factory=list)  # since it began to look like a pen

    @property
    def sharpness(self) -> float:
        return self.contact.grams / max(self.contact.area, 1.0)

    def could_reach(self, t: float, contact: Contact, slack_mm: float, speed: float) -> bool:
        gap = math.hypot(contact.x - self.contact.x, contact.y - self.contact.y)
        return gap <= slack_mm + speed * (t - self.t)

    def sample(self) -> PenSample:
        pressure = min(1.0, self.contact.grams / FULL_PRESSURE_G)
        return PenSample(self.t, self.contact.x, self.contact.y, True, pressure, "pad")


class PadPenPicker:
    def __init__(self, pen_area: float = PEN_AREA) -> None:
        self._pen_area = pen_area
        self._tracks: dict[int, _Track] = {}
        self._pen: _Track | None = None
        self._last = PenSample(-math.inf, 0.0, 0.0, False)

    def feed(self, t: float, contacts: Sequence[Contact]) -> list[PenSample]:
        """The pen's samples that this frame settles. Those of a landing come late, but none is lost."""
        self._follow(t, contacts)
        others = [track for track in self._tracks.values() if track is not self._pen and not track.barred]
        samples: list[PenSample] = []

        if self._pen and (self._pen.t < t or self._pen.barred):
            pen = self._pen
            near = [track for track in others if pen.could_reach(t, track.contact, _BOUNCE_MM, _BOUNCE_MM_S)]
            if near and not pen.barred:
                self._pen = max(near, key=lambda track: track.sharpness)
                others.remove(self._pen)
            elif t - pen.t > _BOUNCE_S or pen.barred:
                samples += self.lift()

        for track in sorted(others, key=lambda track: -track.sharpness):
            if not self._has_landed(track):
                continue
            if self._pen and track.sharpness < _TAKEOVER * self._pen.sharpness:
                track.barred = self._pen.t == t  # a knuckle, unless the pen has just left for this place
                continue
            if self._pen:
                self._pen.barred = True
                samples += self.lift()
            self._pen = track
            samples += [sample for sample in track.unsent[:-1] if sample.t > self._last.t]

        if self._pen and self._pen.t == t:
            self._last = self._pen.sample()
            samples.append(self._last)
        return samples

    def lift(self) -> list[PenSample]:
        """Ends the stroke, if there is one, where the pen was last seen."""
        pen, self._pen = self._pen, None
        if pen is None:
            return []
        pen.unsent.clear()
        return [self._last._replace(down=False, pressure=0.0)]

    def _follow(self, t: float, contacts: Sequence[Contact]) -> None:
        before, self._tracks = self._tracks, {}
        for contact in contacts:
            if contact.state not in (ContactState.START, ContactState.MOVE):
                continue
            track = before.get(contact.id)
            restarted = contact.state == ContactState.START
            if track is None or restarted or not track.could_reach(t, contact, _JUMP_MM, _FASTEST_MM_S):
                track = _Track(contact, t)
            track.contact = contact
            track.t = t
            largest = _PEN_MAY_GROW * self._pen_area if track is self._pen else self._pen_area
            if contact.area > largest:
                track.barred = True
            self._tracks[contact.id] = track

    @staticmethod
    def _has_landed(track: _Track) -> bool:
        if track.contact.grams < _LEAST_GRAMS or track.sharpness < _LEAST_SHARPNESS:
            track.unsent.clear()
            return False
        track.unsent.append(track.sample())
        return track.t - track.unsent[0].t >= _LANDING_S
