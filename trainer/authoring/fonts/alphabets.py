"""The scripts that a font can write, and the characters of each that a scheme needs."""

import tomllib
import unicodedata
from collections import Counter
from dataclasses import dataclass
from functools import cache

import msgspec
from fontTools.unicodedata import script, script_name

from trainer.authoring.fonts.choice import FontChoice
from trainer.authoring.fonts.face import Face
from trainer.authoring.fonts.loading import load_face
from trainer.authoring.fonts.runs import NO_SCRIPT
from trainer.folders import shipped
from trainer.language import N_, _

MOST_LETTERS = 300  # of a script whose alphabet is taken from the font
_FEWEST_LETTERS = 10
_LEAST_SHARE = 0.8  # of a known alphabet
_PRESENTATION_FORMS = range(0xFB00, 0x10000)  # shapes of other letters, kept for old software
_CONJOINING_JAMO = range(0x1100, 0x1200)  # parts of Korean syllables, which never stand alone
_COMMON_HAN = range(0x4E00, 0xA000)
# Translators: the names of scripts, as in "The stroke order for Greek writing is a guess".
_SCRIPT_NAMES = {
    "Arab": N_("Arabic"),
    "Armn": N_("Armenian"),
    "Beng": N_("Bengali"),
    "Cyrl": N_("Cyrillic"),
    "Deva": N_("Devanagari"),
    "Geor": N_("Georgian"),
    "Grek": N_("Greek"),
    "Guru": N_("Gurmukhi"),
    "Hang": N_("Hangul"),
    "Hani": N_("Han"),
    "Hebr": N_("Hebrew"),
    "Hira": N_("Hiragana"),
    "Kana": N_("Katakana"),
    "Latn": N_("Latin"),
    "Taml": N_("Tamil"),
    "Thai": N_("Thai"),
}


@dataclass(frozen=True)
class FontScript:
    code: str  # of ISO 15924, such as "Cyrl"
    name: str  # in the language in use


class ScriptAlphabet(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """An entry of assets/templates/alphabets.toml, which explains the fields."""

    letters: str
    joined_letters: str = ""
    capitals: str = ""
    digits: str = ""
    others: str = ""
    marks: str = ""
    words: str = ""


def script_label(code: str) -> str:
    """Rarer scripts go by their name in Unicode."""
    return _(_SCRIPT_NAMES[code]) if code in _SCRIPT_NAMES else str(script_name(code, code)).replace("_", " ")


def font_scripts(choice: FontChoice) -> list[FontScript]:
    """The scripts of which the font can make a scheme, the likeliest first."""
    face = load_face(choice)
    counts = Counter(str(script(sign)) for sign in face.characters() if _is_letter(sign))
    known = _known()
    codes = [
        code
        for code, count in counts.most_common()
        if code not in NO_SCRIPT
        and (_has_most(face, known[code]) if code in known else count >= _FEWEST_LETTERS)
    ]
    codes.sort(key=lambda code: (script_name(code, code) not in face.name, code != "Latn", code not in known))
    return [FontScript(code, script_label(code)) for code in codes]


def alphabet_of(face: Face, code: str, letters: str = "") -> ScriptAlphabet:
    """With `letters` in place of the font's first ones, in a script whose alphabet is not known."""
    if code in _known():
        return _known()[code]
    own = sorted(sign for sign in face.characters() if script(sign) == code)
    own.sort(key=lambda sign: ord(sign) not in _COMMON_HAN)
    chosen = [sign for sign in dict.fromkeys(letters) if sign in own and sign.isalpha()]
    chosen = (chosen or list(filter(_is_letter, own)))[:MOST_LETTERS]
    return ScriptAlphabet(
        letters="".join(sign for sign in chosen if not sign.isupper()),
        capitals="".join(filter(str.isupper, chosen)),
        digits="".join(filter(str.isdecimal, own)),
        others="".join(sign for sign in own if unicodedata.category(sign).startswith("P")) + "।、。ー",
        marks="".join(sign for sign in own if unicodedata.category(sign).startswith("M")),
    )


def _is_letter(sign: str) -> bool:
    apart = ord(sign) in _PRESENTATION_FORMS or ord(sign) in _CONJOINING_JAMO
    return sign.isalpha() and not apart and unicodedata.is_normalized("NFC", sign)


def _has_most(face: Face, alphabet: ScriptAlphabet) -> bool:
    cases = filter(None, (alphabet.letters, alphabet.capitals))
    return any(sum(map(face.has, letters)) >= _LEAST_SHARE * len(letters) for letters in cases)


@cache
def _known() -> dict[str, ScriptAlphabet]:
    text = (shipped("assets") / "templates" / "alphabets.toml").read_text("utf-8")
    return msgspec.convert(tomllib.loads(text), dict[str, ScriptAlphabet])
