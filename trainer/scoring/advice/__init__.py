"""What to tell the learner about a finished drawing."""
