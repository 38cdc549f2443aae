"""Learners, their attempts and teachers' lessons, in SQLite or PostgreSQL.

Importing this package is quick: SQLAlchemy is loaded by `open_store`, and Alembic only when a migration
is due.
"""

from trainer.progress.model import Assignment, Learner, SchoolClass, StorageError
from trainer.progress.store import Store, open_store

__all__ = ["Assignment", "Learner", "SchoolClass", "StorageError", "Store", "open_store"]
