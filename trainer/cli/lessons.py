"""List, export and import lessons."""

import typer

commands = typer.Typer()
