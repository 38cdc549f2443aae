"""How a piece of a lesson's artwork moves as its stroke is drawn."""

from enum import StrEnum


class Motion(StrEnum):
    STILL = "still"
    RIDES = "rides"  # along the stroke with the pen, as a car does
    GROWS = "grows"  # up from its foot, as a watered flower does
