"""How much help to give, judged from what the hand is doing. This keeps the learner in charge."""

from trainer.control.magnet import MagnetModel, pull_curve
from trainer.control.scalars import clamp

_REST_RADIUS_MM = 0.8  # a pen that stays within this is resting, tremor and all
_REST_AFTER_S = 0.45
# A resting hand creeps toward a hard pull, and springs back as it is let go. Neither is drawing.
_RECOIL_MM = 6.0  # a pen that has moved further than this is drawing after all
_HARD_PULL_MM = 5.0  # from pen to magnet
_TOWARD_COSINE = 0.8  # a pen that moves within 37 degrees of the pull is being dragged
_RELEASED_S = 0.9  # into a rest, when the hand has finished springing back
_REACH = (0.55, 0.9)  # in heights between the dipoles: between these gaps the magnet loses its hold
_INSISTING_MM = (8.0, 20.0)  # between these distances from the stroke, the learner is taken to mean it
_POWER_WHEN_INSISTING = 0.5
_FADE_PER_S = 4.0

_STAGE_RESPONSE_S = 0.03  # roughly what the magnet takes to change its pull
_QUICK_RESPONSE_S = 0.04  # that and the latency together, up to which the full stiffness is safe
_MEMORY_S = 1.0  # over which the hand's mobility is averaged
_FAINTEST_N = 0.004  # a weaker pull tells nothing of the hand
_HALVING_MOBILITY = 30.0  # mm/s for each newton: a hand that gives way this readily gets half the stiffness
_FIRST_MOBILITY = 100.0  # until it has been felt, a hand is taken to give way easily


class Assistance:
    """Gives two shares from 0 to 1: of the cap on alpha, and of the spring across the stroke."""

    def __init__(self, model: MagnetModel, latency_s: float) -> None:
        # A hand on a spring oscillates at a frequency proportional to the square root of the stiffness.
        # A pull that comes twice as late can damp only half that frequency, so a quarter of the stiffness.
        self._firmest = min(1.0, (_QUICK_RESPONSE_S / (_STAGE_RESPONSE_S + latency_s)) ** 2)
        self._near_mm, self._far_mm = (share * model.height_mm for share in _REACH)
        self._heights_per_mm = 1 / model.height_mm
        self._force_factor_n = model.force_factor_n
        self._rest_at = complex("inf")
        self._rest_s = 0.0
        self._mean_pull_by_speed = _FIRST_MOBILITY * _FAINTEST_N**2
        self._mean_pull_squared = 0.0
        self._power = 0.0

    def power_share(self, dt: float, pen: complex, offset: complex, astray_mm: float) -> float:
        """Lets go of a pen that rests or is out of reach, and eases off one that has left the stroke."""
        releasing = _REST_AFTER_S <= self._rest_s < _RELEASED_S
        moved = pen - self._rest_at
        distance = abs(moved)
        gap_mm = abs(offset)
        if distance > _REST_RADIUS_MM:
            toward_magnet = (moved * offset.conjugate()).real > _TOWARD_COSINE * distance * gap_mm
            dragged = toward_magnet and gap_mm > _HARD_PULL_MM
            if distance > _RECOIL_MM or not (releasing or dragged):
                self._rest_at = pen
                self._rest_s = 0.0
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
            self._power = clamp(wanted, self._power - change, self._power + change)
        return self._power

    def stiffness_share(
        self, dt: float, offset: complex, alpha: float, pen_velocity: complex, tangent: complex
    ) -> float:
        """The stiffness that holds a firm hand would set a yielding one swinging about the line.

        So this estimates the hand's mobility, by least squares, from its speed across the stroke and the
        pull across it. A hand that is merely held against its own drift does not move, and reads as firm.
        """
        turn = tangent.conjugate()  # times this, a vector's imaginary part is what lies across the stroke
        u = offset * self._heights_per_mm
        pull = alpha * self._force_factor_n * pull_curve(abs(u) ** 2) * (u * turn).imag
        speed = (pen_velocity * turn).imag
        share = dt / _MEMORY_S
        self._mean_pull_by_speed += share * (pull * speed - self._mean_pull_by_speed)
        self._mean_pull_squared += share * (pull * pull - self._mean_pull_squared)
        if self._mean_pull_by_speed <= 0:
            return self._firmest
        mobility = self._mean_pull_by_speed / (self._mean_pull_squared + _FAINTEST_N * _FAINTEST_N)
        return self._firmest / (1 + mobility / _HALVING_MOBILITY)
