"""Checking a MATLAB 5 file before scipy reads it: on a damaged tag scipy crashes the interpreter."""

import math
import struct
import zlib

from icebasin.readers import source

# The format's data types: numbers and text, an array, and a compressed element.
_PLAIN_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}
_MATRIX = 14
_COMPRESSED = 15
# Its classes of array: cells and structures; text and numbers; and, among those, sparse matrices.
_CONTAINER_CLASSES = (1, 2)
_ARRAY_CLASSES = range(4, 16)
_SPARSE = 5
_COMPLEX_FLAG = 0x800
_TAG_BYTES = 8


def check_elements(content: memoryview, byte_order: str) -> list[int]:
    """The data types of the elements in `content`. Raises ValueError if one is damaged."""
    data_types = []
    position = 0
    while position < len(content):
        data_type, size = struct.unpack_from(f"{byte_order}II", content, position)
        if data_type >> 16:  # a small element lies within its tag
            data_type &= 0xFFFF
            size = 0
        position += _TAG_BYTES
        body = content[position : position + size]
        if len(body) < size or data_type not in (*_PLAIN_TYPES, _MATRIX, _COMPRESSED):
            raise ValueError("a variable is incomplete")
        if data_type == _COMPRESSED:
            _check_packing(body)
        elif data_type == _MATRIX and size:
            _check_matrix(body, byte_order)
        data_types.append(data_type)
        position += size
        if data_type != _COMPRESSED:
            position += -size % 8  # padding
    return data_types


def _check_matrix(body: memoryview, byte_order: str) -> None:
    inner_types = check_elements(body, byte_order)
    (flags,) = struct.unpack_from(f"{byte_order}I", body, _TAG_BYTES)
    array_class = flags & 0xFF
    if array_class in _ARRAY_CLASSES:
        expected = 4  # flags, shape, name and values
        if flags & _COMPLEX_FLAG:
            expected += 1
        if array_class == _SPARSE:
            expected += 2  # row and column indices
        if len(inner_types) != expected or not set(inner_types) <= _PLAIN_TYPES:
            raise ValueError("a variable does not match its description")
    if array_class in _CONTAINER_CLASSES and _MATRIX in inner_types:
        (shape_bytes,) = struct.unpack_from(f"{byte_order}I", body, 20)
        shape = struct.unpack_from(f"{byte_order}{shape_bytes // 4}I", body, 24)
        if math.prod(shape) > len(inner_types):
            raise ValueError("a variable does not match its description")


def _check_packing(packed: memoryview) -> None:
    """Unpacking tests the checksum, which vouches for the tags inside."""
    unpacker = zlib.decompressobj()
    size = 0
    for start in range(0, len(packed), 2**16):
        size += len(unpacker.decompress(packed[start : start + 2**16]))
        source.check_size(size, source.LARGEST_LOG)
