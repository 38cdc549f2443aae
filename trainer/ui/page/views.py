"""Ready-made views of lessons and drawings, for any screen."""

import cmath
import math
import time
from collections.abc import Callable, Hashable, Sequence

import numpy as np
import pygame
from pygame import FRect, Surface

from trainer.geometry import PAGE_MM, Points, length, point_at
from trainer.library import Lesson
from trainer.library.tasks import Task
from trainer.practice.records import AttemptRecord
from trainer.ui.kit import raster
from trainer.ui.kit.layout import clamp, fit
from trainer.ui.kit.theme import Theme
from trainer.ui.kit.widgets import Ui
from trainer.ui.page import art
from trainer.ui.page.frame import Frame, Region, region_around

_THUMBNAIL_BUDGET_S = 0.004  # of each frame; the rest of a new page of thumbnails follows in later ones
_OVERSAMPLED_BELOW_PX = 140  # fine detail needs more pixels than so small a picture has
_SECRET_ICONS = {Task.COVER: "eye", Task.DICTATION: "sound"}
_HEADING_OVER_MM = 2.0
_ARROW_HEAD = (-0.9 + 0.75j, 0, -0.9 - 0.75j)  # of size 1, with its tip at 0 and pointing right
_ARROW_WEIGHT = 0.36
_BADGE_UNITS = 14  # radius
_BADGE_GAP, _BADGE_CLEARANCE = 4, 2.2 * _BADGE_UNITS
_BADGE_TURNS_DEG = (0, 45, -45, 90, -90, 135, -135)  # from where it would best be
_BADGE_NEIGHBOURS = 40  # strokes further apart in order than this are not checked, to stay quick
_BADGE_TEXT_SIZES = {1: 17, 2: 14, 3: 11}  # by the number's digits
_RING_UNITS, _LEAST_RING_UNITS = 36, 18
_NIB_SLANT_DEG = 32
_NIB_PICTURE_UNITS = 150
_HAND_PICTURE_UNITS = 220
# Of a right hand that points up at 0: each part's width, and the line that it lies along.
_HAND = (
    (15, (6j, 50j)),
    (14, (14 + 36j, 14 + 54j)),
    (14, (27 + 40j, 27 + 56j)),
    (13, (39 + 46j, 38 + 60j)),
    (14, (-19 + 50j, -2 + 70j)),
    (40, (12 + 66j, 24 + 66j)),
)
_HAND_SLANT_DEG = -25


def page_in(rect: FRect) -> FRect:
    """The largest page that fits in `rect`."""
    return fit(rect, *PAGE_MM)


def thumbnail(ui: Ui, rect: FRect, lesson: Lesson, finished: bool = True) -> None:
    """The lesson, filling `rect`. `finished` shows its picture, or a text that is to be hidden."""
    if lesson.writing and lesson.writing.task in _SECRET_ICONS and not finished:
        ui.icon(_SECRET_ICONS[lesson.writing.task], rect.center, 0.6 * min(rect.size), ui.theme.accent)
        return

    def paint(surface: Surface, frame: Frame) -> None:
        art.paint_thumbnail(surface, frame, lesson, ui.theme, finished)

    def region() -> Region:
        return region_around(_everything(lesson, finished))

    _small_picture(ui, rect, ("thumbnail", lesson.revision, finished), region, paint)


def drawing_thumbnail(ui: Ui, rect: FRect, record: AttemptRecord) -> None:
    """What the learner drew, in their own pens."""

    def region() -> Region:
        return drawing_region(record)

    def paint(surface: Surface, frame: Frame) -> None:
        paint_drawing(surface, frame, record, ui.theme)

    _small_picture(ui, rect, ("drawing", record.summary.id), region, paint)


def drawing_region(record: AttemptRecord) -> Region:
    if record.summary.is_writing:  # its rows may go on below the page, and its model was not on them
        lines = [stroke.samples[:, :2] for stroke in record.drawing or record.ink]
        return region_around(
            lines, least_mm=3 * (record.lesson.rulings[0].base - record.lesson.rulings[0].top)
        )
    on_page = [stroke.samples[:, :2].clip(0, PAGE_MM) for stroke in record.drawing]
    return region_around([*_everything(record.lesson, record.summary.stars > 0), *on_page])


def paint_drawing(surface: Surface, frame: Frame, record: AttemptRecord, theme: Theme) -> None:
    art.paint_paper(surface, frame, record.lesson, theme, picture=record.summary.stars > 0)
    art.paint_ink(surface, frame, record.drawing)


def _everything(lesson: Lesson, finished: bool) -> list[Points]:
    figures = lesson.backdrop + (lesson.picture if finished else ())
    return [*lesson.lines, *(outline.clip(0, PAGE_MM) for figure in figures for outline in figure.outlines)]


def _small_picture(
    ui: Ui, rect: FRect, key: Hashable, region: Callable[[], Region], paint: Callable[[Surface, Frame], None]
) -> None:
    size = (max(1, round(rect.width * ui.scale)), max(1, round(rect.height * ui.scale)))
    key = (key, size, ui.theme)
    if not ui.is_cached(key) and ui.slow_work_s > _THUMBNAIL_BUDGET_S:
        ui.animate()
        return

    def render() -> Surface:
        began = time.perf_counter()
        times = 2 if size[1] < _OVERSAMPLED_BELOW_PX else 1
        large = raster.surface_to_shrink((size[0] * times, size[1] * times), ui.theme.soft_ink)
        paint(large, Frame.fitting(FRect(large.get_rect()), region()))
        ui.slow_work_s += time.perf_counter() - began
        return pygame.transform.smoothscale(large, size)

    ui.scene.blit(ui.cached(key, render), *ui.px(rect).topleft)


