"""The voice, and the phrases that a teacher can record."""

from trainer.cli.commands import Commands

commands = Commands()
