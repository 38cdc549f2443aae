"""Walks screens in the pseudo-language, and fails on English or on text that is cut short."""

import re

from trainer.language import _
from trainer.library.pictures import name_of, picture_ids
from trainer.ui.screen import Screen

# Users' own text in these walks is Cyrillic or Greek, so that any plain Latin word is ours.
_ENGLISH = re.compile(r"[A-Za-z]{2,}")


def english_in(text, allowed=()):
    """`allowed` is text that is the same in every language, such as a path or a word to be written."""
    # The names of pictures are data, of which the pseudo-language has none.
    if text in map(name_of, picture_ids()):
        return []
    for kept in sorted(("MagPen Trainer", *map(str, allowed)), key=len, reverse=True):
        text = text.replace(kept, "")
    return _ENGLISH.findall(text)


def screens_of(package, base=Screen):
    for screen in base.__subclasses__():
        if screen.__module__.startswith(package):
            yield screen
        yield from screens_of(package, screen)


class Walk:
    def __init__(self, driver, allowed=()):
        self.driver, self.allowed = driver, list(allowed)
        self.screens = set()  # the classes that have been looked at
        self._toasts = []  # since the last look; one can pass or be replaced before a frame shows it
        self._heard = len(driver.app.voice.said)
        self._show_toast = driver.app.toast
        driver.app.toast = self._note_toast

    def _note_toast(self, words):
        self._toasts.append(words)
        self._show_toast(words)

    def look(self):
        """Checks the screen as it stands, and every toast since the last look."""
        self.driver.settle()
        self.glance()

    def glance(self):
        """The same, without waiting for background work: for a screen that shows only while that lasts."""
        self.driver.app.draw()
        self.screens.add(type(self.driver.app.screen))
        self._check_frame()
        self._check_speech()
        while self._toasts:
            self._show_toast(self._toasts.pop(0))
            self.driver.app.draw()
            self._check_frame()

    def _check_speech(self):
        """What has been said since the last look. A word to be written is said as it is."""
        app = self.driver.app
        said, self._heard = app.voice.said[self._heard :], len(app.voice.said)
        english = [text for text in said if len(english_in(text, self.allowed)) > 1]
        assert not english, f"English said on {type(app.screen).__name__}: {english}"

    def _check_frame(self):
        ui = self.driver.app.ui
        name = type(self.driver.app.screen).__name__
        english = [text for text in ui.texts if english_in(text, self.allowed)]
        assert not english, f"English on {name}: {english}"
        clipped = [text for text in ui.clipped_texts if text not in self.allowed]
        assert not clipped, f"Cut short on {name}: {clipped}"

    def press(self, *labels):
        """Presses each control, named in English or by a user's own text, and looks at what follows."""
        for label in labels:
            self.driver.press(_(label))
            self.look()
