import numpy as np

from trainer.scoring.letters import reader
from trainer.scoring.letters.forms import CASES
from trainer.simulation.letters.training import examples, save, train


def test_a_short_training_reads_unseen_letters_and_survives_saving(tmp_path):
    layers = train(*examples(1, 3000), epochs=25)
    save(layers, tmp_path / "reader.npz")
    pictures, answers = examples(2, 300)
    scores = reader.activations(reader.read_layers(tmp_path / "reader.npz"), pictures)[-1]
    winners = [scores[:, own].argmax(axis=1) + own.start for own in map(reader.outputs_of, CASES)]
    assert (np.array(winners) == answers).any(axis=0).mean() > 0.6  # chance is under 0.1
