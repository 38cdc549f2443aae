"""The names of a scheme's parts."""

from trainer.authoring.schemes.reviewing import Group
from trainer.authoring.schemes.scheme import split_key
from trainer.language import N_, _

GROUP_NAMES = {
    Group.LETTERS: N_("Letters"),
    Group.CAPITALS: N_("Capitals"),
    Group.DIGITS: N_("Digits"),
    Group.OTHERS: N_("Other letters and signs"),
}
_FORM_NAMES = {
    "initial": N_("At the start: {letter}"),
    "medial": N_("In the middle: {letter}"),
    "final": N_("At the end: {letter}"),
}


def key_name(key: str) -> str:
    text, form = split_key(key)
    return _(_FORM_NAMES[form], letter=text) if form else text
