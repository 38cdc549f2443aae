"""What a teacher looks over in a scheme, and the changes that need no drawing."""

from collections.abc import Container, Iterable, Sequence
from enum import Enum, auto
from itertools import count

from msgspec.structs import replace

from trainer.authoring.schemes.alphabet import alphabet
from trainer.authoring.schemes.offer import complete
from trainer.authoring.schemes.scheme import FORMS, Scheme, split_key
from trainer.language import _

LONGEST_TITLE = 80
_SAMPLE_WORDS, _SAMPLE_LETTERS = 3, 6


class Group(Enum):
    """The first three are named as the lists of an `Order`."""

    LETTERS = auto()
    CAPITALS = auto()
    DIGITS = auto()
    OTHERS = auto()


def taught(scheme: Scheme, group: Group) -> list[str]:
    """In teaching order."""
    return [] if group is Group.OTHERS else str(getattr(complete(scheme).order, group.name.lower())).split()


def grouped_keys(scheme: Scheme) -> dict[Group, list[str]]:
    """Each letter that is taught, followed by its contextual forms; then the scheme's other glyphs."""
    letters = alphabet(scheme)
    groups = {
        group: [
            f"{text} {form}".strip()
            for text in taught(scheme, group)
            for form in ("", *FORMS)
            if letters.letter(text, form)
        ]
        for group in Group
    }
    listed = {key for keys in groups.values() for key in keys}
    groups[Group.OTHERS] = [key for key in complete(scheme).glyphs if key not in listed]
    return {group: keys for group, keys in groups.items() if keys}


def moved_in_order(scheme: Scheme, group: Group, text: str, place: int) -> Scheme:
    listed = [one for one in taught(scheme, group) if one != text]
    listed.insert(max(0, place), text)
    return replace(scheme, order=replace(complete(scheme).order, **{group.name.lower(): " ".join(listed)}))


def accepted(scheme: Scheme, keys: Container[str]) -> Scheme:
    """With these glyphs as they are, and no longer doubtful."""
    glyphs = {key: replace(one, doubtful="") if key in keys else one for key, one in scheme.glyphs.items()}
    return replace(scheme, glyphs=glyphs)


def unused_title(title: str, others: Iterable[str]) -> str:
    """Two schemes with one title could not be told apart in a list."""
    taken = set(others)
    ends = (f" ({number})" if number > 1 else "" for number in count(1))
    return next(one for end in ends if (one := title[: LONGEST_TITLE - len(end)] + end) not in taken)


def sample_words(scheme: Scheme) -> str:
    """A few words in the scheme's own script."""
    if words := complete(scheme).order.words.split():
        return " ".join(words[:_SAMPLE_WORDS])
    # Translators: a few short words that show off a handwriting: a capital, tall letters and tails.
    phrase = _("Baby ducks fly")
    letters = [one for group in Group for one in taught(scheme, group)]
    if "a" in letters and all(map(alphabet(scheme).can_write, phrase.split())):
        return phrase
    return " ".join(letters[:_SAMPLE_LETTERS])


def word_showing(scheme: Scheme, key: str, words: Sequence[str] = ()) -> str:
    """The first of `words`, or of the scheme's own, with this very glyph; else some letters round it."""
    letters = alphabet(scheme)
    text, form = split_key(key)
    for word in (*words, *complete(scheme).order.words.split(), *sample_words(scheme).split()):
        if len(word) > 1 and letters.can_write(word):
            spelled = letters.spell(letters.characters_of(word))
            if any(one is letters.letter(text, form) for one in spelled):
                return word
    small = taught(scheme, Group.LETTERS)
    joining = next((one for one in small if letters.letter(one, "medial")), "")
    if not form and (joining or not text.isalpha()):
        return text
    beside = joining or ("a" if "a" in small else "".join(small[:1]))
    before = "" if form == "initial" or text.isupper() else beside
    return before + text + ("" if form == "final" else beside)
