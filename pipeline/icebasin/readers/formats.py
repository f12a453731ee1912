"""Opening a log in whichever format it has."""

from pathlib import Path

import numpy as np

from icebasin.findings import InputError, error
from icebasin.readers import source
from icebasin.readers.binary.hdf5 import open_hdf5
from icebasin.readers.binary.matlab import open_matlab
from icebasin.readers.binary.parquet import open_parquet
from icebasin.readers.binary.tdms import open_tdms
from icebasin.readers.log import Log, Samples
from icebasin.readers.options import ReadOptions
from icebasin.readers.text.log_file import open_text
from icebasin.readers.workbooks.log_file import open_workbook

_BINARY = {"tdms": open_tdms, "hdf5": open_hdf5, "matlab": open_matlab, "parquet": open_parquet}
# Beyond any measurement: the mark of an overflow, or of a number read from damaged bytes.
_LARGEST_SAMPLE = 1e30


def open_log(path: Path, options: ReadOptions) -> Log:
    with source.library_faults():
        kind = source.identify(path, source.LARGEST_LOG)
        if kind == "text":
            log = open_text(path, options)
        elif kind == "workbook":
            log = open_workbook(path, options)
        else:
            log = _BINARY[kind](path)
    if not log.channels:
        raise InputError(*log.findings, error("no_channels"))
    return log


def load_columns(log: Log, columns: list[int]) -> dict[int, Samples]:
    """The samples of the given columns, NaN where missing."""
    if not columns:
        return {}
    with source.library_faults(), np.errstate(invalid="ignore", over="ignore"):
        loaded = log.load(sorted(set(columns)))
    for samples in loaded.values():
        samples[(samples > _LARGEST_SAMPLE) | (samples < -_LARGEST_SAMPLE)] = np.nan
    return loaded
