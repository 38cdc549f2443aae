"""What makes a lesson one of real writing: its text goes onto empty rows, and nothing is traced."""

import re
from enum import StrEnum

import msgspec

from trainer.language import N_, _


class Task(StrEnum):
    COPY = "copy"
    COVER = "look-and-cover"  # the model is hidden once the pen lands
    DICTATION = "dictation"  # the text is only spoken


class Writing(msgspec.Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    task: Task
    joined: bool = False
    check_up: bool = False  # a sample for the teacher: of one size, and never mastered


# Titles, by ids that are the same in every language and scheme.
CHECK_UPS = {
    "check-up-alphabet": N_("My alphabet"),
    "check-up-sentence": N_("My sentence"),
    "check-up-alphabet-joined": N_("Joined alphabet"),
    "check-up-sentence-joined": N_("Joined sentence"),
}
CHECK_UP_COURSE = "magpen.check-up"
PRINT_WRITING_COURSE, JOINED_WRITING_COURSE = "magpen.writing", "magpen.joined-writing"
# Titles, and what each course is about, by id.
WRITING_COURSES = {
    PRINT_WRITING_COURSE: (N_("My own writing"), N_("Words and sentences on empty lines.")),
    JOINED_WRITING_COURSE: (N_("My joined writing"), N_("Joined words and sentences on empty lines.")),
    CHECK_UP_COURSE: (N_("Check-up"), N_("Show your teacher how your writing is coming on.")),
}
# A text that is to be remembered or heard cannot be its own title.
_NUMBERED_TITLES = {Task.COVER: N_("Look and write {number}"), Task.DICTATION: N_("Dictation {number}")}


def numbered_title(task: Task, number: int) -> str:
    """In English, as it is stored."""
    return _NUMBERED_TITLES[task].format(number=number)


def writing_title(lesson_id: str, title: str) -> str | None:
    """The title in the language in use, if it is one that we gave to a writing lesson."""
    if CHECK_UPS.get(lesson_id) == title:
        return _(title)
    if numbered := re.search(r" ([0-9]{1,6})\Z", title):
        for task, message in _NUMBERED_TITLES.items():
            if task in lesson_id and numbered_title(task, int(numbered[1])) == title:
                return _(message, number=numbered[1])
    return None
