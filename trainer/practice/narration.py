"""Which of the words of an attempt are said aloud, and when a learner who does nothing is prompted."""

from collections import Counter
from collections.abc import Iterable

from trainer.practice import words
from trainer.practice.words import Words

PROMPT_SHOWN_S = 4.0
_PROMPT_AFTER_S = (7.0, 14.0, 25.0)  # of quiet before each prompt; after the last, the learner is left alone
_PATIENCE_WITH_INK = 2.0  # somebody who has begun may well be looking at their work
_MOST_TIMES_CORRECTED = 2  # in the same words


class Narrator:
    """Keeps count of what has been said, so that nothing is said over and over."""

    def __init__(self) -> None:
        self._times: Counter[str] = Counter()
        self._last = ""
        self._waiting: list[str] = []
        self._urgent = False

    def tell(self, *sentences: str) -> None:
        """Says those that are new, once the voice is free."""
        self._waiting = [sentence for sentence in sentences if sentence and not self._times[sentence]]
        self._urgent = False

    def announce(self, *sentences: str) -> None:
        """Likewise, but at once."""
        self.tell(*sentences)
        self._urgent = True

    def correct(self, sentence: str, otherwise: Iterable[str] = ()) -> None:
        """Says it at once, or if it is worn out, the first of the others that is new."""
        if sentence != self._last and self._times[sentence] < _MOST_TIMES_CORRECTED:
            self._waiting, self._urgent = [sentence], True
        else:
            self.announce(next((other for other in otherwise if not self._times[other]), ""))

    def praise(self, strokes_done: int) -> None:
        """After the first stroke, the third, the seventh and so on."""
        turn = (strokes_done + 1).bit_length() - 2
        is_due = strokes_done > 0 and strokes_done + 1 == 2 ** (turn + 1)
        self.tell(words.praise(turn) if is_due else "")

    def drop_waiting(self) -> None:
        """The learner has gone on, so what has waited for the voice is out of date."""
        if not self._urgent:
            self._waiting = []

    def take(self, voice_is_busy: bool) -> list[str]:
        if not self._waiting or (voice_is_busy and not self._urgent):
            return []
        sentences, self._waiting = self._waiting, []
        self._times.update(sentences)
        self._last = sentences[-1]
        return sentences


class Prompter:
    """Counts the quiet, in seconds on any steady clock."""

    def __init__(self) -> None:
        self.shown: Words | None = None
        self._given = 0
        self._quiet_since: float | None = None
        self._shown_until = 0.0

    def stir(self) -> None:
        """The learner has done something."""
        self.shown, self._quiet_since = None, None

    def is_due(self, now: float, quiet: bool, has_begun: bool) -> bool:
        if now >= self._shown_until:
            self.shown = None
        if self._quiet_since is None or self.shown or not quiet:
            self._quiet_since = now
        if self._given == len(_PROMPT_AFTER_S):
            return False
        patience = _PATIENCE_WITH_INK if has_begun else 1.0
        return now - self._quiet_since >= patience * _PROMPT_AFTER_S[self._given]

    def show(self, prompts: list[Words], now: float) -> Words:
        """Each time it is the next of the `prompts`."""
        self.shown, self._shown_until = prompts[self._given % len(prompts)], now + PROMPT_SHOWN_S
        self._given += 1
        return self.shown
