import importlib.util

import pytest

from tests.tools import require
from trainer.bench.storage.fixtures import postgres_programs, scratch_server
from trainer.progress import Store, open_store


@pytest.fixture(scope="session")
def server():
    require(postgres_programs() and importlib.util.find_spec("psycopg"), "postgresql")
    with scratch_server(fsync=False) as running:
        yield running


@pytest.fixture(params=["sqlite", "postgresql"])
def url(request, tmp_path):
    """An empty database on each engine."""
    if request.param == "sqlite":
        return str(tmp_path / "school 100% é#.sqlite")
    return request.getfixturevalue("server").new_database()


@pytest.fixture
def store(url):
    with open_store(url) as opened:
        yield opened


@pytest.fixture
def local():
    """The computer's own SQLite file."""
    with open_store() as opened:
        yield opened


@pytest.fixture(autouse=True)
def patient(monkeypatch):
    """A slow machine must not send attempts to the spool."""
    monkeypatch.setattr(Store, "patience_s", 60.0)
