"""From ink and a text to the report: rows, parts, candidates, the alignment, and then each measure."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from trainer.geometry import Array
from trainer.geometry.lines import Line, along, middle_of, sides_of
from trainer.library import Lesson, Ruling
from trainer.scoring.letters import Rules
from trainer.scoring.letters.reader import Table
from trainer.scoring.writing import judging, measuring, reporting
from trainer.scoring.writing.aligning import align
from trainer.scoring.writing.asked import Asked
from trainer.scoring.writing.candidates import MOST_PARTS, shape_of
from trainer.scoring.writing.cutting import cut_row
from trainer.scoring.writing.forming import FORMS_RULING, Forming
from trainer.scoring.writing.ink import Ink, box_of
from trainer.scoring.writing.judging import Judged
from trainer.scoring.writing.measuring import Seen
from trainer.scoring.writing.page import Page
from trainer.scoring.writing.report import ExtraInk, LetterReport, RowReport, WritingReport
from trainer.scoring.writing.reporting import Setting, degrees, rounded
from trainer.scoring.writing.rivals import plain_reading
from trainer.scoring.writing.rows import rows_of
from trainer.scoring.writing.sharing import Share, share_out
from trainer.scoring.writing.strokes import Stroke, rough_x_height, slant_of, stroke_of

_LONGEST_INK = 6000  # rough x-heights: twice what the longest text needs, so more is a scribble
_MOST_PARTS_ELSEWHERE = 24  # in a character of another script
_LEAST_READ = 0.2  # of the ink: with less in letters, it is no writing, and has no size or line
_FORMS_X_HEIGHT = FORMS_RULING.base - FORMS_RULING.middle


@dataclass(frozen=True)
class _Layout:
    rough_mm: float
    slant: float | None
    rows: Sequence[Sequence[Stroke]]
    rulings: Sequence[int]  # for each row, if there are any


def assess(
    text: str,
    asked: Sequence[Asked],
    tables: Sequence[Array],
    rulings: Sequence[Ruling],
    models: Mapping[str, Lesson],
    rules: Rules,
) -> WritingReport:
    ink, forming = Ink.of(tables), Forming(models, rules)
    spelled = [one for one in asked if not one.is_punctuation]
    foreign = 2 * sum(not one.base for one in spelled) > len(spelled)
    leftward = 2 * sum(one.is_right_to_left for one in spelled) > len(spelled)
    layout = _lay_out(ink, rulings, leftward)
    if layout is None:
        extra = tuple(ExtraInk((ink.whole(piece),), box_of([line])) for piece, line in ink.lines.items())
        letters = tuple(map(reporting.unwritten, asked))
        return WritingReport(text, letters, extra=extra, seconds=rounded(ink.seconds))

    unknown = {one.character for one in asked if not one.base}
    shapes = {one: _model_shape(model, leftward) for one in unknown if (model := forming.model(one))}
    if foreign and not shapes:
        return _unread(text, asked, ink, layout, leftward)
    slant = 0.0 if foreign else layout.slant or 0.0  # a model is compared as it leans
    rows = [cut_row(row, slant, latin=not foreign) for row in layout.rows]
    page = Page.read(rows, _MOST_PARTS_ELSEWHERE if foreign else MOST_PARTS)
    shares, added = share_out(page, asked, align(page, asked, shapes, foreign))

    def chances(share: Share) -> Table | None:
        return None if share.candidate is None else page.chances[share.candidate]

    judged = [
        share and judging.read(one, share, chances(share), ink)
        for one, share in zip(asked, shares, strict=True)
    ]
    added_as = [None if foreign or (own := chances(share)) is None else plain_reading(own) for share in added]
    seen = [letter for one in judged if one and (letter := one.seen)] + [
        Seen(character, share.row, np.concatenate(ink.strokes(share.parts)))
        for share, character in zip(added, added_as, strict=True)
        if character
    ]
    read = [one.share for one in judged if one and one.seen_as]
    read += [share for share, character in zip(added, added_as, strict=True) if character]
    is_writing = foreign or sum(len(share.line) for share in read) >= _LEAST_READ * sum(
        len(part.line) for part in page.parts
    )
    seen = seen if is_writing else []

    x_height = measuring.x_height(seen)
    lines = [measuring.base_line([one for one in seen if one.row == row]) for row in range(len(rows))]
    own_ruling = FORMS_RULING.moved(0, (x_height or layout.rough_mm) / _FORMS_X_HEIGHT)
    ruled = [rulings[number] for number in layout.rulings]
    settings = [
        Setting(ruled[row] if ruled else own_ruling, line, bool(ruled), x_height, layout.rough_mm, slant)
        for row, line in enumerate(lines)
    ]
    judged = [one and judging.with_formation(one, forming, settings[one.share.row].ruling) for one in judged]
    letters = _letters(asked, judged, added, ink, settings)

    ruled_x_height = measuring.median([ruling.base - ruling.middle for ruling in ruled])
    off_line = measuring.off_line_mm(seen, [ruling.base for ruling in ruled]) if ruled else None
    letter_gaps = reporting.gaps_of(letters, asked, words=False)
    legible = [
        one.legible for one in judged if one and one.legible is not None and not one.asked.is_punctuation
    ]
    return WritingReport(
        text,
        letters,
        rows=_rows(ink, layout, lines),
        extra=tuple(_extra(share, character, ink) for share, character in zip(added, added_as, strict=True)),
        x_height_mm=rounded(x_height),
        size=rounded(x_height, ruled_x_height),
        size_spread=rounded(measuring.size_spread(seen)),
        unevenness=rounded(measuring.unevenness_mm(seen, lines), x_height),
        off_line=rounded(off_line, ruled_x_height),
        letter_gap=rounded(measuring.median(letter_gaps)),
        letter_gap_spread=rounded(measuring.spread(letter_gaps)),
        word_gap=rounded(measuring.median(reporting.gaps_of(letters, asked, words=True))),
        slant_deg=_slant_deg(layout, leftward) if is_writing else None,
        slant_spread_deg=rounded(
            measuring.spread([one.slant_deg for one in letters if one.slant_deg is not None]), digits=1
        ),
        seconds=rounded(ink.seconds),
        letters_per_minute=rounded(60 * sum(legible), ink.seconds, digits=1) if legible else None,
    )


def _lay_out(ink: Ink, rulings: Sequence[Ruling], leftward: bool) -> _Layout | None:
    """None if the ink cannot be writing. A script that runs leftward is read in a mirror."""
    rough_mm = rough_x_height(list(ink.lines.values()))
    if rough_mm is None or sum(along(line)[-1] for line in ink.lines.values()) > _LONGEST_INK * rough_mm:
        return None
    strokes = [
        stroke_of(piece, -line.conj() if leftward else line, rough_mm) for piece, line in ink.lines.items()
    ]
    rows, slant = rows_of(strokes), slant_of([stroke.line for stroke in strokes])
    if not rulings:
        return _Layout(rough_mm, slant, rows, ())
    # Writing that strays from its lines is kept together, and goes with the ruling that most of it is on.
    levels = np.array([(ruling.middle + ruling.base) / 2 for ruling in rulings]) / rough_mm
    ruled: dict[int, list[Stroke]] = {}
    for row in rows:
        level = np.median(np.concatenate([stroke.line for stroke in row]).imag)
        ruled.setdefault(int(np.abs(levels - level).argmin()), []).extend(row)
    rows = [sorted(row, key=lambda stroke: stroke.piece) for row in ruled.values()]
    return _Layout(rough_mm, slant, rows, list(ruled))


def _model_shape(model: Sequence[Line], leftward: bool) -> Table:
    return shape_of(
        [stroke_of(0, -line.conj() if leftward else line, _FORMS_X_HEIGHT).line for line in model]
    )


def _slant_deg(layout: _Layout, leftward: bool) -> float | None:
    return degrees(layout.slant and (-layout.slant if leftward else layout.slant))


def _unread(text: str, asked: Sequence[Asked], ink: Ink, layout: _Layout, leftward: bool) -> WritingReport:
    """For a script that the reader does not know and has no models of."""
    return WritingReport(
        text,
        tuple(LetterReport(one.character, one.word) for one in asked),
        rows=_rows(ink, layout, [None] * len(layout.rows)),
        slant_deg=_slant_deg(layout, leftward),
        seconds=rounded(ink.seconds),
    )


def _rows(ink: Ink, layout: _Layout, lines: Sequence[measuring.BaseLine | None]) -> tuple[RowReport, ...]:
    return tuple(
        reporting.row_report(
            box_of(ink.lines[stroke.piece] for stroke in row),
            line,
            layout.rulings[number] if layout.rulings else None,
        )
        for number, (row, line) in enumerate(zip(layout.rows, lines, strict=True))
    )


def _letters(
    asked: Sequence[Asked],
    judged: Sequence[Judged | None],
    added: Sequence[Share],
    ink: Ink,
    settings: Sequence[Setting],
) -> tuple[LetterReport, ...]:
    # An added letter fills the gap that it stands in. A speck does not.
    standing = [one.share for one in judged if one] + [one for one in added if sides_of(one.line)[1] > 0.5]
    standing.sort(key=lambda share: (share.row, middle_of(share.line).real))
    before = {id(share): last for last, share in pairwise(standing) if last.row == share.row}
    return tuple(
        reporting.letter_report(own, before.get(id(own.share)), ink, settings[own.share.row])
        if own
        else reporting.unwritten(one)
        for one, own in zip(asked, judged, strict=True)
    )


def _extra(share: Share, character: str | None, ink: Ink) -> ExtraInk:
    parts = share.parts + share.marks + share.earlier
    return ExtraInk(ink.spans(parts), box_of(ink.strokes(parts)), character)
