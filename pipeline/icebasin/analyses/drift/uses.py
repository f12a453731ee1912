"""The settings and columns that drift uses."""

from functools import partial

from icebasin.analyses.common.evidence import Evidence, Use
from icebasin.analyses.ice_resistance.uses import NO_LAW

_NO_LOADS = ("lacks_waterline", "lacks_centre", "lacks_stern", "terms_need_speeds", *NO_LAW)


def _at_an_angle_in_a_channel(evidence: Evidence) -> bool:
    drift = evidence.rows("drift")
    in_channel = drift[drift["channel_width"] > 0]
    # The search for the largest angle held tries angles of its own.
    return bool(len(in_channel) and (in_channel["drift_angle"].any() or evidence.has("drift_limit")))


def _holding(evidence: Evidence, steering: tuple[str, ...]) -> set[str]:
    steered_so = {group.name for group in evidence.settings.propulsor if group.steering in steering}
    return steered_so & evidence.names("drift_allocation", "propulsor")


USES = [
    Use(
        "drift",
        lambda evidence: evidence.has("drift"),
        levers=["predict.drift_angle", "predict.ice_drift_speed", "predict.channel_width"],
        particulars=["ship.centre_of_gravity"],
        lacks=_NO_LOADS,
    ),
    Use("channel", _at_an_angle_in_a_channel, levers=["predict.channel_axis"], lacks=_NO_LOADS),
    Use(
        "holding",
        lambda evidence: evidence.has("drift_allocation"),
        particulars=["propulsor.steering", "propulsor.x", "propulsor.y"],
        lacks=["holding", "lacks_place"],
    ),
    Use("rudder", partial(_holding, steering=("rudder",)), particulars=["propulsor.side_force_ratio"]),
    Use("fixed_shaft", partial(_holding, steering=("none", "rudder")), particulars=["propulsor.astern_ratio"]),
    Use(
        "drift_run",
        lambda evidence: evidence.names("drift_runs", "run"),
        particulars=["runs.side_force", "runs.moment"],
    ),
]
