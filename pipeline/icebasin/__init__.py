"""From ice model basin test logs to coefficients, full-scale predictions and a report."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from icebasin.findings import Finding, IcebasinError, InputError, OutputError

__version__ = "0.1.0"
__all__ = [
    "Finding",
    "IcebasinError",
    "InputError",
    "OutputError",
    "ReducedRecord",
    "Results",
    "analyse",
    "check",
    "load",
    "reduce_diagram",
    "reduce_record",
    "run",
]

if TYPE_CHECKING:
    from icebasin.api import analyse, check, load, run
    from icebasin.ingest.single_run import ReducedRecord, reduce_diagram, reduce_record
    from icebasin.results import Results

# pandas and scipy take a second to import, which `icebasin --help` should not wait for.
_IMPORTED_ON_USE = {
    "icebasin.api": ("analyse", "check", "load", "run"),
    "icebasin.ingest.single_run": ("ReducedRecord", "reduce_diagram", "reduce_record"),
    "icebasin.results": ("Results",),
}


def __getattr__(name: str) -> Any:
    for module, names in _IMPORTED_ON_USE.items():
        if name in names:
            return getattr(import_module(module), name)
    raise AttributeError(f"module 'icebasin' has no attribute {name!r}")


def __dir__() -> list[str]:
    """So that a notebook offers the names that are not imported yet."""
    return sorted({*globals(), *__all__})
