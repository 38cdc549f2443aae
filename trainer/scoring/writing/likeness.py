"""Compares candidates with the school's model, for a character or a form that the reader does not know."""

from collections.abc import Sequence

import numpy as np

from trainer.geometry import Array
from trainer.geometry.lines import Line
from trainer.scoring.writing import reader
from trainer.scoring.writing.candidates import features_of, shape_of
from trainer.scoring.writing.cutting import cut_row
from trainer.scoring.writing.forming import FORMS_X_HEIGHT
from trainer.scoring.writing.page import Page
from trainer.scoring.writing.rivals import reading_of
from trainer.scoring.writing.strokes import stroke_of

A_COPY = 0.85  # the least likeness
_FAMILIAR = 0.9  # the clarity of a model that needs no comparing


def is_familiar(character: str, model: Sequence[Line], slant: float) -> bool:
    """Whether the reader knows this form of the character. An ornate capital may be new to it."""
    row = cut_row([stroke_of(piece, line, FORMS_X_HEIGHT) for piece, line in enumerate(model)], slant)
    chances = reader.chances_of(features_of(row, np.array([0]), np.array([len(row.parts)])))[0]
    reading = reading_of(character, chances, joined=False)
    return reading.clarity >= _FAMILIAR and not reading.other_case


def likeness_to(model: Sequence[Line], page: Page, slant: float, leftward: bool) -> Array:
    """For each candidate, the cosine between its picture and the model's, which may lean as the ink does."""
    strokes = [stroke_of(0, -line.conj() if leftward else line, FORMS_X_HEIGHT) for line in model]
    shapes = np.array([shape_of([one.upright(lean, 0).line for one in strokes]) for lean in (0.0, slant)])
    cosines = (page.shapes @ shapes.T / np.linalg.norm(shapes, axis=1)).max(axis=1)
    return np.asarray(cosines / np.linalg.norm(page.shapes, axis=1), dtype=np.float64)
