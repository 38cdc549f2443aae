"""Lessons as a PDF: at true size to lay on the pad, or as ruled practice sheets."""

from trainer.authoring.worksheet.document import Layout, Paper, write_worksheet
from trainer.authoring.worksheet.model import Model

__all__ = ["Layout", "Model", "Paper", "write_worksheet"]
