"""Parts of a frame reach a real X server's screen, with SDL's own call and without it."""

import subprocess
import sys

import pytest

from tests.ui.test_real_window import display  # noqa: F401

SCRIPT = """
import sys, pygame
from trainer.ui import sdl
from trainer.ui.window import Window

if sys.argv[1] == "unreachable":
    sdl.own_sdl = lambda: None
window = Window()
window.surface.fill((255, 0, 0))
window.show([window.surface.get_rect()])
window.surface.fill((0, 0, 255))
window.show([pygame.Rect(100, 100, 20, 20), pygame.Rect(300, 200, 1, 1)])
print(window.wait(0.001), flush=True)
input()
"""
RED, BLUE = (255, 0, 0), (0, 0, 255)


@pytest.mark.parametrize(("sdl", "elsewhere"), [("reached", RED), ("unreachable", BLUE)])
def test_only_the_parts_are_shown_or_else_everything(display, sdl, elsewhere):  # noqa: F811
    environment, pixel = display
    environment |= {"PYGAME_HIDE_SUPPORT_PROMPT": "1"}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", SCRIPT, sdl], env=environment, text=True, **pipes) as app:
        wakes = app.stdout.readline().strip()
        seen = [tuple(pixel(x, y)) for x, y in ((100, 100), (119, 119), (300, 200), (120, 119), (301, 200))]
        app.communicate("\n")
    assert seen == [BLUE] * 3 + [elsewhere] * 2
    assert wakes == str(sdl == "reached")
