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

from trainer.errors import UserError

_STARTS = 5


def measure_app(headless: bool = True) -> dict[str, float]:
    """With `headless=False` the frames go to a real window, and their time includes showing them."""
    with tempfile.TemporaryDirectory() as home:
        starts = [_probe("first_screen", home, headless) for _ in range(_STARTS + 1)]
        warm = [figures["first_screen_s"] for figures in starts[1:]]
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
        raise UserError(f"The app could not be measured ({cause}); check that `magpen demo` runs.")
    figures: dict[str, float] = json.loads(run.stdout.splitlines()[-1])
    return figures


if __name__ == "__main__":
    for figure, value in measure_app(headless="--window" not in sys.argv).items():
        print(f"{figure:34} {value:9.3f}")
