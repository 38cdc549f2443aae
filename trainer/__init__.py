"""MagPen Trainer: handwriting and drawing practice with gentle magnetic guidance."""
