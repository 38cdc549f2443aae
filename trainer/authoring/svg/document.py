"""The bytes of an SVG file to a tree of elements. Nothing that the file names is ever opened."""

import gzip
import io
import re
import zlib
from collections import Counter
from contextlib import suppress
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from trainer.authoring.svg import limits
from trainer.authoring.svg.limits import Allowance, LimitError
from trainer.errors import UserError
from trainer.files import decode_text
from trainer.language import N_, _

FOREIGN = "foreign"  # the tag of every element from another vocabulary than SVG
_SVG_NAMESPACES = ("", "http://www.w3.org/2000/svg")
_XLINK = "http://www.w3.org/1999/xlink"
_MOST_BYTES = limits.FILE_MB * limits.BYTES_IN_A_MB
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]{0,100}?encoding\s*=\s*["']([\w.:-]+)""")
_XML_DECLARATION = re.compile(r"\s*(<\?xml\s[^>]*>)?")
_REFERENCE = re.compile(r"&([^\s&;#<>]+);")
_FORBIDDEN_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff\ud800-\udfff]")
_GZIP_START = b"\x1f\x8b"
_OTHER_FORMATS = {  # by their first bytes
    b"\x89PNG": N_("{name} is a PNG picture, not an SVG drawing; save the drawing as SVG."),
    b"\xff\xd8\xff": N_("{name} is a JPEG picture, not an SVG drawing; save the drawing as SVG."),
    b"GIF8": N_("{name} is a GIF picture, not an SVG drawing; save the drawing as SVG."),
    b"%PDF": N_("{name} is a PDF or Illustrator file, not an SVG drawing; save the drawing as SVG."),
    b"%!PS": N_("{name} is a PostScript file, not an SVG drawing; save the drawing as SVG."),
    b"PK\x03\x04": N_(
        "{name} is a zip archive or office document, not an SVG drawing; save the drawing as SVG."
    ),
}


def parse_svg(data: bytes, name: str) -> Element:
    """The root element. SVG tags lose their namespace, and `xlink:href` becomes `href`."""
    data = _unzipped(data, name)
    for magic, refusal in _OTHER_FORMATS.items():
        if data.startswith(magic):
            raise UserError(_(refusal, name=name))
    text = _FORBIDDEN_IN_XML.sub(" ", _decoded(data, name))
    if not text.strip():
        raise UserError(_("{name} is empty; save the drawing again.", name=name))
    # The declaration has done its work. Its line breaks stay, so that errors name the right line.
    text = _XML_DECLARATION.sub(lambda match: "\n" * match[0].count("\n"), text, count=1)
    try:
        root = _Reader(text).read()
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code).partition(" (")[0]
        raise UserError(
            _(
                "{name} is damaged or not SVG (line {line}: {cause}); save the drawing again as SVG.",
                name=name,
                line=error.lineno,
                cause=cause,
            )
        ) from None
    if root.tag != "svg":
        raise UserError(_("{name} is not an SVG drawing; save the drawing as SVG.", name=name))
    return root


def _unzipped(data: bytes, name: str) -> bytes:
    if not data.startswith(_GZIP_START):
        return data
    try:
        data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(_MOST_BYTES + 1)
    except (OSError, EOFError, zlib.error):
        raise UserError(
            _("{name} is a damaged compressed file; save the drawing again as SVG.", name=name)
        ) from None
    if len(data) > _MOST_BYTES:
        raise LimitError(limits.EXPANDS_TOO_FAR)
    return data


def _decoded(data: bytes, name: str) -> str:
    declared = _DECLARED_ENCODING.match(data)
    # A declaration that reads as ASCII cannot be UTF-16, whatever it says.
    if declared and not declared[1].lower().startswith((b"utf", b"ucs", b"unicode")):
        with suppress(UserError):
            return decode_text(data, name, declared[1].decode())
    with suppress(UserError):
        return decode_text(data, name)
    return data.decode("latin-1")  # geometry is ASCII, so an unknown code page garbles only labels


class _Reader:
    """Resolves namespaces itself, because files often use `xlink:` or `inkscape:` undeclared."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._builder = TreeBuilder()
        self._open: list[tuple[str, dict[str, str]]] = []  # each open element's tag and prefixes
        self._entities: dict[str, str] = {}
        self._elements = Allowance(limits.ELEMENTS, limits.TOO_MANY_ELEMENTS)
        self._characters = Allowance(_MOST_BYTES, limits.EXPANDS_TOO_FAR)

    def read(self) -> Element:
        parser = expat.ParserCreate()
        parser.UseForeignDTD(True)  # never read, but makes an undeclared &nbsp; harmless
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._builder.data
        parser.EntityDeclHandler = self._declare
        parser.EndDoctypeDeclHandler = self._check_expansion
        parser.Parse(self._text, True)
        return self._builder.close()

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._elements.spend()
        self._characters.spend(sum(map(len, attributes.values())))  # a DTD can add default values
        if len(self._open) >= limits.NESTING:
            raise LimitError(limits.TOO_DEEP)
        prefixes = self._open[-1][1] if self._open else {"xlink": _XLINK}
        if declared := {
            key[len("xmlns:") :]: url for key, url in attributes.items() if key.startswith("xmlns")
        }:
            prefixes = prefixes | declared
        for key in [key for key in attributes if key.endswith(":href")]:
            if prefixes.get(key.removesuffix(":href")) == _XLINK:
                attributes.setdefault("href", attributes[key])
        prefix, _colon, local = name.rpartition(":")
        namespace = prefixes.get(prefix, "" if prefix in ("", "svg") else FOREIGN)
        tag = local if namespace.strip() in _SVG_NAMESPACES else FOREIGN
        self._open.append((tag, prefixes))
        self._builder.start(tag, attributes)

    def _end(self, name: str) -> None:
        self._builder.end(self._open.pop()[0])

    def _declare(self, name: str, is_parameter: bool, value: str | None, *source: str | None) -> None:
        if not is_parameter:
            self._entities.setdefault(name, value or "")

    def _check_expansion(self) -> None:
        """Works out how long the entities would make the text, before any is expanded."""
        sizes: dict[str, int] = {}

        def expanded(text: str, depth: int) -> int:
            if depth > limits.NESTING:
                raise LimitError(limits.TOO_DEEP)
            total = len(text)
            for name, uses in Counter(_REFERENCE.findall(text)).items():
                if name in self._entities:
                    if name not in sizes:
                        sizes[name] = expanded(self._entities[name], depth + 1)
                    total += uses * sizes[name]
            if total > _MOST_BYTES:
                raise LimitError(limits.EXPANDS_TOO_FAR)
            return total

        if self._entities:
            expanded(self._text, 0)
