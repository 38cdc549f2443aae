"""The sketches in assets/templates, and the choice of the one that a glyph follows."""

import tomllib
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np
import shapely

from trainer.authoring.centerline.graph import Graph, Walk
from trainer.authoring.centerline.ink import pieces
from trainer.authoring.centerline.matching import Matcher
from trainer.folders import shipped
from trainer.geometry import Array, Points, bounds, length, resample
from trainer.geometry.pathdata import parse_path

_FILES = ("latin", "cyrillic", "greek", "hebrew")
_SIGNS = "~+=^"  # that a sketch may begin with, in the order of TemplateForm's fields
_FEWEST_SAMPLES = 3  # along one stroke
_MOST_SAMPLES = 240
# In the sketches' own units:
_SKETCH_MIDDLE = 10.0
_SKETCH_BASE = 20.0
_SKETCH_PEN_RADIUS = 0.3
# What is added to a form's misfit:
_MISSED_WEIGHT = 1.2  # of the share of the axis that a form leaves out
_MISSED_TAIL = 0.6  # times that, in joined writing
_MISSED_LOOP = 2.0
_CURSIVE_IN_PRINT = 0.08
_CURSIVE_CAPITAL_IN_PRINT = 0.2
_PRINT_IN_CURSIVE = 0.08
_MISSING_LOOP = 0.1
_EXTRA_STROKE = 0.01
_IDLE_RETRACE = 0.15
_OUT_OF_THE_RUNNING = 0.2  # a form this far behind the best is not tried again
_SHORTEST_IDLE_LINKS = 3
_NEAR = 1 / 4  # of a letter's size: how far beside it a walk may stray
_LEAST_WIDTH = 0.45  # of the width that a form would have in proportion
_STRETCHES = (0.5, 1.2)  # the least and the most, when a form is moved to where it fell


@dataclass(frozen=True)
class WritingStyle:
    """What all the letters of a font have in common. Heights are those of centre lines, in ems, y down."""

    middle: float
    base: float
    slant: float = 0.0  # x gained for each unit of height
    serifs: bool = False
    joined: bool = False
    cursive: bool = False  # its letters have cursive forms, whether or not they touch

    @property
    def x_height(self) -> float:
        return self.base - self.middle

    def unjoined(self) -> "WritingStyle":
        return replace(self, joined=False, cursive=self.cursive and not self.joined)


@dataclass(frozen=True)
class TemplateForm:
    strokes: tuple[Points, ...]
    cursive: bool
    crossed: bool
    barred: bool
    lifted: bool

    @cached_property
    def loops(self) -> int:
        drawn = shapely.MultiLineString(self.strokes).buffer(_SKETCH_PEN_RADIUS)
        return sum(len(part.interiors) for part in pieces(drawn))


@dataclass(frozen=True)
class TemplateFit:
    form: TemplateForm
    walks: list[Walk]
    misfit: float  # about 0.1 for a close match; above 0.5 the letter has some other form


@cache
def _sketches() -> dict[str, list[str]]:
    files = (shipped("assets") / "templates" / f"{name}.toml" for name in _FILES)
    return {key: forms for file in files for key, forms in tomllib.loads(file.read_text("utf-8")).items()}


@cache
def forms_of(letter: str) -> tuple[TemplateForm, ...]:
    forms: list[TemplateForm] = []
    for sketch in _sketches().get(letter, ()):
        if sketch.startswith("@"):
            same_case = sketch[1].islower() == letter.islower()
            forms += (form for form in forms_of(sketch[1]) if same_case or not form.cursive)
        else:
            strokes = tuple(parse_path(sketch.lstrip(f"{_SIGNS} ")))
            forms.append(TemplateForm(strokes, *(sign in sketch for sign in _SIGNS)))
    return tuple(forms)


def template_for(character: str) -> str | None:
    """The letter whose sketches serve this character, which may carry accents."""
    base = unicodedata.normalize("NFD", character)[0]
    return base if forms_of(base) else None


def shaped_like(letter: str) -> str:
    """The letter from which this one takes all its forms, or else itself."""
    sketches = _sketches().get(letter, ())
    return shaped_like(sketches[0][1]) if len(sketches) == 1 and sketches[0].startswith("@") else letter


