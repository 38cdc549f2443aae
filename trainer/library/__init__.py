"""What a lesson is, its file format, and the catalogue."""

from trainer.library.catalogue import (
    DEFAULT_COURSE,
    Catalogue,
    Course,
    builtin_lessons,
    course_id,
    load_catalogue,
)
from trainer.library.lesson import Figure, Kind, Lesson, Lines, OtherWay, Ruling, Show, Stroke
from trainer.library.lessonfile import check_lesson, read_lessons, write_lessons

__all__ = [
    "DEFAULT_COURSE",
    "Catalogue",
    "Course",
    "Figure",
    "Kind",
    "Lesson",
    "Lines",
    "OtherWay",
    "Ruling",
    "Show",
    "Stroke",
    "builtin_lessons",
    "check_lesson",
    "course_id",
    "load_catalogue",
    "read_lessons",
    "write_lessons",
]
