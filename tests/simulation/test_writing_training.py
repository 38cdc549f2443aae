import numpy as np

from trainer.scoring.letters.reader import activations
from trainer.scoring.writing.reader import NO_LETTER
from trainer.simulation.writing.training import examples, train


def test_a_short_training_begins_to_read_unseen_rows():
    layers = train([examples(1, rows=100)], steps=150)
    features, answers = examples(2, rows=20)
    read = activations(layers, features.astype(np.float32))[-1].argmax(axis=1)
    assert (read == answers)[answers != NO_LETTER].mean() > 0.15  # chance is under 0.01
