"""Marks a whole letter or word written from memory. docs/letters.md explains the rules."""

from trainer.scoring.letters.findings import Finding, Question
from trainer.scoring.letters.letter import Rules
from trainer.scoring.letters.marking import Marker, WritingMark

__all__ = ["Finding", "Marker", "Question", "Rules", "WritingMark"]
