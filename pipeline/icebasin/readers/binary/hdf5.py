"""Logs in HDF5 files, MATLAB 7.3 among them. Nothing that points into another file is followed."""

from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from icebasin.readers import source
from icebasin.readers.binary.variables import Tree, Variable, streams_in
from icebasin.readers.log import Log, binary_log

_MATLAB_NUMBERS = ("double", "single", "int", "uint")


def open_hdf5(path: Path) -> Log:
    import h5py

    def read(name: str, field: str | None) -> Any:
        with path.open("rb") as stream, h5py.File(stream, "r") as file:
            return file[name][field or ()]

    def leaf(dataset: Any) -> Any:
        about = _attributes(dataset)
        kind, shape = about.get("MATLAB_class", "double"), tuple(size for size in dataset.shape or () if size != 1)
        if dataset.external or dataset.is_virtual or not dataset.size or "MATLAB_empty" in about:
            return None
        if (fields := dataset.dtype.names) and fields != ("real", "imag") and len(shape) == 1:
            numeric = [field for field in fields if dataset.dtype[field].kind in "fiu"]
            return about | {field: Variable(shape, partial(read, dataset.name, field)) for field in numeric}
        if dataset.dtype.kind in "fiu" and kind.startswith(_MATLAB_NUMBERS):
            return Variable(shape, partial(read, dataset.name, None), about) if shape else _plain(dataset[()])
        if dataset.size > source.MOST_COLUMNS:
            return None
        if kind == "char":
            return "".join(map(chr, np.ravel(dataset[()]))) if len(shape) < 2 else None
        if kind == "cell":
            cells = [dataset.file[reference] for reference in np.ravel(dataset[()])]
            is_text = all(_attributes(cell).get("MATLAB_class") == "char" for cell in cells)
            return [leaf(cell) or "" for cell in cells] if is_text else None
        return _plain(dataset[()]) if h5py.check_string_dtype(dataset.dtype) else None

    def visit(name: str, node: Any) -> None:
        parent, _, own = name.rpartition("/")
        if parent not in groups or own.startswith("#") or "MATLAB_sparse" in node.attrs:
            return
        if isinstance(node, h5py.Group):
            groups[parent][own] = groups[name] = _attributes(node)
        elif isinstance(node, h5py.Dataset):
            groups[parent][own] = leaf(node)

    with path.open("rb") as stream, h5py.File(stream, "r") as file:
        groups = {"": _attributes(file)}
        file.visititems(visit)  # goes by hard links only
        stream.seek(0)
        kind = "MATLAB 7.3" if stream.read(6) == b"MATLAB" else "HDF5"
    return binary_log(kind, list(streams_in(groups[""])))


def _attributes(node: Any) -> Tree:
    return {name: value for name in node.attrs if (value := _plain(node.attrs[name])) is not None}


def _plain(value: Any) -> float | str | list[str] | None:
    array = np.asarray(value)
    if array.dtype.kind in "fiu":
        return float(array.item()) if array.size == 1 else None
    items = [item.decode(errors="replace") if isinstance(item, bytes) else item for item in array.ravel().tolist()]
    if not items or not all(isinstance(item, str) for item in items):
        return None
    return items[0] if len(items) == 1 else items
