"""The app's own figures at 1080p: start-up, frame time, the live loop's timing, and memory.

Each is measured in a new process with a scratch home folder, so that nothing else is counted.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from statistics import median

from trainer.bench.results import BenchRun, Results, ResultTable
from trainer.errors import UserError
from trainer.language import _

_STARTS = 5


def measure(run: BenchRun) -> Results:
    figures = measure_app(headless=not run.window, starts=1 if run.quick else _STARTS)
    table = ResultTable("app", "The app at 1080p", ("Figure", "Value"), list(figures.items()))
    where = "in a window" if run.window else "off screen"
    note = f"The real screens and the loop's own process, drawn {where} with a simulated pen and stage."
    return Results([table], [note])


def measure_app(headless: bool = True, starts: int = _STARTS) -> dict[str, float]:
    """With `headless=False` the frames go to a real window, and their time includes showing them."""
    with tempfile.TemporaryDirectory() as home:
        _probe("first_screen", home, headless)  # not counted: it makes the database and fills the caches
        warm = [_probe("first_screen", home, headless)["first_screen_s"] for _start in range(starts)]
        return {"first_screen_s": median(warm), **_probe("drawing", home, headless)}


def _probe(name: str, home: str, headless: bool) -> dict[str, float]:
    # The command's own imports are part of the start, so the probe makes them too.
    imports = "import trainer.cli.main, trainer.bench.app.probes as probes"
    program = f"{imports}; probes.{name}({time.time()}, {headless})"
    settings = {"MAGPEN_HOME": home, "PYGAME_HIDE_SUPPORT_PROMPT": "1", "OPENBLAS_NUM_THREADS": "1"}
    run = subprocess.run(
        [sys.executable, "-c", program], env=os.environ | settings, capture_output=True, text=True
    )
    if run.returncode:
        cause = run.stderr.strip().rpartition("\n")[2]
        raise UserError(
            _("The app could not be measured ({cause}); check that `magpen demo` runs.", cause=cause)
        )
    figures: dict[str, float] = json.loads(run.stdout.splitlines()[-1])
    return figures
