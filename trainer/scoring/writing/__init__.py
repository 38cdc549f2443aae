"""Assesses words and sentences against the text that was asked for. docs/assessing.md explains how."""

from trainer.scoring.writing.report import ExtraInk, Fault, LetterReport, RowReport, Span, WritingReport

__all__ = ["ExtraInk", "Fault", "LetterReport", "RowReport", "Span", "WritingReport"]
