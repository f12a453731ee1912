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
from icebasin.store.files import MANIFEST, read_manifest, read_results, write_durably, write_results


def beside(path: Path, role: str) -> Path:
    return path.with_name(f".{path.name}.{role}")


def load_results(folder: Path) -> Results:
    for place in (folder, beside(folder, "old")):  # a run may be swapping them at this moment
        if place == folder or not folder.exists():
            with suppress(InputError, OSError):
                return read_results(place)
    return read_results(folder)


@contextmanager
def writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as fault:
        code = "output_held" if isinstance(fault, PermissionError) else "output_failed"
        raise OutputError(error(code, file=str(path), reason=fault.strerror)) from None


@contextmanager
def locked(folder: Path, before_waiting: Callable[[], None]) -> Iterator[None]:
    """Wait for any other run on this output, then finish whatever a killed one left."""
    with writing(folder):
        folder.parent.mkdir(parents=True, exist_ok=True)
        lock = FileLock(beside(folder, "lock"))
        try:
            held = lock.acquire(blocking=False)
        except Timeout:
            before_waiting()
            held = lock.acquire()
        with held:
            _settle(folder)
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
        _settle(folder)


def replace_file(path: Path, content: bytes) -> None:
    with writing(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            write_durably(beside(path, "new"), content)
            beside(path, "new").replace(path)
        finally:
            beside(path, "new").unlink(missing_ok=True)


def _settle(folder: Path) -> None:
    old = beside(folder, "old")
    shutil.rmtree(beside(folder, "new"), ignore_errors=True)
    if old.exists() and not folder.exists():
        old.rename(folder)
    if not old.exists():
        return
    ours = []
    with suppress(InputError):
        ours = [*(f"{name}.parquet" for name in read_manifest(old)["tables"]), MANIFEST]
    for entry in [entry for entry in old.iterdir() if entry.name not in ours]:
        target = folder / entry.name
        while target.exists():
            target = target.with_name(f"{target.name}.kept")
        entry.rename(target)
    for name in ours:
        (old / name).unlink(missing_ok=True)
    old.rmdir()
