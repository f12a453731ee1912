"""The settings and columns that the fit of hull and propellers uses."""

from icebasin.analyses.common.evidence import Evidence, Use


def is_fitted(evidence: Evidence) -> bool:
    return evidence.has("coefficients", name="t_0")


def _propulsion_runs(evidence: Evidence) -> set[str]:
    return evidence.names("runs", "run", kind="propulsion") if is_fitted(evidence) else set()


USES = [
    Use("propelled", _propulsion_runs, particulars=["runs.water_density"]),
    Use(
        "propulsion_runs",
        is_fitted,
        particulars=["scale", "propulsor.count", "propulsor.diameter", "propulsor.open_water"],
    ),
]
