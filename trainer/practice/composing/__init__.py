"""Real writing: a word or a sentence on empty rows. docs/writing.md has the rules."""

from trainer.practice.composing.composition import Composition
from trainer.practice.composing.paper import Paper
from trainer.practice.composing.records import Conditions, conditions_of, record_writing, writing_report
from trainer.practice.composing.sizes import capital_height_mm

__all__ = [
    "Composition",
    "Conditions",
    "Paper",
    "capital_height_mm",
    "conditions_of",
    "record_writing",
    "writing_report",
]
