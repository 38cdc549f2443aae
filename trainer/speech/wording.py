"""Divides text into sentences and words, and gives each phrase the name that its recording is found by."""

import hashlib
import re
import unicodedata

LONGEST_CHARACTERS = 600  # about a minute; the rest is not said
_LONGEST_KEY_BYTES = 100
_DIGEST_CHARACTERS = 8
_SENTENCE_END = re.compile(r"""(?<=[.!?…。])\s+(?![»”])|(?<=[.!?…][»”“"])\s+|\s+·\s+|\n""")
_JOINERS = "'-"  # inside a word
_DECIMAL_SIGNS = ".,:"  # inside a number


def tidied(text: str) -> str:
    return unicodedata.normalize("NFC", text).replace("’", "'").replace("\u00ad", "").strip()


def sentences_in(text: str) -> list[str]:
    return [part.strip() for part in _SENTENCE_END.split(tidied(text)) if word_spans(part)]


def word_spans(text: str) -> list[tuple[int, int]]:
    """Where each word or number starts and ends."""
    # A pattern's \w leaves out the vowel signs of Indian scripts, so the kinds are spelled out first.
    kinds = "".join(map(_kind, text))
    return [found.span() for found in re.finditer(r"[a0](?:[a0]|-(?=[a0])|(?<=0)\.(?=0))*", kinds)]


def _kind(character: str) -> str:
    if character in _JOINERS:
        return "-"
    if character in _DECIMAL_SIGNS:
        return "."
    return {"L": "a", "M": "a", "N": "0"}.get(unicodedata.category(character)[0], " ")


def key_of(text: str) -> str:
    """A file's name without its ending. Case, punctuation and spacing make no difference to it."""
    plain = tidied(text).lower().replace("'", "")
    words = "".join(letter if _kind(letter) in "a0" else " " for letter in plain).split()
    key = "-".join(words).encode()
    if len(key) <= _LONGEST_KEY_BYTES:
        return key.decode()
    start = key[: _LONGEST_KEY_BYTES - _DIGEST_CHARACTERS - 1].decode(errors="ignore").rstrip("-")
    return f"{start}-{hashlib.sha256(key).hexdigest()[:_DIGEST_CHARACTERS]}"
