"""Accuracy, verdicts and fluency. Pure functions."""
