"""Bringing a frame to its declaration, and checking it."""

import numpy as np
import pandas as pd

from icebasin_schemas.rules import Fault, References
from icebasin_schemas.table import DTYPES, Table


def find_faults(table: Table, frame: pd.DataFrame, references: References | None = None) -> list[Fault]:
    """Every way in which `frame` breaks the pandera schema of `table`, up to a limit for each rule and column.

    `references` gives, for a column, the names that it may hold.
    """
    # pandera is slow to import, and opening stored results does not need it.
    from icebasin_schemas.checks import schema_faults

    return schema_faults(table, frame, references)


def conform(table: Table, frame: pd.DataFrame) -> pd.DataFrame:
    """`frame` with every declared column, in order and of its type, followed by its other columns as text.

    A declared column that `frame` lacks is empty.
    """
    dtypes = {column.name: column.dtype for column in table.columns}
    for name in frame.columns:
        dtypes.setdefault(name, DTYPES["text"])
    columns = {name: _typed_column(frame, name, dtype) for name, dtype in dtypes.items()}
    return pd.DataFrame(columns, frame.index)


def _typed_column(frame: pd.DataFrame, name: str, dtype: str) -> np.ndarray | pd.api.extensions.ExtensionArray:
    is_number = dtype == DTYPES["number"]
    if name not in frame:
        if is_number:
            return np.full(len(frame), np.nan)
        return pd.array([None] * len(frame), dtype)
    if is_number:
        return frame[name].array.to_numpy(float, na_value=np.nan)
    return pd.array(frame[name].array, dtype)
