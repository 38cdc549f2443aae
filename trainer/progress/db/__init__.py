"""The database itself: its address, engines, tables, migrations and backups."""
