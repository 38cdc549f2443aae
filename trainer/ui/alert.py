"""The system's own message box, for when there is neither a window nor a terminal."""

from contextlib import suppress

import pygame

from trainer.ui.window import APP_NAME


def alert(words: str) -> None:
    with suppress(pygame.error):  # there may be no display either
        pygame.display.message_box(APP_NAME, words, message_type="error")
