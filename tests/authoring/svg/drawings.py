"""Small drawings for the tests, with results in the drawing's own px."""

import numpy as np

from trainer.authoring import from_svg

PX_PER_MM = 96 / 25.4
PAGE = 'width="200" height="200"'
LINE = '<path d="M10 20 L30 60"/>'


def svg(body, root=PAGE, paint='fill="none" stroke="black"'):
    return f'<svg xmlns="http://www.w3.org/2000/svg" {root} {paint}>{body}</svg>'


def save(folder, content, name="drawing.svg"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def lines_px(folder, content, **options):
    return [line * PX_PER_MM for line in from_svg(save(folder, content), fit=False, **options).lines]


def box(line):
    return [*np.min(line, axis=0), *np.max(line, axis=0)]
