"""Logs in HDF5 files, MATLAB 7.3 among them. Nothing that points into another file is followed."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from icebasin.readers import source
from icebasin.readers.binary.variables import Node, Numbers, Tree, Variable, streams_in
from icebasin.readers.log import Log, binary_log

if TYPE_CHECKING:  # slow to import, and most logs do not need it
    import h5py

_MATLAB_NUMBERS = ("double", "single", "int", "uint")


def open_hdf5(path: Path) -> Log:
    import h5py

    def visit(name: str, node: h5py.HLObject) -> None:
        parent, _, own_name = name.rpartition("/")
        if parent not in groups or own_name.startswith("#") or "MATLAB_sparse" in node.attrs:
            return
        if isinstance(node, h5py.Group):
            groups[name] = _attributes(node)
            groups[parent][own_name] = groups[name]
        elif isinstance(node, h5py.Dataset):
            groups[parent][own_name] = _node(node, path)

    with path.open("rb") as stream, h5py.File(stream, "r") as file:
        groups = {"": _attributes(file)}
        file.visititems(visit)  # goes by hard links only
        stream.seek(0)
        kind = "MATLAB 7.3" if stream.read(6) == b"MATLAB" else "HDF5"
    return binary_log(kind, list(streams_in(groups[""])))


def _read(path: Path, name: str, field: str | None) -> Numbers:
    import h5py

    with path.open("rb") as stream, h5py.File(stream, "r") as file:
        return file[name][field or ()]


def _node(dataset: "h5py.Dataset", path: Path) -> Node:
    import h5py

    attributes = _attributes(dataset)
    if dataset.external or dataset.is_virtual or not dataset.size or "MATLAB_empty" in attributes:
        return None
    shape = tuple(size for size in dataset.shape if size != 1)
    fields = dataset.dtype.names
    if fields and fields != ("real", "imag") and len(shape) == 1:
        for field in fields:
            if dataset.dtype[field].kind in "fiu":
                attributes[field] = Variable(shape, partial(_read, path, dataset.name, field))
        return attributes

    matlab_class = attributes.get("MATLAB_class", "double")
    if dataset.dtype.kind in "fiu" and matlab_class.startswith(_MATLAB_NUMBERS):
        if not shape:
            return _plain(dataset[()])
        return Variable(shape, partial(_read, path, dataset.name, None), attributes)
    if dataset.size > source.MOST_COLUMNS:
        return None
    if matlab_class == "char":
        if len(shape) > 1:
            return None
        return "".join(map(chr, np.ravel(dataset[()])))
    if matlab_class == "cell":
        cells = [dataset.file[reference] for reference in np.ravel(dataset[()])]
        if all(_attributes(cell).get("MATLAB_class") == "char" for cell in cells):
            return [_node(cell, path) or "" for cell in cells]
        return None
    if h5py.check_string_dtype(dataset.dtype):
        return _plain(dataset[()])
    return None


def _attributes(node: "h5py.HLObject") -> Tree:
    values = {name: _plain(node.attrs[name]) for name in node.attrs}
    return {name: value for name, value in values.items() if value is not None}


def _plain(value: ArrayLike) -> float | str | list[str] | None:
    """One number, one text or a list of texts; None for anything else."""
    array = np.asarray(value)
    if array.dtype.kind in "fiu":
        return float(array.item()) if array.size == 1 else None
    texts = []
    for item in array.ravel().tolist():
        if isinstance(item, bytes):
            item = item.decode(errors="replace")
        if not isinstance(item, str):
            return None
        texts.append(item)
    if len(texts) == 1:
        return texts[0]
    return texts or None
