"""From ice model basin test logs to coefficients, full-scale predictions and a report."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from icebasin.findings import Finding, IcebasinError, InputError, OutputError

__version__ = "0.1.0"
__all__ = [
    "Finding",
    "Fit",
    "IcebasinError",
    "InputError",
    "OutputError",
    "ReducedRecord",
    "Results",
    "analyse",
    "check",
    "fit_breakthrough",
    "fit_ice_law",
    "fit_interaction",
    "fit_load_coefficients",
    "load",
    "reduce_diagram",
    "reduce_record",
    "run",
    "scale_breakthrough",
    "scale_ice_law",
    "scale_interaction",
    "scale_load_coefficients",
]

if TYPE_CHECKING:
    from icebasin.api import analyse, check, load, run
    from icebasin.ingest.single_run import ReducedRecord, reduce_diagram, reduce_record
    from icebasin.notebook import (
        Fit,
        fit_breakthrough,
        fit_ice_law,
        fit_interaction,
        fit_load_coefficients,
        scale_breakthrough,
        scale_ice_law,
        scale_interaction,
        scale_load_coefficients,
    )
    from icebasin.results import Results

# pandas and scipy take a second to import, which `icebasin --help` should not wait for.
_IMPORTED_ON_USE = {
    "icebasin.api": ("analyse", "check", "load", "run"),
    "icebasin.ingest.single_run": ("ReducedRecord", "reduce_diagram", "reduce_record"),
    "icebasin.notebook": (
        "Fit",
        "fit_breakthrough",
        "fit_ice_law",
        "fit_interaction",
        "fit_load_coefficients",
        "scale_breakthrough",
        "scale_ice_law",
        "scale_interaction",
        "scale_load_coefficients",
    ),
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
