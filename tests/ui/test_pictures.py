from itertools import combinations

import numpy as np
import pygame
import pytest
from pygame import FRect

from trainer.library.pictures import AVATARS
from trainer.ui.kit.layout import SMALLEST_AREA
from trainer.ui.kit.widgets import Ui
from trainer.ui.page.pictures import draw_picture

APPLE_RED = (0xE8, 0x77, 0x6B)


@pytest.fixture
def ui():
    return Ui(ask_by_touch=print)


def drawn(ui, picture_id, colour=1.0, side=100, surface=None):
    surface = surface or pygame.Surface(SMALLEST_AREA)
    ui.start_frame(surface, 0.0)
    draw_picture(ui, FRect(0, 0, side, side), picture_id, colour)
    ui.finish_frame()
    return pygame.surfarray.array3d(surface.subsurface(0, 0, side, side)).astype(int)


def test_colour_comes_into_a_silhouette(ui):
    half, pale, full = (drawn(ui, "apple", colour)[50, 80] for colour in (0.5, 0, 1))
    assert np.abs(full - APPLE_RED).max() <= 2
    assert np.abs(pale - pygame.Color(ui.theme.track)[:3]).max() <= 2
    assert np.abs(half - (pale + full) / 2).max() <= 2


def test_an_unknown_picture_draws_nothing(ui):
    assert np.ptp(drawn(ui, "dragon"), axis=(0, 1)).max() == 0


def test_in_a_slow_frame_only_new_pictures_wait_for_the_next(ui):
    surface = pygame.Surface(SMALLEST_AREA)
    drawn(ui, "apple", surface=surface)
    ui.slow_work_s = 1.0
    draw_picture(ui, FRect(100, 0, 100, 100), "apple")
    assert not ui.animating
    draw_picture(ui, FRect(200, 0, 100, 100), "heart")
    assert ui.animating
    ui.finish_frame()
    assert surface.get_at((150, 80)) != surface.get_at((250, 70)) == pygame.Color(ui.theme.background)


def test_any_two_small_avatars_differ_in_a_quarter_of_their_pixels(ui):
    small = {name: drawn(ui, name, side=56) for name in AVATARS}
    for first, second in combinations(AVATARS, 2):
        assert (np.abs(small[first] - small[second]).max(axis=2) > 40).mean() > 0.25, (first, second)
