"""Bringing what an earlier release stored to today's shape."""

from typing import Any, get_args, get_origin

import pandas as pd
import pyarrow
from pydantic import BaseModel
from pydantic_core import to_jsonable_python

from icebasin_schemas import Table
from icebasin_schemas.validate import conform

# The meaning stored with a column that no schema declares.
NOTE = "A note from the run log"


def with_every_column(stored: pyarrow.Table, table: Table) -> pd.DataFrame:
    """The stored table, with the columns that were declared since left empty.

    A user's note whose name a new column has taken stays a note, as "NAME (note)".
    """
    renamed = {}
    for field in stored.schema:
        is_note = (field.metadata or {}).get(b"meaning") == NOTE.encode()
        if is_note and field.name in table.names:
            renamed[field.name] = f"{field.name} (note)"
    return conform(table, stored.to_pandas().rename(columns=renamed))


def add_missing_settings(stored: dict[str, Any], section: type[BaseModel]) -> None:
    """Give each key that `stored` lacks its default. The stored values stay as they are, and are not judged anew."""
    for name, field in section.model_fields.items():
        key = field.alias or name
        if key in stored:
            _add_within(stored[key], field.annotation)
        elif not field.is_required():
            stored[key] = to_jsonable_python(field.get_default(call_default_factory=True), by_alias=True)


def _add_within(value: object, annotation: Any) -> None:
    """Completes the sections in `value`, which may be one section, or a list or a mapping of them."""
    origin = get_origin(annotation)
    if origin is None:
        if isinstance(value, dict) and isinstance(annotation, type) and issubclass(annotation, BaseModel):
            add_missing_settings(value, annotation)
    elif origin is tuple and isinstance(value, list):
        for entry in value:
            _add_within(entry, get_args(annotation)[0])
    elif origin is dict and isinstance(value, dict):
        for entry in value.values():
            _add_within(entry, get_args(annotation)[1])
    else:
        for alternative in get_args(annotation):  # such as `Body | None`
            _add_within(value, alternative)
