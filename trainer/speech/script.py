"""Decides which parts of what is to be said are recorded, and which are left to the synthetic voice."""

from collections.abc import Container, Iterator, Sequence
from typing import NamedTuple

from trainer.speech.pronunciation import LoneLetters, words_of
from trainer.speech.wording import LONGEST_CHARACTERS, key_of, sentences_in


class Part(NamedTuple):
    text: str
    recorded: bool
    ends_sentence: bool = True


def script(texts: Sequence[str], recorded: Container[str], lone: LoneLetters) -> Iterator[Part]:
    """The longest recordings win. The voice never changes in the middle of a sentence."""
    sentences = sentences_in("\n".join(texts)[:LONGEST_CHARACTERS])
    while sentences:
        runs = (" ".join(sentences[:count]) for count in range(len(sentences), 0, -1))
        for left_over, run in enumerate(runs):
            if key_of(run) in recorded:
                yield Part(run, recorded=True)
                sentences = sentences[len(sentences) - left_over :]
                break
        else:
            sentence = sentences.pop(0)
            yield from _pieced_together(sentence, recorded, lone) or [Part(sentence, recorded=False)]


def _pieced_together(sentence: str, recorded: Container[str], lone: LoneLetters) -> list[Part]:
    """The fewest recordings that say all of it, as "a", "as in" and "apple" do. Else none."""
    words = words_of(sentence, lone)
    best: dict[int, list[Part]] = {0: []}  # by the number of words that are said
    for start, first in enumerate(words):
        for end in range(start + 1, len(words) + 1) if start in best else ():
            text = " ".join(word.text for word in words[start:end])
            only_looks_like_a_letter = len(text) == 1 and text.isalpha() and not first.named
            shorter = end not in best or len(best[start]) + 1 < len(best[end])
            if shorter and not only_looks_like_a_letter and key_of(text) in recorded:
                best[end] = [*best[start], Part(text, recorded=True, ends_sentence=end == len(words))]
    return best.get(len(words), [])
