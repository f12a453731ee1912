"""Bringing a frame to its declaration, and checking it."""

from typing import Any

import numpy as np
import pandas as pd

from icebasin_schemas.rules import DTYPES, Fault, References, column_rules, distinct_keys
from icebasin_schemas.table import Column, Table


def find_faults(table: Table, frame: pd.DataFrame, references: References | None = None) -> list[Fault]:
    """Every way in which `frame` breaks its schema, up to a limit for each rule and column.

    Loading pandera takes a second, and running it milliseconds a column, so a frame that keeps the rules is spared it.
    """
    references = references or {}
    if all(_is_sound(column, frame, references) for column in table.columns) and distinct_keys(table, frame).all():
        return []
    from icebasin_schemas.checks import schema_faults

    return schema_faults(table, frame, references)


def _is_sound(column: Column, frame: pd.DataFrame, references: References) -> bool:
    if column.name not in frame:
        return not column.required
    values = frame[column.name]
    if values.dtype != DTYPES[column.kind] or (column.required and values.hasnans):
        return False
    return all(
        holds(values).to_numpy(bool).all() for holds in column_rules(column, references.get(column.name)).values()
    )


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
