"""Histories, reports, the roster and backups."""

import typer

commands = typer.Typer()
