import os
from functools import partial

import numpy as np
import pygame
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from trainer.ui.dialogs import Answer, QuestionDialog
from trainer.ui.kit import raster
from trainer.ui.kit.fonts import _runs, has_glyph
from trainer.ui.kit.icons import icon_paths, render_icon
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import fitted_columns
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import load_theme
from trainer.ui.screen import Screen
from trainer.ui.sounds import RATE_HZ, Sounds, chime

lines = st.lists(st.tuples(st.floats(20, 100), st.floats(20, 100)), min_size=2, max_size=6).map(np.array)


@given(lines, st.floats(3, 24))
def test_a_line_covers_the_area_that_geos_gives_it(line, width):
    surface = raster.clear_surface((120, 120))
    raster.stroke(surface, line, width, "#000000")
    covered = pygame.surfarray.array_alpha(surface).sum() / 255
    assert covered == pytest.approx(shapely.LineString(line).buffer(width / 2, 32).area, rel=0.05)


@given(lines)
def test_a_line_drawn_in_pieces_has_no_seams(line):
    whole, pieces = raster.clear_surface((70, 70)), raster.clear_surface((70, 70))
    raster.stroke(whole, line, 7, "#102030")
    for first in range(len(line) - 1):
        raster.stroke(pieces, line[first : first + 2], 7, "#102030")
    assert (
        np.abs(pygame.surfarray.array_alpha(whole).astype(int) - pygame.surfarray.array_alpha(pieces)).max()
        <= 1
    )


@pytest.mark.parametrize(
    "name", ["Zoë", "Nguyễn", "Ωμέγα", "Мария", "李明", "さくら", "민준", "محمد علي", "נועה", "Ada 李"]
)
def test_every_letter_of_a_name_is_set_in_a_font_that_has_it(name):
    runs = _runs(name, True)
    assert sorted("".join(text for text, _, _ in runs)) == sorted(name)
    assert all(has_glyph(font, letter) for text, font, _ in runs for letter in text)


def test_every_icon_shows():
    blank = [
        name
        for name in icon_paths()
        if pygame.surfarray.array_alpha(render_icon(name, 24, "#000000")).max() < 200
    ]
    assert not blank


def luminance(colour):
    channels = np.array(tuple(pygame.Color(colour))[:3]) / 255
    linear = np.where(channels <= 0.04045, channels / 12.92, ((channels + 0.055) / 1.055) ** 2.4)
    return linear @ (0.2126, 0.7152, 0.0722)


@pytest.mark.parametrize(("high_contrast", "least"), [(False, 4.5), (True, 7.0)])
def test_text_meets_wcag_contrast(high_contrast, least):
    theme = load_theme(high_contrast)
    pairs = [
        (text, ground) for text in (theme.ink, theme.soft_ink) for ground in (theme.background, theme.paper)
    ]
    pairs += [
        (theme.on_accent, theme.accent),
        (theme.accent_dark, theme.accent_wash),
        (theme.warning, theme.warning_wash),
    ]
    for pair in pairs:
        dark, light = sorted(map(luminance, pair))
        assert (light + 0.05) / (dark + 0.05) >= least, pair


def test_editing_a_line():
    edit = TextEdit("Zo", longest=4)
    edit.insert("e\nlong")
    assert edit.text == "Zoe "
    for key in (pygame.K_BACKSPACE, pygame.K_HOME, pygame.K_DELETE, pygame.K_BACKSPACE):
        assert edit.take(pygame.Event(pygame.KEYDOWN, key=key, mod=0))
    assert (edit.text, edit.cursor) == ("oe", 0)


def test_a_chime_has_its_pitch_and_no_click():
    wave = chime([[0.0, 440.0, 0.5]])
    assert np.fft.rfftfreq(len(wave), 1 / RATE_HZ)[np.abs(np.fft.rfft(wave)).argmax()] == pytest.approx(
        440, abs=2
    )
    assert wave[0] == wave[-1] == 0


def test_columns_are_equal_until_one_needs_more():
    row = pygame.FRect(0, 0, 310, 50)
    assert [place.width for place in fitted_columns(row, [40, 150], gap=10)] == [150, 150]
    assert [place.width for place in fitted_columns(row, [50, 200], gap=10)] == [60, 240]


class Sample(Screen):
    """Draws whatever a test puts in `content`."""

    def draw(self, ui):
        self.content(ui)


def show(driver, content):
    screen = Sample(driver.app)
    screen.content = content
    driver.app.push(screen)
    driver.settle()


def test_the_focus_follows_a_key_when_the_label_changes(driver):
    presses = []

    def content(ui):
        ui.button(pygame.FRect(20, 20, 200, 56), "Other", pytest.fail)
        ui.button(pygame.FRect(20, 90, 200, 56), str(len(presses)), lambda: presses.append(1), key="count")

    show(driver, content)
    driver.press("0")
    driver.key(pygame.K_RETURN)
    assert driver.find("2")


def test_items_with_one_label_and_key_keep_the_focus_as_their_list_scrolls(driver):
    scroll, pressed = Scroll(), []

    def content(ui):
        for index, place in ui.grid(pygame.FRect(20, 20, 300, 300), scroll, 30, 60):
            ui.tile(place, "Same", partial(pressed.append, index), key="item", default=index == 0)

    show(driver, content)
    for key in (pygame.K_TAB, *[pygame.K_DOWN] * 12, pygame.K_RETURN):
        driver.key(key)
    assert pressed == [12]


def test_fields_with_one_label_stay_apart_and_only_a_flag_masks_one(driver):
    plain, secret, shown = TextEdit("open"), TextEdit(), {"plain": True}

    def content(ui):
        if shown["plain"]:
            ui.field(pygame.FRect(20, 20, 300, 56), "Password", plain)
        ui.field(pygame.FRect(20, 90, 300, 56), "Password", secret, secret=True, default=True)

    show(driver, content)
    assert "open" in driver.app.ui.texts
    shown["plain"] = False
    driver.settle()
    driver.type("abc")
    driver.settle()
    assert (secret.text, driver.app.ui.texts) == ("abc", ["•••"])


def test_a_long_label_takes_two_lines_but_no_word_is_broken(driver):
    def content(ui):
        ui.button(pygame.FRect(20, 20, 130, 56), "Keep on drawing it", pytest.fail)
        ui.button(pygame.FRect(20, 90, 130, 56), "Weiterzeichnenlassen", pytest.fail)

    show(driver, content)
    assert driver.app.ui.clipped_texts == ["Weiterzeichnenlassen"]


def test_a_question_grows_with_its_words(driver):
    answers = [
        Answer("Keep this and everything else that was ever drawn here"),
        Answer("No"),
        Answer("Later"),
    ]
    driver.app.push(QuestionDialog(driver.app, "A long heading. " * 8, "Many words. " * 110, answers))
    driver.settle()
    ui = driver.app.ui
    assert not ui.clipped_texts and all(ui.area.contains(target.rect) for target in ui.input.targets)


def test_with_no_sound_card_nothing_is_printed_and_stderr_still_works(monkeypatch, capfd):
    def complain(*arguments, **options):
        os.write(2, b"ALSA lib: cannot find card '0'\n")
        raise pygame.error("No such audio device")

    monkeypatch.setattr(pygame.mixer, "init", complain)
    Sounds().play("dot")
    os.write(2, b"later")
    assert capfd.readouterr().err == "later"
