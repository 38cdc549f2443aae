"""The rules of practice: one attempt from first stroke to result, and the coach."""

from trainer.practice.exercise import Exercise
from trainer.practice.marking import Mark, mark

__all__ = ["Exercise", "Mark", "mark"]
