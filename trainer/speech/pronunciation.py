"""A language's speech.toml, and the plain words that an engine is given for a sentence."""

import re
import unicodedata
from typing import Annotated, NamedTuple

import msgspec

from trainer.language.folders import language_file
from trainer.library.language_tables import language_table
from trainer.speech.wording import word_spans

# It goes to a program as an argument, so it cannot begin like an option.
_VoiceId = Annotated[str, msgspec.Meta(pattern=r"^(\w[\w ()+-]*)?$")]
_OPENING_QUOTES = tuple("“„«‹‘‚\"'")
_CLOSING_SIGNS = tuple("”“»›‘\"'.,;:!?…)")
_LONGEST_WORD = 30  # Pico never returns from a word of some hundreds of bytes
_PAUSES = {"…": ".", ";": ",", ":": ",", "–": ",", "—": ",", "(": ",", ")": ","}


class Voices(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    pico: _VoiceId = ""
    locale: _VoiceId = ""  # for the voices of macOS and Windows
    espeak: _VoiceId = ""


class LoneLetters(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """Tells a letter from a word that is one letter long."""

    words: tuple[str, ...] = ()
    named_after: tuple[str, ...] = ()
    named_before: tuple[str, ...] = ()
    joined_by: tuple[str, ...] = ()


class Pronunciation(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    voices: Voices = Voices()
    pace: Annotated[float, msgspec.Meta(ge=0.5, le=1.5)] = 0.75  # of the voice's own speed
    lone: LoneLetters = LoneLetters()
    names: dict[str, str] = {}  # of small letters and digits
    accents: dict[str, str] = {}  # said after the letter, by the accent's name in Unicode
    respellings: dict[str, dict[str, str]] = {}  # by engine: what it is given in place of a word or a letter

    def name_of(self, letter: str) -> str:
        small = letter.lower()
        if self.names.get(small):
            return self.names[small]
        base, *marks = list(unicodedata.normalize("NFD", small))
        if not marks:
            return letter
        kinds = (unicodedata.name(mark, "").removeprefix("COMBINING ").lower() for mark in marks)
        accents = [self.accents.get(kind, "") for kind in kinds]
        return " ".join([self.name_of(base), *accents]) if all(accents) else letter


class Word(NamedTuple):
    text: str
    after: str  # the signs and spaces up to the next word
    named: bool  # it is a letter or a digit, to be said by its name


def pronunciation_of(code: str) -> Pronunciation:
    """de_AT may use that of de. A language with no table is never read by the English voice."""
    for known in (code, code.partition("_")[0]):
        if language_file(known, "speech.toml"):
            return language_table("speech", Pronunciation, known)
    return Pronunciation()


def words_of(sentence: str, lone: LoneLetters) -> list[Word]:
    spans = word_spans(sentence)
    words: list[Word] = []
    for place, (start, end) in enumerate(spans):
        next_start, next_end = spans[place + 1] if place + 1 < len(spans) else (len(sentence), len(sentence))
        word = Word(sentence[start:end], sentence[end:next_start], named=end - start == 1)
        if word.named and (word.text.isdigit() or word.text.lower() in lone.words):
            quoted = sentence[:start].rstrip().endswith(_OPENING_QUOTES) and bool(word.after.strip())
            following = sentence[next_start:next_end]
            word = word._replace(named=quoted or _is_a_name(word, words, following, lone))
        words.append(word)
    return words


def _is_a_name(word: Word, before: list[Word], following: str, lone: LoneLetters) -> bool:
    """For a character that might be a word, as a is in "a tail" but not in "both c and a start here"."""
    if word.after.lstrip().startswith(_CLOSING_SIGNS) or not (following or word.after):
        return True
    if word.text.isdigit():
        return False  # it counts something, and the engine knows its gender
    if following.lower() in lone.named_before:
        return True
    if not before:
        return word.text.islower()  # a word would have a capital here
    last = before[-1]
    if last.after.strip():
        return False
    listed = len(before) > 1 and before[-2].named and not before[-2].after.strip()
    cue = last.text.lower()
    return word.text.isupper() or cue in lone.named_after or (listed and cue in lone.joined_by)


def as_spoken(sentence: str, pronunciation: Pronunciation, engine: str) -> str:
    """Only words and the signs that shape a sentence are left, so no engine finds markup in it."""
    respellings = pronunciation.respellings.get(engine, {})
    spoken = ""
    for word in words_of(sentence, pronunciation.lone):
        text = pronunciation.name_of(word.text) if word.named else word.text
        if word.named or len(word.text) > 1:
            text = respellings.get(word.text.lower(), text)
        plain = " ".join(text[start:end][:_LONGEST_WORD] for start, end in word_spans(text))
        spoken += plain + _pause(word.after) + " "
    return re.sub(r"(?<![.!?]),?$", ".", spoken.rstrip(", "), count=1) if spoken else ""


def _pause(signs: str) -> str:
    """One sign at most: a row of them is read out by name."""
    percent = "%" if "%" in signs else ""
    return percent + next(
        (_PAUSES.get(sign, sign) for sign in signs if sign in ".,!?" or sign in _PAUSES), ""
    )
