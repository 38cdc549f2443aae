"""Full screen keeps a child in the app, so every way out of it that the app offers asks for the PIN."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pygame

from trainer.progress.pin import Pin
from trainer.ui.kit.widgets import Action

if TYPE_CHECKING:
    from trainer.ui.app import App


def is_full_screen_key(event: pygame.Event) -> bool:
    """F11, or Control-Command-F, since macOS keeps F11 for itself."""
    both_held = event.key == pygame.K_f and event.mod & pygame.KMOD_CTRL and event.mod & pygame.KMOD_GUI
    return event.key == pygame.K_F11 or bool(both_held)


def switch_full_screen(app: App) -> None:
    def switch() -> None:
        app.ui.input.let_go()
        app.window.toggle_full_screen()
        app.ui.scene.forget()

    let_out(app, switch)


def let_out(app: App, leave: Action) -> None:
    """Calls `leave`: at once from a window, which the system can close anyway, or else behind the PIN."""
    if not app.window.full_screen:
        leave()
        return
    from trainer.ui.teacher.gate import Keypad, behind_pin  # the teacher's screens are slow to load

    if not isinstance(app.screen, Keypad):
        behind_pin(app, app.state.store.pin if app.state.is_open else Pin(app.state.home), leave)
