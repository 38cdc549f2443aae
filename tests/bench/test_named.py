"""The benchmarks and trials that run only when they are named."""

import json

import pytest

from tests.rig.fixtures import short_survey  # noqa: F401
from tests.tools import require
from trainer.bench.app import speed
from trainer.bench.fonts.accuracy import CHARACTERS
from trainer.bench.fonts.building import school_lines, stroked_font
from trainer.bench.results import Results
from trainer.bench.storage import fixtures
from trainer.bench.svg import CASES
from trainer.cli import bench
from trainer.rig.emulator import board


@pytest.fixture
def tables(magpen, home):
    """Runs one quickly. Gives its tables, each of which must also be in the report's folder."""

    def run(name, *options):
        result = magpen("bench", name, "--quick", "--json", *options)
        assert result.status == 0, result.err
        found = json.loads(result.out)["experiments"][name]["tables"]
        assert all((home / "bench" / f"{table}.csv").exists() for table in found)
        assert f"## {name.capitalize()}" in (home / "bench" / "report.md").read_text("utf-8")
        return found

    return run


def figures(rows):
    return {row["Figure"]: row["Value"] for row in rows}


def test_with_no_name_only_the_papers_experiments_and_the_speeds_run(magpen, monkeypatch):
    monkeypatch.setattr(bench, "run_experiment", lambda name, run: Results([], []))
    ran = json.loads(magpen("bench", "--json").out)["experiments"]
    assert " ".join(ran) == "force recovery corners dispersion strategies shapes hands speed app"


def test_the_app_is_drawn_in_a_window_only_when_asked(tables, monkeypatch):
    def probe(name, home, headless, language="en"):
        return {"first_screen_s": 1.0, f"{name} headless": headless}

    monkeypatch.setattr(speed, "_probe", probe)
    assert figures(tables("app")["app"])["drawing headless"] is True
    assert figures(tables("app", "--window")["app"])["drawing headless"] is False


def test_grading(tables):
    found = tables("grading")
    steady, *_between, wild = found["grading-wobble"]
    assert steady["3 stars"] > wild["3 stars"]
    assert [len(found[f"grading-{name}"]) for name in ("lessons", "marking", "coach")] == [2, 4, 3]


@pytest.mark.usefixtures("short_survey")
def test_rig(tables):
    require(board.can_simulate(), board.PACKAGES)
    found = tables("rig")
    assert all(row["Off in, ms"] < 200 for row in found["rig-cut-offs"])
    assert found["rig-lessons"][0]["Ratio"] < 1
    assert found["rig-calibrations"][0]["Magnet off by, mm"] < 1


def test_svg(tables):
    assert [row["Case"] for row in tables("svg")["svg"]] == list(CASES)
    assert [row["Case"] for row in tables("svg", "--case", "copies")["svg"]] == ["copies"]


def test_fonts(tables, tmp_path):
    assert 0 < tables("fonts")["fonts"][0]["Mean"] < 1
    font = stroked_font(tmp_path / "a.ttf", {one: school_lines(one) for one in CHARACTERS}, 0.06)
    (row,) = tables("fonts", "--font", font)["fonts-ink"]
    assert row["Covered, %"] > 95


def test_storage_scale(tables):
    found = tables("storage-scale", "--attempts", 40, "--learners", 1)
    sizes = figures(found["storage-scale-40-sizes"])
    assert 20 < sizes["ink of an attempt, KB"] < 40
    assert sizes["CSV export of 1 of 1 learners: peak memory, MB"] > 10


def test_storage_kills(tables):
    found = figures(tables("storage-kills", "--kills", 2)["storage-kills"])
    assert (found["kills"], found["lost"], found["sound"]) == (2, 0, True)


def test_storage_stations(tables):
    require(fixtures.postgres_programs(), "postgresql")
    found = figures(tables("storage-stations", "--stations", 2)["storage-stations-9"])
    assert (found["shown"], found["lost"]) == (18, 0)


def test_app_kills(tables):
    found = figures(tables("app-kills", "--kills", 1)["app-kills"])
    assert found["shown"] >= 1 and found["lost"] == 0


@pytest.mark.parametrize(
    ("typed", "remedy"),
    [
        ("rig", "apt-get install"),
        ("storage-stations", "apt-get install postgresql"),
        ("storage-scale --postgres", "apt-get install postgresql"),
        ("fonts --font Nonesuch", "Nonesuch"),
        ("svg --case nonesuch", "choose from strokes"),
    ],
)
def test_what_is_missing_gets_one_sentence(magpen, monkeypatch, typed, remedy):
    monkeypatch.setattr(fixtures, "postgres_programs", lambda: None)
    monkeypatch.setattr(board, "can_simulate", lambda: False)
    run = magpen("bench", *typed.split())
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert remedy in run.err
