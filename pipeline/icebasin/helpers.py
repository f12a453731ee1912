"""Other Python processes that work ahead of this one on idle cores, for work that threads cannot share.

A helper is never relied on. Whatever it has not done in time, this process does itself, so the results are the same
with or without it, and so is any fault.
"""

import gc
import os
import pickle
import subprocess
import sys
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import partial
from importlib import import_module
from pathlib import Path
from queue import SimpleQueue
from threading import Thread
from typing import IO, Any, NamedTuple, TypeVar, cast

Answer = TypeVar("Answer")
# Each takes the memory of a small campaign's whole run.
_MOST_HELPERS = 6
# multiprocessing would run the user's script again in each helper, unless that script has a `__main__` guard.
_PROGRAM = """import os, sys
sys.path[:] = sys.argv[1].split(os.pathsep)
from icebasin.helpers import serve
serve(sys.argv[2:])"""
# At Python's own 700, it keeps looking through the libraries for garbage.
_OBJECTS_BETWEEN_COLLECTIONS = 200_000
# A thread that reads a log or a pipe needs the interpreter often and briefly. At Python's own 5 ms it mostly waits.
_SECONDS_BETWEEN_THREADS = 0.0005
_SECONDS_BETWEEN_LOOKS = 0.002


class _Work(NamedTuple):
    """A list of calls. They stay pickled on the way: unpickling loads libraries, which two threads must not do."""

    batch: int
    calls: bytes


class _Withdrawn(NamedTuple):
    """A call that the helper is to pass over."""

    batch: int
    place: int


class Helper:
    """One process, which is given one list of calls after another. While it has none, it loads the `modules`."""

    def __init__(self, modules: Sequence[str]) -> None:
        self.modules = modules
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _PROGRAM, os.pathsep.join(map(str, sys.path)), *modules],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        self._answers: list[dict[int, Any]] = []
        self._unsent: SimpleQueue[_Work | _Withdrawn | None] = SimpleQueue()
        self._sender = Thread(target=self._send, name="to helper", daemon=True)
        self._listener = Thread(target=self._listen, name="from helper", daemon=True)
        self._sender.start()
        self._listener.start()

    def begin(self, calls: Sequence[Callable[[], Answer]]) -> dict[int, Answer]:
        """Drops any earlier work. The dict fills with what the `calls` return, by their places in the list.

        It stays empty if pickle cannot store the calls.
        """
        answers: dict[int, Answer] = {}
        self._answers.append(answers)
        with suppress(pickle.PicklingError, AttributeError, TypeError):
            self._unsent.put(_Work(len(self._answers) - 1, pickle.dumps(calls, pickle.HIGHEST_PROTOCOL)))
        return answers

    def withdraw(self, place: int) -> None:
        """Takes back one of the latest calls."""
        self._unsent.put(_Withdrawn(len(self._answers) - 1, place))

    def wait_for(self, place: int, seconds: float) -> None:
        """Until one of the latest calls is answered, or the helper has ended, or the `seconds` have passed."""
        deadline = time.monotonic() + seconds
        while place not in self._answers[-1] and self._listener.is_alive() and time.monotonic() < deadline:
            time.sleep(_SECONDS_BETWEEN_LOOKS)

    def _send(self) -> None:
        with suppress(OSError), cast(IO[bytes], self._process.stdin) as pipe:
            for message in iter(self._unsent.get, None):
                pickle.dump(message, pipe)
                pipe.flush()

    def _listen(self) -> None:
        with suppress(Exception), cast(IO[bytes], self._process.stdout) as pipe:  # until it fails or is stopped
            while True:
                batch, place, answer = pickle.load(pipe)
                self._answers[batch][place] = answer

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
        self._unsent.put(None)
        self._sender.join()
        self._listener.join()


_running: ContextVar[Sequence[Helper]] = ContextVar("helpers", default=())


@contextmanager
def helpers(wanted: int, modules: Sequence[str] = ()) -> Iterator[list[Helper]]:
    """As many of the `wanted` as the computer has room for, which may be none. They end with the `with` block.

    A block within another borrows the outer one's helpers, which have had the time to load their libraries.
    """
    borrowed = list(_running.get())
    started: list[Helper] = []
    outside = _running.set(borrowed)
    try:
        with suppress(OSError):
            for _ in range(len(borrowed), min(wanted, _room())):
                started.append(Helper(modules))
        _running.set(borrowed + started)
        yield (borrowed + started)[:wanted]
    finally:
        _running.reset(outside)
        for helper in started:
            helper.stop()


def modules_for(stage: str, with_report: bool) -> list[str]:
    """Those that are slow to load, in the order in which a run up to `stage` needs them."""
    modules = ["icebasin.ingest.logs", "icebasin_schemas.checks", "scipy.ndimage"]
    if stage != "ingest":
        # The last analysis imports many of those before it.
        modules += ["scipy.interpolate", "icebasin.analyses.uncertainty.step", "icebasin.chapters"]
    if with_report:
        modules.append("icebasin.report.drawing")
    return modules


def shared(calls: Sequence[Callable[[], Answer]], helper: Helper | None) -> list[Callable[[], Answer]]:
    """The same `calls`, which take the `helper`'s answer if it has one. It works from the last to the first."""
    if helper is None:
        return list(calls)
    last_first = calls[::-1]
    answers = helper.begin(last_first)
    began = time.monotonic()

    def answer(place: int) -> Answer:
        answered = list(answers)  # a copy, for another thread fills them
        if answered and place == max(answered) + 1:
            # The helper is at this very call. Waiting is quicker than starting afresh, unless it hangs.
            helper.wait_for(place, seconds=time.monotonic() - began)
        if place in answers:
            return answers[place]
        helper.withdraw(place)
        return last_first[place]()

    return [partial(answer, place) for place in reversed(range(len(calls)))]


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


def tune_python() -> None:
    """For speed. It holds for the whole process, so the commands and the helpers do it and the library does not."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    sys.setswitchinterval(_SECONDS_BETWEEN_THREADS)


def serve(modules: Sequence[str]) -> None:
    """The helper's own program. It ends if a call fails, or if the process that started it is gone."""
    tune_python()
    answers = sys.stdout.buffer
    sys.stdout = sys.stderr  # so that nothing printed is taken for an answer
    batches: SimpleQueue[_Work] = SimpleQueue()
    withdrawn: set[_Withdrawn] = set()
    # On Windows, loading a library can hang while another thread waits on the standard input.
    pipe = os.fdopen(os.dup(0), "rb")
    with Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    Thread(target=_receive, args=[pipe, batches, withdrawn], daemon=True).start()

    unloaded = deque(modules)
    while True:
        while unloaded and batches.empty():
            import_module(unloaded.popleft())
        batch, work = batches.get()
        for place, call in enumerate(pickle.loads(work)):
            if not batches.empty():
                break
            if _Withdrawn(batch, place) not in withdrawn:
                pickle.dump((batch, place, call()), answers)
                answers.flush()


def _receive(pipe: IO[bytes], batches: SimpleQueue[_Work], withdrawn: set[_Withdrawn]) -> None:
    try:
        while True:
            message = pickle.load(pipe)
            if isinstance(message, _Work):
                batches.put(message)
            else:
                withdrawn.add(message)
    finally:
        os._exit(0)
