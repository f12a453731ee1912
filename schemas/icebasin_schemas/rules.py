"""The rules that follow from a table's declaration. Each tells, for every row, whether it holds."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from icebasin_schemas.table import Column, Table

DTYPES = {"number": "float64", "integer": "Int64", "text": "string", "flag": "boolean"}
MOST_FAULTS_PER_RULE = 25
References = Mapping[str, Collection[str]]


@dataclass(frozen=True)
class Fault:
    """`rule` is missing, empty, range, choice, reference, duplicate, order or type. `row` is the frame's index."""

    rule: str
    column: str
    row: int | None = None
    value: object = None


def column_rules(column: Column, known: Collection[str] | None) -> dict[str, Callable[[pd.Series], pd.Series]]:
    """A missing value breaks none of them, and an infinite one is never in range."""
    rules: dict[str, Callable[[pd.Series], pd.Series]] = {}
    if column.kind == "number":
        largest = np.finfo(float).max
        low, high = -largest if column.low is None else column.low, largest if column.high is None else column.high
        rules["range"] = lambda values: pd.Series(~((values.values < low) | (values.values > high)), values.index)
    if column.choices:
        rules["choice"] = lambda values: values.isna() | values.isin(column.choices)
    if known is not None:
        rules["reference"] = lambda values: values.isna() | values.isin(list(known))
    if column.rising:
        rules["order"] = lambda values: ~(values.diff() < 0)
    return rules


def distinct_keys(table: Table, frame: pd.DataFrame) -> pd.Series:
    keys = list(table.keys)
    if not keys or not set(keys) <= set(frame.columns):
        return pd.Series(True, frame.index)
    return ~frame.duplicated(keys) | frame[keys].isna().all(axis=1)
