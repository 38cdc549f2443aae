"""A sheet of PDF to draw on, in millimetres from its top left corner, with text in any script."""

import io
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache

import numpy as np
from reportlab.lib.colors import HexColor
from reportlab.lib.units import mm
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import FILL_NON_ZERO, Canvas

from trainer.authoring.fonts import FontChoice, installed_fonts
from trainer.authoring.fonts.face import Face
from trainer.authoring.fonts.installed import covers
from trainer.authoring.fonts.loading import load_face
from trainer.authoring.fonts.runs import cleaned, letters_of
from trainer.authoring.fonts.sample import outlines
from trainer.errors import UserError
from trainer.folders import noto_fonts
from trainer.geometry import Points

_TEXT_FONT = "NotoSans-Regular.ttf"
_OTHER_FONTS = (
    "NotoSansArabic-Regular.ttf",
    "NotoSansHebrew-Regular.ttf",
    "NotoSansGeorgian-Regular.ttf",
    "NotoSansSC-Regular.otf",
    "NotoSansJP-Regular.otf",
    "NotoSansKR-Regular.ttf",
)
_SMALLEST_TEXT = 0.6  # of the size asked for; text that is still too wide is cut short
_SHAPED_SCRIPTS = ("\u0590", "\u1d00")  # from Hebrew to the scripts of India and South-East Asia


@cache
def _text_font() -> TTFont:
    font = TTFont("MagPenText", noto_fonts() / _TEXT_FONT)
    pdfmetrics.registerFont(font)
    return font


class PdfSheet:
    def __init__(self, size_mm: tuple[float, float], title: str) -> None:
        self.width, self.height = size_mm
        self.pages = 0
        self._file = io.BytesIO()
        self._faces: list[Face] = []
        self._lacking: set[str] = set()
        self._canvas = Canvas(
            self._file,
            (self.width * mm, self.height * mm),
            pageCompression=1,
            initialFontName=_text_font().fontName,
        )
        self._canvas.setTitle(title)
        self._canvas.setAuthor("")
        self._canvas.setSubject("")
        self._canvas.setCreator("MagPen Trainer")
        self._canvas.setViewerPreference("PrintScaling", "None")

    def new_page(self) -> None:
        if self.pages:
            self._canvas.showPage()
        self.pages += 1
        self._canvas.transform(mm, 0, 0, -mm, 0, self.height * mm)
        self._canvas.setLineCap(1)
        self._canvas.setLineJoin(1)

    def finished(self) -> bytes:
        self._canvas.save()
        return self._file.getvalue()

    def line(self, points: Points | Sequence[tuple[float, float]], colour: str, width: float) -> None:
        self.lines([np.asarray(points)], colour, width)

    def lines(self, lines: Sequence[Points], colour: str, width: float) -> None:
        if lines:
            self._canvas.setStrokeColor(HexColor(colour))
            self._canvas.setLineWidth(width)
            self._canvas.drawPath(self._path(lines))

    def fill(self, rings: Sequence[Points], colour: str) -> None:
        self._canvas.setFillColor(HexColor(colour))
        self._canvas.drawPath(self._path(rings), stroke=0, fill=1, fillMode=FILL_NON_ZERO)

    def dots(self, points: Points, colour: str, diameter: float) -> None:
        self.lines([point[None] for point in points], colour, diameter)

    def clip(self, left: float, top: float, width: float, height: float) -> None:
        """Keeps what is drawn inside a box until `unclip`."""
        self._canvas.saveState()
        box = self._canvas.beginPath()
        box.rect(left, top, width, height)
        self._canvas.clipPath(box, stroke=0)

    def unclip(self) -> None:
        self._canvas.restoreState()

    def _path(self, lines: Sequence[Points]) -> object:
        path = self._canvas.beginPath()
        for line in lines:
            (x, y), *rest = line.round(3).tolist()
            path.moveTo(x, y)
            for point in rest or [(x + 0.001, y)]:  # some printers skip a line of no length
                path.lineTo(*point)
        return path

    def text(
        self, text: str, x: float, y: float, size: float, colour: str, align: float = 0, room: float = 1000
    ) -> None:
        """Writes on the base line `y`. `align` is the share of the text that lies left of `x`."""
        text = " ".join(cleaned(text).split())
        width = self._width(text)
        if width * size > room:
            size = max(room / width, size * _SMALLEST_TEXT)
        while width * size > room + 1e-6 and len(letters := letters_of(text)) > 2:
            fitting = int(len(letters) * room / width / size)
            kept = min(fitting, len(letters) - 2)  # always shorter than before, even with the ellipsis
            text = "".join(letters[:kept]) + "…"
            width = self._width(text)
        x -= align * width * size
        if self._is_plain(text):
            self._canvas.setFillColor(HexColor(colour))
            letters = self._canvas.beginText()
            letters.setFont(_text_font().fontName, size)
            letters.setTextTransform(1, 0, 0, -1, x, y)
            letters.textOut(text)
            self._canvas.drawText(letters)
        elif shapes := outlines(self._faces_for(text), text)[0]:
            self.fill([np.add(_wound(shape.points, shape.hole) * size, (x, y)) for shape in shapes], colour)

    def text_width(self, text: str, size: float) -> float:
        return self._width(text) * size

    def _width(self, text: str) -> float:
        if self._is_plain(text):
            return float(_text_font().stringWidth(text, 1))
        return outlines(self._faces_for(text), text)[1]

    def _is_plain(self, text: str) -> bool:
        """Whether it can be set letter by letter, and so stay text in the PDF, with no need of shaping."""
        known = _text_font().face.charToGlyph
        return all(
            len(letter) == 1
            and ord(letter) in known
            and not _SHAPED_SCRIPTS[0] <= letter < _SHAPED_SCRIPTS[1]
            for letter in letters_of(text)
        )

    def _faces_for(self, text: str) -> list[Face]:
        for letter in letters_of(text.replace(" ", "")):
            if letter not in self._lacking and not any(face.has(letter) for face in self._faces):
                face = next((face for face in _candidates(letter) if face.has(letter)), None)
                if face:
                    self._faces.append(face)
                else:
                    self._lacking.add(letter)
        return self._faces


def _candidates(letter: str) -> Iterator[Face]:
    for name in (_TEXT_FONT, *_OTHER_FONTS):
        if covers(choice := FontChoice(noto_fonts() / name), letter[0]):
            yield load_face(choice)
    for choice in sorted(installed_fonts(), key=lambda font: len(font.name.removesuffix(" Regular"))):
        with suppress(UserError):
            if covers(choice, letter[0]):
                yield load_face(choice)


def _wound(ring: Points, hole: bool) -> Points:
    clockwise = np.sum(ring[:-1, 0] * ring[1:, 1] - ring[1:, 0] * ring[:-1, 1]) > 0
    return ring if clockwise != hole else ring[::-1]
