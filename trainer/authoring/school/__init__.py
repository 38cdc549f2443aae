"""Writes text in a handwriting scheme."""

from trainer.authoring.schemes import STYLES
from trainer.authoring.school.lesson import (
    HEIGHTS_MM,
    MOST_CHARACTERS,
    can_write,
    check_height,
    school_lesson,
)

__all__ = ["HEIGHTS_MM", "MOST_CHARACTERS", "STYLES", "can_write", "check_height", "school_lesson"]