def best_fit(graph: Graph, letter: str, own: Collection[int], hand: WritingStyle) -> TemplateFit:
    """The form of the letter that best follows the links `own`, with a walk for each of its strokes."""
    low, high = _upright_box(np.vstack([graph.links[link][:, :2] for link in own]), hand.slant)
    size = float((high - low).max())
    across = graph.middles[:, 0] + hand.slant * graph.middles[:, 1]
    near = np.flatnonzero((across > low[0] - _NEAR * size) & (across < high[0] + _NEAR * size)).tolist()
    matcher = Matcher(graph, {*near, *own}, own, size)
    forms = [form for form in forms_of(letter) if not (hand.serifs and (form.barred or form.cursive))]
    spacing = float(np.median([graph.lengths[link] for link in own]))
    placed = [_placed(form, low, high, hand if letter.islower() else None, spacing) for form in forms]

    weights = _weights(graph, own, hand if hand.joined and letter.islower() else None)

    # Tails widen the box, so each form is tried once, moved sideways to where it fell, and tried again.
    trials = list(zip(forms, placed, strict=True))
    for centred in (False, True):
        sketches = [_leaning(line, hand.slant) for _form, lines in trials for line in lines]
        results = iter(matcher.follow(sketches, centred))
        ranked = []
        for form, lines in trials:
            costs, walks, fell = zip(*(next(results) for _ in lines), strict=True)
            missed = set(own) - {dart >> 1 for walk in walks for dart in walk}
            misfit = sum(costs) / sum(map(len, fell)) + sum(weights[link] for link in missed)
            if form.cursive and not (hand.joined or hand.cursive):
                misfit += _CURSIVE_IN_PRINT if letter.islower() else _CURSIVE_CAPITAL_IN_PRINT
            if hand.cursive and not form.cursive and any(other.cursive for other in forms):
                misfit += _PRINT_IN_CURSIVE
            if form.cursive and form.loops > _loops_of(graph, own):
                misfit += _MISSING_LOOP
            misfit += _EXTRA_STROKE * len(walks)
            if any(map(_ends_idly, walks)):
                misfit += _IDLE_RETRACE
            ranked.append(
                (TemplateFit(form, list(walks), misfit), _moved(lines, np.vstack(fell), hand.slant))
            )
        ranked.sort(key=lambda trial: trial[0].misfit)
        best = ranked[0][0]
        trials = [
            (fit.form, lines) for fit, lines in ranked if fit.misfit < best.misfit + _OUT_OF_THE_RUNNING
        ]
    return best


def _loops_of(graph: Graph, links: Collection[int]) -> int:
    """Links less nodes plus one, which for a connected graph is the number of areas it encloses."""
    return len(links) - len({node for link in links for node in graph.ends[link]}) + 1


def _weights(graph: Graph, own: Collection[int], joined: WritingStyle | None) -> dict[int, float]:
    """What leaving out each link costs. In joined writing, tails need no sketch, but loops do."""
    total = sum(graph.lengths[link] for link in own)
    weights = {}
    for link in own:
        weight = _MISSED_WEIGHT
        if joined:
            between_the_lines = joined.middle < graph.middles[link, 1] < joined.base + graph.pen_radius
            weight *= _MISSED_TAIL if between_the_lines else _MISSED_LOOP
        weights[link] = weight * graph.lengths[link] / total
    return weights


def _ends_idly(walk: Walk) -> bool:
    """Whether a walk ends by going back over itself, as when a form expects a stem that the glyph lacks."""
    turns = [
        index for index in range(1, len(walk) - _SHORTEST_IDLE_LINKS) if walk[index] == walk[index - 1] ^ 1
    ]
    return bool(turns) and {dart ^ 1 for dart in walk[turns[-1] :]} <= set(walk[: turns[-1]])


def _upright_box(points: Points, slant: float) -> tuple[Array, Array]:
    return bounds([np.column_stack([points[:, 0] + slant * points[:, 1], points[:, 1]])])


def _placed(
    form: TemplateForm, low: Array, high: Array, hand: WritingStyle | None, spacing: float
) -> list[Points]:
    """The form stretched over a box, upright. With a hand, its middle and base lines go on the font's."""
    near, far = bounds(form.strokes)
    levels = [(near[1], low[1])]
    for sketched, real in ((_SKETCH_MIDDLE, hand.middle), (_SKETCH_BASE, hand.base)) if hand else ():
        if near[1] < sketched < far[1] and levels[-1][1] + spacing < real < high[1] - spacing:
            levels.append((sketched, real))
    sketched_levels, real_levels = zip(*levels, (far[1], high[1]), strict=True)
    # A form that is squeezed flat would fit any plain stem, so it keeps some of its width.
    width = max(high[0] - low[0], _LEAST_WIDTH * (far[0] - near[0]) * (high[1] - low[1]) / (far[1] - near[1]))
    lines = []
    for stroke in form.strokes:
        from_middle = stroke[:, 0] - (near[0] + far[0]) / 2
        x = from_middle * width / max(far[0] - near[0], 1) + (low[0] + high[0]) / 2
        line = np.column_stack([x, np.interp(stroke[:, 1], sketched_levels, real_levels)])
        lines.append(
            resample(line, count=int(np.clip(length(line) / spacing, _FEWEST_SAMPLES, _MOST_SAMPLES)) + 1)
        )
    return lines


def _leaning(line: Points, slant: float) -> tuple[Points, Points]:
    """The middles and directions of the line's steps, once it leans as the font does."""
    line = np.column_stack([line[:, 0] - slant * line[:, 1], line[:, 1]])
    steps = np.diff(line, axis=0)
    return line[:-1] + steps / 2, steps / np.maximum(np.linalg.norm(steps, axis=1, keepdims=True), 1e-12)


def _moved(lines: list[Points], fell: Points, slant: float) -> list[Points]:
    x = np.concatenate([(line[:-1, 0] + line[1:, 0]) / 2 for line in lines])
    real = fell[:, 0] + slant * fell[:, 1]
    stretch = float(np.clip(real.std() / x.std(), *_STRETCHES)) if x.std() > 1e-9 else 1.0
    return [np.column_stack([(line[:, 0] - x.mean()) * stretch + real.mean(), line[:, 1]]) for line in lines]