def heading_at(line: Points, along_mm: float) -> complex:
    """The direction of travel as a unit complex number; downward for a dot."""
    along_mm = min(along_mm, length(line) - _HEADING_OVER_MM)
    (x0, y0), (x1, y1) = point_at(line, [along_mm, along_mm + _HEADING_OVER_MM])
    step = complex(x1 - x0, y1 - y0)
    return step / abs(step) if step else 1j


def arrow_head(ui: Ui, tip: tuple[float, float], heading: complex, colour: str, size: float = 13) -> None:
    wings = [complex(*tip) + size * heading * wing for wing in _ARROW_HEAD]
    ui.line([(wing.real, wing.imag) for wing in wings], colour, size * _ARROW_WEIGHT)


def number_places(
    frame: Frame, lines: Sequence[Points], clear_of: float = 16, avoid: Sequence[complex] = ()
) -> list[tuple[float, float]]:
    """Where each stroke's number goes: just before its start, and `clear_of` it by so many units.

    Of strokes that start together, each has its number on the side that it goes to. It keeps off the
    places to `avoid`, given in units, if it can.
    """
    starts = [complex(*frame.spot(line[0])) for line in lines]
    headings = [heading_at(line, 0) for line in lines]
    places: list[complex] = []
    for index, (heading, start) in enumerate(zip(headings, starts, strict=True)):
        nearby = slice(max(0, index - _BADGE_NEIGHBOURS), index + _BADGE_NEIGHBOURS)
        together = zip(headings[nearby], starts[nearby], strict=True)
        side = sum(heading - other for other, at in together if abs(at - start) < _BADGE_UNITS)
        away = (side / abs(side) if side else -heading) * (clear_of + _BADGE_UNITS + _BADGE_GAP)
        others = np.array([*places[nearby], *starts[nearby], *avoid])
        choices = [start + away * cmath.rect(1, math.radians(turn)) for turn in _BADGE_TURNS_DEG]
        clear = (place for place in choices if np.abs(others - place).min() > _BADGE_CLEARANCE)
        places.append(next(clear, choices[0]))
    return [(place.real, place.imag) for place in places]


def number_badge(ui: Ui, centre: tuple[float, float], number: int, current: bool = False) -> None:
    colour = ui.theme.accent if current else ui.theme.soft_ink
    ui.circle(centre, _BADGE_UNITS, ui.theme.paper)
    ui.circle(centre, _BADGE_UNITS, colour, ring=1.5)
    digits = str(number)
    ui.label(digits, centre, _BADGE_TEXT_SIZES.get(len(digits), _BADGE_TEXT_SIZES[3]), colour)


def point_out(ui: Ui, spot: tuple[float, float], icon: str, within: FRect) -> None:
    """A ring round the place that some words are about, with a badge on the side that has room."""
    x, y = spot
    room = min(x - within.left, within.right - x, y - within.top, within.bottom - y)
    radius = clamp(room - 4, _LEAST_RING_UNITS, _RING_UNITS)
    reach = (radius + 2) / math.sqrt(2)
    badge = (
        x + reach if x + 2 * _RING_UNITS < within.right else x - reach,
        y - reach if y - 2 * _RING_UNITS > within.top else y + reach,
    )
    ui.circle(spot, radius, ui.theme.ink, ring=3)
    ui.circle(badge, 16, ui.theme.ink)
    ui.icon(icon, badge, 21, ui.theme.star)


def hand(ui: Ui, tip: tuple[float, float], left_handed: bool = False) -> None:
    """A white glove whose finger points at `tip`."""
    side = round(_HAND_PICTURE_UNITS * ui.scale)

    def render() -> Surface:
        surface = raster.clear_surface((side, side))
        turn = cmath.rect(ui.scale, math.radians(_HAND_SLANT_DEG))
        for colour, edge in ((ui.theme.ink, 3), (ui.theme.white, -2)):
            for width, line in _HAND:
                placed = np.array(line) * turn + side / 2 * (1 + 1j)
                raster.stroke(
                    surface, np.column_stack([placed.real, placed.imag]), (width + edge) * ui.scale, colour
                )
        return pygame.transform.flip(surface, left_handed, False)

    ui.stamp(ui.cached(("hand", left_handed, side, ui.theme), render), tip)


def nib(ui: Ui, tip: tuple[float, float], left_handed: bool = False, lean: float = 0.0) -> None:
    """A pen with its point at `tip`, turned by `lean` degrees from how a hand holds it."""
    slant = -_NIB_SLANT_DEG if left_handed else _NIB_SLANT_DEG
    angle = 2 * round((slant + lean) / 2)  # in steps, since each angle is a picture to keep
    side = round(_NIB_PICTURE_UNITS * ui.scale)

    def render() -> Surface:
        surface = raster.clear_surface((side, side))
        turn = cmath.rect(ui.scale, math.radians(angle))

        def placed(*points: complex) -> Points:
            """From layout units on an upright pen whose point is at 0."""
            turned = np.array(points) * turn + side / 2 * (1 + 1j)
            return np.column_stack([turned.real, turned.imag])

        theme = ui.theme
        handle = placed(-36j, -62j)
        outline = placed(0, 9 - 20j, 6 - 31j, -6 - 31j, -9 - 20j, 0)
        slit = placed(0, -17j)
        hole = placed(-18j)
        raster.stroke(surface, handle, 17 * ui.scale, theme.accent_dark)
        raster.fill(surface, outline, theme.star)
        raster.strokes(surface, [outline, slit], 1.8 * ui.scale, theme.ink)
        raster.stroke(surface, hole, 4.5 * ui.scale, theme.ink)
        return surface

    ui.stamp(ui.cached(("nib", angle, side, ui.theme), render), tip)
