"""The old paths of released modules. Importing one, or running it with `python -m`, still works."""

from collections.abc import Sequence
from importlib.abc import InspectLoader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import NamedTuple


class Move(NamedTuple):
    module: str  # in trainer.bench
    experiment: str  # its name for `magpen bench`
    arguments: tuple[str, ...] = ()  # that it took


MOVED = {
    "trainer.study.font_accuracy": Move("fonts.accuracy", "fonts", ("fonts",)),
    "trainer.study.grading": Move("grading", "grading"),
    "trainer.study.rig_figures": Move("rig", "rig"),
    "trainer.study.storage_kills": Move("storage.kills", "storage-kills", ("--kills",)),
    "trainer.study.storage_scale": Move(
        "storage.scale", "storage-scale", ("--attempts", "--learners", "--postgres")
    ),
    "trainer.study.storage_stations": Move(
        "storage.stations", "storage-stations", ("--stations", "--attempts")
    ),
    "trainer.study.svg_scaling": Move("svg", "svg", ("cases",)),
    "trainer.ui.benchmark": Move("app.speed", "app", ("--window",)),
    "trainer.ui.kill_trial": Move("app.kills", "app-kills", ("kills",)),
}
_GONE_PACKAGE = "trainer.study"

# A worker process runs this again under a third name, and needs nothing from it.
_FORWARDING = """
if __name__ == "__main__":
    from trainer.cli.old_paths import run_old_path
    run_old_path("{old}")
elif __name__ == "{old}":
    from trainer.bench.{new} import *
"""


class Forwarder(MetaPathFinder, InspectLoader):
    """Python asks this only for a module that it has not found in the usual places."""

    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if fullname in MOVED or fullname == _GONE_PACKAGE:
            return ModuleSpec(fullname, self, origin=__file__, is_package=fullname == _GONE_PACKAGE)
        return None

    def get_source(self, fullname: str) -> str:
        return _FORWARDING.format(old=fullname, new=MOVED[fullname].module) if fullname in MOVED else ""
