"""Colours, and sizes in layout units."""

from functools import cache

import msgspec

from trainer.folders import shipped

SMALL, BODY, HEADING, TITLE = 17, 21, 26, 34  # text
MARGIN, GAP = 24, 14
TARGET = 56  # the height of a button: 45 pixels on the smallest screen
HEADER = 88


class Theme(msgspec.Struct, frozen=True):
    """assets/theme.toml says what each colour is for."""

    background: str
    paper: str
    white: str
    edge: str
    ink: str
    soft_ink: str
    faint: str
    accent: str
    accent_dark: str
    accent_wash: str
    on_accent: str
    star: str
    warning: str
    warning_wash: str
    track: str
    sketch: str
    rule: str
    near: str
    astray: str
    far: str


@cache
def load_theme(high_contrast: bool = False) -> Theme:
    themes = msgspec.toml.decode((shipped("assets") / "theme.toml").read_bytes(), type=dict[str, Theme])
    return themes["high_contrast" if high_contrast else "standard"]
