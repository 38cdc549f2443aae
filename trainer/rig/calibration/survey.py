"""The guided calibration: the magnet leads a loosely held pen round seven small circles. Pure.

Friction stops a pen some millimetres short of a magnet at rest. Round a circle the pen lags by as much in
every direction, so the middle of its track is the middle of the magnet's.

A fit is worst beyond its outermost points. So three quick circles, which lie on the pad whatever the
stage's scale, find out roughly where the page's corners are, and the slow ones are drawn there.
"""

import cmath
import math
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from trainer.errors import UserError
from trainer.geometry import PAGE_MM
from trainer.language import N_, _
from trainer.rig.calibration.alignment import Calibration, fit
from trainer.rig.devices import PenSample
from trainer.rig.loop import STALE_SAMPLE_S
from trainer.rig.stage.protocol import TRAVEL_STEPS, SetPoint

# Lengths are in steps. The first circles lie on the pad for any true scale from 18 to 25 to the millimetre.
_STEPS_PER_MM = 19.0
_LIKELY_STEPS_PER_MM = 20.2
_SCOUTS = ((0.5, 0.3), (0.5, 0.7), (0.75, 0.7))  # shares of the travel
_CORNERS = ((1, 1), (1, 0), (0, 0), (0, 1))  # of the stage, in the order visited
CIRCLES = len(_SCOUTS) + len(_CORNERS)
_EDGE_MM = 7.0  # from a corner's circle to the edge of the page
_RADIUS = 180.0
_SPEED = 900.0  # steps/s, between circles
_CIRCLING_SPEED = 600.0  # a slower pen stays closer to the magnet, where a stray push moves it less
_LEAD_IN_LAPS = 0.5  # not measured, while the pen falls in behind the magnet
_SCOUT_LAPS = 1
_LAPS = 4
_DUTY = 0.85  # twice what friction needs, and a whole survey fits in the heat budget
_CATCH_S = 1.5  # the magnet waits this long for the pen to come to it
_POWER_UP_S = _CATCH_S / 2
_ARRIVED = 20.0  # this near to its place, the magnet is there
_LEAST_FOLLOWING = 0.25  # the pen's circle against the magnet's
_MOVED_MM = 2.0
_SLIPPED = 400.0  # a magnet that goes this far while the pen has not moved has lost it
_MOST_SLIPS = 4
_LONGEST_WAIT_S = 120.0
_NOT_FOLLOWING = N_(
    "The pen did not follow the magnet; hold it more loosely, and if it is pushed away or feels "
    "nothing, check the coil's wires and supply, and that each driver's MS1 is grounded."
)


class SurveyStep(StrEnum):
    PREPARING = "preparing"  # homing, cooling, or on the way to where the pen is wanted
    WAITING = "waiting"  # for the pen
    LEADING = "leading"
    DONE = "done"
    FAILED = "failed"


class Progress(NamedTuple):
    phase: SurveyStep
    instruction: str
    share: float = 0.0
    measured: tuple[tuple[float, float], ...] = ()  # the middles of the finished circles, on the page
    result: Calibration | None = None
    pen_wanted_at: tuple[float, float] | None = None  # roughly, on the page


class _Places(NamedTuple):
    magnet: complex  # steps
    pen: complex  # mm


