"""The rig's screens: its state, its ports and options, and the guided calibration."""

from trainer.ui.rig.overview import RigScreen

__all__ = ["RigScreen"]
