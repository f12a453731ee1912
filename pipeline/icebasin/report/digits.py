"""Numbers to the digits that they deserve."""

import math
from collections.abc import Sequence
from statistics import median

DASH = "–"
_SIGNIFICANT = 3


def fixed(value: float, places: int, lang: str) -> str:
    """`value` rounded to so many decimal `places`, which may be negative."""
    text = f"{round(value, places) + 0.0:.{max(places, 0)}f}" if abs(value) < 1e12 else f"{value:.2g}"
    return text.replace("-", "−").replace(".", "," if lang == "ru" else ".")


def _places(value: float, significant: int) -> int:
    return significant - 1 - math.floor(math.log10(abs(value))) if value else 0


def _needed_places(value: float) -> int:
    """Those of three significant digits, less any zeros at the end."""
    places = _places(value, _SIGNIFICANT)
    while places > 0 and round(value, places - 1) == round(value, places):
        places -= 1
    return places


def plain(value: float, lang: str) -> str:
    return aligned([value], lang, least_digits=_SIGNIFICANT)[0]


def aligned(values: Sequence[float], lang: str, most_places: int = 9, least_digits: int = 2) -> list[str]:
    """Three significant digits, with the decimal marks in line as far as a small value's `least_digits` allow."""
    sizes = [abs(value) for value in values if abs(value) > 10**-most_places / 2]
    shared = min(max(map(_needed_places, sizes), default=0), max(_places(median(sizes or [1]), _SIGNIFICANT), 0))

    def shown(value: float) -> str:
        if abs(value) <= 10**-most_places / 2:
            return fixed(0, min(shared, most_places), lang)
        if (coarse := _places(value, _SIGNIFICANT)) < 0:
            return fixed(value, coarse, lang)
        places = max(shared, min(_places(value, least_digits), _needed_places(value)))
        return fixed(value, min(places, most_places), lang)

    return [DASH if math.isnan(value) else shown(value) for value in values]


def with_interval(value: float, low: float, high: float, lang: str) -> tuple[str, str]:
    """The value and its interval, to two digits of the interval's width. With no width, the second is empty."""
    if math.isnan(value) or not high > low:
        return plain(value, lang), ""
    width = max(high - low, 0.01 * abs(value))
    places = min(_places(min(width, 3 * abs(value) or width), 2), 9)
    return fixed(value, places, lang), f"({fixed(low, places, lang)}…{fixed(high, places, lang)})"
