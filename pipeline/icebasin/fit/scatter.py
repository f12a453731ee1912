"""The errors of a fit to ice tests: each run scatters, and the runs of one sheet share that sheet's error.

Errors are proportional, so everything here is relative. The sizes of the run scatter and of the sheet error are
themselves uncertain; each draw takes them from their joint posterior, which widens small samples as Student's t does.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy.linalg import orth
from scipy.special import stdtrit

from icebasin.fit.draws import ALL, calibration_error, draw_count, generator, normals
from icebasin.physics import Array, Values
from icebasin.settings import Uncertainty

_RUN_SCATTER = np.geomspace(1e-5, 3, 160)
_SHEET_ERROR = np.geomspace(1e-5, 1, 48)
# Ice tests scatter by 10–20 %. The first tempers the far tail; the second stands in where one sheet shows nothing.
_LARGE_SHEET_ERROR, USUAL_SHEET_ERROR = 0.25, 0.10


def sheet_labels(runs: pd.DataFrame) -> pd.Series:
    """Runs that name no sheet are taken to share one where they state the same thickness."""
    return runs["sheet"].fillna(runs["thickness"].map(lambda h: f"{h * 1000:.6g} mm").astype("string"))


def measured_errors(runs: pd.DataFrame, sheets: pd.DataFrame, column: str) -> Array:
    """The relative standard error of each run's sheet mean. A few repeats say little, so their scatter is pooled."""
    count = sheets[f"{column}_count"].astype(float)
    freedom = (count - 1).clip(lower=0).sum()
    if not freedom:
        return np.zeros(len(runs))
    pooled = ((sheets[f"{column}_error"] / sheets[column]) ** 2 * count * (count - 1)).sum() / freedom
    by_sheet = dict(zip(sheets["sheet"], np.sqrt(pooled / count.where(count > 0)), strict=True))
    return np.nan_to_num(np.array([by_sheet.get(sheet, 0.0) for sheet in runs["sheet"]], float))


