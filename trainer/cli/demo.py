"""A simulated learner in the real app."""

from __future__ import annotations

from contextlib import ExitStack, suppress
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from trainer.cli.options import DatabaseOption, JsonOption, database_url, print_json
from trainer.errors import UserError

if TYPE_CHECKING:
    from trainer.practice.records import AttemptRecord

commands = typer.Typer()


class RigChoice(StrEnum):
    VIRTUAL = "virtual"
    EMULATED = "emulated"


@commands.command()
def demo(
    context: typer.Context,
    lesson: Annotated[str, typer.Option(metavar="ID", help="The lesson to draw.")] = "print-a",
    learner: Annotated[
        str | None, typer.Option(metavar="NAME", help="Save the attempt under this name.")
    ] = None,
    headless: Annotated[bool, typer.Option("--headless", help="Open no window.")] = False,
    screenshot: Annotated[Path | None, typer.Option(metavar="FILE", help="Save the last screen.")] = None,
    as_json: JsonOption = False,
    strength: Annotated[float, typer.Option(min=0, max=1, help="The guidance; 0 is none.")] = 1.0,
    seed: Annotated[int, typer.Option(help="Another seed is another hand.")] = 0,
    fast: Annotated[
        bool, typer.Option("--fast", help="Tick the loop on a virtual clock, not in its process.")
    ] = False,
    rig: Annotated[
        RigChoice, typer.Option(help="Emulated: the real drivers and firmware, on a simulated pad and board.")
    ] = RigChoice.VIRTUAL,
    whole_class: Annotated[
        bool, typer.Option("--class", help="Look around a scratch database with a simulated class.")
    ] = False,
    db: DatabaseOption = None,
) -> None:
    """Watch a simulated learner draw a lesson in the real app."""
    from trainer import folders
    from trainer.rig.haptics import HapticProcess, Haptics, LocalHaptics
    from trainer.ui.automation.demo import DemoPen, MousePen, PadPen, draw_lesson, open_lesson
    from trainer.ui.automation.driver import ClosedError, Driver
    from trainer.ui.start import check_choice, open_app
    from trainer.ui.window import Window

    if screenshot and screenshot.suffix.lower() not in (".png", ".jpg", ".jpeg"):
        raise UserError(f"A screenshot cannot be saved as {screenshot.name}; end its name with .png or .jpg.")
    if fast and rig is RigChoice.EMULATED:
        raise UserError("The emulated rig runs on the real clock; leave out --fast.")
    if whole_class:
        _show_class(headless, screenshot, as_json)
        return
    home, url = folders.home(), database_url(context, db)
    with ExitStack() as stack, suppress(ClosedError):
        window = Window(windowed=True, headless=headless)
        chosen = check_choice(home, url, learner, lesson)
        haptics: Haptics = LocalHaptics() if fast else HapticProcess()
        emulated = None
        if rig is RigChoice.EMULATED:
            from trainer.rig.emulator.live import emulated_rig

            emulated = stack.enter_context(emulated_rig())
            haptics = emulated.haptics()
        driver = Driver(stack.enter_context(open_app(window, haptics, home, url)), real_time=not fast)
        pen: DemoPen = PadPen(driver, emulated) if emulated else MousePen(driver)
        screen = open_lesson(driver, lesson, chosen, strength, pause_s=0 if headless else 1.5)
        record = draw_lesson(driver, screen, pen, seed)
        driver.wait(5.0 if not headless else 2.4 if screenshot else 0.0)  # lets the celebration end
        if screenshot:
            driver.screenshot(screenshot)
        _report(record, chosen.label if chosen else None, as_json)


def _show_class(headless: bool, screenshot: Path | None, as_json: bool) -> None:
    from tempfile import TemporaryDirectory

    from trainer.progress import open_store
    from trainer.rig.haptics import HapticProcess
    from trainer.simulation.classroom import fill_demo_class
    from trainer.ui.automation.driver import Driver
    from trainer.ui.start import open_app
    from trainer.ui.window import Window

    window = Window(windowed=True, headless=headless)
    typer.echo("Simulating a few weeks of practice...", err=True)
    with TemporaryDirectory() as scratch:
        home = Path(scratch)  # with its own settings, so no real database is touched
        with open_store(home=home) as store:
            fill_demo_class(store)
            learners = store.learners()
            attempts = sum(len(store.history(learner.id)) for learner in learners)
        with open_app(window, HapticProcess(), home) as app:
            driver = Driver(app, real_time=True)
            driver.settle()
            driver.press("Teacher")
            if screenshot:
                driver.screenshot(screenshot)
            if not headless:
                app.run()
    if as_json:
        print_json({"learners": len(learners), "attempts": attempts, "simulated": True})
    else:
        typer.echo(f"The scratch class had {len(learners)} simulated learners and {attempts} attempts.")


def _report(record: AttemptRecord, learner: str | None, as_json: bool) -> None:
    from dataclasses import asdict

    summary = record.summary
    if as_json:
        when = summary.started_at.isoformat()
        print_json(
            {
                **asdict(summary),
                "started_at": when,
                "learner": learner,
                "saved": learner is not None,
                "advice": record.advice,
            }
        )
        return
    typer.echo(
        f'The simulated learner drew "{summary.lesson_title}": {summary.percent:.0f}%, '
        f"{summary.stars} of 3 stars, {summary.mean_error_mm:.2f} mm off on average. "
        + (f"Saved for {learner}." if learner is not None else "Not saved; --learner NAME saves it.")
    )
