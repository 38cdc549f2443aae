"""Pens, stages, the haptic loop and its process."""
