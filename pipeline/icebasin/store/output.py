"""Replacing a campaign's results whole, with nothing but renames and a lock file.

New results are written beside the old, and two renames swap them. If the program dies between the renames, `load`
reads the old ones from where they were set aside, and the next run puts them back.
"""

import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from icebasin.findings import InputError, OutputError, error
from icebasin.results import Results
from icebasin.store.files import MANIFEST, read_manifest, read_results, table_file, write_durably, write_results


def beside(path: Path, role: str) -> Path:
    """The hidden neighbour of `path` that serves as its "new", "old", "lock" or "cache"."""
    return path.with_name(f".{path.name}.{role}")


def load_results(folder: Path) -> Results:
    """Needs no lock: a run may be swapping the results at this moment, so a failure is tried again."""
    with suppress(InputError, OSError):
        return read_results(folder)
    if not folder.exists():
        with suppress(InputError, OSError):
            return read_results(beside(folder, "old"))
    return read_results(folder)


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Turns a refusal by the operating system into an `OutputError` that names `path`."""
    try:
        yield
    except PermissionError as fault:
        raise OutputError(error("output_held", file=str(path), reason=fault.strerror)) from None
    except OSError as fault:
        raise OutputError(error("output_failed", file=str(path), reason=fault.strerror)) from None


@contextmanager
def locked(folder: Path, before_waiting: Callable[[], None]) -> Iterator[None]:
    """Wait for any other run on this output, then finish whatever a killed one left."""
    with writing(folder):
        folder.parent.mkdir(parents=True, exist_ok=True)
        lock = FileLock(beside(folder, "lock"))
        try:
            acquired = lock.acquire(blocking=False)
        except Timeout:
            before_waiting()
            acquired = lock.acquire()
        with acquired:
            _finish_swap(folder)
            yield


def stored(folder: Path) -> Results | None:
    """What the folder holds, if that is sound. Results of a newer format are refused, not overwritten."""
    try:
        return read_results(folder)
    except InputError as fault:
        if fault.findings[0].code == "results_newer":
            raise
        return None


def replace_results(results: Results, folder: Path) -> None:
    new = beside(folder, "new")
    try:
        new.mkdir()
        write_results(results, new)
        if folder.exists():
            folder.rename(beside(folder, "old"))
        new.rename(folder)
    finally:
        _finish_swap(folder)


def replace_file(path: Path, content: bytes) -> None:
    new = beside(path, "new")
    with writing(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            write_durably(new, content)
            new.replace(path)
        finally:
            new.unlink(missing_ok=True)


def _finish_swap(folder: Path) -> None:
    """Leaves one whole set of results in `folder`, at whatever step a swap stopped."""
    shutil.rmtree(beside(folder, "new"), ignore_errors=True)
    old = beside(folder, "old")
    if not old.exists():
        return
    if not folder.exists():
        old.rename(folder)
        return

    our_files = _result_files(old)
    users_files = [entry for entry in old.iterdir() if entry.name not in our_files]
    for entry in users_files:
        entry.rename(_free_name(folder / entry.name))
    for name in our_files:
        (old / name).unlink(missing_ok=True)
    old.rmdir()


def _result_files(folder: Path) -> list[str]:
    """The manifest comes last, so that a removal that is cut short can be taken up again."""
    try:
        tables = read_manifest(folder)["tables"]
    except InputError:
        return []
    return [*(table_file(name) for name in tables), MANIFEST]


def _free_name(path: Path) -> Path:
    while path.exists():
        path = path.with_name(f"{path.name}.kept")
    return path
