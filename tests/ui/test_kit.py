import numpy as np
import pygame
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from trainer.ui.kit import raster
from trainer.ui.kit.fonts import _runs, has_glyph
from trainer.ui.kit.icons import icon_paths, render_icon
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import load_theme
from trainer.ui.sounds import RATE_HZ, chime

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
