import pytest

from tests.tools import require
from trainer.rig.calibration import survey
from trainer.rig.emulator.board import PACKAGES, build_programs, can_simulate


@pytest.fixture
def short_survey(monkeypatch):
    """One lap of each circle, for tests that are not about the calibration's accuracy."""
    monkeypatch.setattr(survey, "_LAPS", 1)


@pytest.fixture(scope="session")
def programs(tmp_path_factory):
    """The compiled firmware and its simulator."""
    require(can_simulate(), PACKAGES)
    return build_programs(tmp_path_factory.mktemp("programs"))
