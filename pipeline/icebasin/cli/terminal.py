"""Talking to the terminal: messages, progress, and code pages that lack our symbols."""

import codecs
import io
import sys
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

import click

from icebasin.findings import Finding
from icebasin.wording import say, translated

_PLAIN = {"−": "-", "√": "sqrt", "′": "'", "…": "...", "·": "*", "×": "x", "²": "^2", "³": "^3", "⁴": "^4", "⁵": "^5"}


def _spell(symbol: str) -> str:
    name = unicodedata.name(symbol, "")
    if name.startswith("GREEK"):
        letter = name.split()[-1].replace("LAMDA", "LAMBDA")
        if symbol.isupper():
            return letter.title()
        return letter.lower()
    if symbol in _PLAIN:
        return _PLAIN[symbol]
    # An escape loses nothing, and TOML reads it, so a suggested channel name can still be pasted.
    if ord(symbol) <= 0xFFFF:
        return f"\\u{ord(symbol):04x}"
    return f"\\U{ord(symbol):08x}"


def _spell_out(fault: UnicodeError) -> tuple[str, int]:
    if not isinstance(fault, UnicodeEncodeError):
        raise fault
    missing = fault.object[fault.start : fault.end]
    return "".join(_spell(symbol) for symbol in missing), fault.end


def spell_out_missing_symbols() -> None:
    codecs.register_error("icebasin_spell_out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="icebasin_spell_out")


def tell(code: str, lang: str, /, **values: object) -> None:
    click.echo(say(code, **values).to(lang), err=True)


def tell_findings(findings: Iterable[Finding], lang: str) -> None:
    for finding in findings:
        severity = translated("severity", finding.severity, lang)
        click.echo(f"{severity}: {finding.describe(lang)}", err=True)


@contextmanager
def progress_bar(lang: str) -> Iterator[Callable[[str, int, int], None]]:
    """Shows each step on a terminal. A pipe hears only of a wait for another run, which would look like a hang."""

    def tell_of_waiting(step: str, done: int, total: int) -> None:
        if step == "waiting":
            tell("step_waiting", lang)

    if not sys.stderr.isatty():
        yield tell_of_waiting
        return

    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    columns = TextColumn("{task.description}"), BarColumn(), TimeElapsedColumn()
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(say("step_starting").to(lang), total=None)

        def show(step: str, done: int, total: int) -> None:
            nonlocal task
            label = say(f"step_{step}", done=done, total=total).to(lang)
            if not total:  # rich cannot turn a measured bar back into a pulsing one
                bar.remove_task(task)
                task = bar.add_task(label, total=None)
            bar.update(task, description=label, completed=done, total=total or None)

        yield show
