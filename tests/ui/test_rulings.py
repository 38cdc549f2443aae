"""Ruled lines on screen, measured in pixels."""

import numpy as np
import pygame
import pytest

from trainer.library import Lines, Ruling
from trainer.ui.kit.theme import load_theme
from trainer.ui.page.frame import Frame
from trainer.ui.page.rulings import paint_rulings


@pytest.mark.parametrize("high_contrast", [False, True])
@pytest.mark.parametrize("region", [(0, 0, 230, 130), (80, 35, 69, 39)])
def test_seyes_lines_lie_true_at_any_zoom_and_the_base_line_is_heaviest(region, high_contrast):
    theme, surface = load_theme(high_contrast), pygame.Surface((920, 520))
    surface.fill(theme.paper)
    frame = Frame.fitting((0, 0, 920, 520), region)
    paint_rulings(surface, frame, [Ruling(45, 55, 60, 70, Lines.SEYES)], theme)
    darkness = pygame.Color(theme.paper).r - pygame.surfarray.array3d(surface)[460, :, 0].astype(int)
    runs = np.flatnonzero(np.diff(np.r_[0, darkness > 5, 0])).reshape(-1, 2)
    assert [frame.to_mm((0, y))[1] for y in runs.mean(axis=1)] == pytest.approx(range(40, 75, 5), abs=0.2)
    assert np.argmax([darkness[first:last].sum() for first, last in runs]) == 4
