"""A stylus is a device of its own to a teacher."""

from tests.progress.samples import attempt
from trainer.progress.review.chart import MARKERS
from trainer.progress.review.trends import pace_chart


def test_each_device_has_its_own_series_name_and_marker():
    devices = ("mouse", "touch", "pad", "tablet", "stylus")
    series = pace_chart([attempt(device=device, pace_mm_s=20.0).summary for device in devices]).series
    assert len({one.marker % len(MARKERS) for one in series}) == len(devices)
    assert "Guided, stylus" in {one.name for one in series}
