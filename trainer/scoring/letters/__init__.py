"""Marks a whole letter or word written from memory. docs/letters.md explains the rules."""

from trainer.scoring.letters.letter import Rules
from trainer.scoring.letters.marking import Marker, WritingMark
from trainer.scoring.letters.questions import Finding, Question

__all__ = ["Finding", "Marker", "Question", "Rules", "WritingMark"]
