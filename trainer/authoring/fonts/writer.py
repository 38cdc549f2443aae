"""Words in a font, as pen strokes in writing order."""

import unicodedata
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np
import shapely

from trainer.authoring.centerline.ink import Shape, bridge, pen_radius, pieces
from trainer.authoring.centerline.letters import Doubt, Letter, Written, write_letters
from trainer.authoring.centerline.marks import added_ink
from trainer.authoring.centerline.scripts import (
    flowing_strokes,
    hanging_strokes,
    plain_strokes,
    square_strokes,
)
from trainer.authoring.centerline.templates import WritingStyle, template_for
from trainer.authoring.fonts.face import Face, Placed
from trainer.authoring.fonts.measuring import hand_of, headline_of
from trainer.authoring.fonts.runs import COMMON, SQUARE_SCRIPTS, Run, letters_of, runs_of
from trainer.geometry import Points

FLOWING_SCRIPTS = {"Arab", "Syrc", "Nkoo", "Adlm", "Mand"}
_HANGING_SCRIPTS = {"Deva", "Beng", "Guru"}
_WIDEST_JOIN = 0.16  # of the height of small letters
ALPHABETS = {"Latn", "Cyrl", "Grek", COMMON}  # their sketches are trusted
# Top to bottom and left to right is all there is to these.
_PLAIN_SIGNS = set(".,:;!?'\"‘’“”-–—_()[]/\\+=<>…¡¿·")
_WIDEST_SEAM = 1 / 6  # in pen radii: glyphs that abut often leave a crack
_MOST_REMEMBERED = 2000  # letters and joined groups
_LEAST_ADVANCE = 0.01  # so that a ligature can be shared out even among letters with no width


@dataclass
class FontWord:
    strokes: list[Points] = field(default_factory=list)
    guessed_scripts: list[str] = field(default_factory=list)  # ISO 15924 codes
    doubts: dict[str, Doubt] = field(default_factory=dict)  # by letter, in the other scripts
    later: set[int] = field(default_factory=set)  # the numbers of the crosses, accents and dots


@dataclass(frozen=True)
class _Cluster:
    """The glyphs that stand for one letter, or for several in a ligature."""

    text: str
    glyphs: tuple[Placed, ...]


