"""The rules of practice: one attempt from first stroke to result, and the coach."""

from trainer.practice.assessing import assess_writing
from trainer.practice.exercise import Exercise
from trainer.practice.marking import Mark, mark
from trainer.scoring.writing import LetterReport, WritingReport

__all__ = ["Exercise", "LetterReport", "Mark", "WritingReport", "assess_writing", "mark"]
