"""Names in any script: how they are tidied, compared and looked up."""

import re
import unicodedata
from collections.abc import Sequence
from difflib import get_close_matches
from functools import reduce

from trainer.errors import BadValueError, UserError
from trainer.language import _, ngettext
from trainer.progress.model import Learner

LONGEST_NAME = 100
# Zero-width spaces, soft hyphens and direction marks come along with pasted text. Joiners stay, because
# Persian and the Indic scripts spell with them.
_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]")
_UNPRINTABLE = ("Cc", "Cs")


def tidy(text: str) -> str:
    """Composed, on one line, with single spaces."""
    return unicodedata.normalize("NFC", " ".join(_INVISIBLE.sub("", text).split()))


def clean_name(text: str) -> str:
    name = tidy(text)
    if all(unicodedata.category(character) == "Cf" for character in name):
        raise BadValueError(_("The name is empty; type a name."))
    if len(name) > LONGEST_NAME:
        raise BadValueError(
            ngettext(
                "The name is longer than {count} character; shorten it.",
                "The name is longer than {count} characters; shorten it.",
                LONGEST_NAME,
            )
        )
    if any(unicodedata.category(character) in _UNPRINTABLE for character in name):
        raise BadValueError(_("The name holds a character that cannot be shown; type it again."))
    return name


def name_key(name: str) -> str:
    """Equal for names that differ only in case, character width or the shape of an apostrophe."""
    plain = unicodedata.normalize("NFKD", tidy(name)).casefold()
    # Turkish pairs I with a dotless i and i with a dotted I, so all four must meet.
    return unicodedata.normalize("NFKC", plain.replace("i\u0307", "i").replace("ı", "i").replace("’", "'"))


def folded(text: str) -> str:
    """Text as searching and sorting compare it: without case or accents."""
    return "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))


def sort_key(name: str) -> list[str | int]:
    """Puts Émile among the Es, and class 2 before class 10."""
    parts = re.split(r"([0-9]+)", folded(name))  # text and numbers by turns
    return [int(part) if place % 2 == 1 else part for place, part in enumerate(parts)]


def learners_called(name: str, learners: Sequence[Learner]) -> list[Learner]:
    """Those with this name, label or id. An archived learner counts only if nobody else fits."""
    key = name_key(name)
    found = [one for one in learners if key in (name_key(one.name), name_key(one.label), one.id)]
    return [one for one in found if not one.archived] or found


def pick_learner(name: str, learners: Sequence[Learner]) -> Learner:
    found = learners_called(name, learners)
    if len(found) == 1:
        return found[0]
    if found:
        raise UserError(
            ngettext(
                '{count} learner is called "{name}"; choose {choices}.',
                '{count} learners are called "{name}"; choose {choices}.',
                len(found),
                name=name,
                choices=_choices(found),
            )
        )
    labels = {name_key(one.label): one.label for one in learners}
    if similar := get_close_matches(name_key(name), labels, n=1):
        raise UserError(
            _(
                'There is no learner "{name}"; did you mean "{similar}"?',
                name=name,
                similar=labels[similar[0]],
            )
        )
    raise UserError(_('There is no learner "{name}"; run `magpen learners` to see them all.', name=name))


def _choices(namesakes: Sequence[Learner]) -> str:
    """What to type for each of them: a label, or an id if even their labels are the same."""
    labels_differ = len({one.label for one in namesakes}) == len(namesakes)
    choices = []
    for learner in namesakes:
        name = learner.label if labels_differ else learner.id
        if learner.class_name:
            choices.append(_('"{name}" in {class_name}', name=name, class_name=learner.class_name))
        else:
            choices.append(_('"{name}"', name=name))
    return reduce(lambda first, second: _("{first} or {second}", first=first, second=second), choices)
