from tests.rig.fixtures import programs  # noqa: F401
