"""Reduced records kept between runs, so that only new or changed logs are parsed again."""

import hashlib
import json
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Protocol

import numpy as np

import icebasin
import icebasin_schemas
from icebasin.findings import Finding
from icebasin.records.signals import Reduced
from icebasin.stats.blocks import Outline
from icebasin.wording import Text

_NUMBER = "<f8"


def digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True, default=repr).encode()).hexdigest()


@cache
def program_digest() -> str:
    """Changes with the program's own source, for two installs from git can share a version number."""
    packages = (Path(icebasin.__file__).parent, Path(icebasin_schemas.__file__).parent)
    files = sorted(file for package in packages for file in package.rglob("*") if file.suffix in (".py", ".toml"))
    sources = [hashlib.sha256(file.read_bytes()).hexdigest() for file in files]
    return digest(sources, [version(name) for name in ("numpy", "scipy", "pandas", "pyarrow")])


class Memory(Protocol):
    """Wherever reduced records are kept."""

    def recall(self, depends_on: object, reduce: Callable[[], Reduced]) -> Reduced:
        """What `reduce` gave when it last had the same inputs, `depends_on`; or else what it gives now."""


class Cache:
    """A folder of entries. Each begins with its own checksum, so that a damaged one is not believed.

    A line of JSON follows, and then the traces as bytes, since their thousands of numbers are slow to write as text.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.misses = 0
        self._used: set[str] = set()

    def recall(self, depends_on: object, reduce: Callable[[], Reduced]) -> Reduced:
        key = digest(icebasin.__version__, program_digest(), depends_on) + ".entry"
        self._used.add(key)
        reduced = self._read(key)
        if reduced is None:
            self.misses += 1
            reduced = reduce()
            self._write(key, reduced)
        return reduced

    def prune(self) -> None:
        """Delete the entries that this run had no use for, with those in the .json files of earlier releases."""
        if not self.folder.is_dir():
            return
        for entry in self.folder.iterdir():
            if re.fullmatch(r"[0-9a-f]{64}\.(entry|json)", entry.name) and entry.name not in self._used:
                with suppress(OSError):  # the next run tries again
                    entry.unlink()

    def _read(self, key: str) -> Reduced | None:
        try:
            checksum, _, body = (self.folder / key).read_bytes().partition(b"\n")
        except OSError:
            return None
        if checksum != _checksum(key, body):
            return None
        line, _, numbers = body.partition(b"\n")
        entry = json.loads(line)
        entry["findings"] = [Finding(**(found | {"text": Text(*found["text"])})) for found in entry["findings"]]
        entry["traces"] = _unpacked(entry["traces"], numbers)
        return Reduced(**entry)

    def _write(self, key: str, reduced: Reduced) -> None:
        findings = [asdict(finding) for finding in reduced.findings]
        lengths = {name: len(trace.x) for name, trace in reduced.traces.items()}
        line = json.dumps(vars(reduced) | {"findings": findings, "traces": lengths})
        numbers = b"".join(np.array(trace, _NUMBER).tobytes() for trace in reduced.traces.values())
        body = line.encode() + b"\n" + numbers
        with suppress(OSError):  # a cache that cannot be written only costs time
            self.folder.mkdir(parents=True, exist_ok=True)
            (self.folder / key).write_bytes(_checksum(key, body) + b"\n" + body)


def _checksum(key: str, body: bytes) -> bytes:
    return hashlib.sha256(key.encode() + body).hexdigest().encode()


def _unpacked(lengths: dict[str, int], numbers: bytes) -> dict[str, Outline]:
    left = np.frombuffer(numbers, _NUMBER)
    traces = {}
    for name, length in lengths.items():
        count = len(Outline._fields) * length
        traces[name] = Outline(*left[:count].reshape(len(Outline._fields), length))
        left = left[count:]
    return traces
