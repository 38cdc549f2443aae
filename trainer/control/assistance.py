"""How much help to give, judged from what the hand is doing. This keeps the learner in charge."""

from trainer.control.magnet import MagnetModel

_REST_RADIUS_MM = 0.8  # a pen that stays within this is resting, tremor and all
_REST_AFTER_S = 0.45
# A resting hand creeps toward a hard pull, and springs back as it is let go. Neither is drawing.
_RECOIL_MM = 6.0
_HARD_PULL_MM = 5.0  # from pen to magnet
_RELEASED_S = 0.9
_REACH = (0.55, 0.9)  # in heights between the dipoles: between these gaps the magnet loses its hold
_INSISTING_MM = (8.0, 20.0)  # between these distances from the stroke, the learner is taken to mean it
_POWER_WHEN_INSISTING = 0.5
_FADE_PER_S = 4.0

_STAGE_RESPONSE_S = 0.03  # roughly what the magnet takes to change its pull
_QUICK_RESPONSE_S = 0.04  # that and the latency together, up to which the full stiffness is safe
_MEMORY_S = 1.0
_FAINTEST_N = 0.004  # a weaker pull tells nothing of the hand
_HALVING_MOBILITY = 30.0  # mm/s for each newton: a hand that gives way this readily gets half the stiffness
_FIRST_MOBILITY = 100.0


class Tact:
    """Gives two shares from 0 to 1: of the cap on alpha, and of the spring across the stroke."""

    def __init__(self, model: MagnetModel, latency_s: float) -> None:
        # A hand swings at the root of the stiffness, and a later pull can damp only a slower swing.
        self._firmest = min(1.0, (_QUICK_RESPONSE_S / (_STAGE_RESPONSE_S + latency_s)) ** 2)
        self._near_mm, self._far_mm = (share * model.height_mm for share in _REACH)
        self._per_mm, self._force_factor_n = 1 / model.height_mm, model.force_factor_n
        self._rest_at, self._rest_s = complex("inf"), 0.0
        self._work, self._effort = _FIRST_MOBILITY * _FAINTEST_N**2, 0.0
        self._power = 0.0

    def ration(self, dt: float, pen: complex, offset: complex, astray_mm: float) -> float:
        """Lets go of a pen that rests or is out of reach, and eases off one that has left the stroke."""
        releasing = _REST_AFTER_S <= self._rest_s < _RELEASED_S
        moved, gap_mm = pen - self._rest_at, abs(offset)
        distance = abs(moved)
        if distance > _REST_RADIUS_MM:
            dragged = gap_mm > _HARD_PULL_MM and (moved * offset.conjugate()).real > 0.8 * distance * gap_mm
            if distance > _RECOIL_MM or not (releasing or dragged):
                self._rest_at, self._rest_s = pen, 0.0
        self._rest_s += dt
        if releasing and self._rest_s >= _RELEASED_S:
            self._rest_at = pen
        wanted = 1.0 if self._rest_s < _REST_AFTER_S else 0.0
        if gap_mm > self._near_mm:
            wanted *= max(0.0, (self._far_mm - gap_mm) / (self._far_mm - self._near_mm))
        near, far = _INSISTING_MM
        if astray_mm > near:
            wanted *= 1 - (1 - _POWER_WHEN_INSISTING) * min(1.0, (astray_mm - near) / (far - near))
        if wanted != self._power:
            change = _FADE_PER_S * dt
            self._power = max(self._power - change, min(wanted, self._power + change))
        return self._power

    def soften(
        self, dt: float, offset: complex, alpha: float, pen_velocity: complex, tangent: complex
    ) -> float:
        """The stiffness that holds a firm hand would set a yielding one swinging about the line.

        So this estimates the hand's mobility, by least squares, from its speed across the stroke and the
        pull across it. A hand that is merely held against its own drift does not move, and reads as firm.
        """
        turn = tangent.conjugate()
        u2 = (abs(offset) * self._per_mm) ** 2
        pull = alpha * self._force_factor_n * self._per_mm * (4 - u2) / (1 + u2) ** 3.5 * (offset * turn).imag
        share = dt / _MEMORY_S
        work: float = self._work + share * (pull * (pen_velocity * turn).imag - self._work)
        self._work, self._effort = work, self._effort + share * (pull * pull - self._effort)
        if work <= 0:
            return self._firmest
        mobility: float = work / (self._effort + _FAINTEST_N * _FAINTEST_N)
        return self._firmest / (1 + mobility / _HALVING_MOBILITY)
