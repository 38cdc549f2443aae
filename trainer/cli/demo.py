"""A simulated learner in the real app."""

from __future__ import annotations

from contextlib import ExitStack, suppress
from dataclasses import asdict
from enum import StrEnum
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Annotated

import typer

from trainer.cli.commands import Commands
from trainer.cli.options import DatabaseOption, JsonOption, LanguageOption, database_url, print_json
from trainer.errors import UserError
from trainer.language import N_, _, ngettext

if TYPE_CHECKING:
    from trainer.practice.records import AttemptRecord

commands = Commands()

_PAUSE_ON_EACH_SCREEN_S = 1.5
_RESULT_SHOWN_S = 5.0
_CELEBRATION_S = 2.4  # which a screenshot should not catch half-way


class RigChoice(StrEnum):
    VIRTUAL = "virtual"
    EMULATED = "emulated"


@commands.command(help=N_("Watch a simulated learner draw a lesson in the real app."))
def demo(
    context: typer.Context,
    lesson: Annotated[str, typer.Option(metavar="ID", help=N_("The lesson to draw."))] = "print-a",
    learner: Annotated[
        str | None, typer.Option(metavar="NAME", help=N_("Save the attempt under this name."))
    ] = None,
    headless: Annotated[bool, typer.Option("--headless", help=N_("Open no window."))] = False,
    screenshot: Annotated[Path | None, typer.Option(metavar="FILE", help=N_("Save the last screen."))] = None,
    as_json: JsonOption = False,
    strength: Annotated[float, typer.Option(min=0, max=1, help=N_("The guidance; 0 is none."))] = 1.0,
    seed: Annotated[int, typer.Option(help=N_("Another seed is another hand."))] = 0,
    fast: Annotated[
        bool, typer.Option("--fast", help=N_("Tick the loop on a virtual clock, not in its process."))
    ] = False,
    rig: Annotated[
        RigChoice,
        typer.Option(help=N_("Emulated: the real drivers and firmware, on a simulated pad and board.")),
    ] = RigChoice.VIRTUAL,
    whole_class: Annotated[
        bool, typer.Option("--class", help=N_("Look around a scratch database with a simulated class."))
    ] = False,
    db: DatabaseOption = None,
    language: LanguageOption = None,
) -> None:
    from trainer import folders
    from trainer.rig.haptics import HapticProcess, Haptics, LocalHaptics
    from trainer.ui.automation.demo import DemoPen, MousePen, PadPen, draw_lesson, open_lesson
    from trainer.ui.automation.driver import ClosedError, Driver
    from trainer.ui.start import check_choice, open_app
    from trainer.ui.window import Window

    if screenshot and screenshot.suffix.lower() not in (".png", ".jpg", ".jpeg"):
        raise UserError(
            _("A screenshot cannot be saved as {name}; end its name with .png or .jpg.", name=screenshot.name)
        )
    if fast and rig is RigChoice.EMULATED:
        raise UserError(_("The emulated rig runs on the real clock; leave out --fast."))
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
        screen = open_lesson(
            driver, lesson, chosen, strength, pause_s=0 if headless else _PAUSE_ON_EACH_SCREEN_S
        )
        record = draw_lesson(driver, screen, pen, seed)
        if not headless:
            driver.wait(_RESULT_SHOWN_S)
        elif screenshot:
            driver.wait(_CELEBRATION_S)
        if screenshot:
            driver.screenshot(screenshot)
        _report(record, chosen.label if chosen else None, as_json)


def _show_class(headless: bool, screenshot: Path | None, as_json: bool) -> None:
    from trainer.progress import open_store
    from trainer.rig.haptics import HapticProcess
    from trainer.simulation.classroom import fill_demo_class
    from trainer.ui.automation.driver import Driver
    from trainer.ui.start import open_app
    from trainer.ui.window import Window

    window = Window(windowed=True, headless=headless)
    typer.echo(_("Simulating a few weeks of practice..."), err=True)
    with TemporaryDirectory() as scratch:
        home = Path(scratch)  # with its own settings, so no real database is touched
        with open_store(home=home) as store:
            fill_demo_class(store)
            learners = store.learners()
            attempts = sum(len(store.history(learner.id)) for learner in learners)
        with open_app(window, HapticProcess(), home) as app:
            driver = Driver(app, real_time=True)
            driver.settle()
            driver.press(_("Teacher"))
            if screenshot:
                driver.screenshot(screenshot)
            if not headless:
                app.run()
    if as_json:
        print_json({"learners": len(learners), "attempts": attempts, "simulated": True})
    else:
        typer.echo(
            ngettext(
                "The scratch class had {count} simulated learner.",
                "The scratch class had {count} simulated learners.",
                len(learners),
            )
        )
        typer.echo(ngettext("They made {count} attempt.", "They made {count} attempts.", attempts))


def _report(record: AttemptRecord, learner: str | None, as_json: bool) -> None:
    from trainer.library.wording import lesson_title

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
    drawn = _(
        'The simulated learner drew "{title}": {percent:.0f}%, {stars} of 3 stars, '
        "{error:.2f} mm off on average.",
        title=lesson_title(summary.lesson_id, summary.lesson_title),
        percent=summary.percent,
        stars=summary.stars,
        error=summary.mean_error_mm,
    )
    if summary.is_writing:
        drawn = _(
            'The simulated learner wrote "{text}": {percent:.0f}%, {stars} of 3 stars.',
            text=record.lesson.text,
            percent=summary.percent,
            stars=summary.stars,
        )
    if learner is None:
        saved = _("Not saved; --learner NAME saves it.")
    else:
        saved = _("Saved for {name}.", name=learner)
    typer.echo(f"{drawn} {saved}")
