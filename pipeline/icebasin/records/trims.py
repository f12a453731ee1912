"""An account of every stretch of a record that is in no window."""

from itertools import pairwise
from typing import Any, NamedTuple

from icebasin.records.plateaus import Span


class Cut(NamedTuple):
    """A reason to leave out the times from `start` to `end`, s."""

    start: float
    end: float
    reason: str


def list_trims(record: Span, windows: list[Span], cuts: list[Cut]) -> list[dict[str, Any]]:
    """Rows of the `trims` table. The first cut that covers a stretch names it; with none, the speed was changing."""
    spans = [record, *windows, *((cut.start, cut.end) for cut in cuts)]
    bounds = {time for span in spans for time in span}
    rows: list[dict[str, Any]] = []
    for start, end in pairwise(sorted(time for time in bounds if record[0] <= time <= record[1])):
        middle = (start + end) / 2
        if any(first <= middle <= last for first, last in windows):
            continue
        reason = next((cut.reason for cut in cuts if cut.start <= middle <= cut.end), "acceleration")
        if rows and rows[-1]["end"] == start and rows[-1]["reason"] == reason:
            rows[-1]["end"] = end
        else:
            rows.append({"start": start, "end": end, "reason": reason})
    return rows
