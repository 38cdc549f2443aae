"""What the learner is told while drawing, in a child's words. Each comes with an icon's name."""

import math
from typing import NamedTuple

from trainer.geometry import Points, distances_to, length, resample, section
from trainer.library import Kind
from trainer.practice.attempt import Attempt
from trainer.practice.records import Phase
from trainer.scoring import Mode, Verdict

PHASE_NAMES = {
    Phase.WATCH: "Watch, trace",
    Phase.TRACE: "Trace",
    Phase.CUES: "Few dots",
    Phase.MEMORY: "Memory",
}


class Words(NamedTuple):
    icon: str
    sentence: str
    miss: bool = False


WATCH = Words("eye", "Watch first. Start when you are ready.")
SLIDE = Words("pencil", "Keep the pen down, and slide it along.")
_ASTRAY_MM = 8.0


def instruction(attempt: Attempt) -> Words:
    """What to do now, when nothing has gone wrong."""
    lesson = attempt.lesson
    if attempt.done:
        return Words("check", "All done!")
    if attempt.resume_mm:
        return Words("pencil", "Good so far. Carry on from where you stopped.")
    if lesson.kind is Kind.DOTS:
        return Words("dots", "Join the dots in order to see the picture.")
    if attempt.mode is Mode.RECALL:
        return Words("bulb", "Your turn, all by yourself!")
    if lesson.kind is Kind.INKING:
        detail = lesson.strokes[attempt.index].detail
        return Words(
            "pencil", "Now the details. Draw them your way." if detail else "Ink the big shapes first."
        )
    if len(attempt.line) == 1:
        return Words("pencil", "Now tap the dot.")
    if attempt.index:
        return Words("check", "Good! Now the next line.")
    return Words("pencil", lesson.tip or "Start at the big dot and follow the arrow.")


def after(verdict: Verdict, attempt: Attempt) -> Words:
    """What to say about the piece that was just drawn."""
    if verdict in (Verdict.OK, Verdict.INCOMPLETE):
        return instruction(attempt)
    ink = attempt.ink[-1].samples[:, :2]
    unseen = attempt.mode is Mode.RECALL and not attempt.hinting
    if verdict is Verdict.REVERSED:
        icon, fault, remedy = "reverse", "That went the other way.", "Start at the big dot."
        remedy = "Try it the other way round." if unseen else remedy
    elif verdict is Verdict.OUT_OF_ORDER:
        icon, fault = "list", "That line has its own turn."
        remedy = "Which one comes now?" if unseen else "Start at the big dot."
    elif not (unseen or attempt.resume_mm) and math.dist(ink[0], attempt.start) > _ASTRAY_MM:
        icon, fault, remedy = "target", "That started somewhere else.", "Start at the big dot."
    elif not unseen and _overshot(ink, attempt):
        icon, fault, remedy = "flag", "That went too far.", "Stop where the line ends."
    elif attempt.lesson.kind is Kind.DOTS:
        icon, fault, remedy = "dots", "That missed a dot.", "Go straight from dot to dot."
    elif attempt.mode is Mode.TRACE:
        icon, fault, remedy = "wave", "That wandered off the line.", "Try again, slowly."
    else:
        icon, fault, remedy = "wave", "That is not quite the shape.", "Have another go."
    if attempt.resume_mm and not unseen:
        remedy = "Carry on from the big dot."
    return Words(icon, f"{fault} {'Watch this, then try.' if attempt.hinting else remedy}", miss=True)


def _overshot(ink: Points, attempt: Attempt) -> bool:
    """The ink passes all that was left of the stroke, and ends well beyond it."""
    rest = resample(section(attempt.line, attempt.resume_mm, length(attempt.line)), count=40)
    covered = distances_to(rest, [ink]).max() < _ASTRAY_MM
    return bool(covered and math.dist(ink[-1], rest[-1]) > _ASTRAY_MM and length(ink) > length(rest))
