"""A line of text being typed."""

import unicodedata
from contextlib import suppress

import pygame

_UNPRINTABLE = ("Cc", "Cs")  # Unicode's categories for control codes and lone surrogates


class TextEdit:
    """A screen keeps one for each field, and reads `text`."""

    def __init__(self, text: str = "", longest: int = 200) -> None:
        self.longest = longest
        self.text = ""
        self.cursor = 0
        self.selected = False  # all of it, so that typing replaces it
        self.composing = ""  # what an input method has not yet confirmed
        self.set(text)

    def set(self, text: str) -> None:
        self.text = text
        self.move_to(len(text))

    def move_to(self, cursor: int) -> None:
        self.cursor = cursor
        self.selected = False

    def insert(self, typed: str) -> None:
        if self.selected:
            self.set("")
        typed = "".join(" " if unicodedata.category(c) in _UNPRINTABLE else c for c in typed)
        typed = typed[: max(0, self.longest - len(self.text))]
        self.text = self.text[: self.cursor] + typed + self.text[self.cursor :]
        self.cursor += len(typed)

    def erase(self, forward: bool = False) -> None:
        if self.selected:
            self.set("")
        elif forward:
            self.text = self.text[: self.cursor] + self.text[self.cursor + 1 :]
        elif self.cursor > 0:
            self.text = self.text[: self.cursor - 1] + self.text[self.cursor :]
            self.cursor -= 1

    def take(self, event: pygame.Event) -> bool:
        """Applies a key or text event, and says whether it was meant for the text."""
        if event.type == pygame.TEXTINPUT:
            self.composing = ""
            self.insert(event.text)
        elif event.type == pygame.TEXTEDITING:
            self.composing = event.text
        elif not self.composing:  # while composing, the keys belong to the input method
            return self._key(event.key, bool(event.mod & (pygame.KMOD_CTRL | pygame.KMOD_GUI)))
        return True

    def _key(self, key: int, command: bool) -> bool:
        places = {
            pygame.K_LEFT: max(0, self.cursor - 1),
            pygame.K_RIGHT: min(len(self.text), self.cursor + 1),
            pygame.K_HOME: 0,
            pygame.K_END: len(self.text),
        }
        if key in places:
            self.move_to(places[key])
        elif key in (pygame.K_BACKSPACE, pygame.K_DELETE):
            self.erase(forward=key == pygame.K_DELETE)
        elif command and key == pygame.K_a:
            self.selected = True
        elif command and key == pygame.K_v:
            with suppress(pygame.error):
                self.insert(pygame.scrap.get_text().strip())
        else:
            return not command and pygame.K_SPACE <= key <= pygame.K_z  # its text comes as another event
        return True
