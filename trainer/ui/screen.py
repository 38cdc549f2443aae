"""What every screen has in common."""

from __future__ import annotations

from abc import ABC, abstractmethod
from pathlib import Path
from typing import TYPE_CHECKING

import pygame

from trainer.ui.kit.widgets import Ui

if TYPE_CHECKING:
    from trainer.rig.service import Report
    from trainer.ui.app import App


class Screen(ABC):
    dialog = False  # True: drawn over the dimmed screen beneath it
    fits_upright = False  # True: on a portrait screen it makes do with a narrow area, and so is drawn larger
    toast_on_top = False  # True: messages go over the header, and stay when something is pressed

    def __init__(self, app: App) -> None:
        self.app = app

    @abstractmethod
    def draw(self, ui: Ui) -> None:
        """Draws everything from the screen's state. It must not wait, or change screens."""

    def back(self) -> None:
        """The Back button and Esc."""
        self.app.pop()

    def shown(self) -> None:  # noqa: B027
        """The screen has come to the top, for the first time or again."""

    def hidden(self) -> None:  # noqa: B027
        """The screen was covered or closed. The app has already switched the magnet off."""

    def closing(self) -> None:  # noqa: B027
        """The app is closing. Work given to `app.tasks.run` now is still finished."""

    def update(self, now: float) -> None:  # noqa: B027
        """Called at least once a frame while the screen is on top."""

    def reminder(self) -> tuple[str, ...]:
        """What to press, for a child who cannot read. It is said after some seconds of nothing."""
        return ()

    def loop_reported(self, report: Report) -> None:  # noqa: B027
        """The haptic loop has answered."""

    def key(self, event: pygame.Event) -> bool:
        """A key that no field wanted. True if it was used."""
        return False

    def dropped(self, paths: list[Path]) -> bool:
        """Files were dropped on the window. True if they were used."""
        return False
