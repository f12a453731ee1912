"""Whether the basin's ice is of the kind that `[basin] ice` says. The two kinds scale by different rules."""

from typing import NamedTuple

import numpy as np

from icebasin.analyses.common.study import Study
from icebasin.findings import Finding, warning
from icebasin.wording import say
from icebasin_schemas.kinds import ICE_KINDS


class Limits(NamedTuple):
    """In Pa. A value between the two says nothing about the kind of ice."""

    model_below: float
    natural_above: float


_LIMITS = {
    "flexural_strength": Limits(150e3, 300e3),
    "elastic_modulus": Limits(200e6, 1e9),
    "k_p": Limits(150e3, 500e3),
}


def doubt_kind_of_ice(study: Study, k_p: float = np.nan) -> list[Finding]:
    """A warning if the unbroken ice of the runs, or a breakthrough coefficient `k_p`, Pa, is of the other kind."""
    unbroken = [name for name, kind in ICE_KINDS.items() if kind.is_unbroken]
    runs = study.sound_runs[study.sound_runs["ice"].isin(unbroken)]
    measured = {
        "flexural_strength": runs["flexural_strength"].dropna().median(),
        "elastic_modulus": runs["elastic_modulus"].dropna().median(),
        "k_p": k_p,
    }
    for name, value in measured.items():
        limits = _LIMITS[name]
        quantity = say(f"ice_evidence_{name}")
        if study.natural_ice and value < limits.model_below:
            return [warning("natural_ice_weak", quantity=quantity, value=value / 1e6)]
        if not study.natural_ice and value > limits.natural_above:
            return [warning("natural_ice_undeclared", quantity=quantity, value=value / 1e6)]
    return []
