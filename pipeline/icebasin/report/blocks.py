"""The pieces of a report, as data for the template. The user's text never becomes markup."""

import io
import re
from typing import Any

import matplotlib
import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from icebasin.report.language import Language

Block = dict[str, Any]
_MOST_ROWS = 1600
_MOST_COLUMNS = 6


class Blocks:
    def __init__(self, words: Language) -> None:
        self.words, self.results = words, words.results

    def text(self, code: str, kind: str = "text") -> list[Block]:
        return [{"kind": kind, "text": self.words(code)}]

    def items(self, texts: list[str]) -> list[Block]:
        return [{"kind": "list", "items": texts}] if texts else []

    def chapter(self, code: str, *parts: list[Block], explained: bool = True) -> list[Block]:
        """A chapter with its method, or nothing if it has no content."""
        content = [block for part in parts for block in part]
        method = self.text(f"{code}_method") + self.text(f"{code}_formula", "formula") if explained else []
        return self.text(f"{code}_chapter", "heading") + method + content if content else []

    def figure(self, code: str, figure: Figure | None, case: str = "") -> list[Block]:
        if figure is None:
            return []
        svg = io.StringIO()
        with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "icebasin"}):
            figure.savefig(svg, format="svg", metadata={"Date": None})
        drawing = "".join(character for character in svg.getvalue() if character >= " " or character == "\n")
        drawing = re.sub(r">([Ki])_(DE|TB|QB)<", r'>\1<tspan dy="2" font-size="6">\2</tspan><', drawing)
        return [{"kind": "figure", "svg": drawing, "caption": self.words(f"{code}_figure") + case}]

    def grid(self, caption: str, header: list[str], rows: list[list[str]]) -> list[Block]:
        return [{"kind": "table", "caption": caption, "header": header, "rows": rows}] if rows else []

    def table(
        self, name: str, columns: str, rows: pd.DataFrame | None = None, model: bool = False, caption: str = ""
    ) -> list[Block]:
        """A result table. A `P_` column stands for every group's; empty columns and a lone condition are left out."""
        rows, words = getattr(self.results, name) if rows is None else rows, self.words
        groups = [group["name"] for group in self.results.manifest["settings"]["propulsor"]]
        wanted = [full for c in columns.split() for full in ([g + c[1:] for g in groups] if c[:2] == "P_" else [c])]
        shown = [
            c for c in wanted if rows[c].notna().any() and not (c == "condition" and set(rows[c].dropna()) == {"deep"})
        ]
        units = [words.unit_of(name, column, model) for column in shown]
        header = [words.name(column, unit) for column, (unit, _) in zip(shown, units, strict=True)]
        body, marked = [], "extrapolated" in rows and rows["extrapolated"].any()
        for row in rows[:_MOST_ROWS].to_dict("records"):
            body.append([words.cell(row, column, size) for column, (_, size) in zip(shown, units, strict=True)])
            body[-1] += ["*" * (row["extrapolated"] is True)] if marked else []
        more = f". {words('more', count=len(rows) - _MOST_ROWS)}" if len(rows) > _MOST_ROWS else ""
        return self.grid(words(f"{caption or name}_table") + more, header + [""] * bool(marked), body)

    def matrix(self, name: str, value: str, down: str, across: str, rows: pd.DataFrame) -> list[Block]:
        """One quantity, with a row for each value of the `down` columns and a column for each of `across`."""
        words, (unit, size) = self.words, self.words.unit_of(name, value)
        keys = [key for key in down.split() if key != "condition" or set(rows[key]) != {"deep"}]
        cells: dict[tuple[str, ...], dict[str, str]] = {}
        for row in rows.to_dict("records"):
            line = cells.setdefault(tuple(words.quantity(name, row, key) for key in keys), {})
            line[words.case(name, row, across.split())] = words.cell(row, value, size) + "*" * row["extrapolated"]
        columns, blocks = list(dict.fromkeys(column for line in cells.values() for column in line)), []
        for first in range(0, len(columns), _MOST_COLUMNS):
            part = columns[first : first + _MOST_COLUMNS]
            body = [[*case, *(line.get(column, "–") for column in part)] for case, line in cells.items()]
            blocks += self.grid(words(f"{name}_table", unit=unit), [*map(words.name, keys), *part], body)
        return blocks

    def coefficients(self, caption: str, names: str, scale: str = "model") -> list[Block]:
        """The coefficients whose names match `names`: a column for each, or a row for each if they are many."""
        rows, words = self.results.coefficients, self.words
        rows = rows[rows["name"].str.fullmatch(names) & (rows["scale"] == scale)]
        keys = [
            key
            for key in ("condition", "ice", "direction", "propulsor", "sheet", "thickness", "floe_size")
            if rows[key].notna().any()
        ]
        cases: dict[tuple[str, ...], dict[str, str]] = {}
        for row in rows.to_dict("records"):
            unit, size = words.unit("", row["unit"], scale == "model")
            case = tuple(words.quantity("coefficients", row, key, scale == "model") for key in keys)
            symbol = words(f"symbol_{row['name']}") if row["name"] in _SYMBOLS else row["name"]
            symbol = symbol.replace("tb_", "TB").replace("qb_", "QB")
            cases.setdefault(case, {})[symbol + f", {unit}" * bool(unit)] = words.cell(row, "value", size) + "†" * (
                row["at_bound"] is True
            )
        symbols, title = (
            list(dict.fromkeys(symbol for cells in cases.values() for symbol in cells)),
            words(f"{caption}_table"),
        )
        if len(symbols) > 4 >= len(cases):
            return self.grid(
                title,
                ["", *(", ".join(part for part in case if part != "–") for case in cases)],
                [[s, *(cells.get(s, "–") for cells in cases.values())] for s in symbols],
            )
        body = [[*case, *(cells.get(symbol, "–") for symbol in symbols)] for case, cells in cases.items()]
        return self.grid(title, [*map(words.name, keys), *symbols], body)

    def records(self) -> list[Block]:
        """Every record, small, in coordinates from 0 to 1."""
        drawn, segments = [], dict(list(self.results.runs.groupby("run")))
        for run, traces in self.results.traces.groupby("run", sort=False):
            force, own = traces[traces["channel"].isin(["tow_force", "force"])], segments[run]
            diagram = own["kind"].iloc[0] == "breakthrough"
            x, y = (force["x"].min(), force["x"].max()), (min(force["least"].min(), 0), force["greatest"].max())
            outline = np.vstack([force[["x", "least"]], force[["x", "greatest"]][::-1]])
            lines = [_within(force["x"], force["mean"], x, y)]
            lines += [
                _within(t["x"], t["mean"], x, (0, t["mean"].abs().max()))
                for _, t in traces.drop(force.index).groupby("channel")
            ]
            spans = [
                own[ends].dropna().drop_duplicates().to_numpy(float)
                for ends in (["zero_start", "zero_end"], ["start", "end"])
            ]
            marks = own["contact"].iloc[0] + np.array(
                [0, own["peak_deflection"].iloc[0], own["final_deflection"].iloc[0]]
            )
            extent = self.words.quantity(
                "runs", {"end": x[1] - x[0], "contact": x[1] - x[0]}, "contact" if diagram else "end", True
            )
            peak = self.words.quantity("runs", {"tow_force": y[1]}, "tow_force", True)
            drawn.append(
                {
                    "label": f"{run[:24]} · {extent} · {peak}",
                    "band": _within(outline[:, 0], outline[:, 1], x, y),
                    "lines": lines,
                }
                | {
                    name: [] if diagram else _share(span, x).tolist()
                    for name, span in zip(("zeros", "windows"), spans, strict=True)
                }
                | {"marks": _share(marks[np.isfinite(marks)], x).tolist()}
            )
        return [*self.text("records_text"), {"kind": "records", "items": drawn}] if drawn else []


_SYMBOLS: tuple[str, ...] = (
    "form_factor",
    "r_is",
    "k_s",
    "k_prime",
    "k_w_prime",
    "fullness_peak",
    "fullness_total",
    "deflection_ratio",
)
_SYMBOLS += ("sigma_ref", "froude_knot", "shape_constant", "area_constant", "c_b_sigma", "c_bv_sigma", "a")


def _share(values: Any, limits: tuple[float, float]) -> Any:
    return np.clip((np.asarray(values, float) - limits[0]) / (limits[1] - limits[0] or 1), 0, 1).round(3)


def _within(x: Any, y: Any, x_limits: tuple[float, float], y_limits: tuple[float, float]) -> Any:
    return np.column_stack([_share(x, x_limits), _share(y, y_limits)]).tolist()
