"""Text as it looks in a font: for previews, and for titles on worksheets."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, islice

import numpy as np
import shapely
from shapely.affinity import translate

from trainer.authoring.centerline.ink import Shape, pieces
from trainer.authoring.fonts.choice import FontChoice
from trainer.authoring.fonts.face import Face
from trainer.authoring.fonts.loading import load_face
from trainer.authoring.fonts.runs import cleaned, letters_of, level_runs, runs_of
from trainer.geometry import Points
from trainer.language.bidi import is_leftward, left_to_right

SPACE_EM = 0.3
_SAMPLE = "Handwriting abg 147"
_SAMPLE_LETTERS = 10  # of a font that has no Latin ones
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
        text = _SAMPLE if face.has("Hag") else "".join(islice(letters, _SAMPLE_LETTERS))
    return outlines([face], text)[0]


def outlines(faces: Sequence[Face], text: str) -> tuple[list[Outline], float]:
    """One line of text, each letter from the first font that has it, and how wide it is."""
    parts = level_runs(" ".join(cleaned(text[:_MOST_CHARACTERS]).split()))
    found: list[Outline] = []
    x = 0.0
    for part, level in left_to_right(parts, [level for _part, level in parts]):
        inks, width = ([], SPACE_EM) if part == " " else _part_ink(faces, part, is_leftward(level))
        for piece in sorted(pieces(shapely.GeometryCollection(inks)), key=lambda piece: -piece.envelope.area):
            for number, ring in enumerate(shapely.get_rings(piece)):
                found.append(Outline(np.add(shapely.get_coordinates(ring), (x, 0)), hole=number > 0))
        x += width
    return found, x


def _part_ink(faces: Sequence[Face], text: str, leftward: bool) -> tuple[list[Shape], float]:
    """The glyphs of text that has one direction, and how wide it is."""

    def face_for(letter: str) -> Face | None:
        return next((face for face in faces if face.has(letter)), None)

    shaped = [
        (face, face.shape("".join(letters), leftward=leftward))
        for run in runs_of(text)
        for face, letters in groupby(letters_of(run.text), key=face_for)
        if face
    ]
    inks = []
    x = 0.0
    for face, glyphs in reversed(shaped) if leftward else shaped:
        inks += [translate(face.printed(glyph.glyph), glyph.x + x, glyph.y) for glyph in glyphs]
        x += sum(glyph.advance for glyph in glyphs)
    return inks, x
