"""The settings and columns that the analysis of trials uses."""

from icebasin.analyses.common.evidence import Evidence, Use
from icebasin.analyses.ice_resistance.uses import is_corrected

_NOT_COMPARED = ("lacks_trials", "trial_ice_unused")


def _worked_out(evidence: Evidence, column: str) -> set[str]:
    return set(evidence.rows("trials").dropna(subset=column)["trial"])


def _analysed(evidence: Evidence) -> set[str]:
    return _worked_out(evidence, "effective_thrust")


def _groups_with_rate(evidence: Evidence) -> set[str]:
    trials = evidence.study.campaign.trials
    if trials is None:
        return set()
    trials = trials[trials["trial"].isin(_analysed(evidence))]
    return {name for name in evidence.settings.propulsor_names if trials[f"{name}_rate"].notna().any()}


def _compared_in_level_ice(evidence: Evidence) -> set[str]:
    by_formula = evidence.has("methods", analysis="ice_resistance", method="lindqvist")
    if not (by_formula or is_corrected(evidence, "strength")):
        return set()
    return _worked_out(evidence, "predicted_ice_resistance") & evidence.names("trials", "trial", ice="level")


USES = [
    Use(
        "nothing",
        lambda evidence: True,
        particulars=["trials.trial", "trials.condition", "trials.ice", "trials.thickness", "trials.speed"],
    ),
    Use("trials", _analysed, particulars=["trials.P_rate", "trials.P_power"], lacks=["lacks_trials"]),
    Use(
        "trials",
        lambda evidence: bool(_analysed(evidence)),
        particulars=[
            *("propulsor.count", "propulsor.diameter", "propulsor.open_water", "propulsor.efficiency"),
            "sea.water_density",
        ],
    ),
    Use("trial_rate", _groups_with_rate, particulars=["propulsor.pitch"]),
    Use("trial_in_level_ice", _compared_in_level_ice, particulars=["trials.flexural_strength"], lacks=_NOT_COMPARED),
    Use(
        "trial_compared",
        lambda evidence: _worked_out(evidence, "predicted_ice_resistance"),
        levers=["trials.snow"],
        lacks=_NOT_COMPARED,
    ),
]
