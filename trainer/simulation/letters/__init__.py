"""Simulated handwriting, and the training of the letter reader on it."""
