"""Listing, choosing, exporting and importing schemes of handwriting."""

from trainer.cli.commands import Commands

commands = Commands()
