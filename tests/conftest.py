import os
from types import SimpleNamespace

import pytest
from hypothesis import settings

from trainer.language import use_language
from trainer.language.choosing import fix_language

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the tests run on every core already
os.environ.setdefault("SDL_VIDEODRIVER", "dummy")
os.environ.setdefault("SDL_AUDIODRIVER", "dummy")
os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """Keeps every test away from the real user's files."""
    folder = tmp_path / "home"
    monkeypatch.setenv("MAGPEN_HOME", str(folder))
    return folder


@pytest.fixture(autouse=True)
def english(monkeypatch):
    """Whatever the computer's language is, and whatever the last test chose."""
    monkeypatch.setenv("LANGUAGE", "en")
    monkeypatch.delenv("MAGPEN_LANGUAGE", raising=False)
    yield
    monkeypatch.delenv("MAGPEN_LANGUAGE", raising=False)
    monkeypatch.setenv("LANGUAGE", "en")
    fix_language(None)


@pytest.fixture
def pseudo_language(monkeypatch, english):
    """Runs a test, and any command in it, in the made-up language."""
    monkeypatch.setenv("MAGPEN_LANGUAGE", "pseudo")
    use_language("pseudo")


@pytest.fixture
def magpen(capsys):
    """Runs the command in this process and gives its `status`, `out` and `err`."""
    from trainer.cli.main import main

    def run(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        return SimpleNamespace(status=stop.value.code or 0, out=out, err=err)

    return run
