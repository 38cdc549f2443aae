"""Text, fonts and SVG to lessons; edits; worksheets."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from trainer.authoring.svg import from_svg
    from trainer.authoring.text import from_text

__all__ = ["from_svg", "from_text"]

# Loaded on first use: shapely and HarfBuzz would slow every start of the app.
_MODULES = {"from_svg": "svg", "from_text": "text"}

if not TYPE_CHECKING:  # hidden so that type checkers still catch a misspelt name

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
