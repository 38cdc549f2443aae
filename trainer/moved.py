"""The old paths of released modules. Importing one, or running it with `python -m`, still works."""

from collections.abc import Sequence
from importlib.abc import InspectLoader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "trainer.study.font_accuracy": "trainer.bench.fonts.accuracy",
    "trainer.study.grading": "trainer.bench.grading",
    "trainer.study.rig_figures": "trainer.bench.rig",
    "trainer.study.storage_kills": "trainer.bench.storage.kills",
    "trainer.study.storage_scale": "trainer.bench.storage.scale",
    "trainer.study.storage_stations": "trainer.bench.storage.stations",
    "trainer.study.svg_scaling": "trainer.bench.svg",
    "trainer.ui.benchmark": "trainer.bench.app.speed",
    "trainer.ui.kill_trial": "trainer.bench.app.kills",
}
_GONE_PACKAGE = "trainer.study"

_FORWARDING = """
from {new} import *
if __name__ == "__main__":
    main()
"""


class Forwarder(MetaPathFinder, InspectLoader):
    """Python asks this only for a module that it has not found in the usual places."""

    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if fullname in MOVED or fullname == _GONE_PACKAGE:
            return ModuleSpec(fullname, self, is_package=fullname == _GONE_PACKAGE)
        return None

    def get_source(self, fullname: str) -> str:
        return _FORWARDING.format(new=MOVED[fullname]) if fullname in MOVED else ""
