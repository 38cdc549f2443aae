"""Says in plain words what is wrong with a lesson, from what msgspec says for programmers."""

import re

import msgspec

from trainer.language import N_, _
from trainer.library.lesson import Kind, Lines, Show

_CHOICES = {
    "kind": tuple(Kind),
    "show": tuple(Show),
    "nib": ("round", "broad"),
    "style": tuple(Lines),
    "direction": ("left-to-right", "right-to-left"),
    "accents": ("above", "below", "foot", "shoulder"),
}
# The first pattern that fits gives the message, and its groups fill the placeholders.
_CAUSES = (
    (r"missing required field `(?P<field>.*)`", N_("it lacks '{field}'")),
    (r"unknown field `(?P<field>.*)`", N_("it has the unknown field '{field}'")),
    (r"Invalid enum value (?P<value>.*)", N_("there is no choice {value}, only {choices}")),
    (r"matching regex '\^\(#", N_("write a colour as #rrggbb")),
    (r"matching regex '\^\[a-z", N_("use only small letters, digits and -")),
    (r"matching regex", N_("use only letters, digits, . and -")),
    (r"of length >= 1", N_("the text is empty")),
    (r"of length <= (?P<most>\d+)", N_("the text is too long; the most characters allowed is {most}")),
    (r"Expected `\w+` (?P<limit>[<>]=? .*)", N_("the number must be {limit}")),
    (r"Expected `str`", N_("write text in quotation marks")),
    (r"Expected `int`", N_("write a whole number")),
    (r"Expected `float`", N_("write a number")),
    (r"Expected `bool`", N_("write true or false")),
    (r"Expected `array`", N_("write a list in square brackets")),
    (r"Expected `object`", N_("write a table of fields")),
)


def in_plain_words(error: Exception) -> str:
    """A clause to follow a colon. msgspec's are like "Expected `str` - at `$[0].strokes[1].path`"."""
    if not isinstance(error, msgspec.ValidationError):
        return str(error)
    complaint, _at, path = str(error).partition(" - at `$")
    steps = _steps(path.removesuffix("`"))
    cause = _cause(complaint, steps[-1] if steps else "")
    return _("{cause} (in {place})", cause=cause, place=", ".join(steps)) if steps else cause


def _cause(complaint: str, field: str) -> str:
    for pattern, message in _CAUSES:
        if found := re.search(pattern, complaint):
            return _(message, choices=", ".join(_CHOICES.get(field, ())), **found.groupdict())
    return complaint


def _steps(path: str) -> list[str]:
    """Counts from one: "[1].strokes[0].path" gives lesson 2, strokes 1 and path. Lesson 1 goes unsaid."""
    steps = []
    for field, index in re.findall(r"(?:^|\.)(\w*)(?:\[(\d+)\])?", path.removeprefix(".")):
        if field:
            steps.append(f"{field} {int(index) + 1}" if index else field)
        elif index not in ("", "0"):
            steps.append(_("lesson {number}", number=int(index) + 1))
    return steps
