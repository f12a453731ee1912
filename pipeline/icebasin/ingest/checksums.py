"""The SHA-256 of input files. It imports no library, so that it can work while the libraries load."""

import hashlib
import os
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from pathlib import Path
from threading import Event, Thread

from icebasin.readers.source import LARGEST_LOG, LOG_SUFFIXES

# Each piece costs two waits for the interpreter's lock, so they are large.
_PIECE_BYTES = 2**22
_LARGE_BYTES = 2**20
# The checksums that `head_start` has made or is making, by `_identity`; None if the file could not be read.
_ahead: dict[tuple[Path, int, int, int], Future[str | None]] = {}
_stop = Event()


def sha256(file: Path) -> str:
    if not _is_large_log(file):
        return _computed(file)
    _stop.set()  # the reading of logs has begun, and needs both cores
    begun = _ahead.pop(_identity(file), None)
    if begun is None:
        return _computed(file)
    return begun.result() or _computed(file)


class Checksums:
    """Reads a file again only when it has changed, for a program that stays open."""

    def __init__(self) -> None:
        self._known: dict[Path, tuple[object, str]] = {}

    def __call__(self, file: Path) -> str:
        identity = _identity(file)
        if file not in self._known or self._known[file][0] != identity:
            self._known[file] = identity, sha256(file)
        return self._known[file][1]


def _identity(file: Path) -> tuple[Path, int, int, int]:
    status = file.stat()
    return file.resolve(), status.st_size, status.st_mtime_ns, status.st_ctime_ns


def _computed(file: Path) -> str:
    digest = hashlib.sha256()
    with file.open("rb", buffering=0) as stream:
        piece = memoryview(bytearray(min(_PIECE_BYTES, os.fstat(stream.fileno()).st_size + 1)))
        count = stream.readinto(piece)
        while count:
            digest.update(piece[:count])
            count = stream.readinto(piece)
    return digest.hexdigest()


@contextmanager
def head_start(folder: Path) -> Iterator[None]:
    """An idle core checksums the large logs in `folder`, until the body asks for one. Each result serves once."""
    _stop.clear()

    def work() -> None:
        with suppress(OSError):
            for file in folder.rglob("*"):
                if _stop.is_set():
                    return
                if _is_large_log(file):
                    _work_ahead(file)

    Thread(target=work, name="checksums", daemon=True).start()
    try:
        yield
    finally:
        _stop.set()


def _is_large_log(file: Path) -> bool:
    is_log = file.suffix.lower() in LOG_SUFFIXES and file.is_file()
    return is_log and _LARGE_BYTES < file.stat().st_size <= LARGEST_LOG


def _work_ahead(file: Path) -> None:
    checksum: Future[str | None] = Future()
    _ahead[_identity(file)] = checksum
    found = None
    try:
        found = _computed(file)
    finally:
        checksum.set_result(found)
