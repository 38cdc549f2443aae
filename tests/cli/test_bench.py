import csv
import json

import pytest


def test_the_experiments_write_their_tables_and_plots(magpen, tmp_path):
    plotted = ["force", "recovery", "corners", "dispersion", "strategies", "shapes", "speed"]
    run = magpen("bench", *plotted, "hands", "--quick", "--json", "--out", tmp_path)
    found = json.loads(run.out)["experiments"]
    tables = {name: rows for experiment in found.values() for name, rows in experiment["tables"].items()}
    report = (tmp_path / "report.md").read_text("utf-8")
    for name in plotted:
        assert f"({name}.png)" in report
        assert (tmp_path / f"{name}.png").stat().st_size > 10_000
    for name, rows in tables.items():
        with (tmp_path / f"{name}.csv").open() as file:
            assert [list(row) for row in csv.DictReader(file)] == [list(row) for row in rows]

    assert all(row["default"] < row["paper"] < row["Unguided"] for row in tables["shapes"])
    assert all(row["Corrected term"] < row["Upright"] < row["Printed term"] for row in tables["tilt"])
    assert all(row["Within 1 mm after, s"] < 1.5 for row in tables["recovery"])
    assert tables["dispersion"][0]["Simulated"] == pytest.approx(2.8, abs=0.1)
    open_loop, timed, contouring, _ = (row for row in tables["strategies"] if row["Source"] != "published")
    assert contouring["Pen to setpoint"] < min(open_loop["Pen to setpoint"], timed["Pen to setpoint"])


def test_tables_are_printed_and_the_seed_repeats_them(magpen, home):
    first, again, other = (magpen("bench", "dispersion", "--seed", seed).out for seed in (1, 1, 2))
    assert "Dispersion over 300 trials" in first
    assert first == again != other
    assert (home / "bench" / "report.md").exists()


def test_a_folder_that_cannot_be_written_is_named_before_anything_runs(magpen, tmp_path):
    (tmp_path / "taken").touch()
    run = magpen("bench", "--out", tmp_path / "taken")
    assert run.status == 2
    assert "cannot be written" in run.err
