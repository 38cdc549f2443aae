"""The whole app: its speed, and what survives killing it."""
