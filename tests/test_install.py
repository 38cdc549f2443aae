"""Installed outside the checkout, the command still has its lessons, assets and migrations."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from trainer import __version__
from trainer.library import builtin_lessons

ROOT = Path(__file__).parents[1]


def python(*arguments, **options):
    run = subprocess.run([sys.executable, *map(str, arguments)], capture_output=True, text=True, **options)
    assert run.returncode == 0, run.stderr
    return run.stdout


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_has_its_data(source, tmp_path):
    if source == "wheel":
        python("-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT)
        (package,) = tmp_path.glob("*.whl")
        assert package.name.startswith(f"magpen_trainer-{__version__}-")
    elif (ROOT / ".git").exists():
        package = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("not a git checkout")
    site = tmp_path / "site"
    python(
        "-m", "pip", "install", "--no-deps", "--no-index", "--no-build-isolation", "--target", site, package
    )
    outside = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    where = python("-c", "from trainer.folders import shipped; print(shipped('firmware'))", **outside)
    assert Path(where.strip()).is_relative_to(site)
    magpen = ("-c", "from trainer.cli.main import main; main()")
    listed = {lesson["id"] for lesson in json.loads(python(*magpen, "lessons", "--json", **outside))}
    assert listed >= {"write-copy-dog", *(lesson.id for lesson in builtin_lessons())}
    drawn = python(*magpen, "demo", "--headless", "--fast", "--learner", "Ada", "--json", **outside)
    assert json.loads(drawn)["saved"]
