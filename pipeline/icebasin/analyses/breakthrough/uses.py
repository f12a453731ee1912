"""The settings and columns that breakthrough uses."""

from icebasin.analyses.common.evidence import Evidence, Use

_LACKS = ("breakthrough",)


def _runs(evidence: Evidence) -> set[str]:
    return evidence.names("residuals", "run", analysis="breakthrough")


def _typed_runs(evidence: Evidence) -> set[str]:
    runs = evidence.rows("runs", kind="breakthrough")
    return set(runs["run"][runs["file"].isna()])


def _is_predicted(evidence: Evidence) -> bool:
    return evidence.has("breakthrough")


def _knows_strength(evidence: Evidence) -> bool:
    runs = evidence.rows("runs", run=list(_runs(evidence)))
    return bool(runs["flexural_strength"].notna().any())


def _is_diving(evidence: Evidence) -> bool:
    return evidence.has("breakthrough", direction="down")


def _shears_off(evidence: Evidence) -> bool:
    return _is_diving(evidence) and not evidence.told("lacks_adhesion")


def _by_sea_modulus(evidence: Evidence) -> bool:
    return _is_predicted(evidence) and evidence.has("methods", analysis="breakthrough", method="natural_modulus")


USES = [
    Use(
        "breakthrough",
        lambda evidence: bool(_runs(evidence)),
        levers=["fit.refit_body_constants"],
        particulars=["basin.ice"],
    ),
    Use(
        "breakthrough_run",
        _runs,
        levers=["runs.direction"],
        particulars=[
            *("runs.body_length", "runs.body_width", "runs.waterplane_area"),
            *("runs.flexural_strength", "runs.elastic_modulus", "runs.water_density"),
        ],
    ),
    Use("typed_breakthrough", _typed_runs, levers=["runs.peak_force", "runs.peak_deflection"]),
    Use(
        "breakthrough",
        _is_predicted,
        levers=[
            *("body.length", "body.width", "body.waterplane_area", "body.available_force"),
            *("predict.thickness", "predict.design_thickness"),
        ],
        particulars=["scale"],
        lacks=_LACKS,
    ),
    Use("diving", _is_diving, levers=["body.perimeter"], lacks=_LACKS),
    Use("diving", _shears_off, levers=["body.adhesion"], lacks=[*_LACKS, "lacks_adhesion"]),
    Use(
        "breakthrough_strength",
        _knows_strength,
        particulars=["sea.flexural_strength"],
    ),
    Use("natural_breakthrough", _by_sea_modulus, particulars=["sea.elastic_modulus", "sea.water_density"]),
]
