import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from tests.progress.samples import lesson
from trainer.bench.storage.fixtures import sampled_attempt
from trainer.practice.records import InkStroke
from trainer.progress.ink import pack_ink, unpack_ink

tables = arrays(
    np.float64, st.tuples(st.integers(0, 12), st.integers(2, 5)), elements=st.floats(-300, 300) | st.floats()
)


@given(st.lists(tables, max_size=4))
def test_every_sample_comes_back_within_half_a_step(samples):
    found = unpack_ink(pack_ink([InkStroke(table, index, "ok") for index, table in enumerate(samples)]))
    assert [stroke.index for stroke in found] == list(range(len(samples)))
    for stroke, table in zip(found, samples, strict=True):
        assert stroke.samples.shape == table.shape
        half_steps = np.array([5e-4, 5e-4, 5e-6, 5e-5, 0])[: table.shape[1]] * 1.001
        assert np.isclose(stroke.samples, table, rtol=1e-15, atol=half_steps, equal_nan=True).all()


def test_ten_noisy_seconds_at_500_hz_fit_30_kb_and_do_not_drift():
    ink = sampled_attempt(lesson()).ink
    data = pack_ink(ink)
    assert len(data) < 30_000
    assert np.abs(unpack_ink(data)[0].samples - ink[0].samples).max() <= 0.0005


def test_damage_is_noticed():
    data = bytearray(pack_ink(sampled_attempt(lesson(), seconds=1).ink))
    data[len(data) // 2] ^= 1
    with pytest.raises(ValueError, match="damaged"):
        unpack_ink(bytes(data))
