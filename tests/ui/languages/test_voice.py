"""The teacher's voice screen, in the pseudo-language."""

from tests.speech.waves import record
from tests.ui.languages.walking import Walk
from trainer.speech.speaker import Speaker
from trainer.ui.teacher.voice import VoiceScreen


def walk_the_voice(walk, home):
    """It starts and ends on the same screen."""
    driver, folder = walk.driver, home / "recordings" / "pseudo"
    record(folder / "зоя.wav")
    (folder / "мила.wav").write_text("")
    walk.allowed += [folder, ".wav", Speaker(home, "pseudo").describe()]
    driver.app.push(VoiceScreen(driver.app))
    walk.look()
    walk.press("Recorded", "зоя", "Remove", "Remove")
    driver.type("я")
    walk.look()
    walk.press("Recorded", "Back")


def test_the_voice_screen(pseudo_language, driver, home):
    walk_the_voice(Walk(driver), home)
