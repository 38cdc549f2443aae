"""Alembic's environment and, in `versions`, one module for each change to the tables."""
