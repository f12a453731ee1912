"""Logs in MATLAB files up to version 7; version 7.3 is HDF5."""

import math
import struct
import zlib
from pathlib import Path
from typing import Any

import numpy as np

from icebasin.findings import InputError, error
from icebasin.readers import source
from icebasin.readers.binary.variables import Variable, streams_in
from icebasin.readers.log import Log, binary_log

_PLAIN_KINDS, _MATRIX, _COMPRESSED = (1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18), 14, 15
_CONTAINER_CLASSES, _ARRAY_CLASSES, _SPARSE = (1, 2), range(4, 16), 5


def open_matlab(path: Path) -> Log:
    from scipy.io import loadmat

    with path.open("rb") as stream:
        head = stream.read(128)
        if 0 not in head[:4]:  # as scipy tells version 5 from version 4
            _check_elements(memoryview(stream.read()), "<" if head[126:] == b"IM" else ">")
        stream.seek(0)
        stored = loadmat(stream, simplify_cells=True)
    streams = list(streams_in(_node(stored)))
    if not streams and "__function_workspace__" in stored:
        raise InputError(error("matlab_objects"))
    return binary_log("MATLAB", streams)


def _check_elements(content: memoryview, order: str) -> list[int]:
    """The types of a run of elements, all checked: on a damaged tag scipy crashes the interpreter."""
    kinds, at = [], 0
    while at < len(content):
        kind, size = struct.unpack_from(f"{order}II", content, at)
        kind, size = (kind & 0xFFFF, 0) if kind >> 16 else (kind, size)  # a small element lies within its tag
        body = content[at + 8 : at + 8 + size]
        if len(body) < size or kind not in (*_PLAIN_KINDS, _MATRIX, _COMPRESSED):
            raise ValueError("a variable is incomplete")
        if kind == _COMPRESSED:
            _check_packing(body)
        elif kind == _MATRIX and size:
            inner = _check_elements(body, order)
            (flags,) = struct.unpack_from(f"{order}I", body, 8)
            # After its flags, shape and name, an array of numbers or text holds nothing but its values.
            parts = 1 + bool(flags & 0x800) + 2 * (flags & 0xFF == _SPARSE)
            if flags & 0xFF in _ARRAY_CLASSES and (len(inner) != 3 + parts or not set(inner) <= set(_PLAIN_KINDS)):
                raise ValueError("a variable does not match its description")
            if flags & 0xFF in _CONTAINER_CLASSES and _MATRIX in inner:
                (length,) = struct.unpack_from(f"{order}I", body, 20)
                if math.prod(struct.unpack_from(f"{order}{length // 4}I", body, 24)) > len(inner):
                    raise ValueError("a variable does not match its description")
        kinds.append(kind)
        at += 8 + size + (0 if kind == _COMPRESSED else -size % 8)
    return kinds


def _check_packing(packed: memoryview) -> None:
    """Unpacking tests the checksum, which vouches for the tags inside."""
    unpacker, size = zlib.decompressobj(), 0
    for start in range(0, len(packed), 2**16):
        size += len(unpacker.decompress(packed[start : start + 2**16]))
        source.check_size(size, source.LARGEST_LOG)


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
