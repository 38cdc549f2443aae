"""Walks screens in the pseudo-language, and fails on English or on text that is cut short."""

import re

from trainer.language import _

# Users' own text in these walks is Cyrillic or Greek, so that any plain Latin word is ours.
_ENGLISH = re.compile(r"[A-Za-z]{2,}")


def english_in(text, allowed=()):
    """`allowed` is text that is the same in every language, such as a path or a word to be written."""
    for kept in sorted(("MagPen Trainer", *map(str, allowed)), key=len, reverse=True):
        text = text.replace(kept, "")
    return _ENGLISH.findall(text)


class Walk:
    def __init__(self, driver, allowed=()):
        self.driver, self.allowed = driver, list(allowed)
        self.screens = set()  # the classes that have been looked at

    def look(self):
        """Checks the screen as it stands."""
        self.driver.settle()
        ui, screen = self.driver.app.ui, self.driver.app.screen
        self.screens.add(type(screen))
        name = type(screen).__name__
        assert [text for text in ui.texts if english_in(text, self.allowed)] == [], f"English on {name}"
        assert [text for text in ui.clipped_texts if text not in self.allowed] == [], f"Cut short on {name}"

    def press(self, *labels):
        """Presses each control, named in English or by a user's own text, and looks at what follows."""
        for label in labels:
            self.driver.press(_(label))
            self.look()
