"""The experiments and the speed figures."""

import typer

commands = typer.Typer()
