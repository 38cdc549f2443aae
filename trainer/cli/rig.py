"""Find, check, flash and calibrate the hardware."""

import typer

commands = typer.Typer()
