"""A font to a handwriting scheme."""

import hashlib
import re
import unicodedata
from collections.abc import Callable
from functools import partial

import numpy as np
from fontTools.unicodedata import script_horizontal_direction
from msgspec.structs import replace

from trainer.authoring.centerline.letters import Doubt
from trainer.authoring.fonts.alphabets import ScriptAlphabet, alphabet_of, font_scripts, script_label
from trainer.authoring.fonts.choice import FontChoice
from trainer.authoring.fonts.joins import Cutter
from trainer.authoring.fonts.loading import load_face
from trainer.authoring.fonts.measuring import check_unruled, joins
from trainer.authoring.fonts.sample import SPACE_EM
from trainer.authoring.fonts.tracing import Tracer, path_through
from trainer.authoring.fonts.writer import ALPHABETS, FLOWING_SCRIPTS
from trainer.authoring.schemes import (
    DEFAULTS,
    Direction,
    Glyph,
    Join,
    Order,
    RuledLines,
    Scheme,
    check_scheme,
)
from trainer.authoring.schemes.alphabet import Alphabet
from trainer.authoring.schemes.scheme import BASE, Place
from trainer.errors import BadValueError, UserError
from trainer.geometry import Points, bounds
from trainer.geometry.pathdata import parse_path
from trainer.language import N_, _

_SIGNS = "0123456789.,:;!?'\"‘’“”„«»-–—()/+=&@%€$£"
_LIGATURES = {"Arab": ("لا", "لأ", "لإ", "لآ")}
_MARK_BEARERS = {"Hebr": "ב", "Arab": "ه"}  # letters on which vowel signs are measured
_OWN_BEARERS = dict.fromkeys("\u05c1\u05c2", "ש")  # the dots of shin and sin
_BEARERS_TRIED = 4
_MOST_SYLLABLES = 300  # in which a vowel sign goes before its letter or changes it
_MOST_TITLE = 80
# What a scheme's file allows:
_MIDDLES, _BOTTOMS, _SPACES = (10, 90), (100, 250), (10, 200)
_MOST_STROKES, _LONGEST_PATH = 40, 20_000
_REACH = ((-600, -150), (600, 300))
_WORD_GAP = 1.6  # in spaces of the font, which come on top of its letters' own margins
_ASIDE = 15.0  # a vowel sign that is further from the middle of its letter is meant to be
_REASONS = {
    Doubt.SCRIPT: N_("The stroke order of this script is only a guess."),
    Doubt.NO_SKETCH: N_("The trainer does not know how this character is written, so its order is a guess."),
    Doubt.POOR_FIT: N_("This letter is unlike the forms that the trainer knows."),
    Doubt.LEFT_OVER: N_("This letter has a line that its usual form does not."),
    Doubt.JOIN: N_("The font writes this letter differently beside other letters; check how it joins."),
}


def scheme_from_font(
    choice: FontChoice,
    script: str | None = None,
    progress: Callable[[float], None] | None = None,
    *,
    letters: str = "",
) -> Scheme:
    """The font's alphabet in one of its `font_scripts`, by default the first.

    `letters` chooses the characters of a script, such as Han, that has more than a scheme takes.
    """
    face = load_face(choice)
    check_unruled(face)
    offered = [one.code for one in font_scripts(choice)]
    if not offered:
        raise UserError(_("The font {font} has no whole alphabet; choose another.", font=face.name))
    code = script.title() if script else offered[0]
    if code not in offered:
        raise BadValueError(
            _(
                'The font {font} has no script "{script}"; choose one of {choices}.',
                font=face.name,
                script=script,
                choices=", ".join(offered),
            )
        )
    alphabet = alphabet_of(face, code, letters)
    tracer = Tracer(face, code, alphabet.letters)
    builder = _Builder(tracer, code)
    steps = builder.steps(alphabet)
    for done, step in enumerate(steps, start=1):
        step()
        if progress:
            progress(done / len(steps))
    title = face.name if code == offered[0] else f"{face.name} · {script_label(code)}"
    space = (tracer.advance(" ") or SPACE_EM * tracer.scale) * _WORD_GAP
    leftward = script_horizontal_direction(code, "LTR") == "RTL"
    scheme = Scheme(
        id=_scheme_id(face.name, choice, code, letters),
        title=title[-_MOST_TITLE:],
        credit=_("Letter shapes from the font {font}", font=face.name),
        joined=builder.cutter is not None or code in FLOWING_SCRIPTS,
        slant=tracer.slant,
        direction=Direction.LEFTWARD if leftward else Direction.RIGHTWARD,
        space=round(float(np.clip(space, *_SPACES))),
        fallback=DEFAULTS["cursive" if builder.cutter else "print"],
        lines=builder.lines,
        joins=builder.joins,
        glyphs=builder.glyphs,
        accents=builder.accents,
    )
    scheme = replace(scheme, order=_order(scheme, alphabet))
    check_scheme(scheme)
    return scheme


