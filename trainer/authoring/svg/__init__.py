"""SVG drawings to lessons. docs/svg.md describes the rules and the limits."""

from trainer.authoring.svg.importer import from_svg
from trainer.authoring.svg.tracing import Fills

__all__ = ["Fills", "from_svg"]
