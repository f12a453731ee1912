"""Intervals that the draws give no basis for."""

from collections.abc import Mapping
from typing import Any

import numpy as np

_ROUNDING = 1e-8  # roots are found no closer than this


def without_zero_width(columns: Mapping[str, Any]) -> dict[str, Any]:
    """The same columns, with both ends empty where no drawn error moves a value. That does not make it certain."""
    kept = dict(columns)
    for low in columns:
        if low.endswith("_low"):
            high = low.removesuffix("_low") + "_high"
            has_width = ~np.isclose(columns[low], columns[high], rtol=_ROUNDING, atol=0)
            kept[low] = np.where(has_width, columns[low], np.nan)
            kept[high] = np.where(has_width, columns[high], np.nan)
    return kept
