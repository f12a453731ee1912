"""Results for other tools and other results: export and comparison."""

import io
from pathlib import Path

import numpy as np
import pandas as pd

from icebasin.results import Results
from icebasin.store.output import replace_file

_COMPARED = {
    "capability": ("limit_thickness", "bollard_pull"),
    "resistance": ("resistance",),
    "performance": ("speed",),
    "powering": ("power",),
    "breakthrough": ("force",),
}


def export(results: Results, target: Path) -> None:
    """One workbook if `target` ends in .xlsx, else a folder of CSV files. Units go in the headers."""
    frames = {}
    for name, frame in results.tables.items():
        units = {c.name: f"{c.name} [{c.unit}]" for c in results.schema(name).columns if c.unit not in ("", "1", "SI")}
        frames[name] = frame.rename(columns=units)
    if target.suffix.lower() == ".xlsx":
        buffer, literal = io.BytesIO(), {"options": {"strings_to_formulas": False, "strings_to_urls": False}}
        with pd.ExcelWriter(buffer, engine="xlsxwriter", engine_kwargs=literal) as book:
            for name, frame in frames.items():
                frame.to_excel(book, sheet_name=name, index=False, freeze_panes=(1, 0))
        replace_file(target, buffer.getvalue())
        return
    formula = r"^([=+\-@\t\r])"  # a spreadsheet would run such a cell
    for name, frame in frames.items():
        for column in frame.select_dtypes("string"):
            frame[column] = frame[column].str.replace(formula, r"'\1", regex=True)
        frame.columns = frame.columns.str.replace(formula, r"'\1", regex=True)
        replace_file(target / f"{name}.csv", frame.to_csv(index=False).encode("utf-8-sig"))


def compare(first: Results, second: Results) -> pd.DataFrame:
    """The predictions that both have. A difference is significant beyond the root sum of squares of the two margins."""
    rows = []
    for table, columns in _COMPARED.items():
        keys = list(first.schema(table).keys)
        for row in (
            getattr(first, table).merge(getattr(second, table), on=keys, suffixes=("@a", "@b")).to_dict("records")
        ):
            case = ", ".join(f"{key} {row[key]:.4g}" if isinstance(row[key], float) else row[key] for key in keys)
            for column in columns:
                a, b = row[f"{column}@a"], row[f"{column}@b"]
                ends = ("high", "low") if b > a else ("low", "high")
                margin = np.hypot(row[f"{column}_{ends[0]}@a"] - a, row[f"{column}_{ends[1]}@b"] - b)
                verdict = (
                    "no interval"
                    if np.isnan(margin)
                    else "exceeds uncertainty"
                    if abs(b - a) > margin
                    else "within uncertainty"
                )
                if np.isfinite(a + b):
                    rows.append((f"{column} [{first.schema(table)[column].unit}]", case, a, b, b - a, verdict))
    return pd.DataFrame(rows, columns=["result", "case", "A", "B", "difference", "verdict"])
