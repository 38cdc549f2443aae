"""A simulated learner in the real app."""

import typer

commands = typer.Typer()
