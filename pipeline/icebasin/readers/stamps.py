"""Clock stamps and dates as seconds."""

import contextlib
import datetime
import re
from collections.abc import Sequence

import numpy as np
import pyarrow
from numpy.typing import NDArray
from pyarrow import compute

_DAY = 86400
_DAY_OF_1970 = datetime.date(1970, 1, 1).toordinal()
_STAMP = (
    r"^\s*(?:(?P<date>\d{1,4}[-./ ](?:\d\d?|[A-Za-z]{3})[-./ ]\d{1,4}|\d{8})[ T_,-]+)?"
    r"(?P<first>\d{1,3}):(?P<second>[0-5]\d)(?:[: ](?P<third>[0-5]?\d|60))?(?:[.,:](?P<fraction>\d+))?"
    r"\s*(?P<half>[AaPp][Mm])?\s*(?:Z|UTC|(?P<zone>[-+]\d\d):?(?P<zone_minutes>\d\d)?)?\s*$"
)
_DATE_ORDERS = (
    "%Y %m %d",
    "%Y%m%d",
    "%d %m %Y",
    "%m %d %Y",
    "%d %b %Y",
    "%d %m %y",
    "%m %d %y",
    "%y %m %d",
    "%d %b %y",
)
CLOCK_JITTER = 0.15
"""How far off, s, a stamp may be that was read from the computer's clock."""


def is_stamp(cell: str) -> bool:
    return ":" in cell and bool(re.match(_STAMP, cell, re.ASCII))


def is_day_number(value: float) -> bool:
    """Whether this may be a date as MATLAB's `datenum` counts it, of the years 1971 to 2080."""
    return 720_000 < value < 760_000


def day_number_moment(value: float) -> float:
    """In seconds from 1970. MATLAB counts from the year 0, which is 366 days before Python does."""
    return (value - 366 - _DAY_OF_1970) * _DAY


def are_stamps(cells: pyarrow.ChunkedArray) -> bool:
    return bool(compute.all(which_are_stamps(cells), min_count=0).as_py())


def which_are_stamps(cells: pyarrow.ChunkedArray) -> pyarrow.ChunkedArray:
    """Null where a cell is."""
    return compute.match_substring_regex(cells, _STAMP)


def parse_stamps(chunks: Sequence[pyarrow.Array]) -> NDArray[np.float64]:
    """Seconds from the first stamp; NaN where there is none."""
    stamps = pyarrow.chunked_array(chunks)
    seconds = _parse_by_second(stamps)
    if seconds is None:
        return _parse_each(stamps)
    return seconds


def first_moment(chunks: Sequence[pyarrow.Array]) -> float:
    """The first stamp in seconds from 1970, or from midnight if it has no date; NaN if there is none."""
    for chunk in chunks:
        for cell in chunk:
            if is_stamp(cell.as_py() or ""):
                whole, fraction = _whole_and_fraction(pyarrow.chunked_array([[cell.as_py()]]))
                return float(whole[0] + fraction[0])
    return np.nan


def text_moment(text: str) -> float:
    """A date, a time of day or both, as `first_moment` counts them."""
    if re.fullmatch(r"\d{4}-\d\d?-\d\d?", text):
        text += " 00:00"
    if ":" not in text:
        return np.nan
    # netCDF's conventions allow `0:0:0`.
    padded = re.sub(r":(\d)\b", r":0\1", text)
    return first_moment([pyarrow.array([padded])])


