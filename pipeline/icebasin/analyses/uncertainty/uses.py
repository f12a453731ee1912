"""The settings that the intervals use."""

from icebasin.analyses.common.evidence import Evidence, Use
from icebasin.analyses.interaction.uses import is_fitted


def _has_fit(evidence: Evidence) -> bool:
    return evidence.has("residuals") or is_fitted(evidence)


def _has_intervals(evidence: Evidence) -> bool:
    return evidence.study.sampling.draws > 0 and _has_fit(evidence)


USES = [
    Use("fit", _has_fit, particulars=["uncertainty.draws"]),
    Use("intervals", _has_intervals, levers=["uncertainty.force"], particulars=["uncertainty.seed"]),
    Use(
        "propulsion_intervals",
        lambda evidence: _has_intervals(evidence) and is_fitted(evidence),
        levers=["uncertainty.thrust", "uncertainty.torque"],
    ),
]
