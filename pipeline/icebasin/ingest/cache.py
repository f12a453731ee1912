"""Reduced records kept between runs, so that only new or changed logs are parsed again."""

import base64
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
    """A folder of JSON entries. Each begins with its own checksum, so that a damaged one is not believed."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.misses = 0
        self._used: set[str] = set()

    def recall(self, depends_on: object, reduce: Callable[[], Reduced]) -> Reduced:
        key = digest(icebasin.__version__, program_digest(), depends_on) + ".json"
        self._used.add(key)
        reduced = self._read(key)
        if reduced is None:
            self.misses += 1
            reduced = reduce()
            self._write(key, reduced)
        return reduced

    def prune(self) -> None:
        """Delete the entries that this run had no use for."""
        if not self.folder.is_dir():
            return
        for entry in self.folder.iterdir():
            if re.fullmatch(r"[0-9a-f]{64}\.json", entry.name) and entry.name not in self._used:
                with suppress(OSError):  # the next run tries again
                    entry.unlink()

    def _read(self, key: str) -> Reduced | None:
        try:
            checksum, body = (self.folder / key).read_text(encoding="ascii").split("\n", 1)
        except (OSError, ValueError):
            return None
        if checksum != _checksum(key, body):
            return None
        entry = json.loads(body)
        entry["findings"] = [Finding(**(found | {"text": Text(*found["text"])})) for found in entry["findings"]]
        entry["traces"] = {name: _unpacked(text) for name, text in entry["traces"].items()}
        return Reduced(**entry)

    def _write(self, key: str, reduced: Reduced) -> None:
        findings = [asdict(finding) for finding in reduced.findings]
        traces = {name: _packed(trace) for name, trace in reduced.traces.items()}
        body = json.dumps(vars(reduced) | {"findings": findings, "traces": traces})
        with suppress(OSError):  # a cache that cannot be written only costs time
            self.folder.mkdir(parents=True, exist_ok=True)
            (self.folder / key).write_text(f"{_checksum(key, body)}\n{body}", encoding="ascii")


def _checksum(key: str, body: str) -> str:
    return hashlib.sha256((key + body).encode()).hexdigest()


def _packed(trace: Outline) -> str:
    """As bytes, for writing its thousand numbers in decimals would take a tenth as long as reducing a short log."""
    return base64.b64encode(np.array(trace, "<f8").tobytes()).decode()


def _unpacked(text: str) -> Outline:
    values = np.frombuffer(base64.b64decode(text), "<f8")
    return Outline(*values.reshape(len(Outline._fields), -1))
