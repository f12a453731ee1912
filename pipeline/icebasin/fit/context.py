"""What every analysis works from, and where it leaves its rows and findings."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from icebasin.findings import Finding, info, warning
from icebasin.fit.draws import with_interval
from icebasin.ingest.campaign import Campaign
from icebasin.physics import Array, Values, water
from icebasin.physics.open_water import mumford_wetted_surface
from icebasin.settings import Condition, Settings, Water
from icebasin.wording import say

_ICE_DENSITY = 900.0
_BLOCK_COEFFICIENT = 0.7


@dataclass(frozen=True)
class Medium:
    """The water and ice of the basin or of the sea."""

    density: float
    viscosity: float
    ice_density: float

    @property
    def buoyancy(self) -> float:
        return self.density - self.ice_density


@dataclass(frozen=True)
class Loading:
    """The ship in one condition, at full scale."""

    depth: float | None
    draft: float | None
    displacement: float | None
    block_coefficient: float
    wetted_surface: float | None
    surface_estimated: bool


class Context:
    def __init__(self, campaign: Campaign) -> None:
        self.campaign = campaign
        self.settings: Settings = campaign.settings
        self.runs = campaign.runs.copy()
        self.findings: list[Finding] = list(campaign.findings)
        self.rows: dict[str, list[dict[str, Array]]] = defaultdict(list)
        in_ice = self.runs.empty or bool((self.runs["ice"] != "open").any())
        self.basin = self._medium("basin", self.settings.basin, in_ice)
        self.sea = self._medium("sea", self.settings.sea, in_ice)

    def _medium(self, name: str, given: Water, in_ice: bool) -> Medium:
        temperature = (0.0 if in_ice else 15.0) if given.water_temperature is None else given.water_temperature
        medium = Medium(
            given.water_density or float(water.density(temperature, name == "sea")),
            given.water_viscosity or float(water.viscosity(temperature, name == "sea")),
            given.ice_density or _ICE_DENSITY,
        )
        if given.water_temperature is None and not (given.water_density and given.water_viscosity):
            self.assume(f"[{name}] water_temperature", temperature, "°C")
            self.settle(name, water_temperature=temperature)
        filled = {
            "water_density": medium.density,
            "water_viscosity": medium.viscosity,
            "ice_density": medium.ice_density,
        }
        self.settle(name, **filled)
        return medium

    def settle(self, section: str, **values: Any) -> None:
        """Record defaults that were worked out, so that the manifest shows the settings as used."""
        self.settings = self.settings.model_copy(
            update={section: getattr(self.settings, section).model_copy(update=values)}
        )

    def tell(self, *findings: Finding) -> None:
        self.findings += findings

    def assume(self, key: str, value: float, unit: str = "") -> None:
        self.tell(info("assumed", key=key, value=value, unit=f" {unit}".rstrip()))

    def lacks(self, analysis: str, *keys: str, wanted: bool = True) -> bool:
        """Whether any of the settings `keys` is unset, which is then reported against `analysis`."""
        missing = self.settings.unset(*keys)
        if missing:
            self.tell(
                (warning if wanted else info)("lacks_settings", analysis=say(f"analysis_{analysis}"), keys=missing)
            )
        return bool(missing)

    def add(self, table: str, **columns: Any) -> None:
        """Add rows to a result table. Single values are repeated; an estimate may keep its axis of draws."""
        arrays = np.broadcast_arrays(*(np.ravel(np.asarray(values)) for values in columns.values()))
        self.rows[table].append(dict(zip(columns, arrays, strict=True)))

    def table(self, name: str) -> pd.DataFrame:
        """All the rows added to a result table. What a part has no column for is empty."""
        parts = self.rows.get(name, [])
        lengths = [len(next(iter(part.values()))) for part in parts]
        columns = dict.fromkeys(column for part in parts for column in part)
        cells = {
            column: [
                cell
                for part, length in zip(parts, lengths, strict=True)
                for cell in (part[column].tolist() if column in part else [None] * length)
            ]
            for column in columns
        }
        return pd.DataFrame(cells)

    def coefficient(self, name: str, unit: str, value: Values, draws: Values = np.nan, **keys: Any) -> None:
        self.add(
            "coefficients", name=name, unit=unit, **{"scale": "model"} | keys, **with_interval("value", value, draws)
        )

    def covariance(self, analysis: str, names: list[str], draws: Array, **keys: Any) -> None:
        """Keep the covariance of the coefficients `names`, from their `draws` (coefficients, draws)."""
        matrix = np.cov(draws).ravel() if draws.shape[1] > 1 else np.nan
        pairs = {"first": np.repeat(names, len(names)), "second": names * len(names)}
        self.add("covariance", analysis=analysis, **keys, **pairs, covariance=matrix)

    def usable(self, kind: str, *ice: str, drifting: bool = False) -> pd.DataFrame:
        """The segments that may enter a fit."""
        runs = self.runs
        chosen = (runs["status"] == "ok") & (runs["kind"] == kind) & runs["ice"].isin(ice)
        return runs[(chosen & ((runs["drift_angle"].fillna(0) != 0) == drifting)).fillna(False)]

    def loading(self, condition: str) -> Loading:
        ship = self.settings.ship
        own = next((entry for entry in self.settings.condition if entry.name == condition), Condition(name=condition))
        draft = own.draft or ship.draft
        sinkage = draft - ship.draft if draft and ship.draft else 0.0
        displacement = own.displacement or (ship.displacement and ship.displacement * (1 + sinkage / (ship.draft or 1)))
        surface = own.wetted_surface or (ship.wetted_surface and ship.wetted_surface + 2 * (ship.length or 0) * sinkage)
        block, estimated = _BLOCK_COEFFICIENT, False
        if ship.length and ship.beam and draft:
            block = displacement / (self.sea.density * ship.length * ship.beam * draft) if displacement else block
            if not surface:
                surface, estimated = mumford_wetted_surface(ship.length, ship.beam, draft, block), True
        return Loading(own.depth, draft, displacement, block, surface, estimated)
