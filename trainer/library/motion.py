"""How a piece of a lesson's artwork moves as its stroke is drawn.

A figure is written as it looks at rest, which is how thumbnails, worksheets and saved pictures show it.
Figures in a row that have the same motion and stroke move as one.
"""

from enum import StrEnum


class Motion(StrEnum):
    STILL = "still"
    RIDES = "rides"  # from where it is written, along the stroke behind the pen, as a car does
    STEERS = "steers"  # likewise, and turns as the stroke does. It is written facing the stroke's start
    GROWS = "grows"  # up from its foot, as a watered flower does
    SWELLS = "swells"  # out from its middle, as a bubble does
    FILLS = "fills"  # from left to right, as far as the pen has come
    APPEARS = "appears"  # little by little

    @property
    def travels(self) -> bool:
        return self in (Motion.RIDES, Motion.STEERS)
