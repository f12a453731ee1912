"""Logs in parquet files."""

from functools import partial
from pathlib import Path

import pyarrow
from numpy.typing import ArrayLike
from pyarrow import parquet, types

from icebasin.readers import names, source
from icebasin.readers.log import Channel, Log, Stream, binary_log
from icebasin.readers.stamps import are_stamps, parse_stamps


def open_parquet(path: Path) -> Log:
    with path.open("rb") as stream:
        file = parquet.ParquetFile(stream)
        schema = file.schema_arrow
        rows = file.metadata.num_rows
    source.check_size(8 * rows, source.LARGEST_LOG)
    streams: list[Stream] = []
    if rows:
        for field in schema:
            channel = _channel(path, field)
            if channel:
                streams.append((channel, partial(_read, path, field.name)))
    return binary_log("parquet", streams)


def _channel(path: Path, field: pyarrow.Field) -> Channel | None:
    """None for a column that holds neither numbers nor time."""
    name, unit_in_name = names.split_unit(field.name)
    kind = field.type
    numeric = types.is_integer(kind) or types.is_floating(kind) or types.is_decimal(kind)
    if numeric and not name.startswith("__index"):
        return Channel(name, names.one_unit(unit_in_name, _stated_unit(field)))
    if types.is_temporal(kind) and not types.is_date(kind):
        return Channel(name, "s", is_stamps=True)
    if _is_text(kind) and names.is_time(name) and are_stamps(_column(path, field.name)):
        return Channel(name, "s", is_stamps=True)
    return None


def _stated_unit(field: pyarrow.Field) -> str | None:
    if not field.metadata:
        return None
    metadata = {key.lower(): value for key, value in field.metadata.items()}
    unit = metadata.get(b"unit") or metadata.get(b"units")
    return unit.decode(errors="replace") if unit else None


def _column(path: Path, name: str) -> pyarrow.ChunkedArray:
    with path.open("rb") as stream:
        return parquet.ParquetFile(stream).read([name], use_threads=False)[0]


def _read(path: Path, name: str) -> ArrayLike:
    values = _column(path, name)
    if types.is_timestamp(values.type) or types.is_duration(values.type):
        return values.to_numpy()
    if types.is_time(values.type) or _is_text(values.type):
        return parse_stamps(values.cast(pyarrow.string()).chunks)
    return values.cast(pyarrow.float64(), safe=False).to_numpy()


def _is_text(kind: pyarrow.DataType) -> bool:
    return bool(types.is_string(kind) or types.is_large_string(kind))
