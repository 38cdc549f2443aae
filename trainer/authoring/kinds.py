"""Turning any drawing into a tracing, inking or connect-the-dots lesson."""

import numpy as np
from msgspec.structs import replace

from trainer.authoring.dots import place_dots
from trainer.errors import BadValueError
from trainer.language import _
from trainer.library import Figure, Kind, Lesson, Stroke

_OTHER_NAMES = {"tracing": Kind.SHAPE, "trace": Kind.SHAPE, "dots": Kind.DOTS, "dot-to-dot": Kind.DOTS}
# A puzzle keeps the lines that it was made from as figures in this ink, so that it can be made again.
_OWN_INK = "#3b4253"
_WIDTH_MM = 0.8
_DETAIL_WIDTH_MM = 0.6
_PROPORTION_SHARE = 0.4  # of the largest stroke's size


def parse_kind(name: str) -> Kind:
    name = name.strip().lower()
    if name not in (*_OTHER_NAMES, *Kind):
        raise BadValueError(
            _(
                'There is no kind "{name}"; choose {kinds} or {last}.',
                name=name,
                kinds="tracing, inking, connect-the-dots, character",
                last="spiral",
            )
        )
    return _OTHER_NAMES.get(name) or Kind(name)


def as_kind(lesson: Lesson, kind: str, dots: int | None = None) -> Lesson:
    """The same drawing as another kind of lesson. `dots` is the number of dots in a puzzle."""
    wanted = parse_kind(kind)
    if dots is not None and wanted is not Kind.DOTS:
        raise BadValueError(_("Only a connect-the-dots lesson has a number of dots; choose that kind."))
    if wanted is lesson.kind and dots is None:
        return lesson
    lesson = replace(_without_dots(lesson), writing=None)
    if wanted is Kind.DOTS:
        return _as_puzzle(lesson, dots)
    if wanted is Kind.INKING:
        return replace(lesson, kind=wanted, strokes=_in_two_passes(lesson.strokes))
    return replace(lesson, kind=wanted, strokes=tuple(replace(s, detail=False) for s in lesson.strokes))


def count_dots(lesson: Lesson) -> int:
    """A loop ends on its first dot, which counts once."""
    loops = [line for line in lesson.lines if len(line) > 2 and np.array_equal(line[0], line[-1])]
    return sum(map(len, lesson.lines)) - len(loops)


def _as_puzzle(lesson: Lesson, count: int | None) -> Lesson:
    if len({stroke.page for stroke in lesson.strokes}) > 1:
        raise BadValueError(_("A puzzle must fit on one page; use a shorter text."))
    runs, left_over = place_dots(lesson.lines, count)
    figures = [
        Figure(stroke.path, line=_OWN_INK, width_mm=_DETAIL_WIDTH_MM if stroke.detail else _WIDTH_MM)
        for stroke in lesson.strokes
    ]
    return replace(
        lesson,
        kind=Kind.DOTS,
        strokes=tuple(Stroke.from_points(run) for run in runs),
        backdrop=(*lesson.backdrop, *(figures[index] for index in left_over)),
        picture=(*lesson.picture, *figures),
    )


def _without_dots(lesson: Lesson) -> Lesson:
    own = [figure for figure in lesson.picture if figure.line == _OWN_INK]
    if lesson.kind is not Kind.DOTS or not own:
        return lesson
    return replace(
        lesson,
        strokes=tuple(Stroke(figure.path, detail=figure.width_mm == _DETAIL_WIDTH_MM) for figure in own),
        backdrop=tuple(figure for figure in lesson.backdrop if figure.line != _OWN_INK),
        picture=tuple(figure for figure in lesson.picture if figure.line != _OWN_INK),
    )


def _in_two_passes(strokes: tuple[Stroke, ...]) -> tuple[Stroke, ...]:
    """Where no layers said so, the large strokes are the proportions and the small ones the details."""
    if not any(stroke.detail for stroke in strokes):
        sizes = [float(np.hypot(*np.ptp(stroke.points, axis=0))) for stroke in strokes]
        large = _PROPORTION_SHARE * max(sizes, default=0)
        strokes = tuple(replace(s, detail=size < large) for s, size in zip(strokes, sizes, strict=True))
    return tuple(sorted(strokes, key=lambda stroke: stroke.detail))
