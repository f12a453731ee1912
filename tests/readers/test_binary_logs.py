"""Logs in TDMS, MATLAB, HDF5 and parquet, written by each format's own library."""

import h5py
import numpy as np
import pandas as pd
import pytest
from nptdms import ChannelObject, TdmsWriter
from scipy.io import savemat

from icebasin.findings import InputError
from icebasin.readers.description import describe
from icebasin.readers.options import ChannelSpec, ReadOptions
from icebasin.readers.record import read_record
from icebasin_schemas.inputs import LOG

TIME = np.arange(9) / 4
FORCE, SPEED = 1 + TIME, 0.5 * TIME


def read(path, **channels):
    specs = {name: ChannelSpec.model_validate(spec) for name, spec in channels.items()}
    return read_record(path, [LOG["tow_force"], LOG["speed"]], specs, ReadOptions(), {})


def assert_whole(record):
    assert [finding for finding in record.findings if finding.severity != "info"] == []
    found = [record.time, record.signals["tow_force"], record.signals["speed"]]
    assert np.array(found) == pytest.approx(np.array([TIME, 1000 * FORCE, SPEED]))


def write_tdms(path, delay=0):
    start = np.datetime64("2026-01-02T10:00:00")
    force = {"wf_increment": 0.25, "unit_string": "kN", "wf_start_time": start}
    speed = {"wf_increment": 0.5, "wf_start_time": start + np.timedelta64(delay, "s")}
    with TdmsWriter(str(path)) as writer:
        writer.write_segment([ChannelObject("fast", "Tow Force", FORCE, force)])
        writer.write_segment([ChannelObject("slow", "speed", SPEED[4 * delay :: 2], speed)])
    return path


def test_tdms_channels_at_two_rates(tmp_path):
    assert_whole(read(write_tdms(tmp_path / "a.tdms"), speed="slow/speed"))


def test_a_tdms_channel_that_starts_later(tmp_path):
    speed = read(write_tdms(tmp_path / "a.tdms", delay=1)).signals["speed"]
    assert np.isnan(speed[0])
    assert speed[4:] == pytest.approx(SPEED[4:])


@pytest.mark.parametrize("lost", [3, 60])
def test_a_cut_off_tdms_file(tmp_path, lost):
    path = write_tdms(tmp_path / "a.tdms")
    path.write_bytes(path.read_bytes()[:-lost])
    assert "cut_off" in [finding.code for finding in read(path).findings]


MATLAB = {
    "a rate and a structure of units": {"fs": 4, "tow_force": FORCE, "speed": SPEED, "units": {"tow_force": "kN"}},
    "a time for each channel": {
        "speed": SPEED[::2],
        "speed_time": TIME[::2],
        "t_tow_force": TIME,
        "tow_force": FORCE,
        "tow_force_unit": "kN",
    },
    "a matrix with names": {
        "data": np.c_[TIME, FORCE, SPEED],
        "names": np.array(["time", "tow_force", "speed"], object),
        "units": np.array(["s", "kN", "m/s"], object),
    },
    "catman": {
        f"Channel_{n}_{part}": value
        for n, (name, unit, data) in enumerate(
            [("Time 1", "s", TIME), ("tow_force", "kN", FORCE), ("speed", "", SPEED)]
        )
        for part, value in (("Data", data), ("Header", {"SignalName": name, "Unit": unit}))
    },
    "a structure for each channel": {
        "time": TIME,
        "tow_force": {"data": FORCE, "unit": "kN"},
        "speed": {"data": SPEED},
    },
}


@pytest.mark.parametrize("variables", MATLAB.values(), ids=MATLAB)
def test_matlab(tmp_path, variables):
    savemat(tmp_path / "a.mat", variables, do_compression=True)
    assert_whole(read(tmp_path / "a.mat"))


@pytest.mark.parametrize(("at", "byte"), [(176, 200), (145, 8)], ids=["type of the values", "complex flag"])
def test_a_damaged_matlab_tag_gives_a_message(tmp_path, at, byte):
    savemat(tmp_path / "a.mat", {"time": TIME, "tow_force": FORCE})
    content = bytearray((tmp_path / "a.mat").read_bytes())
    content[at] = byte
    (tmp_path / "a.mat").write_bytes(content)
    with pytest.raises(InputError, match="damaged"):
        read(tmp_path / "a.mat")


def test_channels_of_unequal_length_need_a_time_each(tmp_path):
    savemat(tmp_path / "a.mat", {"time": TIME, "tow_force": FORCE, "speed": SPEED[:5]})
    with pytest.raises(InputError, match="differ in length"):
        read(tmp_path / "a.mat")


def test_hdf5_attributes_and_packing(tmp_path):
    with h5py.File(tmp_path / "a.h5", "w") as file:
        file.attrs["sample_rate"] = 4
        file["run/tow_force"], file["run/speed"] = (4 * TIME).astype("i2"), SPEED
        file["run/tow_force"].attrs.update(units=np.bytes_("kN"), scale_factor=0.25, add_offset=1)
    assert_whole(read(tmp_path / "a.h5"))


def test_hdf5_records(tmp_path):
    with h5py.File(tmp_path / "a.h5", "w") as file:
        file["log"] = np.rec.fromarrays([TIME, FORCE, SPEED], names=["time", "tow_force [kN]", "speed"])
    assert_whole(read(tmp_path / "a.h5"))


def test_hdf5_links_to_other_files_are_not_followed(tmp_path):
    with h5py.File(tmp_path / "other.h5", "w") as file:
        file["x"] = FORCE
    FORCE.tofile(tmp_path / "raw")
    with h5py.File(tmp_path / "a.h5", "w") as file:
        file["time"], file["linked"] = TIME, h5py.ExternalLink(tmp_path / "other.h5", "x")
        file.create_dataset("outside", FORCE.shape, float, external=[(tmp_path / "raw", 0, FORCE.nbytes)])
    assert [channel.name for channel in describe(tmp_path / "a.h5", ReadOptions()).channels] == ["time"]


def test_parquet_indexed_by_dates(tmp_path):
    stamps = pd.Timestamp("2026-01-02", tz="UTC") + pd.to_timedelta(TIME, "s")
    pd.DataFrame({"tow_force [kN]": FORCE, "speed": SPEED, "note": "x"}, stamps).to_parquet(tmp_path / "a.parquet")
    assert_whole(read(tmp_path / "a.parquet"))


@pytest.mark.parametrize(
    "head", [b"TDSm", b"\x89HDF\r\n\x1a\n", b"MATLAB 5.0", b"PAR1", b"PK\x03\x04", b"\xd0\xcf\x11\xe0"]
)
def test_a_damaged_file_gives_a_message(tmp_path, head):
    (tmp_path / "a").write_bytes(head + bytes(range(200)))
    with pytest.raises(InputError):
        read(tmp_path / "a")


def test_a_dewesoft_file_is_refused_with_what_to_export(tmp_path):
    (tmp_path / "a.dxd").write_bytes(b"\0" * 10)
    with pytest.raises(InputError, match=r"Dewesoft.*CSV"):
        read(tmp_path / "a.dxd")
