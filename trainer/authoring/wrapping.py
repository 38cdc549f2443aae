"""Filling rows with words, for the school alphabet and for fonts alike."""

from collections.abc import Callable, Iterable
from typing import TypeVar

Item = TypeVar("Item")


def wrap(items: Iterable[Item], width: float, row_width: Callable[[list[Item]], float]) -> list[list[Item]]:
    """As many to a row as fit. One that is too wide gets a row of its own."""
    rows: list[list[Item]] = []
    for item in items:
        if rows and row_width([*rows[-1], item]) <= width:
            rows[-1].append(item)
        else:
            rows.append([item])
    return rows
