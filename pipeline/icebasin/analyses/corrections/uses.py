"""The settings that the corrections use."""

from functools import partial

from icebasin.analyses.common.evidence import Evidence, Use
from icebasin.analyses.ice_resistance.uses import NO_LAW, is_corrected
from icebasin_schemas.kinds import IN_ICE

_BOW = ("ship.length", "ship.beam", "ship.draft", "ship.stem_angle", "ship.entrance_angle")


def _is_possible(evidence: Evidence, name: str) -> bool:
    """The ledger gives the factor of a correction that is switched off, too."""
    return bool(evidence.rows("corrections", name=name)["possible_factor"].notna().any())


def _friction_goes_by_bow(evidence: Evidence) -> bool:
    return _is_possible(evidence, "friction") and not evidence.settings.unset(*_BOW)


def _trials_have_snow(evidence: Evidence) -> bool:
    trials = evidence.study.campaign.trials
    return trials is not None and bool((trials["snow"] > 0).any())


def _has_snow(evidence: Evidence) -> bool:
    is_snowy = evidence.settings.sea.snow > 0 or _trials_have_snow(evidence)
    return is_snowy and evidence.has("resistance", ice=IN_ICE)


def _snow_counts(evidence: Evidence) -> bool:
    return evidence.settings.corrections.snow and evidence.has("resistance", ice=IN_ICE)


USES = [
    Use(
        "tow_in_ice",
        lambda evidence: evidence.names("scaled_runs", "run"),
        particulars=["scale", "runs.flexural_strength"],
    ),
    Use("strength_law", partial(_is_possible, name="strength"), levers=["corrections.strength"], lacks=NO_LAW),
    Use("known_density", partial(_is_possible, name="density"), levers=["corrections.density"], lacks=NO_LAW),
    Use(
        "both_frictions",
        partial(is_corrected, name="friction"),
        levers=["basin.friction", "ship.friction"],
        lacks=[*NO_LAW, "friction_uncorrected"],
    ),
    Use("both_frictions", partial(_is_possible, name="friction"), levers=["corrections.friction"], lacks=NO_LAW),
    Use("friction_by_bow", _friction_goes_by_bow, particulars=_BOW),
    Use(
        "friction_by_bow",
        lambda evidence: _friction_goes_by_bow(evidence) and evidence.has("corrections", ice="level"),
        particulars=["sea.elastic_modulus"],
    ),
    Use("snow_counted", _snow_counts, levers=["sea.snow"], lacks=NO_LAW),
    Use("snow", _has_snow, levers=["corrections.snow"], lacks=NO_LAW),
    Use(
        "snow",
        lambda evidence: _has_snow(evidence) and _snow_counts(evidence),
        levers=["corrections.snow_share"],
        lacks=NO_LAW,
    ),
]
