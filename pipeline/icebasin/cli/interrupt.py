"""Making Ctrl-C always come out as KeyboardInterrupt.

An import can turn it into another error, and Python drops one that lands in a finaliser.
"""

import signal
from collections.abc import Iterator
from contextlib import contextmanager
from threading import current_thread, main_thread


class CtrlC:
    """Remembers that it was pressed."""

    def __init__(self) -> None:
        self._pressed = False

    def press(self, *_: object) -> None:
        self._pressed = True
        raise KeyboardInterrupt

    def raise_if_pressed(self) -> None:
        if self._pressed:
            raise KeyboardInterrupt


@contextmanager
def interruptible() -> Iterator[CtrlC]:
    """Handles the signal while the body runs, unless a program that calls us has a handler of its own."""
    ctrl_c = CtrlC()
    is_unhandled = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    may_handle = is_unhandled and current_thread() is main_thread()
    if may_handle:
        signal.signal(signal.SIGINT, ctrl_c.press)
    try:
        yield ctrl_c
    except Exception:
        ctrl_c.raise_if_pressed()
        raise
    finally:
        if may_handle:
            signal.signal(signal.SIGINT, signal.default_int_handler)