class Writer:
    def __init__(self, face: Face) -> None:
        self.face = face
        self._letters: dict[object, Written] = {}
        self._headlines: dict[str, float] = {}

    @cached_property
    def hand(self) -> WritingStyle:
        return hand_of(self.face)

    def extent(self, word: str, leftward: bool) -> tuple[float, float, float, float] | None:
        """The left, top, right and bottom of the word's ink, if it has any. Far quicker than writing it."""
        boxes = [
            (box[0] + glyph.x, box[1] + glyph.y, box[2] + glyph.x, box[3] + glyph.y)
            for _run, clusters in self._shaped(word, leftward)
            for cluster in clusters
            for glyph in cluster.glyphs
            if not self.face.ink(glyph.glyph).is_empty and (box := self.face.ink(glyph.glyph).bounds)
        ]
        if not boxes:
            return None
        left, top, right, bottom = zip(*boxes, strict=True)
        return min(left), min(top), max(right), max(bottom)

    def write(self, text: str, leftward: bool) -> FontWord:
        """`text` is a word, or as much of one as runs in the one direction."""
        word = FontWord()
        for run, clusters in self._shaped(text, leftward):
            clusters = [
                cluster
                for cluster in clusters
                if not all(self.face.ink(one.glyph).is_empty for one in cluster.glyphs)
            ]
            if not clusters:
                continue
            if run.script not in ALPHABETS and any(map(str.isalnum, run.text)):
                word.guessed_scripts.append(run.script)
            if run.script in FLOWING_SCRIPTS and leftward:
                glyphs = [glyph for cluster in clusters for glyph in cluster.glyphs]
                bodies = [glyph for glyph in glyphs if glyph.advance]
                marks = [glyph for glyph in glyphs if not glyph.advance]
                word.strokes += flowing_strokes(self._merged(bodies), self._merged(marks), leftward=True)
            elif run.script in _HANGING_SCRIPTS:
                if run.script not in self._headlines:
                    self._headlines[run.script] = headline_of(self.face, run.script)
                word.strokes += hanging_strokes(self._ink(clusters), self._headlines[run.script])
            else:
                for group in self._joined_groups(clusters, run):
                    written = self._group(group, run)
                    word.strokes += written.strokes
                    word.later.update(range(len(word.strokes) - written.later, len(word.strokes)))
                    if run.script in ALPHABETS:
                        word.doubts |= written.doubts
        return word

    def _shaped(self, word: str, leftward: bool) -> list[tuple[Run, list[_Cluster]]]:
        """The word's runs and their clusters, in writing order, each glyph at its place in the word."""
        runs = runs_of(word)
        shaped: dict[int, list[_Cluster]] = {}
        x = 0.0
        for number in sorted(range(len(runs)), reverse=leftward):
            run = runs[number]
            # A printer's fi is not something to write, but a cursive font's ligatures are its joins.
            ligatures = run.script not in ALPHABETS or self.hand.joined
            glyphs = self.face.shape(run.text, leftward=leftward, ligatures=ligatures)
            glyphs = [
                Placed(glyph.glyph, glyph.cluster, glyph.x + x, glyph.y, glyph.advance) for glyph in glyphs
            ]
            starts = sorted({glyph.cluster for glyph in glyphs})
            shaped[number] = [
                _Cluster(run.text[start:end], tuple(glyph for glyph in glyphs if glyph.cluster == start))
                for start, end in zip(starts, [*starts[1:], len(run.text)], strict=False)
            ]
            x += sum(glyph.advance for glyph in glyphs)
        return [(run, shaped[number]) for number, run in enumerate(runs)]

    def _ink(self, clusters: list[_Cluster]) -> Shape:
        return self._merged([glyph for cluster in clusters for glyph in cluster.glyphs])

    def _line_ink(self, cluster: _Cluster) -> Shape:
        """A letter's ink without its dots and accents."""
        parts = pieces(self._ink([cluster]))
        return shapely.multipolygons([part for part in parts if part.bounds[3] > self.hand.middle] or parts)

    def _merged(self, glyphs: list[Placed]) -> Shape:
        return _fused([self.face.placed_ink(glyph) for glyph in glyphs])

    def _joined_groups(self, clusters: list[_Cluster], run: Run) -> list[list[_Cluster]]:
        if run.script not in ALPHABETS or not self.hand.joined:
            return [[cluster] for cluster in clusters]
        groups: list[list[_Cluster]] = []
        for cluster in clusters:
            if groups and groups[-1][-1].text[0].isalpha() and cluster.text[0].islower():
                gap = shapely.distance(self._line_ink(groups[-1][-1]), self._line_ink(cluster))
                if gap < _WIDEST_JOIN * self.hand.x_height + self.face.dot_spacing:
                    groups[-1].append(cluster)
                    continue
            groups.append([cluster])
        return groups

    def _group(self, group: list[_Cluster], run: Run) -> Written:
        """Each letter is worked out once, at x = 0, however often it is used."""
        origin = group[0].glyphs[0].x
        group = [
            _Cluster(
                cluster.text,
                tuple(
                    Placed(one.glyph, 0, round(one.x - origin, 6), one.y, one.advance)
                    for one in cluster.glyphs
                ),
            )
            for cluster in group
        ]
        key = (*group, run.script)
        if key not in self._letters:
            if len(self._letters) > _MOST_REMEMBERED:
                self._letters.clear()
            self._letters[key] = self._work_out(group, run)
        written = self._letters[key]
        return replace(written, strokes=[np.add(line, (origin, 0)) for line in written.strokes])

    def _work_out(self, group: list[_Cluster], run: Run) -> Written:
        text = "".join(cluster.text for cluster in group)
        cursive = self.hand.joined and text[0].isalpha() and run.script in ALPHABETS
        known = [template_for(letter) for letter in letters_of(text)]
        if all(known) or (run.script in ALPHABETS and any(known)):
            parts = [self._letters_in(cluster) for cluster in group]
            if letters := [letter for part in parts for letter in part]:
                inks = [ink for letter in letters for ink in (letter.ink, letter.join) if ink is not None]
                has_marks = any(letter.marks is not None for letter in letters)
                ink = self._bridged(_fused(inks) if has_marks else self._ink(group), group)
                return write_letters(letters, ink, self.hand if cursive else self.hand.unjoined())
        ink = self._bridged(self._ink(group), group)
        if run.script in SQUARE_SCRIPTS and text[0].isalpha():
            return Written(square_strokes(ink))
        doubts = dict.fromkeys(() if text in _PLAIN_SIGNS else letters_of(text), Doubt.NO_SKETCH)
        if cursive and text.islower():
            return Written(flowing_strokes(ink, shapely.Polygon(), leftward=False), doubts)
        return Written(plain_strokes(ink), doubts)

    def _bridged(self, ink: Shape, group: list[_Cluster]) -> Shape:
        for first, second in pairwise(map(self._line_ink, group)):
            if not first.intersects(second):  # the font means them to join, and falls just short
                ink = ink.union(bridge(first, second))
        return ink

    def _letter(self, character: str, main: Placed, others: list[Placed]) -> Letter:
        """Its accents are glyphs of their own, or what it has over the bare letter, or beyond its heights."""
        ink = self.face.placed_ink(main)
        bare = unicodedata.normalize("NFD", character)[0]
        if bare == character:
            return Letter(character, ink, join=self._merged(others) if others and self.hand.joined else None)
        alone = {one.glyph for one in self.face.shape(character)} - {
            one.glyph for one in self.face.shape(bare)
        }
        accents = [one for one in others if one.glyph in alone or not self.hand.joined]
        joins = [one for one in others if one not in accents]
        join = self._merged(joins) if joins else None
        bare_ink = shapely.transform(
            self.face.text_ink(bare), lambda points: np.add(points, (main.x, main.y))
        )
        marks = [self.face.placed_ink(one) for one in accents]
        if (added := added_ink(ink, bare_ink)) is not None and not (accents and self.hand.joined):
            ink, marks = bare_ink, [*marks, added]
        if marks:
            return Letter(character, ink, join=join, marks=shapely.unary_union(marks))
        return Letter(character, ink, self._bare_heights(character), join)

    def _letters_in(self, cluster: _Cluster) -> list[Letter]:
        """The letters of a cluster with their own ink, apart from that of any join."""
        characters = letters_of(cluster.text)
        main = max(cluster.glyphs, key=lambda glyph: (not self.face.ink(glyph.glyph).is_empty, glyph.advance))
        ink = self.face.placed_ink(main)
        if len(characters) == 1:
            return [self._letter(characters[0], main, [one for one in cluster.glyphs if one is not main])]
        widths = [
            sum(glyph.advance for glyph in self.face.shape(character)) + _LEAST_ADVANCE
            for character in characters
        ]
        left, top, right, foot = ink.bounds
        edges = [main.x + main.advance * sum(widths[:end]) / sum(widths) for end in range(1, len(widths))]
        edges = [left - 1, *edges, right + 1]
        letters = []
        for character, start, end in zip(characters, edges, edges[1:], strict=False):
            corners = ((start, top), (end, top), (end, foot), (start, foot))
            slab = shapely.Polygon(
                [(x - self.hand.slant * (y - self.hand.middle / 2), y) for x, y in corners]
            )
            if parts := pieces(ink.intersection(slab)):
                letters.append(Letter(character, shapely.multipolygons(parts)))
        return letters

    def _bare_heights(self, character: str) -> tuple[float, float] | None:
        spelled = unicodedata.normalize("NFD", character)
        parts = pieces(self.face.text_ink(spelled[0])) if len(spelled) > 1 else []
        if not parts:
            return None
        _left, top, _right, foot = max(parts, key=lambda part: part.length).bounds
        return top, foot


def _fused(inks: list[Shape]) -> Shape:
    ink = shapely.unary_union(inks)
    if len(inks) < 2 or ink.is_empty:
        return ink
    seam = _WIDEST_SEAM * pen_radius(ink)
    return ink.buffer(seam, quad_segs=2).buffer(-seam, quad_segs=2)


@lru_cache(maxsize=4)
def writer_for(face: Face) -> Writer:
    return Writer(face)