@dataclass(frozen=True)
class Scatter:
    """A row for each fitted segment. `jacobian` and the `by_` arrays are derivatives of the logarithm of the force."""

    residual: Array
    jacobian: Array
    sheet: Array
    by_thickness: Array
    by_strength: Array
    thickness_error: Array
    strength_error: Array

    @property
    def freedom(self) -> int:
        return len(self.residual) - self.jacobian.shape[1]

    @property
    def sheet_count(self) -> int:
        return len(set(self.sheet))

    @cached_property
    def effects(self) -> dict[str, Array]:
        """For each source, the change of every row by a unit error of each sheet."""
        member = np.equal.outer(self.sheet, np.unique(self.sheet))
        # What repeated measurements do not show may lie in the thickness, the strength, or the ice as a whole.
        unexplained = (np.full(len(member), np.sqrt(0.5)), 0.25 * self.by_thickness, 0.5 * self.by_strength)
        shared = member.sum(axis=0).max() > 1
        return {
            "thickness": member * (self.by_thickness * self.thickness_error)[:, None],
            "strength": member * (self.by_strength * self.strength_error)[:, None],
            "sheet": np.hstack([member * effect[:, None] * shared for effect in unexplained]),
        }

    @cached_property
    def _posterior(self) -> Array:
        """Restricted likelihood times the reference prior, over sheet error (rows) and run scatter (columns)."""
        fitted = orth(self.jacobian)
        free = {name: effect - fitted @ (fitted.T @ effect) for name, effect in self.effects.items()}
        residual = self.residual - fitted @ (fitted.T @ self.residual)
        vectors, sizes, _ = np.linalg.svd(np.hstack(list(free.values())), full_matrices=False)
        basis = vectors[:, sizes > 1e-8]
        within = basis.T @ residual
        rest = max(residual @ residual - within @ within, 0)
        spread = {name: (basis.T @ effect) @ (basis.T @ effect).T for name, effect in free.items()}
        run = _RUN_SCATTER**2
        log, repeats = np.empty((len(_SHEET_ERROR), len(run))), self.freedom - len(within)
        for index, size in enumerate(_SHEET_ERROR):
            values, axes = np.linalg.eigh(spread["thickness"] + spread["strength"] + size**2 * spread["sheet"])
            variance = run + np.maximum(values, 0)[:, None]
            log[index] = -0.5 * (np.log(variance) + (axes.T @ within)[:, None] ** 2 / variance).sum(axis=0)
            # With one run in each sheet, a run scatter far below the sheets' known errors cannot be told from none.
            log[index] += 0.5 * np.log(max(repeats, 0) + ((run / variance) ** 2).sum(axis=0))
        log -= 0.5 * (repeats * np.log(run) + rest / run)
        measured = sum((self.effects[name] ** 2).sum() for name in ("thickness", "strength")) / len(residual)
        sheet = _SHEET_ERROR[:, None] ** 2
        if not self.effects["sheet"].any():  # each run has its own sheet, so the run scatter holds both errors
            log[1:] = -np.inf
        elif self.shows_sheet_error:
            log += np.log(sheet / (sheet + measured + run * self.sheet_count / len(residual)))
            log -= 0.5 * sheet / _LARGE_SHEET_ERROR**2
        else:
            log += 0.5 * np.log(sheet) - 0.5 * sheet / USUAL_SHEET_ERROR**2
        weight = np.exp(log - log.max())
        return weight / weight.sum()

    @property
    def shows_sheet_error(self) -> bool:
        """Whether the sheets could disagree with the fit, or it would absorb any difference between them."""
        member = np.equal.outer(self.sheet, np.unique(self.sheet))
        fitted = orth(self.jacobian)
        return bool(((member - fitted @ (fitted.T @ member)) ** 2).sum() > 0.1 * len(member) / self.sheet_count)

    def typical_sizes(self) -> tuple[float, float]:
        """The root mean square run scatter and sheet error."""
        weight = self._posterior
        return float(np.sqrt(weight.sum(0) @ _RUN_SCATTER**2)), float(np.sqrt(weight.sum(1) @ _SHEET_ERROR**2))

    def errors(self, settings: Uncertainty, *label: object) -> tuple[dict[str, Array], Array]:
        """Draws (draws, rows) of the errors by source, and (draws, 1) of the error of one further test."""
        count, rows = draw_count(settings), len(self.residual)
        if self.freedom < 1 or not settings.draws:
            return {ALL: np.full((1, rows), np.nan)}, np.full((1, 1), np.nan)
        rng = generator(settings, *label)
        evenly = rng.permutation((np.arange(count // 2) + 0.5) / (count // 2))
        cell = np.tile(np.searchsorted(np.cumsum(self._posterior), evenly), 2)[:, None]
        sheet, run = _SHEET_ERROR[cell // len(_RUN_SCATTER)], _RUN_SCATTER[cell % len(_RUN_SCATTER)]
        errors = {name: normals(rng, count, effect.shape[1]) @ effect.T for name, effect in self.effects.items()}
        errors["sheet"] *= sheet
        errors["run_scatter"] = run * normals(rng, count, rows)
        single = np.sqrt(run**2 + sheet**2 * (self.effects["sheet"] ** 2).sum() / rows) * normals(rng, count, 1)
        errors["instrument"] = calibration_error(settings, "force") + np.zeros(rows)
        errors = {name: error for name, error in errors.items() if error.any()}
        return errors | {ALL: np.sum(list(errors.values()), axis=0)}, single

    def variance(self, gradient: Array, run_scatter: Values, sheet_error: float) -> float:
        """The variance of a prediction whose logarithm has this `gradient` in the coefficients.

        `run_scatter` may differ from row to row.
        """
        weights = gradient @ np.linalg.pinv(self.jacobian)
        parts = {name: np.sum((weights @ effect) ** 2) for name, effect in self.effects.items()}
        return float(np.sum((run_scatter * weights) ** 2) + (sheet_error**2 - 1) * parts["sheet"] + sum(parts.values()))

    def outliers(self) -> Array:
        """Rows that the others miss by over 10 %, and by more than chance allows among so many (Bonferroni, 5 %)."""
        if self.freedom < 3:
            return np.zeros(len(self.residual), bool)
        fitted = orth(self.jacobian)
        residual = self.residual - fitted @ (fitted.T @ self.residual)
        room = np.maximum(1 - (fitted**2).sum(axis=1), 1e-9)
        others = np.maximum(residual @ residual - residual**2 / room, 0) / (self.freedom - 1)
        limit = stdtrit(self.freedom - 1, 1 - 0.025 / len(residual))
        return (np.abs(residual) > limit * np.sqrt(others * room)) & (np.abs(residual) > 0.1 * room)
