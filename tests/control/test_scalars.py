import math

from trainer.control.scalars import clamp


def test_clamp_holds_a_number_between_its_bounds_and_does_not_hide_a_nan():
    assert [clamp(value, -1.0, 2.0) for value in (-math.inf, -1.5, 0.5, 2.5)] == [-1.0, -1.0, 0.5, 2.0]
    assert math.isnan(clamp(math.nan, -1.0, 2.0))
