"""The beams one by one, and the strength that they give each sheet. It needs no runs."""

import numpy as np

from icebasin.analyses.cantilever.fit import mean_strength
from icebasin.analyses.common.entries import Entry, Rows, columns_of, rows
from icebasin.analyses.common.steps import Step
from icebasin.analyses.common.study import Study
from icebasin.physics import Array

_TRACE_POINTS = 200


def list_beams(study: Study) -> list[Entry]:
    beams = study.campaign.beams
    if beams.table is None:
        return []
    table = beams.table.assign(specimen=beams.table.groupby("sheet").cumcount() + 1)
    entries: list[Entry] = [rows("beams", **columns_of(table, *table.columns))]
    for sheet, own in table.dropna(subset="flexural_strength").groupby("sheet", sort=False):
        mean, low, high = mean_strength(own["flexural_strength"].to_numpy(float))
        strength = {"flexural_strength": mean, "flexural_strength_low": low, "flexural_strength_high": high}
        entries.append(rows("beam_strength", sheet=sheet, beam_count=len(own), **strength))
    for line, force in beams.forces.items():
        entries.append(_outline(table.loc[line, "sheet"], table.loc[line, "specimen"], force))
    return entries


def _outline(sheet: str, specimen: int, force: Array) -> Rows:
    """The greatest sample of each stretch, so that the peak is among them."""
    blocks = np.array_split(np.arange(len(force)), min(_TRACE_POINTS, len(force)))
    kept = np.array([block[np.argmax(force[block])] for block in blocks])
    from_peak = kept - np.argmax(force)
    return rows("beam_traces", sheet=sheet, specimen=specimen, gauge_sample=from_peak, gauge_force=force[kept])


STEPS = [Step("fit", list_beams)]
