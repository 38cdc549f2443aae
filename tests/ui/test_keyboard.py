"""The on-screen keyboard."""

import pytest

from trainer.language import _, use_language
from trainer.ui.dialogs import Prompt


@pytest.mark.parametrize(
    ("code", "first_row", "name"),
    [
        ("en", "QWERTY", "Jo-Ann"),
        ("es", "QWERTY", "Íñigo"),
        ("fr", "AZERTY", "Éloïse"),
        ("de", "QWERTZ", "Jörß"),
    ],
)
@pytest.mark.parametrize("size", [(1024, 600), (768, 1024)])
def test_a_name_of_the_language_is_typed_on_its_first_page(start, size, code, first_row, name):
    driver, typed = start(size), []
    use_language(code)
    driver.app.push(Prompt(driver.app, "?", typed.append, names=True))
    driver.settle()
    places = [driver.find(letter).rect for letter in first_row]
    assert (
        places == sorted(places, key=lambda place: place.left) and len({place.top for place in places}) == 1
    )
    assert not driver.app.ui.clipped_texts
    for letter in name:
        driver.press(letter)
    driver.press(_("Done"))
    assert typed == [name]


def test_a_cyrillic_name_can_be_typed_by_touch(driver):
    typed = []
    driver.app.push(Prompt(driver.app, "?", typed.append, names=True))
    for key in ("яж", *"Мира", "Done"):
        driver.press(key)
    assert typed == ["Мира"]
