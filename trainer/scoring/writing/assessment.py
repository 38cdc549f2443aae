"""From ink and a text to the report: rows, parts, candidates, the alignment, and then each measure."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from trainer.geometry import Array
from trainer.geometry.lines import along, middle_of, sides_of
from trainer.library import Lesson, Ruling
from trainer.scoring.letters import Rules
from trainer.scoring.letters.reader import Table
from trainer.scoring.writing import judging, measuring, reporting
from trainer.scoring.writing.aligning import MOSTLY_THE_TEXT, align
from trainer.scoring.writing.asked import Asked
from trainer.scoring.writing.candidates import MOST_PARTS
from trainer.scoring.writing.cutting import cut_row
from trainer.scoring.writing.forming import FORMS_RULING, FORMS_X_HEIGHT, Forming
from trainer.scoring.writing.ink import Ink, box_of
from trainer.scoring.writing.judging import Judged
from trainer.scoring.writing.likeness import A_COPY, is_familiar, likeness_to
from trainer.scoring.writing.measuring import Seen
from trainer.scoring.writing.page import Page
from trainer.scoring.writing.report import ExtraInk, LetterReport, RowReport, WritingReport
from trainer.scoring.writing.reporting import Setting, degrees, rounded
from trainer.scoring.writing.rivals import plain_reading
from trainer.scoring.writing.rows import rows_of
from trainer.scoring.writing.sharing import Share, share_out
from trainer.scoring.writing.strokes import Stroke, rough_x_height, slant_of, stroke_of

_LONGEST_INK = 6000  # rough x-heights: far more than the longest text needs, so it is a scribble
_MOST_PARTS_ELSEWHERE = 24  # in a character of another script
_LEAST_READ = 0.2  # of the ink: with less in letters, it is no writing, and has no size or line
_LIKELY = 0.4  # the reader's chance for a letter that is only to be measured
_LEAST_ADDED_LETTER = 0.5  # rough x-heights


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
    spelled = [one for one in asked if one.character[0].isalnum()]
    foreign = 2 * sum(not one.base for one in spelled) > len(spelled)
    leftward = 2 * sum(one.is_right_to_left for one in spelled) > len(spelled)
    layout = _lay_out(ink, rulings, leftward)
    if layout is None:
        extra = tuple(ExtraInk((ink.whole(piece),), box_of([line])) for piece, line in ink.lines.items())
        letters = tuple(map(reporting.unwritten, asked))
        return WritingReport(text, letters, extra=extra, seconds=rounded(ink.seconds))

    known_as = {one.character: one.base for one in asked}
    lines = {character: forming.model(base or character) for character, base in known_as.items()}
    if foreign and not any(lines[one.character] for one in spelled):
        return _unread(text, asked, ink, layout, leftward)
    slant = 0.0 if foreign else layout.slant or 0.0  # a model is compared as it leans
    rows = [cut_row(row, slant, latin=not foreign) for row in layout.rows]
    page = Page.read(rows, _MOST_PARTS_ELSEWHERE if foreign else MOST_PARTS)
    likeness = {
        character: likeness_to(model, page, slant, leftward)
        for character, base in known_as.items()
        if (model := lines[character]) and not (base and is_familiar(base, model, slant))
    }
    found = align(page, asked, likeness, foreign)
    shares, added = share_out(page, asked, found)

    def read(one: Asked, share: Share) -> Judged:
        own, number = likeness.get(one.character), share.candidate
        is_a_copy = own is not None and number is not None and bool(own[number] >= A_COPY)
        return judging.read(one, share, page.chances_of(number), is_a_copy, ink, forming)

    judged = [read(one, share) if share else None for one, share in zip(asked, shares, strict=True)]
    seen = _seen_as_asked(judged) or _seen_freely(page, found.freely, ink)
    if not seen:
        judged = [one and judging.in_a_scribble(one) for one in judged]
    ruled = [rulings[number] for number in layout.rulings]
    settings = _settings(seen, ruled, layout, slant)
    judged = [
        one and judging.with_formation(one, forming, settings[one.share.row].ruling, slant) for one in judged
    ]
    report = WritingReport(
        text,
        _letters(asked, judged, added, ink, settings),
        rows=_rows(ink, layout, [setting.own_line for setting in settings]),
        extra=tuple(
            _extra(share, None if foreign else page.chances_of(share.candidate), ink) for share in added
        ),
        slant_deg=_slant_deg(layout, leftward) if seen or foreign else None,
        seconds=rounded(ink.seconds),
    )
    return reporting.with_measures(report, asked, seen, settings)


def _seen_as_asked(judged: Sequence[Judged | None]) -> list[Seen]:
    """If the ink is mostly the text, then even a letter that cannot be read has a size and a place."""
    written = [one for one in judged if one and one.seen_as]
    if sum(one.reversed is not None for one in written) < MOSTLY_THE_TEXT * len(written):
        return []
    return [Seen(one.seen_as or "", one.share.row, np.concatenate(one.body)) for one in written]


def _seen_freely(page: Page, candidates: Sequence[int], ink: Ink) -> list[Seen]:
    """Writing of some other text can still be measured. A scribble cannot."""
    seen, read = [], 0
    for candidate in candidates:
        if character := plain_reading(page.chances[candidate], _LIKELY):
            parts = page.parts_of(candidate)
            row = int(page.row_of[page.firsts[candidate]])
            seen.append(Seen(character, row, np.concatenate(ink.strokes(parts))))
            read += sum(len(part.line) for part in parts)
    enough = len(seen) > 1 and read >= _LEAST_READ * sum(len(part.line) for part in page.parts)
    return seen if enough else []


def _settings(seen: Sequence[Seen], ruled: Sequence[Ruling], layout: _Layout, slant: float) -> list[Setting]:
    x_height = measuring.x_height(seen)
    own_ruling = FORMS_RULING.moved(0, (x_height or layout.rough_mm) / FORMS_X_HEIGHT)
    lines = [measuring.base_line([one for one in seen if one.row == row]) for row in range(len(layout.rows))]
    return [
        Setting(ruled[row] if ruled else own_ruling, line, bool(ruled), x_height, layout.rough_mm, slant)
        for row, line in enumerate(lines)
    ]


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
    standing = [one.share for one in judged if one] + [
        one for one in added if sides_of(one.line)[1] > _LEAST_ADDED_LETTER
    ]
    standing.sort(key=lambda share: (share.row, middle_of(share.line).real))
    before = {id(share): last for last, share in pairwise(standing) if last.row == share.row}
    return tuple(
        reporting.letter_report(own, before.get(id(own.share)), ink, settings[own.share.row])
        if own
        else reporting.unwritten(one)
        for one, own in zip(asked, judged, strict=True)
    )


def _extra(share: Share, chances: Table | None, ink: Ink) -> ExtraInk:
    read_as = None if chances is None else plain_reading(chances)
    return ExtraInk(ink.spans(share.everything), box_of(ink.strokes(share.everything)), read_as)
