"""The little of XML that SVG fonts and KanjiVG files need."""

from typing import TypeAlias
from xml.parsers import expat

from trainer.errors import UserError
from trainer.language import _

Element: TypeAlias = tuple[str, dict[str, str]]  # its name without a prefix, and its attributes


def read_elements(text: str, name: str) -> list[Element]:
    """Every element in document order. Nothing outside the text is read, and no entity is expanded."""
    elements: list[Element] = []

    def refuse_entities(*_declaration: object) -> None:
        raise UserError(
            _("{file} defines XML entities, which a font has no need of; save it as plain SVG.", file=name)
        )

    parser = expat.ParserCreate()
    parser.StartElementHandler = lambda tag, attributes: elements.append((tag.rpartition(":")[2], attributes))
    parser.EntityDeclHandler = refuse_entities
    try:
        parser.Parse(text.lstrip(), True)
    except expat.ExpatError as error:
        raise UserError(
            _("{file} is damaged ({cause}); get a fresh copy of it.", file=name, cause=error)
        ) from None
    return elements


def head_text(data: bytes) -> str:
    """The ASCII in the first bytes of a file, whichever Unicode encoding it has, to tell what kind it is."""
    return data.replace(b"\0", b"").decode("ascii", "ignore")
