"""Text, fonts and SVG files to lessons and worksheets."""

import typer

commands = typer.Typer()
