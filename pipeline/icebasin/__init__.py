"""From ice model basin test logs to coefficients, full-scale predictions and a report."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from icebasin.findings import Finding, IcebasinError, InputError, OutputError

__version__ = "0.1.0"
__all__ = ["Finding", "IcebasinError", "InputError", "OutputError", "Results", "analyse", "check", "load", "run"]

if TYPE_CHECKING:
    from icebasin.api import analyse, check, load, run
    from icebasin.results import Results


def __getattr__(name: str) -> Any:
    # pandas and scipy take a second to import, which `icebasin --help` should not wait for.
    if name not in __all__:
        raise AttributeError(f"module 'icebasin' has no attribute {name!r}")
    return getattr(import_module("icebasin.results" if name == "Results" else "icebasin.api"), name)
