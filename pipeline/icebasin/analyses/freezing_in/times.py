"""Times as a crew reads them: in days, or in hours where they are short."""

import pandas as pd

from icebasin.physics.sea_ice import DAY
from icebasin.report.language import Language, Unit

_HOUR = 3600.0
_FEWEST_DAYS = 2
_TIMES = ("time", "time_low", "time_high", "safe_time")


def time_unit(words: Language) -> Unit:
    """One unit for the whole section, by the shortest time of the operating table."""
    if words.results.freezing_in["time"].min() < _FEWEST_DAYS * DAY:
        return Unit(words("dive_hours"), _HOUR)
    return Unit(words("dive_days"), DAY)


def in_unit(rows: pd.DataFrame, unit: Unit) -> pd.DataFrame:
    return rows.assign(**{name: rows[name] / unit.size for name in _TIMES})


def time_to_go_by(rows: pd.DataFrame) -> str:
    """The safe time's column, or the typical one's where the tests give no scatter."""
    if rows["safe_time"].notna().all():
        return "safe_time"
    return "time"
