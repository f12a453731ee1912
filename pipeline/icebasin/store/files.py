"""One folder of results: parquet tables and the manifest that lists them."""

import hashlib
import io
import json
import os
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow
from pyarrow import parquet

from icebasin.findings import InputError, error
from icebasin.results import RESULTS_FORMAT, Results
from icebasin_schemas import Table
from icebasin_schemas.results import TABLES
from icebasin_schemas.validate import conform

MANIFEST = "manifest.json"


def write_durably(path: Path, content: bytes) -> None:
    with path.open("wb") as stream:
        stream.write(content)
        stream.flush()
        os.fsync(stream.fileno())


def write_results(results: Results, folder: Path) -> None:
    checksums = {}
    for name, frame in results.tables.items():
        content = _as_parquet(frame, results.schema(name))
        write_durably(folder / f"{name}.parquet", content)
        checksums[name] = hashlib.sha256(content).hexdigest()
    results.manifest["tables"] = checksums
    write_durably(folder / MANIFEST, json.dumps(results.manifest, indent=1, ensure_ascii=False).encode())


def _as_parquet(frame: pd.DataFrame, table: Table) -> bytes:
    arrow = pyarrow.Table.from_pandas(frame, preserve_index=False)
    about = {column.name: {"unit": column.unit, "meaning": column.meaning} for column in table.columns}
    fields = [
        field.with_metadata(about.get(field.name, {"unit": "", "meaning": "A note from the run log"}))
        for field in arrow.schema
    ]
    buffer = io.BytesIO()
    parquet.write_table(arrow.cast(pyarrow.schema(fields, arrow.schema.metadata)), buffer)
    return buffer.getvalue()


def read_manifest(folder: Path) -> dict[str, Any]:
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
        if manifest["format"] > RESULTS_FORMAT:
            raise InputError(error("results_newer", file=str(folder), found=manifest["format"], known=RESULTS_FORMAT))
        if not (set(manifest["tables"]) <= set(TABLES) and "propulsor" in manifest["settings"]):
            raise KeyError("tables")
    except InputError:
        raise
    except (OSError, ValueError, KeyError, TypeError):
        raise InputError(error("results_damaged", file=str(folder / MANIFEST))) from None
    return dict(manifest)


def read_results(folder: Path) -> Results:
    results = Results({}, read_manifest(folder))
    for name, checksum in results.manifest["tables"].items():
        path = folder / f"{name}.parquet"
        if not path.is_file() or hashlib.sha256(content := path.read_bytes()).hexdigest() != checksum:
            raise InputError(error("results_damaged", file=str(path)))
        results.tables[name] = conform(results.schema(name), parquet.read_table(io.BytesIO(content)).to_pandas())
    return results
