"""Logs in parquet files."""

from functools import partial
from pathlib import Path
from typing import Any

import pyarrow
from pyarrow import parquet, types

from icebasin.readers import names, source
from icebasin.readers.log import Channel, Log, Stream, binary_log
from icebasin.readers.stamps import are_stamps, parse_stamps


def open_parquet(path: Path) -> Log:
    def column(name: str) -> pyarrow.ChunkedArray:
        with path.open("rb") as stream:
            return parquet.ParquetFile(stream).read([name], use_threads=False)[0]

    def read(name: str) -> Any:
        values = column(name)
        if types.is_timestamp(values.type) or types.is_duration(values.type):
            return values.to_numpy()
        if types.is_time(values.type) or _is_text(values.type):
            return parse_stamps(values.cast(pyarrow.string()).chunks)
        return values.cast(pyarrow.float64(), safe=False).to_numpy()

    with path.open("rb") as stream:
        file = parquet.ParquetFile(stream)
        schema, rows = file.schema_arrow, file.metadata.num_rows
    source.check_size(8 * rows, source.LARGEST_LOG)
    streams: list[Stream] = []
    for field in schema if rows else ():
        name, in_name = names.split_unit(field.name)
        kind, about = field.type, {key.lower(): value for key, value in (field.metadata or {}).items()}
        stated = (about.get(b"unit") or about.get(b"units") or b"").decode(errors="replace")
        numeric = types.is_integer(kind) or types.is_floating(kind) or types.is_decimal(kind)
        if numeric and not name.startswith("__index"):
            streams.append((Channel(name, names.one_unit(in_name, stated or None)), partial(read, field.name)))
        elif (types.is_temporal(kind) and not types.is_date(kind)) or (
            _is_text(kind) and names.is_time(name) and are_stamps(column(field.name))
        ):
            streams.append((Channel(name, "s", is_stamps=True), partial(read, field.name)))
    return binary_log("parquet", streams)


def _is_text(kind: pyarrow.DataType) -> bool:
    return bool(types.is_string(kind) or types.is_large_string(kind))
