"""Synthetic logs in the manner of hand-held gauges."""

import pytest

from icebasin.readers.options import ChannelSpec, ReadOptions
from icebasin.readers.record import read_record
from icebasin_schemas.inputs import LOG

FORCES = [0.5 * step for step in range(40)]


def read(tmp_path, preamble, row, unit="N"):
    path = tmp_path / "gauge.csv"
    path.write_text(preamble + "".join(row.format(force) + "\n" for force in FORCES))
    channels = {"force": ChannelSpec.model_validate({"from": 1, "unit": unit})}
    return read_record(path, [LOG["force"]], channels, ReadOptions(), {})


@pytest.mark.parametrize(
    ("preamble", "row"),
    [
        ("100\n2031,11,09,08,05,59\n", "{:+06.1f},N,+0000.000,mm"),
        ("2031,11,09,08,05,59\n", "{},1.5,2.5,3.5,4.5,5.5"),
        ("9;11;2031\n", "{};0.25"),
        ("2031-11-09,08:05:59\n", "{},0.25"),
        ("100,1,0,3\n", "{},N,0.25,mm"),
        ("", "{},N,0.25,mm"),
    ],
)
def test_a_date_or_settings_above_the_data_are_no_sample(tmp_path, preamble, row):
    record = read(tmp_path, preamble, row)
    assert record.signals["force"].tolist() == FORCES
    assert record.findings == []


def test_a_sample_that_looks_like_a_date_is_kept(tmp_path):
    assert read(tmp_path, "1,12,2010\n", "{},13,2011").signals["force"].tolist() == [1, *FORCES]


def test_the_unit_after_each_value_is_read(tmp_path):
    record = read(tmp_path, "", "{},kgf,0.25,mm", unit=None)
    assert record.signals["force"][2] == pytest.approx(9.80665)
    assert [finding.code for finding in read(tmp_path, "", "{},kgf,0.25,mm").findings] == ["unit_overridden"]
