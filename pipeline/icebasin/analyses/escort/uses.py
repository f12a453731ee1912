"""The settings and columns that escort uses."""

from functools import partial

from icebasin.analyses.common.evidence import Evidence, Use

_LACKS = ("lacks_floe_runs",)


def _runs_among_floes(evidence: Evidence) -> set[str]:
    if not evidence.has("coefficients", name="c_k"):
        return set()
    return evidence.names("runs", "run", ice="broken")


def _follows_predict(evidence: Evidence, name: str) -> bool:
    return evidence.has("escort") and not getattr(evidence.settings.escort, name)


USES = [
    Use(
        "escort",
        lambda evidence: evidence.has("escort"),
        levers=["escort.floe_size", "escort.thickness", "escort.speed", "escort.formula_speed_unit"],
        particulars=["escort.coefficients"],
        lacks=_LACKS,
    ),
    Use("escort_lists", partial(_follows_predict, name="speed"), levers=["predict.speed"], lacks=_LACKS),
    Use(
        "escort_lists",
        partial(_follows_predict, name="thickness"),
        levers=["predict.thickness", "predict.design_thickness"],
        lacks=_LACKS,
    ),
    Use(
        "escort",
        lambda evidence: bool(evidence.rows("escort")["power"].notna().any()),
        particulars=["propulsor.count", "propulsor.diameter", "propulsor.power", "propulsor.pitch", "propulsor.nozzle"],
    ),
    Use("floes", _runs_among_floes, levers=["runs.floe_size"], lacks=["lacks_floe_fit"]),
    Use("floes", lambda evidence: bool(_runs_among_floes(evidence)), particulars=["scale"]),
]
