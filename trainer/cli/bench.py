"""The experiments, benchmarks and trials. Their reports are in English."""

import os
import platform
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from trainer import folders
from trainer.bench.catalogue import NOT_BUNDLED, USUAL, Experiment, heeding, run_experiment
from trainer.bench.results import BenchRun
from trainer.cli.commands import Commands
from trainer.cli.options import JsonOption, print_json
from trainer.errors import UserError
from trainer.language import N_, _

commands = Commands()

_SIMULATED = "Every hand and rig here is simulated. Published figures are from Langerak et al., with people."
_PROGRESS_STEP = 0.02
_FOR_SOME = N_("For some benchmarks")


def _option(name: str, help: str, **settings: Any) -> object:
    return typer.Option(name, help=help, rich_help_panel=_FOR_SOME, show_default=False, **settings)


@commands.command(help=N_("Rerun the paper's experiments in simulation, and the benchmarks and trials."))
def bench(
    context: typer.Context,
    experiments: Annotated[
        list[Experiment] | None,
        typer.Argument(
            metavar="NAME",
            help=N_(
                "Those to run. If none is named: force, recovery, corners, dispersion, strategies, shapes, "
                "hands, speed and app. Only if named: grading, writing, rig, svg, fonts, speech, "
                "storage-scale, "
                "storage-kills, storage-stations and app-kills."
            ),
            show_default=False,
        ),
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FOLDER", help=N_("For the report, tables and plots."), show_default=False),
    ] = None,
    quick: Annotated[bool, typer.Option("--quick", help=N_("Fewer trials, for a first look."))] = False,
    seed: Annotated[int, typer.Option(min=0, help=N_("Chooses the simulated people."))] = 0,
    as_json: JsonOption = False,
    window: Annotated[bool, _option("--window", N_("app: draw in a real window."))] = False,
    fonts: Annotated[
        list[str] | None, _option("--font", N_("fonts: grade the letters of this font."), metavar="FONT")
    ] = None,
    cases: Annotated[
        list[str] | None, _option("--case", N_("svg: time only this kind of drawing."), metavar="CASE")
    ] = None,
    kills: Annotated[
        int | None, _option("--kills", N_("storage-kills, app-kills: how many kills."), min=1, metavar="N")
    ] = None,
    attempts: Annotated[
        list[int] | None,
        _option(
            "--attempts",
            N_("storage-scale: attempts in all. storage-stations: attempts at each."),
            min=1,
            metavar="N",
        ),
    ] = None,
    learners: Annotated[
        int | None, _option("--learners", N_("storage-scale: how many learners."), min=1, metavar="N")
    ] = None,
    stations: Annotated[
        int | None, _option("--stations", N_("storage-stations: how many computers."), min=1, metavar="N")
    ] = None,
    postgres: Annotated[bool, _option("--postgres", N_("storage-scale: use PostgreSQL."))] = False,
) -> None:
    from trainer.bench.report import print_results, write_results
    from trainer.files import write_text

    names = _those_at_hand(list(dict.fromkeys(experiments or USUAL)), named=bool(experiments))
    _refuse_unheeded_options(context, names)
    run = BenchRun(
        quick,
        seed,
        window=window,
        fonts=fonts or (),
        cases=cases or (),
        kills=kills,
        attempts=attempts or (),
        learners=learners,
        stations=stations,
        postgres=postgres,
    )
    folder = out or folders.home() / "bench"
    report = folder / "report.md"
    machine = f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}"
    parts = [
        "# MagPen Trainer bench",
        f"{_SIMULATED} Seed {seed}{', quick run' if quick else ''}. {machine}.",
    ]
    write_text(report, "\n\n".join(parts) + "\n")  # a folder that cannot be written is found out now
    found = {}
    with _progress_bars(names) as show:
        for name in names:
            found[name] = run_experiment(name, replace(run, progress=partial(show, name)))
            show(name, 1.0)
            parts += [f"## {name.capitalize()}", write_results(name, found[name], folder)]
            write_text(report, "\n\n".join(parts) + "\n")

    if as_json:
        plain = {
            name: {
                "tables": {table.name: table.records() for table in results.tables},
                "notes": results.notes,
            }
            for name, results in found.items()
        }
        print_json(
            {"report": str(report), "machine": machine, "seed": seed, "quick": quick, "experiments": plain}
        )
        return
    for results in found.values():
        print_results(results)
    typer.echo(_SIMULATED)
    typer.echo(_("The report, tables and plots are in {folder}", folder=folder))


def _those_at_hand(names: list[Experiment], named: bool) -> list[Experiment]:
    absent = [name for name in names if name in NOT_BUNDLED and folders.is_bundled()]
    for name in absent:
        words = _("The benchmark {name} is left out of this app; it needs the Python package.", name=name)
        if named:
            raise UserError(words)
        typer.echo(words, err=True)
    return [name for name in names if name not in absent]


def _refuse_unheeded_options(context: typer.Context, names: Sequence[Experiment]) -> None:
    for option in context.command.params:
        field = str(option.name)
        meant_for = heeding(field)
        if meant_for and context.params[field] and set(meant_for).isdisjoint(names):
            raise UserError(
                _(
                    "{option} changes nothing in these benchmarks; leave it out, or name {names}.",
                    option=option.opts[0],
                    names=", ".join(meant_for),
                )
            )


@contextmanager
def _progress_bars(names: Sequence[Experiment]) -> Iterator[Callable[[Experiment, float], None]]:
    """Gives a function that moves a bar. They show only on a terminal, and leave nothing behind."""
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True)
    if not console.is_terminal:
        yield lambda name, share: None
        return
    # They are redrawn only between trials: a thread of their own would disturb the timings.
    with Progress(console=console, auto_refresh=False, transient=True) as bars:
        tasks = {name: bars.add_task(name, total=1.0) for name in names}

        def show(name: Experiment, share: float) -> None:
            if share - bars.tasks[tasks[name]].completed >= _PROGRESS_STEP or share >= 1:
                bars.update(tasks[name], completed=share, refresh=True)

        yield show
