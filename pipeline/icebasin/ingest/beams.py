"""The cantilever beams, each with its load, stated or read from its force record, and its strength."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from icebasin.findings import InputError, error, errors_in, warning
from icebasin.ingest.calibrations import calibrations_for
from icebasin.ingest.reading import Reading
from icebasin.ingest.tables import load_table
from icebasin.physics import Array
from icebasin.physics.ice import cantilever_strength
from icebasin.readers.calibration import Calibration
from icebasin.readers.record import read_record
from icebasin.records.beam_peak import FEWEST_SAMPLES, BeamPeak, find_peak
from icebasin_schemas import inputs

# How far a stated load may be from the peak of its record.
_LOAD_SHARE = 0.05


@dataclass(frozen=True)
class Beams:
    """`table` has a row for each beam, by its line. Only a beam that counts has a `flexural_strength`.

    `forces` holds the zeroed records, N, by the same lines.
    """

    table: pd.DataFrame | None
    forces: dict[int, Array] = field(default_factory=dict)


def read_beams(reading: Reading, calibrations: dict[str, Calibration]) -> Beams:
    name = reading.input_for(inputs.BEAMS)
    stated = load_table(reading, inputs.BEAMS, name)
    if stated is None:
        return Beams(None)
    faulty_lines = {fault.line for fault in errors_in(reading.findings) if fault.file == name}
    for line in stated.index[stated["load"].isna() & stated["file"].isna()]:
        if line not in faulty_lines:
            reading.note(error("beam_load_missing", line=line), file=name)

    table = stated[inputs.BEAMS.names].assign(gauge_zero=np.nan, beam_outcome="stated")
    forces = {}
    line_of_record: dict[str, int] = {}
    for line, file in stated["file"].dropna().items():
        try:
            checksum, found = _read_peak(reading, file, calibrations)
        except InputError as fault:
            reading.note(*fault.findings, file=file)
            continue
        first = line_of_record.setdefault(checksum, line)
        if first != line:
            reading.note(warning("beam_record_shared", line=line, first=first, record=file), file=name)
        forces[line] = found.force
        table.loc[line, "gauge_zero"] = found.zero
        load = stated.loc[line, "load"]
        if np.isnan(load):
            table.loc[line, ["load", "beam_outcome"]] = found.peak, found.outcome
            reading.note(*found.findings, file=file)
        elif found.outcome == "broken" and abs(load - found.peak) > _LOAD_SHARE * found.peak:
            reading.note(warning("beam_load_differs", line=line, load=load, peak=found.peak), file=name)

    strength = cantilever_strength(table["load"], table["length"], table["width"], table["thickness"])
    table["flexural_strength"] = strength
    table.loc[~table["beam_outcome"].isin(["stated", "broken"]), "flexural_strength"] = np.nan
    for line, value in table["flexural_strength"].dropna().items():
        if line not in faulty_lines and not inputs.STRENGTH.low <= value <= inputs.STRENGTH.high:
            reading.note(warning("beam_strength_unlikely", line=line, strength=value / 1e3), file=name)
    return Beams(table, forces)


def _read_peak(reading: Reading, file: str, calibrations: dict[str, Calibration]) -> tuple[str, BeamPeak]:
    """The record's checksum and its peak. Raises `InputError` if it has no force to read."""
    log = reading.take(file)
    channels = reading.channels_for(file)
    lines = calibrations_for(reading, channels, calibrations)
    record = read_record(log.content, [inputs.LOG["force"]], channels, reading.options_for(file), lines)
    reading.note(*record.findings, file=file)
    if "force" not in record.signals:
        missing = error("channel_missing", channel="force", available=record.available[:30])
        raise InputError(record.unmapped.get("force", missing))
    count = int(np.isfinite(record.signals["force"]).sum())
    if count < FEWEST_SAMPLES:
        raise InputError(error("beam_record_short", count=count, least=FEWEST_SAMPLES))
    return log.checksum, find_peak(record)
