"""The pandera schema of a table, and the faults that it finds."""

from collections.abc import Collection

import pandas as pd
import pandera.pandas as pa
from pandera.errors import SchemaErrors

from icebasin_schemas.rules import DTYPES, MOST_FAULTS_PER_RULE, Fault, References, column_rules, distinct_keys
from icebasin_schemas.table import Column, Table


def schema(table: Table, references: References | None = None) -> pa.DataFrameSchema:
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
    distinct = pa.Check(lambda frame: distinct_keys(table, frame), name="duplicate", ignore_na=False)
    return pa.DataFrameSchema(columns, checks=[distinct] if table.keys else [], name=table.name)


def schema_faults(table: Table, frame: pd.DataFrame, references: References) -> list[Fault]:
    try:
        schema(table, references).validate(frame, lazy=True, inplace=True)
    except SchemaErrors as errors:
        return [fault for found in errors.schema_errors for fault in _faults(found, table)]
    return []


def _checks(column: Column, known: Collection[str] | None) -> list[pa.Check]:
    return [
        pa.Check(holds, name=name, ignore_na=False, n_failure_cases=MOST_FAULTS_PER_RULE)
        for name, holds in column_rules(column, known).items()
    ]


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