def _parse_by_second(stamps: pyarrow.ChunkedArray) -> NDArray[np.float64] | None:
    """A fast logger repeats each second many times, and the pattern is slow: this matches each second once.

    None unless every stamp ends in a fraction that begins at the same place.
    """
    if len(stamps) == 0 or stamps.null_count:
        return None
    first = re.fullmatch(r"([ -~]*:\d\d(?: \d\d)?([.,]))\d+", stamps[0].as_py())
    if not first:
        return None
    fraction_start = first.end(1)
    seconds = compute.utf8_slice_codeunits(stamps, 0, fraction_start)
    digits = compute.utf8_slice_codeunits(stamps, fraction_start)
    like_the_first = compute.and_(compute.ends_with(seconds, first[2]), compute.ascii_is_decimal(digits))
    if not compute.all(like_the_first).as_py():
        return None
    repeats = compute.run_end_encode(seconds.combine_chunks())
    whole_stamps = compute.binary_join_element_wise(repeats.values, "0", "")
    whole = _parse_each(pyarrow.chunked_array([whole_stamps]))
    counts = np.diff(repeats.run_ends, prepend=0)
    fraction = _number(digits, "0.")
    return (np.repeat(whole, counts) + (fraction - fraction[0])).round(9)


def _number(digits: pyarrow.ChunkedArray, prefix: str) -> NDArray[np.float64]:
    return compute.cast(compute.binary_join_element_wise(prefix, digits, ""), pyarrow.float64()).to_numpy()


def _parse_each(stamps: pyarrow.ChunkedArray) -> NDArray[np.float64]:
    whole, fraction = _whole_and_fraction(stamps)
    if np.isnan(whole).all():
        return whole
    origin = np.argmax(~np.isnan(whole))
    return (whole - whole[origin] + (fraction - fraction[origin])).round(9)


def _whole_and_fraction(stamps: pyarrow.ChunkedArray) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Seconds, in two parts so that a date costs the fraction none of its digits."""
    parts = compute.extract_regex(stamps, _STAMP)

    def field(name: str) -> pyarrow.ChunkedArray:
        return compute.struct_field(parts, name)

    def present(name: str) -> NDArray[np.bool_]:
        return compute.fill_null(compute.not_equal(field(name), ""), False).to_numpy()

    def number(name: str, prefix: str = "0") -> NDArray[np.float64]:
        return _number(field(name), prefix)

    known = present("first")
    if not known.any():
        return np.full(len(known), np.nan), np.zeros(len(known))
    dated = present("date")
    twelve_hour = present("half")
    # Two fields are minutes and seconds, unless a date or AM shows that they are a time of day.
    minutes_first = not (present("third").any() or dated.any() or twelve_hour.any())
    first = number("first")
    if twelve_hour.any():
        afternoon = compute.fill_null(compute.equal(compute.utf8_lower(field("half")), "pm"), False).to_numpy()
        first = np.where(twelve_hour, first % 12, first)
        first[afternoon] += 12
    if minutes_first:
        whole = first * 60 + number("second")
    else:
        minutes = first * 60 + number("second")
        whole = minutes * 60 + number("third")
    if present("zone").any():
        zone = compute.cast(compute.if_else(present("zone"), field("zone"), "0"), pyarrow.float64()).to_numpy()
        whole -= zone * 3600 + np.copysign(number("zone_minutes"), zone) * 60
    if dated[known].all():
        whole += _DAY * _days(field("date"))
    else:
        period = 3600 if minutes_first else _DAY
        rolled_over = np.diff(whole[known], prepend=0) < -0.9 * period
        whole[known] += period * np.cumsum(rolled_over)
    return whole, number("fraction", "0.")


def _days(dates: pyarrow.ChunkedArray) -> NDArray[np.float64]:
    """Of the orders of day, month and year that fit, the one that makes the record shortest: it lasts hours at most."""
    distinct = compute.unique(dates).drop_null()
    spaced = [re.sub("[-./]", " ", date) for date in distinct.to_pylist()]
    readings = []
    for order in _DATE_ORDERS:
        with contextlib.suppress(ValueError):
            days = [datetime.datetime.strptime(date, order).toordinal() - _DAY_OF_1970 for date in spaced]
            readings.append(np.array(days, float))
    if readings:
        ordinals = min(readings, key=np.ptp)
    elif len(distinct) == 1:  # within one day, the date does not matter
        ordinals = np.zeros(1)
    else:
        ordinals = np.full(len(distinct), np.nan)
    return pyarrow.array(ordinals).take(compute.index_in(dates, distinct)).to_numpy()
