"""Other Python processes that work ahead of this one on idle cores, for work that threads cannot share.

A helper is never waited for or relied on. Whatever it has not done in time, this process does itself, so the results
are the same with or without it, and so is any fault.
"""

import gc
import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path
from threading import Thread
from typing import IO, Any, cast

# Each takes the memory of a small campaign's whole run.
_MOST_HELPERS = 6
# multiprocessing would run the user's script again in each helper, unless that script has a `__main__` guard.
_PROGRAM = """import os, sys
sys.path[:] = sys.argv[1].split(os.pathsep)
from icebasin.helpers import serve
serve(sys.argv[2:])"""
# At Python's own 700, it keeps looking through the libraries for garbage.
OBJECTS_BETWEEN_COLLECTIONS = 200_000


class Helper:
    """`answers` fills with what the calls return, by their places in the list that `begin` was given."""

    def __init__(self, modules: Sequence[str]) -> None:
        """The process loads the `modules` while it waits for its work."""
        self.answers: dict[int, Any] = {}
        self._listener: Thread | None = None
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _PROGRAM, os.pathsep.join(map(str, sys.path)), *modules],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        self._to_helper = cast(IO[bytes], self._process.stdin)
        self._from_helper = cast(IO[bytes], self._process.stdout)

    def begin(self, calls: Sequence[Callable[[], Any]]) -> None:
        """Once only. The `calls` and their answers must be such as pickle can store."""
        self._listener = Thread(target=self._converse, args=[pickle.dumps(calls)], name="helper", daemon=True)
        self._listener.start()

    def _converse(self, work: bytes) -> None:
        with suppress(Exception):  # it has finished, failed or been stopped
            self._to_helper.write(work)
            self._to_helper.close()
            while True:
                place, answer = pickle.load(self._from_helper)
                self.answers[place] = answer

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
        if self._listener:
            self._listener.join()
        self._from_helper.close()
        with suppress(OSError):  # some of the work may still be in the pipe's buffer
            self._to_helper.close()


_standing_by: list[Helper] = []


@contextmanager
def helpers(wanted: int, *modules: str) -> Iterator[list[Helper]]:
    """As many of the `wanted` as the computer has room for, which may be none. They end with the `with` block."""
    started: list[Helper] = []
    try:
        with suppress(OSError):
            for _ in range(min(wanted, _room())):
                started.append(_standing_by.pop() if _standing_by else Helper(modules))
        yield started
    finally:
        for helper in started:
            helper.stop()


@contextmanager
def standing_by(wanted: int, *modules: str) -> Iterator[None]:
    """Starts helpers early, for `helpers` to hand out within the `with` block."""
    with helpers(wanted, *modules) as started:
        _standing_by.extend(started)
        try:
            yield
        finally:
            _standing_by.clear()


def _room() -> int:
    """One for each core but this process's own, unless the environment variable ICEBASIN_HELPERS gives a number."""
    # Where Python is built into another program, that program would be started.
    if not Path(sys.executable or "").name.lower().startswith("python"):
        return 0
    stated = os.environ.get("ICEBASIN_HELPERS", "").strip()
    if stated.isdecimal():
        return int(stated)
    cores = os.cpu_count() or 1
    if hasattr(os, "sched_getaffinity"):
        cores = len(os.sched_getaffinity(0))
    return min(cores - 1, _MOST_HELPERS)


def serve(modules: Sequence[str]) -> None:
    """The helper's own program. If the process that started it is gone, the pipes fail and end it."""
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    answers = sys.stdout.buffer
    sys.stdout = sys.stderr  # so that nothing printed is taken for an answer
    for module in modules:
        import_module(module)
    for place, call in enumerate(pickle.load(sys.stdin.buffer)):
        pickle.dump((place, call()), answers)
        answers.flush()
