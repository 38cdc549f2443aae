"""The built-in school alphabets, print and joined cursive."""

from trainer.authoring.school.lesson import (
    HEIGHTS_MM,
    MOST_CHARACTERS,
    STYLES,
    can_write,
    check_height,
    school_lesson,
)

__all__ = ["HEIGHTS_MM", "MOST_CHARACTERS", "STYLES", "can_write", "check_height", "school_lesson"]
