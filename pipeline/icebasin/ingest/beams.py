"""The cantilever beams, each with its load and its strength."""

from dataclasses import dataclass

import pandas as pd

from icebasin.ingest.reading import Reading
from icebasin.ingest.tables import load_table
from icebasin.readers.calibration import Calibration
from icebasin_schemas import inputs


@dataclass(frozen=True)
class Beams:
    """`table` has a row for each beam."""

    table: pd.DataFrame | None


def read_beams(reading: Reading, calibrations: dict[str, Calibration]) -> Beams:
    return Beams(load_table(reading, inputs.BEAMS, reading.input_for(inputs.BEAMS)))
