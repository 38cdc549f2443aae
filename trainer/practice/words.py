"""What the learner is told while drawing, in a child's words. Each comes with an icon's name."""

import math
from typing import NamedTuple

import numpy as np

from trainer.geometry import Array, Points, bounds, distances_to, length, resample, section
from trainer.language import N_, _
from trainer.library import Kind
from trainer.library.wording import tip_of
from trainer.practice import track
from trainer.practice.attempt import Attempt
from trainer.practice.fading import has_guide
from trainer.practice.following import Course
from trainer.practice.records import LINK, Phase
from trainer.practice.writing import WritingAttempt
from trainer.scoring import Mode, Verdict

PHASE_NAMES = {
    Phase.WATCH: N_("Watch, trace"),
    Phase.TRACE: N_("Trace"),
    Phase.CUES: N_("Faint line"),
    Phase.MEMORY: N_("Memory"),
    Phase.COPY: N_("Copying"),
    Phase.COVER: N_("Look and cover"),
    Phase.DICTATION: N_("Dictation"),
}


class Words(NamedTuple):
    icon: str
    sentence: str
    miss: bool = False
    at: tuple[float, float] | None = None  # mm: the place that "here" means
    routine: bool = False  # it is shown after every good stroke, and so is not worth saying


_PRAISE = (N_("Good!"), N_("Nice line!"), N_("Keep going!"), N_("Lovely work!"), N_("You are doing well!"))
_ASTRAY_MM = 8.0
_AGAINST_MM = 15.0  # this much ink against the arrows is no slip of the hand
_ROUND = math.radians(150)
_NEAR_THE_TOP = 0.1  # of the stroke's height


def watch_first() -> Words:
    return Words("eye", _("Watch first. Then you try."))


def your_turn(attempt: Attempt) -> str:
    return _("Your turn. Follow the chick!") if has_guide(attempt) else _("Your turn!")


def slide() -> Words:
    return Words("pencil", _("Keep the pen down, and slide it along."))


def all_done() -> Words:
    return Words("check", _("All done!"))


def praise(turn: int) -> str:
    return _(_PRAISE[turn % len(_PRAISE)])


def encouragements() -> list[str]:
    """For a learner who has heard the same correction enough."""
    return [_("Take your time."), _("This one is tricky. You can do it."), _("You may skip this line.")]


def warning(course: Course) -> Words:
    """While the pen is down and off its course. There is time for only a word or two."""
    if course is Course.WRONG_WAY:
        return Words("reverse", _("Other way!"), miss=True)
    if course is Course.WRONG_START:
        return Words("target", _("Start at the big dot."), miss=True)
    return Words("wave", _("Back to the line."), miss=True)


def prompts(attempt: Attempt) -> list[Words]:
    """For a learner who is doing nothing. From memory they point to the place, and not to the start."""
    if attempt.mode is Mode.RECALL and not attempt.hinting:
        at = _place(np.mean(bounds(attempt.lines), axis=0))
        sentences = [_("Try it here, all by yourself."), _("Press the eye to see it again."), _("Have a go.")]
    else:
        at = _place(attempt.start)
        first = _("Carry on from here.") if attempt.resume_mm else _("Start here, at the dot.")
        sentences = [first, _("Put your pen where the hand points."), _("Press the eye to see it again.")]
    return [Words("hand", sentence, at=at) for sentence in sentences]


def instruction(attempt: Attempt) -> Words:
    """What to do now, when nothing has gone wrong."""
    lesson = attempt.lesson
    if attempt.done:
        return all_done()
    if attempt.resume_mm:
        return Words("pencil", _("Good so far. Carry on from where you stopped."))
    if lesson.kind is Kind.DOTS:
        return Words("dots", _("Join the dots in order to see the picture."))
    if isinstance(attempt, WritingAttempt) and attempt.drawing:
        return Words("check", _("When you have finished, press the tick."))
    if attempt.mode is Mode.RECALL:
        return Words("bulb", _("Your turn, all by yourself!"))
    if lesson.kind is Kind.INKING:
        detail = lesson.strokes[attempt.order[attempt.index]].detail
        sentence = _("Now the details. Draw them your way.") if detail else _("Ink the big shapes first.")
        return Words("pencil", sentence)
    if len(attempt.line) == 1:
        return Words("pencil", _("Now tap the dot."))
    if attempt.index - 1 in attempt.skipped:
        return Words("skip", _("You left that one out. Undo brings it back."))
    if attempt.index:
        return Words("check", _("Good! Now the next line."), routine=True)
    return Words("pencil", tip_of(lesson) or _("Start at the big dot and follow the arrow."))


