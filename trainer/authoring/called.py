"""Guesses what a child is called, from their name as a register has it."""

import re
import unicodedata

_COMMAS = "[,،，、]"
_SUFFIXES = {"jr", "jnr", "sr", "snr", "ii", "iii", "iv"}
# With a second given name, these are usually said together: María José, Juan Pablo.
_BEGINS_A_PAIR = {"maría", "maria", "josé", "jose", "juan", "joão", "ana"}
_NEVER_ALONE = {"عبد", "أبو", "ابو", "abd", "abdul", "abu"}
_FAMILY_FIRST_SCRIPTS = ("CJK", "HANGUL", "HIRAGANA", "KATAKANA")


def guess_called(name: str) -> str:
    """The given name in "Ada Lovelace", "Lovelace, Ada" or "LOVELACE Ada", with its capital."""
    name = unicodedata.normalize("NFC", re.sub(r"\([^)]*\)|\[[^\]]*\]", " ", name).strip() or name)
    parts = [words for part in re.split(_COMMAS, name) if (words := _words(part))]
    if not parts:
        return next(iter(name.split()), "")
    words = parts[0]
    given = parts[1] if len(parts) > 1 else _beside_a_surname(words)
    first, *rest = given or words
    is_pair = given and first.lower() in _BEGINS_A_PAIR and len(rest) == 1
    together = is_pair or (rest and first.lower() in _NEVER_ALONE)
    return " ".join(map(_capitalised, [first, rest[0]] if together else [first]))


def _words(text: str) -> list[str]:
    """Without numbers, suffixes and, if anything else is left, initials."""
    words = [word.strip('"“”') for word in re.sub(r"\s*-\s*", "-", text).split()]
    words = [
        word for word in words if any(map(str.isalpha, word)) and word.lower().rstrip(".") not in _SUFFIXES
    ]
    return [word for word in words if not re.fullmatch(r"(\w\.-?)+|[A-Z]", word)] or words


def _beside_a_surname(words: list[str]) -> list[str]:
    """The given names, where capitals or the script show which the surname is. Otherwise none."""
    if len(words) == 2 and unicodedata.name(words[0][0], "").startswith(_FAMILY_FIRST_SCRIPTS):
        return words[1:]
    marked = [at for at, word in enumerate(words) if _is_shouted(word)]
    if not marked:
        return []
    after, before = words[marked[-1] + 1 :], words[: marked[0]]
    # Small words before a surname belong to it, as in "de la CRUZ Ana".
    return after if after and all(map(str.islower, before)) else before


def _is_shouted(word: str) -> bool:
    bare = re.sub("^(Mc|Mac|d['’])", "", word).replace("ß", "")
    return bare.isupper() and not _is_initials(word)


def _is_initials(word: str) -> bool:
    """As a child may be called AJ or TJ."""
    return re.fullmatch("[A-Z]J", word) is not None


def _capitalised(word: str) -> str:
    """A name that has both capitals and small letters, such as DeShawn, is left as it is."""
    if not (word.islower() or word.isupper()) or _is_initials(word):
        return word
    return "".join(part.capitalize() for part in re.split(r"(-|(?<=^\w)['’])", word))
