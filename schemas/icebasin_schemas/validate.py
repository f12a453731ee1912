"""Checking a frame against its declaration with pandera."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
import pandera.pandas as pa
from pandera.errors import SchemaErrors

from icebasin_schemas.table import Column, Table

DTYPES = {"number": "float64", "integer": "Int64", "text": "string", "flag": "boolean"}
MOST_FAULTS_PER_RULE = 25


@dataclass(frozen=True)
class Fault:
    """`rule` is missing, empty, range, choice, reference, duplicate, order or type. `row` is the frame's index."""

    rule: str
    column: str
    row: int | None = None
    value: object = None


def schema(table: Table, references: Mapping[str, Collection[str]] | None = None) -> pa.DataFrameSchema:
    """The pandera schema of `table`. `references` gives, for a column, the names that another table defines."""
    columns = {
        column.name: pa.Column(
            DTYPES[column.kind],
            _checks(column, (references or {}).get(column.name)),
            nullable=not column.required,
            required=column.required,
            description=column.meaning,
        )
        for column in table.columns
    }
    return pa.DataFrameSchema(columns, checks=[_distinct(table.keys)] if table.keys else [], name=table.name)


def find_faults(
    table: Table, frame: pd.DataFrame, references: Mapping[str, Collection[str]] | None = None
) -> list[Fault]:
    """Every way in which `frame` breaks its schema, up to a limit for each rule and column."""
    # pandera takes milliseconds over each column, so it is spared those that are plainly sound.
    doubtful = tuple(c for c in table.columns if c.name in (references or ()) or not _is_sound(c, frame))
    if not doubtful and not table.keys:
        return []
    try:
        schema(replace(table, columns=doubtful), references).validate(frame, lazy=True, inplace=True)
    except SchemaErrors as errors:
        return [fault for found in errors.schema_errors for fault in _faults(found, table)]
    return []


def conform(table: Table, frame: pd.DataFrame) -> pd.DataFrame:
    """`frame` with every declared column, in order and of its type, followed by its other columns as text."""
    dtypes = {column.name: DTYPES[column.kind] for column in table.columns}
    dtypes |= {name: "string" for name in frame.columns if name not in dtypes}
    given = {name: frame[name].array if name in frame else [None] * len(frame) for name in dtypes}
    return pd.DataFrame({name: _typed(given[name], dtype) for name, dtype in dtypes.items()}, frame.index)


def _typed(values: Any, dtype: str) -> Any:
    if dtype == "float64":
        return np.array(values if isinstance(values, list) else values.to_numpy(float, na_value=np.nan), float)
    return pd.array(values, dtype)


def _is_sound(column: Column, frame: pd.DataFrame) -> bool:
    if column.name not in frame:
        return not column.required
    values = frame[column.name]
    if values.dtype != DTYPES[column.kind] or (column.required and values.hasnans):
        return False
    if column.rising and not values.is_monotonic_increasing:
        return False
    if column.kind == "number":
        return bool(_in_range(column, values.to_numpy()).all())
    return not column.choices or set(values.dropna().unique()) <= set(column.choices)


def _in_range(column: Column, values: Any) -> Any:
    """True also where a value is missing, and never where it is infinite."""
    largest = np.finfo(float).max
    low, high = -largest if column.low is None else column.low, largest if column.high is None else column.high
    return ~((values < low) | (values > high))


def _checks(column: Column, known: Collection[str] | None) -> list[pa.Check]:
    def rule(name: str, holds: object) -> pa.Check:
        return pa.Check(holds, name=name, ignore_na=False, n_failure_cases=MOST_FAULTS_PER_RULE)  # type: ignore[arg-type]

    checks = []
    if column.kind == "number":
        checks.append(rule("range", lambda values: _in_range(column, values)))
    if column.choices:
        checks.append(rule("choice", lambda values: values.isna() | values.isin(column.choices)))
    if known is not None:
        checks.append(rule("reference", lambda values: values.isna() | values.isin(list(known))))
    if column.rising:
        checks.append(rule("order", lambda values: ~(values.diff() < 0)))
    return checks


def _distinct(keys: tuple[str, ...]) -> pa.Check:
    def holds(frame: pd.DataFrame) -> pd.Series:
        if not set(keys) <= set(frame.columns):
            return pd.Series(True, frame.index)
        return ~frame.duplicated(list(keys)) | frame[list(keys)].isna().all(axis=1)

    return pa.Check(holds, name="duplicate", ignore_na=False)


def _faults(found: pa.errors.SchemaError, table: Table) -> list[Fault]:
    reason, cases = found.reason_code.name, found.failure_cases
    if reason == "COLUMN_NOT_IN_DATAFRAME":
        return [Fault("missing", str(cases))]
    column = str(found.schema.name)
    if reason not in ("SERIES_CONTAINS_NULLS", "DATAFRAME_CHECK"):
        return [Fault("type", column, value=str(found))]
    rule = "empty" if reason == "SERIES_CONTAINS_NULLS" else found.check.name
    rows = list(dict.fromkeys(cases["index"]))[:MOST_FAULTS_PER_RULE]
    if rule == "duplicate":
        return [Fault(rule, ", ".join(table.keys), int(row)) for row in rows]
    return [Fault(rule, column, int(row), value) for row, value in zip(rows, cases["failure_case"], strict=False)]
