"""The files of a campaign: finding them, checksumming them, and reading its tables through their schemas."""

import math
import os
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path

import pandas as pd

from icebasin.findings import Finding, InputError, error, errors_in, warning
from icebasin.ingest.checksums import sha256
from icebasin.readers.options import ReadOptions
from icebasin.readers.source import LARGEST_LOG, TABLE_SUFFIXES, check_size
from icebasin.readers.tables.read import read_table
from icebasin.settings import Settings
from icebasin_schemas import Table
from icebasin_schemas.rules import MOST_FAULTS_PER_RULE, Fault
from icebasin_schemas.validate import conform, find_faults

UNREAD_CELL = ("not_a_number", "number_ambiguous", "formula_no_value", "row_too_long")
_ROW_FAULTS = (
    "not_a_number",
    "formula_no_value",
    "row_too_long",
    "key_twice",
    "cell_empty",
    "cell_range",
    "cell_choice",
)


def locate(folder: Path, name: str) -> Path | None:
    """The file `name`, written with either slash and, as on Windows, in any case."""
    path = folder
    try:
        for part in Path(name.replace("\\", "/")).parts:
            if not (path / part).exists():
                matches = [entry for entry in path.iterdir() if entry.name.casefold() == part.casefold()]
                part = matches[0].name if len(matches) == 1 else part
            path = path / part
        return path if path.is_file() else None
    except (OSError, ValueError):
        return None


def options_for(settings: Settings, name: str) -> ReadOptions:
    """`[read]`, overridden by each `[files]` entry whose name or pattern fits."""
    options, name = settings.read, name.replace("\\", "/").casefold()
    for pattern, special in settings.files.items():
        pattern = pattern.replace("\\", "/").casefold()
        if any(candidate == pattern or fnmatchcase(candidate, pattern) for candidate in (name, Path(name).name)):
            options = options.model_copy(update={key: getattr(special, key) for key in special.model_fields_set})
    return options


@dataclass
class Folder:
    """A campaign folder being read. It gathers the checksums of its inputs and what is found in them."""

    path: Path
    settings: Settings
    findings: list[Finding]
    checksums: dict[str, str] = field(default_factory=dict)

    def relative(self, file: Path) -> str:
        try:
            return Path(os.path.relpath(file, self.path)).as_posix()
        except ValueError:  # on another Windows drive
            return file.as_posix()

    def take(self, name: str) -> Path:
        """The input file `name`, with its checksum noted."""
        file = locate(self.path, name)
        if file is None:
            raise InputError(error("input_missing", file=name))
        try:
            check_size(file.stat().st_size, LARGEST_LOG)
            self.checksums[self.relative(file)] = sha256(file)
        except InputError as fault:
            raise InputError(fault.findings[0].placed(file=name)) from None
        except OSError as fault:
            raise InputError(error("input_unreadable", file=name, reason=fault.strerror)) from None
        return file

    def table_file(self, table: Table) -> str | None:
        """The file named after `table`, if there is one."""
        files = sorted(file for file in self.path.iterdir() if file.stem.casefold() == table.name and file.is_file())
        names = [file.name for file in files if file.suffix.lower() in TABLE_SUFFIXES]
        if len(names) > 1:
            self.findings.append(error("table_twice", files=names))
        return names[0] if names else None

    def table(
        self, table: Table, name: str | None, references: Mapping[str, Collection[str]] | None = None
    ) -> pd.DataFrame | None:
        """The file `name` in SI with every declared column, indexed by line; None if absent or unusable."""
        if name is None:
            return None
        table = table.for_propulsors(self.settings.propulsor_names)
        try:
            given, found = read_table(self.take(name), table, options_for(self.settings, name))
        except InputError as fault:
            self.findings += [finding.placed(file=name) for finding in fault.findings]
            return None
        frame = conform(table, given)
        for column in table.columns:
            if column.default:
                frame[column.name] = frame[column.name].fillna(column.default)
        for key, known in (references or {}).items():
            spelling = {entry.casefold(): entry for entry in known}
            frame[key] = (
                frame[key]
                .mask(~frame[key].isin(list(known)), frame[key].str.casefold().map(spelling))
                .fillna(frame[key])
            )
        absent = [column.name for column in table.columns if column.required and column.name not in given]
        faults = find_faults(table, frame.drop(columns=absent), references)
        # A cell that could not be read is empty too, and is reported already; a fault with no line is a whole column's.
        unread = {finding.line for finding in found if finding.severity == "error" or finding.code == "more_faults"}
        found += [
            _explain(f, table, frame, references or {}, given)
            for f in faults
            if not (f.rule == "empty" and unread & {f.row, None})
        ]
        if frame.empty:
            found.append((error if table.name in ("open_water", "waterline", "stand_in") else warning)("table_empty"))
        if table.name == "runs":
            found = _laid_to_runs(found, faults, frame)
        self.findings += [finding.placed(file=name) for finding in found]
        return None if absent or frame.empty else frame


def _laid_to_runs(found: list[Finding], faults: list[Fault], frame: pd.DataFrame) -> list[Finding]:
    """A fault within one row is that run's alone, so that `--keep-going` can pass it."""
    runs = frame["run"].dropna().to_dict()
    laid = [finding.placed(runs.get(finding.line)) if finding.code in _ROW_FAULTS else finding for finding in found]
    # Faults past the limit of the list fail no run, so their rows would pass for sound.
    most = max(Counter((fault.rule, fault.column) for fault in faults).values(), default=0)
    unlisted = most >= MOST_FAULTS_PER_RULE or any(finding.code == "more_faults" for finding in found)
    return laid + [error("too_many_run_faults")] * (unlisted and bool(errors_in(found)))


def _explain(
    fault: Fault, table: Table, frame: pd.DataFrame, references: Mapping[str, Collection[str]], given: pd.DataFrame
) -> Finding:
    if fault.rule == "missing":
        return error("column_missing", column=fault.column, found=list(given.columns[:20]))
    line, name = fault.row, fault.column
    if fault.rule == "duplicate":
        values = frame.loc[line, list(table.keys)]
        first = frame.index[(frame[list(table.keys)] == values).all(axis=1)][0]
        return error("key_twice", line=line, first=first, column=name, value=list(values))
    if fault.rule == "empty":
        return error("cell_empty", line=line, column=name)
    column = table[name]
    if fault.rule == "range":
        unit = "" if column.unit == "1" else f" {column.unit}"
        low, high = -math.inf if column.low is None else column.low, math.inf if column.high is None else column.high
        return error("cell_range", line=line, column=name, value=fault.value, unit=unit, low=low, high=high)
    known = list(column.choices or references[name])
    return error("cell_choice", line=line, column=name, value=fault.value, known=known[:30] or "—")