def after(verdict: Verdict, attempt: Attempt) -> Words:
    """What to say about the piece that was just drawn."""
    ink = attempt.ink[-1].samples[:, :2]
    if verdict in (Verdict.OK, Verdict.INCOMPLETE):
        if attempt.ink[-1].verdict == LINK and not attempt.done:
            return Words("flag", _("Good! Lift your pen here, then do the next line."), at=_place(ink[0]))
        return instruction(attempt)
    unseen = attempt.mode is Mode.RECALL and not attempt.hinting
    miss = _unseen_miss(verdict) if unseen else _miss(verdict, ink, attempt)
    remedy = miss.remedy
    if attempt.hinting:
        remedy = _("Watch this, then try.")
    elif attempt.resume_mm and not unseen and not miss.holds_when_resuming:
        remedy = _("Carry on from the big dot.")
    return Words(miss.icon, _("{fault} {remedy}", fault=miss.fault, remedy=remedy), miss=True, at=miss.at)


class _Miss(NamedTuple):
    icon: str
    fault: str
    remedy: str
    at: tuple[float, float] | None = None
    holds_when_resuming: bool = False


def _unseen_miss(verdict: Verdict) -> _Miss:
    if verdict is Verdict.REVERSED:
        return _Miss("reverse", _("That went the other way."), _("Try it the other way round."))
    if verdict is Verdict.OUT_OF_ORDER:
        return _Miss("list", _("That line has its own turn."), _("Which one comes now?"))
    return _Miss("wave", _("That is not quite the shape."), _("Have another go."))


def _miss(verdict: Verdict, ink: Points, attempt: Attempt) -> _Miss:
    line, tolerance_mm = attempt.line, attempt.tolerance_mm
    start = _("Start at the top.") if _starts_at_the_top(attempt) else _("Start at the big dot.")
    on_track = track.lies_on(ink, attempt.lines, tolerance_mm)
    against = track.against_the_line(ink, line, tolerance_mm) if on_track else ink[:0]
    if verdict is Verdict.OUT_OF_ORDER:
        return _Miss("list", _("That line has its own turn."), _("Start at the big dot."))
    if _ran_past_the_end(ink, attempt):
        return _Miss(
            "flag",
            _("That went too far."),
            _("Lift your pen here."),
            _place(line[-1]),
            holds_when_resuming=True,
        )
    if verdict is Verdict.REVERSED or len(against) * track.STEP_MM >= _AGAINST_MM:
        if _goes_round(against):
            return _Miss("reverse", _("Nearly!"), _("Go round the other way."), holds_when_resuming=True)
        return _Miss("reverse", _("That went the other way."), start)
    if not attempt.resume_mm and math.dist(ink[0], attempt.start) > _ASTRAY_MM:
        return _Miss("target", _("That started somewhere else."), start)
    if attempt.lesson.kind is Kind.DOTS:
        return _Miss("dots", _("That missed a dot."), _("Go straight from dot to dot."))
    if on_track:
        return _Miss("target", _("You are on the line."), _("Now follow the arrow from the big dot."))
    if attempt.mode is Mode.TRACE:
        return _Miss("wave", _("That wandered off the line."), _("Try again, slowly."))
    return _Miss("wave", _("That is not quite the shape."), _("Have another go."))


def _place(point: Array) -> tuple[float, float]:
    return float(point[0]), float(point[1])


def _starts_at_the_top(attempt: Attempt) -> bool:
    width, height = np.ptp(attempt.line, axis=0)
    below_the_top = attempt.start[1] - attempt.line[:, 1].min()
    return bool(height > width / 2 and below_the_top <= _NEAR_THE_TOP * height)


def _goes_round(points: Points) -> bool:
    if len(points) < 3:
        return False
    steps = np.diff(resample(points, count=12) @ [1, 1j])
    return bool(abs(np.angle(steps[1:] * steps[:-1].conj()).sum()) > _ROUND)


def _ran_past_the_end(ink: Points, attempt: Attempt) -> bool:
    """The ink draws all that was left of the stroke, from its start, and then goes on."""
    rest = resample(section(attempt.line, attempt.resume_mm, length(attempt.line)), track.STEP_MM)
    for last in track.passes(ink, rest[-1], _ASTRAY_MM):
        drawn = ink[: last + 1]
        if length(ink[last:]) > _ASTRAY_MM and distances_to(rest, [drawn]).max() < _ASTRAY_MM:
            backwards = track.against_the_line(drawn, rest, _ASTRAY_MM)
            return math.dist(ink[0], rest[0]) <= _ASTRAY_MM and len(backwards) * track.STEP_MM < _AGAINST_MM
    return False
