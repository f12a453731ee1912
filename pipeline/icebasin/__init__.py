"""From ice model basin test logs to coefficients, full-scale predictions and a report."""

__version__ = "0.1.0"
