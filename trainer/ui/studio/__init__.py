"""The teacher's studio: making, correcting, printing and sharing lessons."""

from trainer.ui.studio.home import StudioScreen

__all__ = ["StudioScreen"]
