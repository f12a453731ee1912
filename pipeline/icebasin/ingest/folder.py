"""The files of a campaign: finding them and checksumming them."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from icebasin.findings import Finding, InputError, error, warning
from icebasin.ingest.checksums import sha256
from icebasin.ingest.escapes import escape_fault
from icebasin.ingest.source import FOUND_BY_NAME, Input
from icebasin.readers.source import LARGEST_LOG, LOG_SUFFIXES, TABLE_SUFFIXES, check_size


def locate(folder: Path, name: str) -> Path | None:
    """The file `name`, written with either slash and, as on Windows, in any case."""
    path = folder
    try:
        for part in Path(name.replace("\\", "/")).parts:
            path = _entry(path, part)
        return path if path.is_file() else None
    except (OSError, ValueError):
        return None


def _entry(folder: Path, name: str) -> Path:
    if not (folder / name).exists():
        matches = [entry for entry in folder.iterdir() if entry.name.casefold() == name.casefold()]
        if len(matches) == 1:
            return matches[0]
    return folder / name


def misnamed(folder: Path, name: str) -> str | None:
    """The file that was meant to be `name`, but has another case or a suffix more, which Windows does not show."""
    path = folder / name.replace("\\", "/")
    spellings = [path.name.casefold() + suffix for suffix in ("", ".toml", ".rtf", *LOG_SUFFIXES)]
    try:
        with os.scandir(path.parent) as entries:
            files = [entry.name for entry in entries if entry.name.casefold() in spellings and entry.is_file()]
    except (OSError, ValueError):
        return None
    return min(files, default=None)


@dataclass(frozen=True)
class Folder:
    """A `Source` on disk."""

    path: Path
    checksum: Callable[[Path], str] = sha256

    @property
    def campaign_name(self) -> str:
        return self.path.resolve().name

    def fetch(self, name: str) -> Input:
        file = locate(self.path, name)
        if file is None:
            raise InputError(self._absence(name))
        try:
            check_size(file.stat().st_size, LARGEST_LOG)
            return Input(self._relative(file), file, self.checksum(file))
        except InputError as fault:
            raise InputError(fault.findings[0].placed(file=name)) from None
        except OSError as fault:
            raise InputError(error("input_unreadable", file=name, reason=fault.strerror)) from None

    def size(self, name: str) -> int | None:
        file = locate(self.path, name)
        return None if file is None else file.stat().st_size

    def named_after(self, table: str) -> list[str]:
        files = sorted(file for file in self.path.iterdir() if file.stem.casefold() == table and file.is_file())
        return [file.name for file in files if file.suffix.lower() in TABLE_SUFFIXES]

    def no_run_log(self) -> Finding:
        return error("no_run_log")

    def unused(self) -> list[Finding]:
        """Only the tables that a second suffix hides: a folder may hold photographs, drafts and whatever else."""
        findings = []
        for table in FOUND_BY_NAME:
            if self.named_after(table):
                continue
            for suffix in TABLE_SUFFIXES:
                found = misnamed(self.path, table + suffix)
                if found:
                    findings.append(warning("file_misnamed", file=found, expected=table + suffix))
        return findings

    def _absence(self, name: str) -> Finding:
        escaped = escape_fault(name)
        if escaped:
            return escaped
        found = misnamed(self.path, name)
        if found:
            return error("input_misnamed", file=name, found=found)
        return error("input_missing", file=name)

    def _relative(self, file: Path) -> str:
        try:
            return Path(os.path.relpath(file, self.path)).as_posix()
        except ValueError:  # on another Windows drive
            return file.as_posix()
