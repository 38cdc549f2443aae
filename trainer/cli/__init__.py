"""The `magpen` command. Each module imports what it needs when its command runs, to start quickly."""
