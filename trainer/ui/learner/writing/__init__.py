"""The screens of a writing lesson: empty rows under a model, and how the writing went."""
