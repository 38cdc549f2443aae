"""Builds an installer into dist/: `make_app.py linux`, or `make_app.py windows EMBEDDABLE_PYTHON`."""

import argparse
import os
import shutil

from trainer.cli.main import in_terminal


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("system", choices=("linux", "windows"))
    parser.add_argument("embeddable", nargs="?", default="")
    arguments = parser.parse_args()
    with in_terminal():
        import for_linux
        import for_windows
        from bundle import CHECKOUT

        os.umask(0o022)  # every user of a school's computer must be able to read the app
        scratch, dist = CHECKOUT / "build" / arguments.system, CHECKOUT / "dist"
        shutil.rmtree(scratch, ignore_errors=True)
        scratch.mkdir(parents=True)
        dist.mkdir(exist_ok=True)
        if arguments.system == "linux":
            made = for_linux.build(scratch, dist)
        else:
            made = for_windows.build(scratch, dist, arguments.embeddable)
        print(f"{made.relative_to(CHECKOUT)}: {made.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