class Survey:
    def __init__(self, travel_mm: tuple[float, float]) -> None:
        width, height = (side * _STEPS_PER_MM for side in travel_mm)
        self._at = complex(*travel_mm) / 2 * _LIKELY_STEPS_PER_MM  # within reach of the pad's middle
        self._travel_mm = travel_mm
        self._stations = [complex(width * x, height * y) for x, y in _SCOUTS]
        self._laps_of = [_SCOUT_LAPS] * len(_SCOUTS) + [_LAPS] * len(_CORNERS)
        self.rough: Calibration | None = None  # after the first circles; good enough for the soft limits
        self._phase = SurveyStep.PREPARING
        self._failure = ""
        self.result: Calibration | None = None
        self._laps: float | None = None  # None: on the way to the circle
        self._track: list[tuple[float, complex, complex]] = []  # share of a lap, magnet, pen
        self._middles: list[_Places] = []  # of the finished circles
        self._together: _Places | None = None  # when the pen last moved
        self._slips = 0
        self._held_s = self._waited_s = 0.0
        self._time: float | None = None
        self._pen_at: tuple[float, float] | None = None  # where it was last led

    @property
    def running(self) -> bool:
        return self._phase not in (SurveyStep.DONE, SurveyStep.FAILED)

    def fail(self, reason: str) -> None:
        self._phase = SurveyStep.FAILED
        self._failure = reason
        self.result = None

    def step(self, now: float, pen: PenSample | None, magnet: tuple[int, int] | None) -> SetPoint | None:
        """`magnet` is None while the stage is not armed. The coil is on only while the pen is down."""
        elapsed = 0.0 if self._time is None else min(now - self._time, STALE_SAMPLE_S)
        self._time = now
        if not self.running:
            return None
        if pen is not None and pen.down and now - pen.t > STALE_SAMPLE_S and magnet is not None:
            return self._point(0j, 0.0)  # a hiccup: carry on from here
        far = magnet is None or (
            self._phase is SurveyStep.PREPARING and abs(complex(*magnet) - self._at) > _ARRIVED
        )
        if magnet is None or far or pen is None or not pen.down:
            self._phase = SurveyStep.PREPARING if far else SurveyStep.WAITING
            self._held_s = 0.0
            self._leave_circle()
            self._waited_s += elapsed
            if self._waited_s > _LONGEST_WAIT_S:
                self.fail(
                    _("The calibration waited two minutes for the pen; start it again when you are ready.")
                )
            return self._point(0j, 0.0)

        self._phase = SurveyStep.LEADING
        self._waited_s = 0.0
        self._held_s += elapsed
        if self._held_s < _CATCH_S:
            return self._point(0j, _DUTY * min(1.0, self._held_s / _POWER_UP_S))
        self._pen_at = pen.x, pen.y
        if self._has_slipped(complex(pen.x, pen.y)):
            return None
        if self._laps is None:
            velocity = self._approach(elapsed)
        else:
            velocity = self._circle(elapsed, self._laps, complex(*magnet), complex(pen.x, pen.y))
        return self._point(velocity, _DUTY) if self.running else None

    def _has_slipped(self, pen: complex) -> bool:
        """If the pen has snagged, the magnet goes back to where it last moved it."""
        if self._together is None or abs(pen - self._together.pen) > _MOVED_MM:
            self._together = _Places(self._at, pen)
        if abs(self._at - self._together.magnet) < _SLIPPED:
            return False
        self._at = self._together.magnet
        self._phase = SurveyStep.PREPARING
        self._slips += 1
        if self._slips > _MOST_SLIPS:
            self.fail(_(_NOT_FOLLOWING))
        return True

    def _point(self, velocity: complex, duty: float) -> SetPoint:
        return SetPoint((self._at.real, self._at.imag), (velocity.real, velocity.imag), duty)

    def _approach(self, elapsed: float) -> complex:
        gap = self._stations[len(self._middles)] + _RADIUS - self._at
        if abs(gap) <= _SPEED * elapsed or not gap:
            self._laps = -_LEAD_IN_LAPS
            return 0j
        velocity = gap / abs(gap) * _SPEED
        self._at += velocity * elapsed
        return velocity

    def _circle(self, elapsed: float, laps: float, magnet: complex, pen: complex) -> complex:
        wanted = self._laps_of[len(self._middles)]
        self._laps = laps + _CIRCLING_SPEED * elapsed / (math.tau * _RADIUS)
        # Each sample counts for the part of the measured laps that it covers, so uneven ticks add no bias.
        if (share := min(self._laps, wanted) - max(laps, 0.0)) > 0:
            self._track.append((share, magnet, pen))
        heading = cmath.exp(1j * math.tau * (self._laps + _LEAD_IN_LAPS))
        self._at = self._stations[len(self._middles)] + _RADIUS * heading
        if self._laps >= wanted:
            self._finish_circle()
        return 1j * heading * _CIRCLING_SPEED

    def _leave_circle(self) -> None:
        self._laps = None
        self._track = []

    def _finish_circle(self) -> None:
        shares, magnet, pen = np.array(self._track).T
        self._leave_circle()
        weights = shares.real / shares.real.sum()
        middles = _Places(complex(weights @ magnet), complex(weights @ pen))
        turn = (magnet - middles.magnet) / _RADIUS
        drawn = pen - middles.pen
        # How much of the pen's motion went round with the magnet, or against it if the stage is mirrored.
        radius_mm = max(abs(weights @ (drawn * turn.conj())), abs(weights @ (drawn * turn)))
        if radius_mm < _LEAST_FOLLOWING * _RADIUS / _STEPS_PER_MM:
            self.fail(_(_NOT_FOLLOWING))
            return
        self._middles.append(middles)
        if len(self._middles) < len(self._stations):
            return
        each_lap = np.repeat(self._middles, self._laps_of[: len(self._middles)], axis=0)
        try:
            found = fit(*(np.c_[points.real, points.imag] for points in each_lap.T))
        except UserError as error:
            self.fail(str(error))
            return
        if self.rough is None:
            self.rough = found
            self._stations += _corner_stations(found, self._travel_mm)
        else:
            self.result = found
            self._phase = SurveyStep.DONE

    def _instruction(self) -> str:
        begun = self._pen_at is not None
        if self._phase is SurveyStep.PREPARING:
            return _("Wait for the magnet.") if begun else _("Keep your hands clear for a moment.")
        if self._phase is SurveyStep.WAITING and begun:
            return _("Stand the pen upright back where you lifted it, and hold it very loosely.")
        if self._phase is SurveyStep.WAITING:
            return _("Stand the pen upright in the middle of the pad, and hold it very loosely.")
        if self._phase is SurveyStep.LEADING:
            return _("Let the magnet lead the pen. Keep it upright, and do not steer.")
        if self.result is not None:
            return _("Calibrated: {measurements}.", measurements=self.result.summary)
        return self._failure

    def progress(self) -> Progress:
        lengths = [laps + _LEAD_IN_LAPS for laps in self._laps_of]
        under_way = 0.0 if self._laps is None else self._laps + _LEAD_IN_LAPS
        measured = tuple((middle.pen.real, middle.pen.imag) for middle in self._middles)
        share = (sum(lengths[: len(measured)]) + under_way) / sum(lengths)
        wanted_at = self._pen_at or (PAGE_MM[0] / 2, PAGE_MM[1] / 2)
        return Progress(
            self._phase,
            self._instruction(),
            share,
            measured,
            self.result,
            wanted_at if self._phase is SurveyStep.WAITING else None,
        )


def _corner_stations(rough: Calibration, travel_mm: tuple[float, float]) -> list[complex]:
    """The middles of the outermost circles that lie both on the page and within the travel."""
    inset = _EDGE_MM + _RADIUS / min(rough.steps_per_mm)
    page = np.array([(x, y) for x in (inset, PAGE_MM[0] - inset) for y in (inset, PAGE_MM[1] - inset)])
    steps = np.sort((page - rough.offset_mm) @ np.linalg.inv(rough.matrix).T, axis=0)
    room = _RADIUS + _ARRIVED
    far = np.minimum(np.multiply(travel_mm, rough.steps_per_mm), TRAVEL_STEPS[1]) - room
    box = steps[1:3].clip(room, far)  # upright on the stage, which may be turned a little
    return [complex(box[x, 0], box[y, 1]) for x, y in _CORNERS]
