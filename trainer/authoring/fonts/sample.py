"""Text as it looks in a font: for previews, and for titles on worksheets."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np
import shapely
from shapely.affinity import translate

from trainer.authoring.centerline.ink import Shape, pieces
from trainer.authoring.fonts.choice import FontChoice
from trainer.authoring.fonts.face import Face
from trainer.authoring.fonts.loading import load_face
from trainer.authoring.fonts.runs import cleaned, left_to_right, letters_of, reads_leftward, runs_of
from trainer.geometry import Points

SPACE_EM = 0.3
_SAMPLE = "Handwriting abg 147"
_MOST_CHARACTERS = 200


@dataclass(frozen=True)
class Outline:
    """A polygon in ems, with y down from the base line. A hole comes after the shape that it is cut from."""

    points: Points
    hole: bool


def can_write(choice: FontChoice, text: str) -> bool:
    """Whether the font has every character of the text."""
    face = load_face(choice)
    return all(face.has(letter) for letter in set(letters_of("".join(cleaned(text).split()))))


def preview(choice: FontChoice, text: str = "") -> list[Outline]:
    """The text on one line, less the characters that the font lacks; with no text, a sample."""
    face = load_face(choice)
    if not text.strip():
        letters = (character for character in face.characters() if character.isalpha())
        text = _SAMPLE if face.has("Hag") else "".join(next(letters, "") for _ in range(10))
    return outlines([face], text)[0]


def outlines(faces: Sequence[Face], text: str) -> tuple[list[Outline], float]:
    """One line of text, each letter from the first font that has it, and how wide it is."""
    text = cleaned(text[:_MOST_CHARACTERS])
    leftward = reads_leftward(text)
    words = [_word_ink(faces, word, leftward) for word in text.split()]
    found: list[Outline] = []
    x = 0.0
    directions = [reads_leftward(word + ("א" if leftward else "")) for word in text.split()]
    for inks, width in left_to_right(words, directions, leftward):
        for piece in sorted(pieces(shapely.GeometryCollection(inks)), key=lambda piece: -piece.envelope.area):
            for number, ring in enumerate(shapely.get_rings(piece)):
                found.append(Outline(np.add(shapely.get_coordinates(ring), (x, 0)), hole=number > 0))
        x += width + SPACE_EM
    return found, max(0.0, x - SPACE_EM)


def _word_ink(faces: Sequence[Face], word: str, leftward: bool) -> tuple[list[Shape], float]:
    parts = []
    for run in runs_of(word, leftward):
        for face, letters in groupby(
            letters_of(run.text), key=lambda letter: next((face for face in faces if face.has(letter)), None)
        ):
            if face:
                parts.append((face, face.shape("".join(letters), leftward=run.leftward), run.leftward))
    inks, x = [], 0.0
    for face, glyphs, _ in left_to_right(parts, [part[2] for part in parts], leftward):
        inks += [translate(face.printed(glyph.glyph), glyph.x + x, glyph.y) for glyph in glyphs]
        x += sum(glyph.advance for glyph in glyphs)
    return inks, x
