"""The commands, and what serves them alone.

The files that declare commands import libraries only inside them, to keep `--help` quick.
"""

from icebasin.cli.program import main

__all__ = ["main"]
