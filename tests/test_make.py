"""`make run` and `python main.py` on a computer whose Python is not fit for them."""

import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.tools import require

ROOT = Path(__file__).parents[1]

# Runs `-c` programs for real, under a pretended version and with some modules missing. Like the real
# `-m venv`, it writes pyvenv.cfg before there is a pip, and keeps an interpreter that is there already.
STAND_IN = """#!{python} -S
import os, shutil, sys, types
from pathlib import Path

me, version, fault = Path(sys.argv[0]), {version}, {fault!r}
arguments = sys.argv[1:]
has_pip = me.with_name("pip").exists()
if arguments == ["--version"]:
    print("Python %d.%d.%d" % version)
elif arguments[0] == "-c":
    sys.version_info = version
    sys.modules["pip"] = types.ModuleType("pip") if has_pip else None
    sys.modules["ensurepip"] = None if fault == "no venv" else types.ModuleType("ensurepip")
    exec(arguments[1])
elif arguments[:2] == ["-m", "venv"]:
    folder = Path(arguments[-1])
    if "--clear" in arguments:
        shutil.rmtree(folder)
    (folder / "bin").mkdir(parents=True, exist_ok=True)
    (folder / "pyvenv.cfg").touch()
    if not (folder / "bin/python").exists():
        shutil.copy(me, folder / "bin/python")
    if fault in ("no venv", "interrupted"):
        sys.exit(1)
    (folder / "bin/pip").touch()
elif arguments[:2] == ["-m", "pip"]:
    if not has_pip or version < (3, 11) or "OFFLINE" in os.environ:
        sys.exit("pip failed")
    me.with_name("magpen").write_text("#!/bin/sh\\necho started\\n")
    me.with_name("magpen").chmod(0o755)
"""


@pytest.fixture
def checkout(tmp_path):
    if os.name == "nt":
        pytest.skip("the stand-in for Python is a script, which Windows cannot run")
    require(shutil.which("make"), "make")
    for name in ("Makefile", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    return tmp_path


def stand_in(checkout, version=(3, 11, 0), fault=""):
    path = checkout / "python"
    path.write_text(STAND_IN.format(python=sys.executable, version=version, fault=fault))
    path.chmod(0o755)
    return path


def make_run(checkout, python, **environment):
    environment["PATH"] = os.environ["PATH"]  # and none of the settings of a `make test` that runs this
    command = ["make", "run", f"PYTHON={python}"]
    return subprocess.run(command, cwd=checkout, env=environment, capture_output=True, text=True)


def starts(checkout, python):
    run = make_run(checkout, python)
    return run.returncode == 0 and run.stdout.endswith("started\n")


def complaint(run):
    assert run.returncode == 2
    (sentence,) = (line for line in run.stderr.splitlines() if not line.startswith("make: "))
    return sentence


@pytest.mark.parametrize(
    ("unfit", "words"),
    [({"version": (3, 9, 2)}, "Python 3.9.2 is too old"), ({"fault": "no venv"}, "python3-venv")],
)
def test_an_unfit_python_is_explained_and_the_next_try_works(checkout, unfit, words):
    assert words in complaint(make_run(checkout, stand_in(checkout, **unfit)))
    assert not (checkout / ".venv").exists()
    assert starts(checkout, stand_in(checkout))


def test_a_missing_python_is_explained(checkout):
    assert "install Python 3.11" in complaint(make_run(checkout, checkout / "nothing"))


@pytest.mark.parametrize("unfit", [{"version": (3, 9, 2)}, {"fault": "interrupted"}])
def test_an_environment_left_by_a_failed_try_is_made_again(checkout, unfit):
    subprocess.run([stand_in(checkout, **unfit), "-m", "venv", ".venv"], cwd=checkout)
    assert (checkout / ".venv/pyvenv.cfg").exists()
    assert starts(checkout, stand_in(checkout))


def test_a_failed_install_is_tried_again_in_the_same_environment(checkout):
    assert "pip failed" in make_run(checkout, stand_in(checkout), OFFLINE="1").stderr
    (checkout / ".venv/mine").touch()
    assert starts(checkout, stand_in(checkout, version=(3, 9, 2)))  # which is not needed any more
    assert (checkout / ".venv/mine").exists()


def test_a_folder_that_is_no_environment_is_not_cleared(checkout):
    (checkout / ".venv").mkdir()
    (checkout / ".venv/mine").touch()
    assert starts(checkout, stand_in(checkout))
    assert (checkout / ".venv/mine").exists()


def test_main_says_when_python_is_too_old(monkeypatch, capsys):
    with monkeypatch.context() as patch, pytest.raises(SystemExit) as stop:
        patch.setattr(sys, "version_info", (3, 10, 4))
        runpy.run_path(str(ROOT / "main.py"), run_name="__main__")
    assert stop.value.code == 2
    assert capsys.readouterr().err.endswith("too old; use Python 3.11 or later.\n")


def test_main_is_the_magpen_command():
    run = subprocess.run([sys.executable, ROOT / "main.py", "--version"], capture_output=True, text=True)
    assert run.stdout.startswith("MagPen Trainer ")
