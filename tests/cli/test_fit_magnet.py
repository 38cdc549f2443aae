import json

import numpy as np
import pytest

from trainer.control.magnet import vertical_field
from trainer.rig.settings import load_rig_settings


@pytest.fixture
def scan(tmp_path):
    distances = np.arange(-50.0, 51, 2)
    volts = 2.5 + vertical_field(distances, 1.5, 30.0) * 50  # 5 mV for each gauss
    path = tmp_path / "scan.csv"
    path.write_text(
        "d (mm),Hall (V)\n" + "".join(f"{d},{v:.4f}\n" for d, v in zip(distances, volts, strict=True))
    )
    return path


def test_a_scan_is_fitted_plotted_and_saved_only_on_request(magpen, scan, home):
    found = json.loads(magpen("rig", "fit-magnet", scan, "--json").out)
    assert (found["moment_a_m2"], found["height_mm"]) == pytest.approx((1.5, 30), rel=0.002)
    assert (scan.parent / "scan fit.png").read_bytes().startswith(b"\x89PNG")
    assert load_rig_settings(home).magnet.model.moment == 1.286

    assert "1.500" in magpen("rig", "fit-magnet", scan, "--save").out
    assert load_rig_settings(home).magnet.model.height_mm == pytest.approx(30, abs=0.05)


def test_a_scan_in_the_wrong_unit_is_not_saved(magpen, scan, home):
    scan.write_text(scan.read_text().replace("(mm)", "(cm)"))
    run = magpen("rig", "fit-magnet", scan, "--save")
    assert run.status == 2
    assert "check the scan's units" in run.err
    assert load_rig_settings(home).magnet.model.moment == 1.286
