"""The run log's rows with the engineer's choices in place of the automatic ones."""

import math
from collections.abc import Mapping
from dataclasses import replace
from difflib import get_close_matches

import pandas as pd

from icebasin.findings import Finding, error, warning
from icebasin.ingest.choices import Choice, Part, joined
from icebasin.ingest.reading import Reading
from icebasin.ingest.review_file import REVIEW_FILE
from icebasin.ingest.run_log import RunLog
from icebasin.records.points import NO_POINTS
from icebasin.records.signals import POINTS, WINDOWS, Reduced, Row
from icebasin_schemas.kinds import is_diagram

NUMBERED = "reviewed_segments"
"""The cell in which a row carries each segment's number, and the reason to leave it out if there is one."""
_CHECKSUM_DIGITS = 16


def short_checksum(checksum: str) -> str:
    """With a prefix, so that no spreadsheet takes it for a number."""
    return f"sha256:{checksum[:_CHECKSUM_DIGITS]}"


def has_one_window(row: Row) -> bool:
    return is_diagram(row) or (row.get("kind") == "tow" and row["ice"] == "ridge")


def faults_of(choice: Choice, row: Row) -> list[Finding]:
    """What in `choice` is faulty, or does not suit this run."""
    found = choice.faults()
    has_points = choice.points != NO_POINTS
    if "file" not in row and (choice.windows or choice.zero or has_points):
        found.append(error("review_needs_log"))
    elif has_one_window(row) and len(choice.windows) > 1:
        found.append(error("review_one_window"))
    elif is_diagram(row) and choice.zero:
        found.append(error("review_zero_in_diagram"))
    elif has_points and not is_diagram(row):
        found.append(error("review_points_in_pass"))
    return [finding.placed(row["run"], REVIEW_FILE) for finding in found]


def as_reviewed(row: Row, choice: Choice) -> Row:
    """`row` with a choice that has no faults."""
    row = dict(row)
    if choice.spans:
        row |= {"start": choice.spans[0][0], "end": choice.spans[-1][1]}
        if not has_one_window(row):
            row[WINDOWS] = choice.spans
    elif choice.windows:
        row |= choice.windows[0].model_dump(include={"start", "end"}, exclude_none=True)
    if choice.zero:
        row.pop("zero_file", None)
        row |= choice.zero
    if choice.points != NO_POINTS:
        row[POINTS] = choice.points
    return row


def apply_choices(reading: Reading, run_log: RunLog, choices: Mapping[str, Choice]) -> RunLog:
    rows = []
    for row in run_log.rows:
        choice = choices.get(row["run"])
        if choice is not None:
            faults = faults_of(choice, row)
            reading.note(*faults)
            if not faults:
                row = as_reviewed(row, choice)
            if _run_exclusion(choice):
                row = row | {"exclude": joined([row.get("exclude", ""), _run_exclusion(choice)])}
        rows.append(row)
    names = [row["run"] for row in rows]
    for run in sorted(choices.keys() - set(names)):
        nearest = get_close_matches(run, names, n=3, cutoff=0)
        reading.note(warning("review_run_unknown", file=REVIEW_FILE, name=run, nearest=nearest or "—"))
    return replace(run_log, rows=rows)


def _run_exclusion(choice: Choice) -> str:
    if choice.windows and all(part.exclude for part in choice.windows):
        return joined([choice.exclude, *(part.exclude for part in choice.windows)])
    return choice.exclude


def numbered_segments(choice: Choice, segments: list[Row]) -> list[tuple[int, str]]:
    """Each segment's number, and the reason to leave it out. It keeps the number that its row in review.csv has."""
    windows = [_window_over(segment, choice) for segment in segments]
    numbers = [window.segment or 0 for window in windows]
    if 0 in numbers or len(set(numbers)) < len(numbers):
        numbers = list(range(1, len(segments) + 1))
    by_number = {part.segment: part.exclude for part in choice.parts if not part.is_window}
    reasons = [window.exclude or by_number.get(number, "") for number, window in zip(numbers, windows, strict=True)]
    return list(zip(numbers, reasons, strict=True))


def _window_over(segment: Row, choice: Choice) -> Part:
    """A ramp may have cut one window into several segments."""
    if len(choice.windows) == 1:
        return choice.windows[0]
    middle = (segment.get("start", math.nan) + segment.get("end", math.nan)) / 2
    for part in choice.windows:
        if part.start is not None and part.end is not None and part.start <= middle <= part.end:
            return part
    return Part()


def apply_exclusions(
    reading: Reading, run_log: RunLog, choices: Mapping[str, Choice], records: Mapping[str, Reduced]
) -> RunLog:
    """Once the segments are known. A run with none left is excluded as a whole, which excuses its faults."""
    rows = []
    for row in run_log.rows:
        choice = choices.get(row["run"])
        if choice is not None and choice.parts:
            segments = records.get(row["run"], Reduced()).segments
            numbered = numbered_segments(choice, segments or [{}])
            row = row | {NUMBERED: numbered}
            if all(reason for _, reason in numbered):
                row.setdefault("exclude", joined(reason for _, reason in numbered))
            reading.note(*_doubt_numbers(choice, numbered), run=row["run"], file=REVIEW_FILE)
        rows.append(row)
    return replace(run_log, rows=rows)


def _doubt_numbers(choice: Choice, numbered: list[tuple[int, str]]) -> list[Finding]:
    numbers = sorted(number for number, _ in numbered)
    found = []
    unknown = [part.segment for part in choice.parts if not part.is_window and part.segment not in numbers]
    if unknown:
        found.append(warning("review_segment_unknown", segments=unknown, known=numbers))
    # Whoever types segment 2 alone may expect segment 1 to stay.
    if numbers[-1] > len(numbers):
        found.append(warning("review_segments_dropped", known=numbers))
    return found


def review_table(reading: Reading, run_log: RunLog, choices: Mapping[str, Choice]) -> pd.DataFrame:
    """The result table `review`. A log that has changed since it was looked at is named."""
    rows = []
    for row in run_log.rows:
        choice = choices.get(row["run"])
        if choice is None:
            continue
        log = reading.taken.get(row.get("file", ""))
        has_changed = bool(log and choice.log_checksum and choice.log_checksum != short_checksum(log.checksum))
        if has_changed:
            reading.note(warning("review_log_changed"), run=row["run"], file=row["file"])
        rows.append(
            {
                "run": row["run"],
                "chose_windows": bool(choice.windows),
                "chose_zero": bool(choice.zero),
                "chose_points": choice.points != NO_POINTS,
                "exclude": joined([choice.exclude, *(part.exclude for part in choice.parts)]) or None,
                "note": choice.note or None,
                "log_changed": has_changed,
            }
        )
    return pd.DataFrame(rows)
