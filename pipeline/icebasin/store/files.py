"""One folder of results: parquet tables and the manifest that lists them."""

import hashlib
import io
import json
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow
from pyarrow import parquet

from icebasin.findings import InputError, error
from icebasin.results import RESULTS_FORMAT, STAGES, Results
from icebasin.settings import Settings
from icebasin.store.disk import write_durably
from icebasin.store.earlier import NOTE, add_missing_settings, with_every_column
from icebasin_schemas import Table
from icebasin_schemas.results import TABLES

MANIFEST = "manifest.json"


def table_file(name: str) -> str:
    return f"{name}.parquet"


def write_results(results: Results, folder: Path) -> None:
    """Writes each table, then the manifest, to which it adds their checksums."""
    checksums = {}
    for name, frame in results.tables.items():
        content = _as_parquet(frame, results.schema(name))
        write_durably(folder / table_file(name), content)
        checksums[name] = hashlib.sha256(content).hexdigest()
    results.manifest["tables"] = checksums
    manifest = json.dumps(results.manifest, indent=1, ensure_ascii=False)
    write_durably(folder / MANIFEST, manifest.encode())


def _as_parquet(frame: pd.DataFrame, table: Table) -> bytes:
    """With each column's unit and meaning in its field metadata."""
    arrow = pyarrow.Table.from_pandas(frame, preserve_index=False, nthreads=1)
    fields = []
    for field in arrow.schema:
        if field.name in table.names:
            about = {"unit": table[field.name].unit, "meaning": table[field.name].meaning}
        else:
            about = {"unit": "", "meaning": NOTE}
        fields.append(field.with_metadata(about))
    described = pyarrow.Table.from_arrays(arrow.columns, schema=pyarrow.schema(fields, arrow.schema.metadata))
    buffer = io.BytesIO()
    # Measured numbers seldom repeat, and the search for repeats is slow.
    repeating = [field.name for field in fields if not pyarrow.types.is_floating(field.type)]
    parquet.write_table(described, buffer, use_dictionary=repeating)
    return buffer.getvalue()


def read_results(folder: Path) -> Results:
    """Raises `InputError` if they are of a newer format, or if any file is missing or changed."""
    manifest = read_manifest(folder)
    add_missing_settings(manifest["settings"], Settings)
    results = Results({}, manifest)
    for name, checksum in manifest["tables"].items():
        stored = _read_table(folder / table_file(name), checksum)
        results.tables[name] = with_every_column(stored, results.schema(name))
    return results


def read_manifest(folder: Path) -> dict[str, Any]:
    path = folder / MANIFEST
    try:
        manifest = json.loads(path.read_bytes())
        is_newer = manifest["format"] > RESULTS_FORMAT
    except (OSError, ValueError, KeyError, TypeError):
        raise _damaged(path) from None
    if is_newer:
        raise InputError(error("results_newer", file=str(folder), found=manifest["format"], known=RESULTS_FORMAT))
    if not _is_whole(manifest):
        raise _damaged(path)
    return dict(manifest)


def _is_whole(manifest: dict[str, Any]) -> bool:
    kinds = {"campaign": str, "tables": dict, "settings": dict, "inputs": dict}
    if not all(isinstance(manifest.get(key), kind) for key, kind in kinds.items()):
        return False
    if not all(isinstance(checksum, str) for checksum in manifest["inputs"].values()):
        return False
    sections = [key for key, default in Settings().model_dump(by_alias=True).items() if isinstance(default, dict)]
    if not all(isinstance(manifest["settings"].get(key, {}), dict) for key in sections):
        return False
    groups = manifest["settings"].get("propulsor")
    if not isinstance(groups, list):
        return False
    are_named = all(isinstance(group, dict) and isinstance(group.get("name"), str) for group in groups)
    return are_named and manifest.get("stage") in STAGES and set(manifest["tables"]) <= set(TABLES)


def _read_table(path: Path, checksum: str) -> pyarrow.Table:
    if not path.is_file():
        raise _damaged(path)
    content = path.read_bytes()
    if hashlib.sha256(content).hexdigest() != checksum:
        raise _damaged(path)
    return parquet.read_table(io.BytesIO(content))


def _damaged(path: Path) -> InputError:
    return InputError(error("results_damaged", file=str(path)))
