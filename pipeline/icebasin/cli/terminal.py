"""Talking to the terminal: messages, progress, Ctrl-C, and code pages that lack our symbols."""

import codecs
import io
import signal
import sys
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from threading import current_thread, main_thread

import click

from icebasin.findings import Finding
from icebasin.wording import say, translated

_PLAIN = {"−": "-", "√": "sqrt", "′": "'", "…": "...", "·": "*", "×": "x", "²": "^2", "³": "^3", "⁴": "^4", "⁵": "^5"}


def _spell(symbol: str) -> str:
    name = unicodedata.name(symbol, "")
    if name.startswith("GREEK"):
        letter = name.split()[-1].replace("LAMDA", "LAMBDA")
        return letter.title() if symbol.isupper() else letter.lower()
    # An escape loses nothing, and TOML reads it, so a suggested channel name can still be pasted.
    return _PLAIN.get(symbol, f"\\u{ord(symbol):04x}" if ord(symbol) <= 0xFFFF else f"\\U{ord(symbol):08x}")


def _spell_out(fault: UnicodeError) -> tuple[str, int]:
    if not isinstance(fault, UnicodeEncodeError):
        raise fault
    return "".join(map(_spell, fault.object[fault.start : fault.end])), fault.end


def spell_out_missing_symbols() -> None:
    codecs.register_error("icebasin_spell_out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="icebasin_spell_out")


def tell(code: str, lang: str, /, **values: object) -> None:
    click.echo(say(code, **values).to(lang), err=True)


def tell_findings(findings: Iterable[Finding], lang: str) -> None:
    for finding in findings:
        click.echo(f"{translated('severity', finding.severity, lang)}: {finding.describe(lang)}", err=True)


@contextmanager
def progress_bar(lang: str) -> Iterator[Callable[[str, int, int], None]]:
    """Shows each step on a terminal. A pipe hears only of a wait for another run, which would look like a hang."""
    if not sys.stderr.isatty():
        yield lambda step, done, total: tell("step_waiting", lang) if step == "waiting" else None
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


@contextmanager
def interruptible() -> Iterator[Callable[[], None]]:
    """Ctrl-C always comes out as KeyboardInterrupt, though an import turns it into another error.

    Python drops one that lands in a finaliser; the function yielded raises it again.
    """
    pressed = []

    def note(*_: object) -> None:
        pressed.append(True)
        raise KeyboardInterrupt

    def check() -> None:
        if pressed:
            raise KeyboardInterrupt

    ours = signal.getsignal(signal.SIGINT) is signal.default_int_handler and current_thread() is main_thread()
    if ours:
        signal.signal(signal.SIGINT, note)
    try:
        yield check
    except Exception:
        check()
        raise
    finally:
        if ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)
