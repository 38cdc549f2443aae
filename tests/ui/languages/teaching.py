"""The Teaching page, the schemes' screens and a learner's own teaching, in the pseudo-language."""

from unittest.mock import patch

import numpy as np
import pygame
from fontTools.ttLib import TTFont

from tests.authoring.fonts.samples import noto
from tests.ui.languages.test_voice import walk_the_voice
from trainer.language import ngettext
from trainer.library.language_tables import language_names


def drop(walk, path):
    walk.driver.step([pygame.Event(pygame.DROPFILE, file=str(path)), pygame.Event(pygame.DROPCOMPLETE)])
    walk.look()


def hebrew_font(folder):
    font = TTFont(noto("NotoSansHebrew-Regular"))
    for record in font["name"].names:
        record.string = "Шрифт"
    font.save(folder / "шрифт.ttf")
    return folder / "шрифт.ttf"


def walk_the_teaching(walk, folder, learner):
    """It starts and ends in the teacher's area."""
    walk.allowed += [*language_names().values(), "pip install kanjivg", ".ttf"]
    walk.press("Learners", "All learners", "Search")
    walk.driver.key(pygame.K_a, pygame.KMOD_CTRL)
    walk.driver.type(learner)
    walk.press(learner, "Set-up", "Handwriting and language", "A sitting", "Cancel", "Results", "Stars only")
    walk.press("Back", "Teaching", "Language", "Cancel", "Choose or make one")
    for title in ("Ball-and-stick print", "Middle-band print", "Slanted print", "Looped cursive"):
        walk.press(title)
    walk.press("For whom", learner, "Teach this one", "See and correct the letters", "l", "Draw")
    walk.driver.draw(np.array([(100, 50), (130, 50)]))
    walk.press("Back", "Keep it", "Lines and order", "Tap in order", "Done", "Back", "Discard")
    with patch("trainer.ui.studio.fontlist.installed_fonts", list):  # their names are in English
        walk.press("Make one from a font")
    drop(walk, hebrew_font(folder))
    walk.press("Hebrew", "Make the alphabet")
    count = sum(bool(glyph.doubtful) for glyph in walk.driver.app.screen.scheme.glyphs.values())
    walk.press(ngettext("{count} to check", "{count} to check", count), "א", "Keep, and check the next")
    walk.press("Back", "Accept all", "Cancel", "Save", "Teach this one", "Remove", "Remove", "Back")
    walk_the_voice(walk, walk.driver.app.state.home)
    walk.press("Hear the voice", "Back", "Measure the screen", "Back")
