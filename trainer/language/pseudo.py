"""A made-up language that shows what is not translated, and what would not fit if it were.

It has no plain Latin letters, and each message is 40% longer than in English.
"""

import math
import re
import string

from babel.messages.catalog import Catalog

GROWTH = 0.4
_ACCENTED = str.maketrans(string.ascii_letters, "àƀçđéƒĝĥíĵķĺɱñöþɋŕšţüʋŵẋýžÀƁÇĐÉƑĜĤÍĴĶĹṀÑÖÞɊŔŠŢÜṼŴẊÝŽ")
_KEPT_AS_IT_IS = re.compile(r"(\{[^{}]*\}|%\(\w+\)[sd]|<[^<>]+>|&\w+;)")  # placeholders and markup


def pseudo_catalogue(messages: Catalog) -> Catalog:
    """Only collected messages are changed, so one that a translator would never see stays English."""
    catalogue = Catalog(locale="en", charset="utf-8", fuzzy=False)
    for message in messages:
        if message.id:
            forms = (
                lengthened(message.id) if isinstance(message.id, str) else tuple(map(lengthened, message.id))
            )
            catalogue.add(message.id, forms, context=message.context)
    return catalogue


def lengthened(message: str) -> str:
    """Letters are doubled at even steps, so that words grow and lines break as in a real language."""
    parts = _KEPT_AS_IT_IS.split(message)
    own_text = "".join(parts[::2])
    letters = sum(character.isalpha() for character in own_text)
    extra, seen = math.ceil(GROWTH * len(own_text)), 0
    for place in range(0, len(parts), 2):
        grown = []
        for character in parts[place]:
            repeats = 1
            if character.isalpha():
                repeats += (seen + 1) * extra // letters - seen * extra // letters
                seen += 1
            grown.append(character * repeats)
        parts[place] = "".join(grown).translate(_ACCENTED)
    return "".join(parts)
