"""The database, histories and reports."""
