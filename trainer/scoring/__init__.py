"""Accuracy, verdicts, fluency and advice, as pure functions. docs/grading.md explains the rules."""

from trainer.scoring.advice.choosing import advise
from trainer.scoring.advice.sayings import FAULT_NAMES, Advice
from trainer.scoring.drawing import Mode, is_crossbar
from trainer.scoring.grade import STAR_PERCENTS, Score, StrokeScore, score
from trainer.scoring.movement import Fluency, fluency
from trainer.scoring.verdicts import Verdict, judge_stroke, reached_mm

__all__ = [
    "FAULT_NAMES",
    "STAR_PERCENTS",
    "Advice",
    "Fluency",
    "Mode",
    "Score",
    "StrokeScore",
    "Verdict",
    "advise",
    "fluency",
    "is_crossbar",
    "judge_stroke",
    "reached_mm",
    "score",
]
