"""Pens, stages, the haptic loop and its process."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from trainer.rig.haptics import Haptics

__all__ = ["open_haptics"]


def open_haptics(home: Path) -> "Haptics":
    """The haptic loop in its own process, with whatever rig this computer has or later gets."""
    # Imported here to start quickly: much that uses this package needs neither the loop nor its controller.
    from trainer.rig.haptics import HapticProcess
    from trainer.rig.service import service_with_rig

    return HapticProcess(partial(service_with_rig, home))
