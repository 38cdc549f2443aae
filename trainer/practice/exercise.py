"""One go at a lesson, from the first look to the record. Screens and `mark` both work through this."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime
from enum import Enum, auto

from trainer.geometry import Points, length, section
from trainer.library import Kind, Lesson
from trainer.library.pictures import word_for
from trainer.practice import words
from trainer.practice.attempt import Attempt
from trainer.practice.coach import Plan
from trainer.practice.following import Course, Follower
from trainer.practice.grading import REFUSALS, Grade, grade
from trainer.practice.narration import Narrator, Prompter
from trainer.practice.pens import PENS, filled
from trainer.practice.preferences import Preferences
from trainer.practice.records import AttemptRecord, InkStroke, Phase
from trainer.practice.result import record_graded
from trainer.practice.writing import WritingAttempt, is_written_whole
from trainer.rig.devices import PenSample
from trainer.scoring import Mode, Verdict
from trainer.scoring.advice.sayings import Saying
from trainer.speech import introduce

_MOST_STROKES_SHOWN = 40  # in one demonstration; more would be a blur
_DOTS_SHOWN = 4  # a few dots show how, and keep the picture a secret
_TAP_S = 0.5
_DOT_WORTH_MM = 5.0  # as a part of the whole drawing
_WORTH_ASKING_MM = 250.0  # of ink, before starting again rubs it out


class Event(Enum):
    """What a sample brought about, for a front end to make a sound of."""

    DOT = auto()
    STROKE = auto()
    MISS = auto()


class Exercise:
    def __init__(self, lesson: Lesson, plan: Plan, preferences: Preferences | None = None) -> None:
        self.lesson, self._plan, self._preferences = lesson, plan, preferences or Preferences()
        self._narrator, self._prompter = Narrator(), Prompter()
        self._introduced = False
        self._ink = ""
        self._lengths_mm = [max(length(line), _DOT_WORTH_MM) for line in lesson.lines]
        self._begin()
        self.choose_ink(self._preferences.ink)
        if plan.phase is Phase.WATCH:
            self.watch()

    def _begin(self) -> None:
        kind = WritingAttempt if is_written_whole(self.lesson, self._plan.phase) else Attempt
        self.attempt = kind(self.lesson, self._plan, self._preferences)
        self._said = words.instruction(self.attempt)
        self.showing: list[Points] | None = None  # strokes to demonstrate; a new list is a new demonstration
        self.ended = False
        self._interrupted = False
        self._up_since: float | None = None
        self._follower: Follower | None = None
        self.refused: InkStroke | None = None  # stays in view, with the reason, until the next try

    @property
    def said(self) -> words.Words:
        """What to tell the learner now."""
        if self.course is not Course.ON:
            return words.warning(self.course)
        if self.prompt:
            return self.prompt
        return words.watch_first() if self.showing and not self._said.miss else self._said

    @property
    def prompt(self) -> words.Words | None:
        """Shown for a few seconds to a learner who is doing nothing."""
        return self._prompter.shown

    @property
    def said_in_full(self) -> list[str]:
        """To say aloud on request. Until there is ink, the letter or word is named first."""
        text, sentence = self.lesson.text, self.said.sentence
        return (
            [introduce(text, word_for(self.lesson)), sentence]
            if text and not self.attempt.ink
            else [sentence]
        )

    def to_say(self, voice_is_busy: bool = False) -> list[str]:
        """Sentences to say aloud now, in the place of any that are being said. Ask at every frame."""
        if not self._introduced:
            self._introduced = True
            self._narrator.announce(*self.said_in_full)
        if self.course is Course.WRONG_WAY:
            self._narrator.announce(self.said.sentence)
        return self._narrator.take(voice_is_busy)

    @property
    def is_written_whole(self) -> bool:
        """If so, it ends with a pause or with `end`, and there is no stroke to skip."""
        return isinstance(self.attempt, WritingAttempt)

    # The pen

    @property
    def follower(self) -> Follower | None:
        """Where the pen has got to, while it is down."""
        if not self.attempt.wet:
            return None
        if self._follower is None or not self._follower.follows(self.attempt):
            self._follower = Follower(self.attempt)
        self._follower.catch_up()
        return self._follower

    @property
    def course(self) -> Course:
        return follower.course if (follower := self.follower) else Course.ON

    @property
    def along_mm(self) -> float:
        """How much of the stroke in hand is drawn."""
        return follower.along_mm if (follower := self.follower) else self.attempt.resume_mm

    def share_of(self, stroke: int) -> float:
        """How much of one of the lesson's strokes is drawn, from 0 to 1."""
        attempt = self.attempt
        place = attempt.order.index(stroke)
        if place == attempt.index:
            return min(1.0, self.along_mm / self._lengths_mm[stroke])
        return float(place < attempt.index and place not in attempt.skipped)

    @property
    def share_drawn(self) -> float:
        """Likewise of the whole lesson. Writing from memory has no strokes in turn, so its length counts."""
        attempt = self.attempt
        if self.is_written_whole:
            drawn_mm = sum(max(length(piece.samples), _DOT_WORTH_MM) for piece in attempt.drawing)
            drawn_mm += follower.drawn_mm if (follower := self.follower) else 0.0
        else:
            done = enumerate(attempt.order[: attempt.index])
            drawn_mm = sum(self._lengths_mm[stroke] for place, stroke in done if place not in attempt.skipped)
            drawn_mm += self.along_mm
        return min(1.0, drawn_mm / sum(self._lengths_mm))

    def add(self, sample: PenSample) -> Event | None:
        attempt = self.attempt
        if self.ended:
            return None
        lit = attempt.next_dot
        tapped = not sample.down and bool(attempt.wet) and sample.t - attempt.wet[0].t < _TAP_S
        verdict = attempt.add(sample)
        if attempt.wet:
            self._up_since = None
            self._prompter.stir()
        if attempt.under_way:
            self.showing = self.refused = None
            self._narrator.drop_waiting()
            if self._said.miss:
                self._said = words.instruction(attempt)
        if verdict is not None:
            return self._judged(verdict)
        if tapped and not self.showing and len(attempt.line) > 1:
            self._said = words.slide()
            self._narrator.announce(self._said.sentence)
        return Event.DOT if attempt.next_dot > lit else None

    def _judged(self, verdict: Verdict) -> Event | None:
        attempt = self.attempt
        before = self._said
        self._moved_on(words.after(verdict, attempt))
        if self._said.miss:
            self.refused = next(piece for piece in reversed(attempt.ink) if piece.verdict in REFUSALS)
            self._narrator.correct(self._said.sentence, words.encouragements())
            if attempt.hinting:
                self.showing = [section(attempt.line, attempt.resume_mm, length(attempt.line))]
            return Event.MISS
        if self.ended:
            self._narrator.tell()  # the result has the last word
        elif verdict is Verdict.OK and (self._said.routine or self._said == before):
            self._narrator.praise(attempt.index)
        else:
            self._narrator.tell(self._said.sentence)
        return Event.STROKE if verdict is Verdict.OK and not (self.ended or self.is_written_whole) else None

    def _moved_on(self, said: words.Words) -> None:
        self._said = said
        self.showing = self.refused = None
        self._prompter.stir()
        self._narrator.drop_waiting()
        self.ended = self.attempt.done
        self._up_since = None

    def wait(self, now: float, voice_is_busy: bool = False) -> None:
        """Lets time pass, in seconds on any steady clock. A pause is counted from the first call in it."""
        if self.ended:
            return
        attempt = self.attempt
        has_begun = attempt.can_undo
        quiet = not (voice_is_busy or self.showing or attempt.wet or (has_begun and self.is_written_whole))
        if self._prompter.is_due(now, quiet, has_begun):
            self._narrator.tell(self._prompter.show(words.prompts(attempt), now).sentence)
        if not isinstance(attempt, WritingAttempt):
            return
        if self._up_since is None or self.showing:
            self._up_since = now
        if attempt.has_paused(now - self._up_since):
            self.end()

    def hold(self) -> None:
        """The learner is called away, as by a question. A pen that is down is forgotten, as is a pause."""
        self.attempt.drop_wet()
        self._prompter.stir()
        self._up_since = None

    # The learner's choices

    def watch(self) -> None:
        attempt = self.attempt
        self._prompter.stir()
        if attempt.mode is not Mode.TRACE and attempt.phase is not Phase.WATCH:
            attempt.hints += 1  # where the model is hidden, being shown it again is help
        if self.lesson.kind is Kind.DOTS:
            self.showing = [attempt.line[max(0, attempt.next_dot - 1) :][:_DOTS_SHOWN]]
        else:
            self.showing = attempt.lines[attempt.index :][:_MOST_STROKES_SHOWN]

    def watched(self) -> None:
        """The demonstration has played to its end."""
        self.showing = None
        if not (self._said.miss or self._said.routine):
            is_first_look = self.attempt.phase is Phase.WATCH and not self.attempt.ink
            self._narrator.tell(words.your_turn(self.attempt) if is_first_look else "", self._said.sentence)

    def undo(self) -> None:
        if not (self.ended or self.attempt.under_way):
            self.attempt.undo()
            self._moved_on(words.instruction(self.attempt))

    def skip(self) -> None:
        if not (self.ended or self.is_written_whole):
            self.attempt.skip()
            self._moved_on(words.instruction(self.attempt))
            self._narrator.tell("" if self.ended else self._said.sentence)

    @property
    def has_much_ink(self) -> bool:
        """Enough that it is worth asking before it is rubbed out."""
        return sum(length(piece.samples) for piece in self.attempt.drawing) >= _WORTH_ASKING_MM

    def start_again(self) -> None:
        earlier = self.attempt
        self._begin()
        self._prompter.stir()
        self.attempt.strength, self.attempt.pen = earlier.strength, earlier.pen
        self.attempt.hints = earlier.hints  # what was seen stays seen

    @property
    def strength_is_pinned(self) -> bool:
        return self._preferences.pinned_strength is not None

    @property
    def may_set_strength(self) -> bool:
        return not (self.strength_is_pinned or self.ended or self.attempt.mode is Mode.RECALL)

    def set_strength(self, strength: float) -> None:
        # Not in mid-stroke, since what is recorded is the strength at each lift.
        if self.may_set_strength and not self.attempt.under_way:
            self.attempt.strength = strength

    def choose_pen(self, name: str) -> None:
        """It keeps the learner's ink, unless the pen has a colour of its own."""
        if not self.attempt.under_way:
            has_own_colour = name in PENS and PENS[name].colour != PENS["pen"].colour
            self.attempt.pen = filled(name, "" if has_own_colour else self._ink)

    def choose_ink(self, name: str) -> None:
        if not self.attempt.under_way:
            self._ink, self.attempt.pen = name, filled(self.attempt.pen, name)

    # The end

    @property
    def is_stuck(self) -> bool:
        """Strokes were refused or skipped, and none stands. Leaving now is worth a record all the same."""
        attempt = self.attempt
        tried = bool(attempt.skipped) or any(piece.verdict in REFUSALS for piece in attempt.ink)
        return tried and not attempt.drawing

    def end(self) -> None:
        """Ends the attempt as it stands."""
        if isinstance(self.attempt, WritingAttempt):
            self.attempt.end()
        self._moved_on(words.all_done())
        self.ended = True

    def interrupt(self) -> None:
        """Ends it because the window is closing. Unless the work was whole, it will not count."""
        attempt = self.attempt
        whole = attempt.mark.complete if isinstance(attempt, WritingAttempt) else attempt.done
        self._interrupted = not (whole or self.ended)
        self.end()

    def grade(self) -> Grade:
        graded = grade(self.attempt)
        if self._interrupted:
            return replace(graded, advice=Saying.CUT_SHORT.advice(), faults=())
        return graded

    def record(
        self, ended_at: datetime, *, simulated: bool = False, details: Mapping[str, str] | None = None
    ) -> AttemptRecord:
        return record_graded(self.attempt, self.grade(), ended_at, simulated, details or {})
