"""A log's memory is free once its record is dropped. The commands seldom run the collector of cycles."""

import gc
import tracemalloc
from contextlib import suppress

import h5py
import numpy as np
import pandas as pd
import pytest
from nptdms import ChannelObject, TdmsWriter
from scipy.io import savemat

from icebasin.findings import InputError
from icebasin.readers.options import ReadOptions
from icebasin.readers.record import read_record
from icebasin_schemas.inputs import LOG

SAMPLES = 10_000
FRAME = pd.DataFrame({"time": np.arange(SAMPLES) / 100, "tow_force": np.random.default_rng(0).normal(20, 1, SAMPLES)})
COLUMNS = {name: values.to_numpy() for name, values in FRAME.items()}


def text(path, ending=""):
    path.write_text(FRAME.to_csv(index=False) + ending)


def hdf5(path):
    with h5py.File(path, "w") as file:
        file.update(COLUMNS)


def tdms(path):
    with TdmsWriter(path) as writer:
        writer.write_segment([ChannelObject("run", name, values) for name, values in COLUMNS.items()])


WRITERS = {
    "plain.csv": text,
    "commented.csv": lambda path: text(path, "# the end\n"),
    "unreadable.csv": lambda path: text(path, "100,x\n" * 2 * SAMPLES),
    "log.xlsx": lambda path: FRAME.to_excel(path, index=False),
    "log.mat": lambda path: savemat(path, COLUMNS),
    "log.h5": hdf5,
    "log.tdms": tdms,
    "log.parquet": FRAME.to_parquet,
}


def samples_read(path):
    with suppress(InputError):
        return len(read_record(path, [LOG["tow_force"]], {}, ReadOptions(), {}).signals["tow_force"])
    return 0


@pytest.mark.parametrize("name", WRITERS)
def test_less_than_a_channel_is_left_to_the_collector(tmp_path, name):
    path = tmp_path / name
    WRITERS[name](path)
    assert samples_read(path) == (0 if name == "unreadable.csv" else SAMPLES)
    gc.collect()
    gc.disable()
    tracemalloc.start()
    try:
        samples_read(path)
        held, _ = tracemalloc.get_traced_memory()
        gc.collect(0)  # all that the reading made is in this youngest generation
        left, _ = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
        gc.enable()
    assert held - left < 8 * SAMPLES / 2
