"""The module paths of the first release still run, with the arguments that they took."""

import importlib
import re
import subprocess
import sys

import pytest

from tests.tools import require
from trainer.bench.results import BenchRun, Results
from trainer.bench.storage.fixtures import postgres_programs
from trainer.cli import old_paths

# Each path with arguments that it was released with, and what they now ask for.
RELEASED = {
    "study.font_accuracy": ("a.ttf b.ttf", "fonts", BenchRun(fonts=["a.ttf", "b.ttf"])),
    "study.grading": ("", "grading", BenchRun()),
    "study.rig_figures": ("", "rig", BenchRun()),
    "study.storage_kills": ("--kills 5", "storage-kills", BenchRun(kills=5)),
    "study.storage_scale": (
        "--attempts 10 20 --learners 3 --postgres",
        "storage-scale",
        BenchRun(attempts=[10, 20], learners=3, postgres=True),
    ),
    "study.storage_stations": (
        "--stations 4 --attempts 6",
        "storage-stations",
        BenchRun(stations=4, attempts=[6]),
    ),
    "study.svg_scaling": ("strokes copies", "svg", BenchRun(cases=["strokes", "copies"])),
    "ui.benchmark": ("--window", "app", BenchRun(window=True)),
    "ui.kill_trial": ("7", "app-kills", BenchRun(kills=7)),
}


def run_module(path, *arguments):
    command = [sys.executable, "-m", f"trainer.{path}", *arguments]
    return subprocess.run(command, capture_output=True, text=True, encoding="utf-8")


@pytest.mark.parametrize("path", RELEASED)
def test_the_old_arguments_reach_the_benchmark(path, monkeypatch):
    typed, name, wanted = RELEASED[path]
    asked = []

    def run_experiment(*arguments):
        asked.append(arguments)
        return Results([], [])

    monkeypatch.setattr(old_paths, "run_experiment", run_experiment)
    monkeypatch.setattr(sys, "argv", ["", *typed.split()])
    old_paths.run_old_path(f"trainer.{path}")
    assert asked == [(name, wanted)]


@pytest.mark.parametrize("path", RELEASED)
def test_help_names_the_new_command(path):
    run = run_module(path, "--help")
    assert (run.returncode, run.stderr) == (0, "")
    assert f"magpen bench {RELEASED[path][1]}" in run.stdout


@pytest.mark.parametrize("path", RELEASED)
def test_importing_gives_the_new_modules_names(path):
    assert importlib.import_module(f"trainer.{path}").measure.__module__.startswith("trainer.bench.")


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("study.storage_kills --kills 2", r"kills +2\b.*lost +0\b"),
        ("study.storage_scale --attempts 20 --learners 2", r"20 attempts by 2 learners.*peak memory"),
        ("study.storage_stations --stations 2 --attempts 3", r"shown +6\b.*lost +0\b"),
        ("ui.kill_trial 1", r"kills +1\b.*lost +0\b"),
    ],
)
def test_worker_processes_start_from_an_old_path(typed, printed, home):
    if "stations" in typed:
        require(postgres_programs(), "postgresql")
    run = run_module(*typed.split())
    assert run.returncode == 0, run.stderr
    assert re.search(printed, run.stdout, re.DOTALL)
    assert not home.exists()


@pytest.mark.parametrize("typed", ["ui.kill_trial many", "study.svg_scaling nonesuch"])
def test_a_wrong_argument_gets_one_sentence(typed):
    run = run_module(*typed.split())
    assert (run.returncode, run.stdout, run.stderr.count("\n")) == (2, "", 1)


def test_a_path_that_was_never_released_is_not_found():
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module("trainer.study.nonesuch")
