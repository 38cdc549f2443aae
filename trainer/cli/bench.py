"""The experiments and the speed figures."""

import os
import platform
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from trainer import folders
from trainer.cli.options import JsonOption, print_json

if TYPE_CHECKING:
    from trainer.bench.results import BenchRun, Results

commands = typer.Typer()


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


_SIMULATED = "Every hand and rig here is simulated. Published figures are from Langerak et al., with people."


@commands.command()
def bench(
    experiments: Annotated[
        list[Experiment] | None,
        typer.Argument(help="Those to run. All of them if none is named.", show_default=False),
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FOLDER", help="For the report, tables and plots.", show_default=False),
    ] = None,
    quick: Annotated[bool, typer.Option("--quick", help="Fewer trials, for a first look.")] = False,
    seed: Annotated[int, typer.Option(min=0, help="Chooses the simulated people.")] = 0,
    as_json: JsonOption = False,
) -> None:
    """Rerun the paper's experiments in simulation, and measure the controller's and the app's speed."""
    from rich.console import Console
    from rich.progress import Progress

    from trainer.bench.results import BenchRun, write_finding
    from trainer.files import write_text

    folder = out or folders.home() / "bench"
    report = folder / "report.md"
    machine = f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}"
    parts = [
        "# MagPen Trainer bench",
        f"{_SIMULATED} Seed {seed}{', quick run' if quick else ''}. {machine}.",
    ]
    write_text(report, "\n\n".join(parts) + "\n")  # a folder that cannot be written is found out now
    findings = {}
    # The bar is redrawn only between trials: a thread of its own would disturb the timings.
    with Progress(console=Console(stderr=True), auto_refresh=False) as bar:
        tasks = {name: bar.add_task(name, total=1.0) for name in dict.fromkeys(experiments or Experiment)}
        for name, task in tasks.items():

            def show(share: float, task: int = task) -> None:
                if share - bar.tasks[task].completed >= 0.02 or share >= 1:
                    bar.update(bar.task_ids[task], completed=share, refresh=True)

            findings[name] = _run(name, BenchRun(quick, seed, show))
            show(1.0)
            parts += [f"## {name.capitalize()}", write_finding(name, findings[name], folder)]
            write_text(report, "\n\n".join(parts) + "\n")

    if as_json:
        results = {
            name: {"tables": {table.name: table.records() for table in found.tables}, "notes": found.notes}
            for name, found in findings.items()
        }
        print_json(
            {"report": str(report), "machine": machine, "seed": seed, "quick": quick, "experiments": results}
        )
        return
    for finding in findings.values():
        _print(finding)
    typer.echo(f"{_SIMULATED}\nThe report, tables and plots are in {folder}")


def _run(name: Experiment, run: "BenchRun") -> "Results":
    from trainer.bench.guidance import force, paths, people, speed

    return {
        Experiment.FORCE: force.force_and_tilt,
        Experiment.RECOVERY: paths.recovery,
        Experiment.CORNERS: paths.corners,
        Experiment.DISPERSION: force.dispersion,
        Experiment.STRATEGIES: people.strategies,
        Experiment.SHAPES: people.shapes,
        Experiment.HANDS: people.hands,
        Experiment.SPEED: speed.speed,
        Experiment.APP: _app,
    }[name](run)


def _app(_: "BenchRun") -> "Results":
    from trainer.bench.app.speed import measure_app
    from trainer.bench.results import Results, Table

    table = Table("app", "The app at 1080p", ("Figure", "Value"), list(measure_app().items()))
    note = "The real screens and the loop's own process, drawn off screen with a simulated pen and stage."
    return Results([table], [note])


def _print(finding: "Results") -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table

    console = Console(markup=False, highlight=False)
    for table in finding.tables:
        columns = [
            Column(name, justify="left" if isinstance(cell, str) else "right", overflow="fold")
            for name, cell in zip(table.columns, table.rows[0], strict=True)
        ]
        shown = Table(*columns, box=box.SIMPLE_HEAD, collapse_padding=True)
        for row in table.texts():
            shown.add_row(*row)
        console.print(table.title, style="bold")
        console.print(shown)
    for note in finding.notes:
        console.print(note)
    console.print()
