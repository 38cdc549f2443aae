"""Simulated rows of handwriting, and the training of the reader of writing on them."""
