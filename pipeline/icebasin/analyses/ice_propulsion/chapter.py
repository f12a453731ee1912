"""The report's table of propulsion runs in ice."""

from icebasin.report.chapter import Chapter
from icebasin.report.coefficients import coefficient_list
from icebasin.report.language import Language
from icebasin.report.tables import Block, table


def _contents(words: Language) -> list[Block]:
    columns = "run thickness speed ice_resistance predicted_ice_resistance P_thrust_loss P_torque_gain"
    return [
        *table(words, "ice_propulsion", columns, under="condition ice", model=True),
        *coefficient_list(words, "propeller_ice", "thrust_loss|torque_gain", across="condition ice"),
    ]


CHAPTER = Chapter(within="interaction", contents=_contents)