class _Builder:
    def __init__(self, tracer: Tracer, code: str) -> None:
        self.tracer = tracer
        self.code = code
        self.lines = RuledLines(
            float(np.clip(tracer.level(tracer.ruling.middle), *_MIDDLES)),
            float(np.clip(tracer.level(tracer.ruling.bottom), *_BOTTOMS)),
        )
        joined = tracer.writer.hand.joined and joins(tracer.face, code)
        self.cutter = Cutter(tracer.trace, self.lines.middle, code) if joined else None
        self.glyphs: dict[str, Glyph] = {}
        self.joins: dict[str, Join] = {}
        self.accents: dict[Place, dict[str, str]] = {}
        self._syllables = 0

    def steps(self, alphabet: ScriptAlphabet) -> list[Callable[[], None]]:
        capitals = [capital for small in alphabet.others if len(capital := small.upper()) == 1]
        texts = [
            *alphabet.letters,
            *alphabet.capitals,
            *alphabet.others,
            *capitals,
            *alphabet.digits,
            *_SIGNS,
        ]
        texts = list(filter(self._has, dict.fromkeys([*texts, *_LIGATURES.get(self.code, ())])))
        texts.sort(key=lambda text: not unicodedata.is_normalized("NFD", text))  # bare letters come first
        bearers = "".join(filter(self._has, _MARK_BEARERS.get(self.code, alphabet.letters)))
        add_mark = self._add_point if self.code in _MARK_BEARERS else self._add_vowel_sign
        return [
            *(partial(self._add, text) for text in texts),
            *(partial(add_mark, mark, bearers) for mark in alphabet.marks if bearers),
        ]

    def _has(self, text: str) -> bool:
        return self.tracer.face.has(text) and not self.tracer.ink(text).is_empty

    def _keep(self, key: str, glyph: Glyph, doubt: Doubt | None) -> None:
        """Unless it is an ornament, too large or intricate for a scheme."""
        if glyph.path and len(glyph.path) <= _LONGEST_PATH:
            lines = parse_path(glyph.path)
            low, high = bounds(lines)
            if len(lines) <= _MOST_STROKES and (low >= _REACH[0]).all() and (high <= _REACH[1]).all():
                self.glyphs[key] = replace(glyph, doubtful=_(_REASONS[doubt]) if doubt else "")

    def _advance(self, text: str, form: str = "") -> float | None:
        """A joined font's advances leave out its joins, so its letters are spaced by their shapes."""
        return None if self.cutter else self.tracer.advance(text, form)

    def _add(self, text: str) -> None:
        for form in self.tracer.forms(text):
            if self._add_accented(text, form):
                continue
            if self.cutter and text.isalpha():
                letter = self.cutter.letter(text)
                self._keep(text, letter.glyph, letter.doubt)
                self.joins |= letter.joins
            else:
                traced = self.tracer.trace(text, form)
                glyph = Glyph(traced.path, advance=self._advance(text, form))
                self._keep(_key(text, form), glyph, traced.doubt(text))

    def _add_accented(self, text: str, form: str) -> bool:
        """As marks on the bare letter, so that it follows every correction of that."""
        bare, *marks = list(unicodedata.normalize("NFD", text))
        base = self.glyphs.get(_key(bare, form))
        if len(text) > 1 or not marks or base is None:
            return False
        lines = self.tracer.marks(text, bare, form, parse_path(base.path))
        if not lines and self.code in FLOWING_SCRIPTS:
            lines = self._marks_moved(text, form, parse_path(base.path))
        if not lines:  # such as í, which loses its dot: the scheme puts the accent on by itself
            return self.code in ALPHABETS
        glyph = Glyph(path_through(lines), base=_key(bare, form), advance=self._advance(text, form))
        self._keep(_key(text, form), glyph, None if self.code in ALPHABETS else Doubt.SCRIPT)
        (left, _top), (right, foot) = bounds(lines)
        top = bounds(parse_path(base.path))[0][1]
        if len(marks) == 1 and bare in "aeouеиαε" and foot < top:
            name = unicodedata.name(marks[0]).removeprefix("COMBINING ")
            path = path_through(line - ((left + right) / 2, top) for line in lines)
            self.accents.setdefault("above", {}).setdefault(name, path)
        return True

    def _marks_moved(self, text: str, form: str, bare: list[Points]) -> list[Points]:
        """Where the font shortens a letter to make room for its mark, the mark moves up instead."""
        traced = self.tracer.trace(text, form)
        if len(bare) > 1:  # it has dots, which the mark replaces
            return []
        top = bounds(traced.strokes)[0][1]
        lift = bounds(bare)[0][1] - top
        return [line + np.array([0, lift * (line[:, 1].min() < top)]) for line in traced.later]

    def _add_point(self, mark: str, bearers: str) -> None:
        """A Hebrew or Arabic vowel, which the scheme puts over or under any letter."""
        bearer = _OWN_BEARERS.get(mark, bearers[0])
        if bearer not in self.glyphs or not self._has(bearer + mark):
            return
        if lines := self.tracer.marks(bearer + mark, bearer):
            (left, top), (right, _foot) = bounds(parse_path(self.glyphs[bearer].path))
            low, high = bounds(lines)
            middle = (low[0] + high[0]) / 2
            x = middle if abs(middle - (left + right) / 2) < _ASIDE else (left + right) / 2
            place: Place = "above" if high[1] < top else "below"
            path = path_through(line - (x, top if place == "above" else BASE) for line in lines)
            self.accents.setdefault(place, {})[unicodedata.name(mark)] = path

    def _add_vowel_sign(self, mark: str, letters: str) -> None:
        """One that follows its letter is a glyph that reaches back; any other is drawn with each letter."""
        tracer = self.tracer
        tried = [
            letter for letter in letters[len(letters) // 2 :][:_BEARERS_TRIED] if self._has(letter + mark)
        ]
        followed = [one for one in tried if tracer.glyphs(one + mark)[0].glyph == tracer.glyphs(one)[0].glyph]
        for bearer in followed:
            if lines := tracer.marks(bearer + mark, bearer):
                width = tracer.advance(bearer)
                advance = round(max(0.0, tracer.advance(bearer + mark) - width), 2)
                glyph = Glyph(path_through(line - (width, 0) for line in lines), advance=advance)
                self._keep(mark, glyph, Doubt.SCRIPT)
                return
        if tried and not followed and self._syllables + len(letters) <= _MOST_SYLLABLES:
            self._syllables += len(letters)
            for text in (unicodedata.normalize("NFC", letter + mark) for letter in letters):
                self._keep(text, Glyph(tracer.trace(text).path, advance=tracer.advance(text)), Doubt.SCRIPT)


def _key(text: str, form: str) -> str:
    return f"{text} {form}".strip()


def _order(scheme: Scheme, alphabet: ScriptAlphabet) -> Order:
    """Only what the font itself has is taught."""
    written = Alphabet(scheme)

    def own(characters: str) -> str:
        bare = {one: unicodedata.normalize("NFD", one)[0] for one in characters}
        return " ".join(
            one for one in characters if {one, bare[one]} & scheme.glyphs.keys() and written.can_write(one)
        )

    letters = own((scheme.joined and alphabet.joined_letters) or alphabet.letters)
    words = " ".join(filter(written.can_write, alphabet.words.split()))
    return Order(letters, own(alphabet.capitals), own(alphabet.digits), words)


def _scheme_id(font_name: str, choice: FontChoice, code: str, letters: str) -> str:
    """The same for the same request on any computer."""
    request = (font_name, [(tag, float(value)) for tag, value in choice.axes], code, letters)
    digest = hashlib.sha256(repr(request).encode()).hexdigest()[:6]
    plain = unicodedata.normalize("NFKD", font_name).encode("ascii", "ignore").decode().lower()
    return "-".join(["font", *re.findall(r"[a-z0-9]+", plain[:36]), code.lower(), digest])
