"""The settings and columns that tell one broken ice from another."""

from icebasin.analyses.common.evidence import Evidence, Use
from icebasin.analyses.ice_resistance.uses import NO_LAW


def _fitted_runs(evidence: Evidence) -> set[str]:
    return evidence.names("residuals", "run", analysis="ice_resistance", ice="broken")


def _runs_by_floes(evidence: Evidence) -> set[str]:
    """The fitted runs, and the others in broken ice, which are set beside the law of their own ice."""
    if not _fitted_runs(evidence):
        return set()
    return evidence.names("runs", "run", ice="broken")


def _follows_concentration(evidence: Evidence) -> bool:
    return bool(evidence.names("resistance", "concentration"))


def _chooses_design(evidence: Evidence) -> bool:
    tested = evidence.rows("methods", analysis="ice_resistance")["concentration"]
    return tested.nunique() > 1


USES = [
    Use("concentration", _chooses_design, levers=["sea.concentration"], lacks=NO_LAW),
    Use("broken_law", _runs_by_floes, levers=["runs.concentration", "runs.floe_size"], lacks=NO_LAW),
    Use("concentration", _follows_concentration, levers=["predict.concentration"], lacks=NO_LAW),
]
