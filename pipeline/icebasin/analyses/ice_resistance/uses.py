"""The settings and columns that the ice law uses."""

from functools import partial

from icebasin.analyses.common.evidence import Evidence, Use

NO_LAW = ("ice", "lacks_presawn_natural", "lacks_ice_force", "lacks_crossed_runs")
_UNSPLIT = ["unsplit", "unsplit_piecewise"]
_WITH_CLEARING = ["split", "split_piecewise", "clearing", "clearing_piecewise"]


def _has_law(evidence: Evidence) -> bool:
    return evidence.has("residuals", analysis="ice_resistance")


def _with_clearing(evidence: Evidence) -> set[str]:
    return evidence.names("methods", "condition", analysis="ice_resistance", method=_WITH_CLEARING)


def _is_unsplit(evidence: Evidence) -> bool:
    return evidence.has("methods", analysis="ice_resistance", method=_UNSPLIT)


def _level_runs(evidence: Evidence) -> set[str]:
    return evidence.names("residuals", "run", analysis="ice_resistance", ice="level")


def _knows_strength(evidence: Evidence) -> bool:
    return bool(evidence.rows("runs", run=list(_level_runs(evidence)))["flexural_strength"].notna().any())


def is_corrected(evidence: Evidence, name: str) -> bool:
    return bool(evidence.rows("corrections", name=name)["applied"].any())


def _density_counts(evidence: Evidence) -> bool:
    return bool(_with_clearing(evidence)) or is_corrected(evidence, "density")


def _runs_of_density(evidence: Evidence) -> set[str]:
    if not _density_counts(evidence):
        return set()
    return evidence.names("residuals", "run", analysis="ice_resistance")


def _takes_basin_density(evidence: Evidence) -> bool:
    runs = evidence.rows("runs", run=list(_runs_of_density(evidence)))
    return bool(runs["ice_density"].isna().any())


def _sheets_of_density(evidence: Evidence) -> set[str]:
    return evidence.names("runs", "sheet", run=list(_runs_of_density(evidence)))


def _scales_natural_ice(evidence: Evidence) -> bool:
    has_modulus = evidence.settings.sea.elastic_modulus and evidence.rows("runs")["elastic_modulus"].notna().any()
    return bool(evidence.study.natural_ice and has_modulus and _level_runs(evidence))


USES = [
    Use("ice_law", lambda evidence: evidence.told("law_from_stated_deduction"), particulars=["ship.thrust_deduction"]),
    Use("ice_law", _has_law, levers=["fit.speed_law"], particulars=["scale", "ship.beam"], lacks=NO_LAW),
    Use("level_law", lambda evidence: bool(_level_runs(evidence)), particulars=["basin.ice"]),
    Use("strength_law", partial(is_corrected, name="strength"), particulars=["sea.flexural_strength"]),
    Use("clearing_law", _with_clearing, particulars=["ship.draft", "condition.draft"]),
    Use("density_law", _runs_of_density, particulars=["runs.water_density"]),
    Use("density_law", partial(is_corrected, name="density"), particulars=["sea.water_density", "sea.ice_density"]),
    Use("basin_density", _takes_basin_density, particulars=["basin.ice_density"]),
    Use("density_law", _sheets_of_density, particulars=["sheets.density"]),
    Use("natural_moduli", _scales_natural_ice, particulars=["sea.elastic_modulus", "runs.elastic_modulus"]),
    Use(
        "unsplit_law",
        lambda evidence: _is_unsplit(evidence) and (_knows_strength(evidence) or _density_counts(evidence)),
        levers=["fit.breaking_share"],
        lacks=NO_LAW,
    ),
    Use(
        "fixed_exponent",
        lambda evidence: evidence.told("exponent_fixed"),
        levers=["fit.thickness_exponent"],
        lacks=NO_LAW,
    ),
]
