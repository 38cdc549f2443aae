"""Every benchmark and trial, by the name that `magpen bench` knows it by. Light to import."""

from enum import StrEnum
from importlib import import_module
from typing import NamedTuple

from trainer.bench.results import BenchRun, Results


class Experiment(StrEnum):
    FORCE = "force"
    RECOVERY = "recovery"
    CORNERS = "corners"
    DISPERSION = "dispersion"
    STRATEGIES = "strategies"
    SHAPES = "shapes"
    HANDS = "hands"
    SPEED = "speed"
    APP = "app"
    GRADING = "grading"
    WRITING = "writing"
    RIG = "rig"
    SVG = "svg"
    FONTS = "fonts"
    SPEECH = "speech"
    STORAGE_SCALE = "storage-scale"
    STORAGE_KILLS = "storage-kills"
    STORAGE_STATIONS = "storage-stations"
    APP_KILLS = "app-kills"


class _Entry(NamedTuple):
    module: str  # imported only when it runs, so that the command starts quickly
    function: str = "measure"
    options: tuple[str, ...] = ()  # the fields of `BenchRun` that not every benchmark heeds


_USUAL = {
    Experiment.FORCE: _Entry("guidance.force", "force_and_tilt"),
    Experiment.RECOVERY: _Entry("guidance.paths", "recovery"),
    Experiment.CORNERS: _Entry("guidance.paths", "corners"),
    Experiment.DISPERSION: _Entry("guidance.force", "dispersion"),
    Experiment.STRATEGIES: _Entry("guidance.people", "strategies"),
    Experiment.SHAPES: _Entry("guidance.people", "shapes"),
    Experiment.HANDS: _Entry("guidance.people", "hands"),
    Experiment.SPEED: _Entry("guidance.speed", "speed"),
    Experiment.APP: _Entry("app.speed", options=("window",)),
}
_ALL = _USUAL | {
    Experiment.GRADING: _Entry("grading"),
    Experiment.WRITING: _Entry("writing"),
    Experiment.RIG: _Entry("rig"),
    Experiment.SVG: _Entry("svg", options=("cases",)),
    Experiment.FONTS: _Entry("fonts.accuracy", options=("fonts",)),
    Experiment.SPEECH: _Entry("speech"),
    Experiment.STORAGE_SCALE: _Entry("storage.scale", options=("attempts", "learners", "postgres")),
    Experiment.STORAGE_KILLS: _Entry("storage.kills", options=("kills",)),
    Experiment.STORAGE_STATIONS: _Entry("storage.stations", options=("attempts", "stations")),
    Experiment.APP_KILLS: _Entry("app.kills", options=("kills",)),
}

USUAL = tuple(_USUAL)  # those that run when none is named
NOT_BUNDLED = (Experiment.SPEED, Experiment.SPEECH)  # IPOPT, fatrop and the recogniser are too large


def heeding(option: str) -> list[Experiment]:
    return [name for name, entry in _ALL.items() if option in entry.options]


def run_experiment(name: Experiment, run: BenchRun) -> Results:
    entry = _ALL[name]
    results: Results = getattr(import_module(f"trainer.bench.{entry.module}"), entry.function)(run)
    return results
