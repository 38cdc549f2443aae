import pytest

from tests.tools import require
from trainer.rig.emulator.board import PACKAGES, build_programs, can_simulate


@pytest.fixture(scope="session")
def programs(tmp_path_factory):
    """The compiled firmware and its simulator."""
    require(can_simulate(), PACKAGES)
    return build_programs(tmp_path_factory.mktemp("programs"))
