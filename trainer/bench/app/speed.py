"""The app's own figures at 1080p: start-up, frames, the ink's delay, rest, the loop's timing and memory.

Each is measured in a new process with a scratch home folder, so that nothing else is counted.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from trainer.bench.results import BenchRun, Cell, Results, ResultTable
from trainer.errors import UserError
from trainer.language import _

_STARTS = 3  # in each language
_MOST_TIMES = 2  # a frame to a whole-screen repaint, and a frame at 4K to one at 1080p
_UNDER = {
    "first_screen_s": 1.0,
    "first_screen_german_s": 1.0,
    "pointer_to_ink_p99_ms": 8.0,
    "rest_cpu_percent": 2.0,
    "waiting_page_cpu_percent": 2.0,
    "memory_mb": 300.0,
}


def measure(run: BenchRun) -> Results:
    figures = measure_app(headless=not run.window, starts=1 if run.quick else _STARTS)
    targets = _targets(figures)
    if not run.window:  # nothing is shown, and no event can end a sleep
        del targets["pointer_to_ink_p99_ms"]
    rows: list[list[Cell]] = [
        [
            name,
            value,
            targets.get(name),
            ("yes" if value < targets[name] else "no") if name in targets else None,
        ]
        for name, value in figures.items()
    ]
    table = ResultTable("app", "The app at 1080p", ("Figure", "Value", "Target: under", "Met"), rows)
    where = "in a window" if run.window else "off screen"
    note = f"The real screens and the loop's own process, drawn {where} with a simulated pen and stage."
    frames = (
        "A page's frames are all that showed new ink, whether or not they also redrew the controls. "
        "Their target is twice the whole-screen repaint, and at 4K twice the empty page's frame. "
        "Starts use cached bytecode."
    )
    return Results([table], [note, frames])


def _targets(figures: dict[str, float]) -> dict[str, float]:
    yardsticks = {name: "whole_screen_repaint_ms" for name in figures if name.endswith("_page_p50_ms")}
    yardsticks["frame_4k_p50_ms"] = "frame_empty_page_p50_ms"
    return _UNDER | {
        name: _MOST_TIMES * figures[other] for name, other in yardsticks.items() if other in figures
    }


def measure_app(headless: bool = True, starts: int = _STARTS) -> dict[str, float]:
    """With `headless=False` the frames go to a real window, and their time includes showing them."""
    with tempfile.TemporaryDirectory() as home:
        _probe("first_screen", home, headless)  # not counted: it makes the database and fills the caches
        figures: dict[str, float] = {}
        for language, suffix in (("en", "_s"), ("de", "_german_s")):
            warm = [_probe("first_screen", home, headless, language) for _start in range(starts)]
            figures |= {
                name.removesuffix("_s") + suffix: median(one[name] for one in warm) for name in warm[0]
            }
        return figures | _probe("drawing", home, headless) | _probe("drawing_at_4k", home, headless)


def _probe(name: str, home: str, headless: bool, language: str = "en") -> dict[str, float]:
    # The command's own imports are part of the start, so the probe makes them too.
    module = "launch" if name == "first_screen" else "probes"
    imports = f"import trainer.cli.main, trainer.bench.app.{module} as probes"
    program = f"{imports}; probes.{name}({time.time()}, {headless})"
    settings = {
        "MAGPEN_HOME": home,
        "MAGPEN_LANGUAGE": language,
        "PYGAME_HIDE_SUPPORT_PROMPT": "1",
        "OPENBLAS_NUM_THREADS": "1",
    }
    if sys.dont_write_bytecode and not sys.pycache_prefix:  # an installed copy is not compiled at every start
        settings |= {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(Path(home) / "bytecode")}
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
