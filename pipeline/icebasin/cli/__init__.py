"""The commands, and what serves them alone."""

from icebasin.cli.commands import main

__all__ = ["main"]
