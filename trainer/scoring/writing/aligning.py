"""Gives each character of the text its candidate, so that the whole reads best.

A character may be left out, ink may be left over, and the text may stop early. Scores are natural logarithms
of chances.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from trainer.geometry import Array
from trainer.scoring.writing.asked import Asked
from trainer.scoring.writing.candidates import Indices
from trainer.scoring.writing.page import NEW_ROW, Page
from trainer.scoring.writing.reader import NO_LETTER
from trainer.scoring.writing.rivals import chances_for

# As chances: that the ink for a character is...
_BACKWARDS = 0.3
_ANOTHER_LETTER = 0.008
_NO_LETTER = 2e-5
_UNKNOWN_CHARACTER = 0.05  # ...read as some letter, if the reader does not know the character
_UNKNOWN_SHAPE = 2e-3  # ...or read as nothing
_FAINT = 0.005  # a chance below this is no reading

_SWALLOWED = -4.5  # for each further letter that an unread one would cover
_LEFT_OUT, _LEFT_OUT_TOO = -6.0, -2.2  # the first character of a run, and each one after it
_PUNCTUATION_LEFT_OUT = -3.0
_STOPPED, _STOPPED_SOONER = -3.0, -0.2
_ADDED_LETTER = -6.0
_ADDED_PART, _ADDED_SPECK = -5.0, -2.5
_SPECK = 3  # points
_LIKENESS_PRICE = 20.0  # turns a likeness of 0.85 to a model into a chance of one in twenty
_OVERLAP_PRICE = 4.0  # for each x-height by which a character of another script overlaps the one before

MOSTLY_THE_TEXT = 0.4  # the share of the letters that read as they should
_READ = -3.0
_PRICE_IN_ANOTHER_TEXT = 3.0

# Gaps are in x-heights.
_WORD_GAP, _LETTER_GAP = 0.6, 1.0  # less, or more, begins to count against the alignment
_GAP_PRICE = 1.5
_WORD_SPLIT = -3.0  # over two rows


@dataclass(frozen=True)
class Alignment:
    candidates: Sequence[int | None]  # for each character
    left_over: Sequence[range]  # runs of parts, one for each letter or other thing that was added
    freely: Sequence[int]  # the candidates that read best with no text to go by


def align(page: Page, asked: Sequence[Asked], likeness: Mapping[str, Array], foreign: bool) -> Alignment:
    """`likeness` is of each candidate to the models that the reader does not know, by character."""
    count, by_end = len(page.parts), _by_end(page)
    groups, added = _reading_freely(page, by_end, foreign)
    letters_before = np.cumsum(groups == np.arange(count))
    swallowed = letters_before[page.ends - 1] - letters_before[page.firsts]
    scores = {
        one.character: np.append(_scores(page, one, likeness.get(one.character), swallowed, foreign), -np.inf)
        for one in {one.character: one for one in asked}.values()
    }
    candidates = _best_path(page, asked, scores, added, price=1.0)
    taken = [
        scores[one.character][own] for one, own in zip(asked, candidates, strict=True) if own is not None
    ]
    if sum(score > _READ for score in taken) < MOSTLY_THE_TEXT * len(taken):
        # By skipping freely, some letters of any text can be found in any other. That is not reading it.
        candidates = _best_path(page, asked, scores, added, price=_PRICE_IN_ANOTHER_TEXT)

    unused = np.ones(count, bool)
    for candidate in candidates:
        if candidate is not None:
            unused[page.firsts[candidate] : page.ends[candidate]] = False
    firsts = np.unique(groups)
    ends = np.append(firsts[1:], count)
    freely = [] if foreign else by_end[ends, ends - firsts - 1].tolist()
    return Alignment(candidates, _runs(np.flatnonzero(unused), groups), freely)


def _best_path(
    page: Page, asked: Sequence[Asked], scores: Mapping[str, Array], added: Array, price: float
) -> list[int | None]:
    """By dynamic programming. `price` scales the cost of characters left out and of ink left over."""
    count, by_end = len(page.parts), _by_end(page)
    starts = (np.arange(count + 1)[:, None] - np.arange(1, by_end.shape[1] + 1)).clip(0)
    added_before = price * np.append(0, np.cumsum(added))
    gap_scores = {starts_word: _gap_scores(page.gaps, starts_word) for starts_word in (False, True)}

    # best[n] is the score of the characters so far with the first n parts.
    best, skipping = added_before, np.full(count + 1, -np.inf)
    steps, endings, every = [], [best[-1]], np.arange(count + 1)
    for one in asked:
        taking = (best + gap_scores[one.starts_word])[starts] + scores[one.character][by_end]
        lengths = taking.argmax(axis=1)
        opening = best + price * (_PUNCTUATION_LEFT_OUT if one.is_punctuation else _LEFT_OUT)
        run_goes_on = skipping + price * _LEFT_OUT_TOO > opening
        skipping = np.maximum(skipping + price * _LEFT_OUT_TOO, opening)
        taken = taking[every, lengths]
        before_adding = np.maximum(taken, skipping) - added_before
        peaks = np.maximum.accumulate(before_adding)
        reached = np.maximum.accumulate(np.where(before_adding == peaks, every, 0))
        steps.append((reached, np.where(taken > skipping, by_end[every, lengths], -1), run_goes_on))
        best = peaks + added_before
        endings.append(best[-1])

    still_to_write = np.arange(len(asked), -1, -1)
    begun = int(np.argmax(endings + (still_to_write > 0) * (_STOPPED + _STOPPED_SOONER * still_to_write)))
    candidates: list[int | None] = [None] * len(asked)
    end, in_a_run = count, False
    for number in reversed(range(begun)):
        reached, chosen, run_goes_on = steps[number]
        end = end if in_a_run else int(reached[end])
        if in_a_run or chosen[end] < 0:
            in_a_run = bool(run_goes_on[end])
        else:
            candidates[number] = candidate = int(chosen[end])
            end = int(page.firsts[candidate])
    return candidates


def _by_end(page: Page) -> Indices:
    """The candidate that ends before each part, for each number of parts less one. There is none at -1."""
    lengths = page.ends - page.firsts
    table = np.full((len(page.parts) + 1, lengths.max()), -1)
    table[page.ends, lengths - 1] = np.arange(len(lengths))
    return table


def _scores(page: Page, asked: Asked, likeness: Array | None, swallowed: Indices, foreign: bool) -> Array:
    anything = (1 - page.chances[:, NO_LETTER]).clip(0).astype(np.float64)
    chances = np.zeros(len(anything)) if likeness is None else np.exp(_LIKENESS_PRICE * (likeness - 1))
    if asked.base:
        own, mirrored = chances_for(asked.base, page.chances)
        chances += own + _BACKWARDS * mirrored
        return _read_or_not(chances, _ANOTHER_LETTER * anything + _NO_LETTER, swallowed)
    if likeness is None and not foreign:
        chances += _UNKNOWN_CHARACTER * anything
    overlaps = -np.append(page.gaps, 0).clip(-1, 0)
    apart = -_OVERLAP_PRICE * (overlaps[page.firsts] + overlaps[page.ends]) / 2
    return np.asarray(_read_or_not(chances, _UNKNOWN_SHAPE, swallowed) + apart)


def _read_or_not(chances: Array, otherwise: Array | float, swallowed: Indices) -> Array:
    """Ink may stand for a character without reading as it, but hardly if it reads as several others."""
    read = (chances - _FAINT).clip(0)
    return np.asarray(np.log(read + (chances - read + otherwise) * np.exp(_SWALLOWED * swallowed)))


def _gap_scores(gaps: Array, starts_word: bool) -> Array:
    if starts_word:
        scores = -_GAP_PRICE * (_WORD_GAP - gaps).clip(0, 1)
    else:
        scores = np.where(gaps == NEW_ROW, _WORD_SPLIT, -_GAP_PRICE * (gaps - _LETTER_GAP).clip(0, 1))
    return np.append(scores, 0)


def _reading_freely(page: Page, by_end: Indices, foreign: bool) -> tuple[Indices, Array]:
    """With no text to go by: the first part of each part's letter, and each part's score as added ink."""
    count = len(page.parts)
    alone = np.array([_ADDED_SPECK if len(part.line) <= _SPECK else _ADDED_PART for part in page.parts])
    if foreign:
        return np.maximum.accumulate(np.arange(count) * (page.gaps > 0)), alone
    scores = np.append(np.log(page.chances[:, :NO_LETTER].max(axis=1) + _NO_LETTER), -np.inf)
    best, firsts, own = np.zeros(count + 1), np.zeros(count + 1, np.intp), np.zeros(count + 1)
    for end in range(1, count + 1):
        candidates = by_end[end]
        totals = best[page.firsts[candidates]] + scores[candidates]
        candidate = candidates[totals.argmax()]
        best[end], firsts[end], own[end] = totals.max(), page.firsts[candidate], scores[candidate]
    groups, added, end = np.zeros(count, np.intp), np.zeros(count), count
    while end:
        first = firsts[end]
        groups[first:end] = first
        added[first:end] = np.maximum((own[end] + _ADDED_LETTER) / (end - first), alone[first:end])
        end = int(first)
    return groups, added


def _runs(parts: Indices, groups: Indices) -> list[range]:
    breaks = np.flatnonzero((np.diff(parts) > 1) | (np.diff(groups[parts]) != 0)) + 1
    return [range(run[0], run[-1] + 1) for run in np.split(parts, breaks) if len(run)]
