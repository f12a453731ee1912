"""Logs in TDMS, MATLAB, HDF5 and parquet files. A channel is a real vector, or a column of a matrix."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from icebasin.findings import error
from icebasin.physics import Array
from icebasin.readers import source
from icebasin.readers.log import Channel, Log
from icebasin.readers.names import split_unit

Found = tuple[Channel, Callable[[], Any]]
_NUMERIC_CLASSES = ("double", "single", "int", "uint")


def _log(kind: str, found: list[Found]) -> Log:
    source.check_width(len(found))
    channels = [replace(channel, column=number) for number, (channel, _) in enumerate(found, 1)]
    return Log(kind, channels, lambda columns: {column: _floats(found[column - 1][1]()) for column in columns})


def _floats(values: Any) -> Array:
    values = np.ravel(values)
    return (values - values[0]) / np.timedelta64(1, "s") if values.dtype.kind in "Mm" else values.astype(float)


def _channel(name: str, dtype: Any, attributes: Mapping[str, Any]) -> Channel:
    name, unit = split_unit(name)
    stated = next((value for key, value in attributes.items() if key.lower() in ("unit", "units", "unit_string")), None)
    unit = (stated.decode(errors="replace") if isinstance(stated, bytes) else stated and str(stated)) or unit
    return Channel(name, "s", 0, True) if dtype.kind in "Mm" else Channel(name, unit, 0)


def _vectors(name: str, array: Any, attributes: Mapping[str, Any]) -> Iterator[Found]:
    """`array` is a numpy array or an HDF5 dataset."""
    shape = [size for size in array.shape or () if size != 1]
    source.check_size(max(array.size or 0, 1) * array.dtype.itemsize, source.LARGEST_LOG)
    if array.dtype.names and len(shape) == 1 and array.dtype.names != ("real", "imag"):
        for field in array.dtype.names:
            yield from _vectors(f"{name}/{field}", array[field], {})
    elif array.dtype.kind in "fiu" and array.size and len(shape) == 1:
        yield _channel(name, array.dtype, attributes), partial(np.asarray, array)
    elif array.dtype.kind in "fiu" and array.size and len(shape) == 2:
        source.check_width(min(shape))
        matrix = np.reshape(array, shape)
        for number, column in enumerate(matrix if shape[0] < shape[1] else matrix.T, 1):
            yield _channel(f"{name} {number}", array.dtype, attributes), partial(np.asarray, column)


def open_tdms(path: Path) -> Log:
    from nptdms import TdmsFile

    file, found = TdmsFile.read(path), []
    for group in file.groups():
        for stored in group.channels():
            if len(stored) and stored.dtype.kind in "fiuM":
                about = stored.properties
                channel = _channel(f"{group.name}/{stored.name}", stored.dtype, about)
                timed = replace(channel, step=about.get("wf_increment"), start=about.get("wf_start_offset", 0.0))
                found.append((timed, stored.read_data))
    log = _log("TDMS", _short_names(found))
    if file.file_status.incomplete_final_segment:
        log.findings.append(error("cut_off", line="—"))
    return log


def open_hdf5(path: Path) -> Log:
    import h5py

    found: list[Found] = []

    def visit(name: str, node: Any) -> None:  # visits no link to another file
        if isinstance(node, h5py.Dataset) and not (name.startswith("#") or node.external or node.is_virtual):
            kind = node.attrs.get("MATLAB_class", b"double")
            kind = kind.decode() if isinstance(kind, bytes) else kind
            if (
                kind.startswith(_NUMERIC_CLASSES)
                and "MATLAB_sparse" not in node.parent.attrs
                and "MATLAB_empty" not in node.attrs
            ):
                source.check_size(max(node.nbytes, 1), source.LARGEST_LOG)
                found.extend(_vectors(name, np.asarray(node[()]), dict(node.attrs)))

    with h5py.File(path, "r") as file:
        file.visititems(visit)
    return _log("HDF5 or MATLAB 7.3", _short_names(found))


def open_matlab(path: Path) -> Log:
    from scipy.io import loadmat

    def walk(name: str, value: Any) -> Iterator[Found]:
        if isinstance(value, dict):
            for key, inner in value.items():
                yield from walk(f"{name}/{key}".lstrip("/"), inner) if not key.startswith("__") else ()
        elif isinstance(value, np.ndarray):
            yield from _vectors(name, value, {})

    return _log("MATLAB", _short_names(list(walk("", loadmat(path, simplify_cells=True)))))


def open_parquet(path: Path) -> Log:
    from pyarrow import parquet

    def column(name: str) -> Any:
        return parquet.read_table(path, columns=[name])[0].to_numpy()

    found: list[Found] = []
    for field in parquet.read_schema(path):
        kind = str(field.type)
        if kind.startswith(("double", "float", "int", "uint", "timestamp", "duration")) and not field.name.startswith(
            "__index"
        ):
            about = {key.decode(): value for key, value in (field.metadata or {}).items()}
            dtype = np.dtype("M8" if kind.startswith(("timestamp", "duration")) else float)
            found.append((_channel(field.name, dtype, about), partial(column, field.name)))
    return _log("parquet", found)


def _short_names(found: list[Found]) -> list[Found]:
    """Drop a channel's group from its name wherever the name is still its own."""
    short = [channel.name.rpartition("/")[2] for channel, _ in found]
    return [
        (replace(c, name=name) if short.count(name) == 1 else c, read)
        for name, (c, read) in zip(short, found, strict=True)
    ]
