"""The magnet's model and the controllers that guide a pen with it. No I/O and no clock."""

from trainer.control.command import Command, Controller, Insight
from trainer.control.factory import make_controller, warm_up
from trainer.control.magnet import MagnetModel, Tilt
from trainer.control.stage import StageLimits, travel

__all__ = [
    "Command",
    "Controller",
    "Insight",
    "MagnetModel",
    "StageLimits",
    "Tilt",
    "make_controller",
    "travel",
    "warm_up",
]
