"""MagPen Trainer: handwriting and drawing practice with gentle magnetic guidance."""

import sys

from trainer.moved import Forwarder

__version__ = "0.2.0"

sys.meta_path.append(Forwarder())  # the one thing that importing does: released module paths keep working
