"""Logs in MATLAB files up to version 7; version 7.3 is HDF5."""

from pathlib import Path
from typing import Any

import numpy as np

from icebasin.findings import InputError, error
from icebasin.readers.log import Log, binary_log
from icebasin.readers.variables import Variable, streams_in


def open_matlab(path: Path) -> Log:
    from scipy.io import loadmat

    with path.open("rb") as stream:
        stored = loadmat(stream, simplify_cells=True)
    streams = list(streams_in(_node(stored)))
    if not streams and "__function_workspace__" in stored:
        raise InputError(error("matlab_objects"))
    return binary_log("MATLAB", streams)


def _node(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _node(inner) for name, inner in value.items() if not name.startswith("__")}
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, int | float):
        return float(value)
    if type(value) is np.ndarray and value.dtype.kind in "fiu":
        return Variable(value.shape, lambda: value) if value.size > 1 else None
    if isinstance(value, list) or (type(value) is np.ndarray and value.dtype.kind in "OU"):
        items = [_node(item) for item in (value if isinstance(value, list) else value.ravel())]
        if all(isinstance(item, str | None) for item in items):
            return [item or "" for item in items]
        # An array of structures, each of them a channel that may carry its name.
        labels = [item.get("name") if isinstance(item, dict) else None for item in items]
        named = all(isinstance(label, str) and label for label in labels) and len(set(labels)) == len(labels)
        return dict(zip(labels if named else map(str, range(1, len(items) + 1)), items, strict=True))
    return None
