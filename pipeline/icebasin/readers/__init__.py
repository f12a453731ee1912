"""Reading logs and tables as acquisition systems and spreadsheets saved them. Knows nothing of runs or fits."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from icebasin.readers.calibration import Calibration, load_calibration
    from icebasin.readers.description import Description, describe
    from icebasin.readers.record import Record, read_record
    from icebasin.readers.source import LOG_SUFFIXES, TABLE_SUFFIXES
    from icebasin.readers.tables import read_table

__all__ = [
    "LOG_SUFFIXES",
    "TABLE_SUFFIXES",
    "Calibration",
    "Description",
    "Record",
    "describe",
    "load_calibration",
    "read_record",
    "read_table",
]
_HOMES = {
    "calibration": ("Calibration", "load_calibration"),
    "description": ("Description", "describe"),
    "record": ("Record", "read_record"),
    "source": ("LOG_SUFFIXES", "TABLE_SUFFIXES"),
    "tables": ("read_table",),
}


def __getattr__(name: str) -> Any:
    """Import on first use, so that `options` loads without numpy, pandas and pyarrow."""
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
