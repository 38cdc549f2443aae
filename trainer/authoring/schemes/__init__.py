"""Handwriting schemes: what one is, its file, and those on offer. docs/schemes.md describes them."""

from trainer.authoring.schemes.offer import DEFAULTS, STYLES, Schemes, find_scheme, shipped_schemes
from trainer.authoring.schemes.scheme import Direction, Glyph, Join, Order, RuledLines, Scheme
from trainer.authoring.schemes.schemefile import (
    check_scheme,
    parse_scheme,
    read_scheme,
    write_scheme,
)
from trainer.authoring.schemes.schemetext import format_scheme

__all__ = [
    "DEFAULTS",
    "STYLES",
    "Direction",
    "Glyph",
    "Join",
    "Order",
    "RuledLines",
    "Scheme",
    "Schemes",
    "check_scheme",
    "find_scheme",
    "format_scheme",
    "parse_scheme",
    "read_scheme",
    "shipped_schemes",
    "write_scheme",
]
