"""The `icebasin` program: its list of commands, and how it ends when one fails."""

import atexit
import gc
import os
import sys
from typing import Any

import click

import icebasin
from icebasin.cli import input_commands, result_commands, review_command, stage_commands, terminal
from icebasin.cli.failures import findings_of
from icebasin.cli.interrupt import interruptible
from icebasin.cli.options import chosen_language
from icebasin.helpers import tune_python

_STATUS_AFTER_CTRL_C = 130


def _tune_process() -> None:
    tune_python()
    atexit.register(gc.freeze)  # or else it looks through all the objects once more
    # Our matrices are small, and the threads of linear algebra would only take the cores from the helpers.
    for library in ("OPENBLAS", "MKL"):
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")


class _Program(click.Group):
    """Turns every failure into a message and an exit status."""

    def invoke(self, ctx: click.Context) -> Any:
        terminal.spell_out_missing_symbols()
        _tune_process()
        try:
            with interruptible() as ctrl_c:
                ctx.obj = ctrl_c
                return super().invoke(ctx)
        except (click.ClickException, click.Abort, click.exceptions.Exit, BrokenPipeError):
            raise  # click ends these properly
        except Exception as fault:
            terminal.tell_findings(findings_of(fault, "system_refused"), chosen_language(ctx))
            sys.exit(1)
        except KeyboardInterrupt:
            terminal.tell("interrupted", chosen_language(ctx))
            sys.exit(_STATUS_AFTER_CTRL_C)


@click.group(
    cls=_Program,
    commands=[*stage_commands.COMMANDS, review_command.review, *input_commands.COMMANDS, *result_commands.COMMANDS],
)
@click.version_option(icebasin.__version__, prog_name="icebasin")
def main() -> None:
    """From ice model basin test logs to coefficients, full-scale predictions and a report."""
