"""Tables and logs read back equal in every form in which they are saved."""

import h5py
import numpy as np
import pandas as pd
import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st
from nptdms import ChannelObject, TdmsWriter
from openpyxl import Workbook
from scipy.io import savemat

import icebasin
from icebasin.findings import errors_in
from icebasin.readers.description import describe
from icebasin.readers.options import ChannelSpec, ReadOptions
from icebasin.readers.record import read_record
from icebasin.readers.tables.read import read_table
from icebasin_schemas.inputs import LOG, RUNS
from support import campaign, codes, shared

SEEDED = settings(derandomize=True, deadline=None, database=None, max_examples=150)
TIME, FORCE = np.arange(30) / 8, 1500.25 + 7 * np.arange(30)
FORMS = st.fixed_dictionaries(
    {
        "encoding": st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1251"]),
        "ending": st.sampled_from(["\n", "\r\n", "\r"]),
        "delimiter": st.sampled_from([",", ";", "\t", "   "]),
        **dict.fromkeys(["comma", "thousands", "quoted", "title", "units_row", "trailing", "russian"], st.booleans()),
        **dict.fromkeys(["blank", "repeated"], st.booleans()),
    }
)


def saved(columns, form):
    """`columns` are (English name, Russian name, English unit, Russian unit, values)."""
    spaced, russian = not form["delimiter"].strip(" "), form["russian"]

    def cell(value):
        if not isinstance(value, str):
            value = f"{value:,.4f}" if form["thousands"] else f"{value:.4f}"
            value = value.replace(",", "\xa0").replace(".", ",") if form["comma"] else value
        return f'"{value}"' if form["quoted"] or form["delimiter"] in value else value

    names, units = ([column[first + russian] for column in columns] for first in (0, 2))
    joined = [f"{name}, {unit}" if russian else f"{name} [{unit}]" for name, unit in zip(names, units, strict=True)]
    head = [names, units] if form["units_row"] else [joined]
    rows = [list(row) for row in zip(*(column[4] for column in columns), strict=True)]
    rows = head + rows[:2] + [[]] * form["blank"] + head * form["repeated"] + rows[2:]
    lines = [
        form["delimiter"].join(map(cell, row)) + form["delimiter"] * (form["trailing"] and not spaced) for row in rows
    ]
    return form["ending"].join(["Ice tank, series 4", ""] * form["title"] + lines + [""]).encode(form["encoding"])


def log_of(path, **channels):
    channels = {name: ChannelSpec.model_validate(spec) for name, spec in channels.items()}
    return read_record(path, [LOG["tow_force"]], channels, ReadOptions(), {})


def forces(form):
    return saved([("Time", "Время", "ms", "мс", TIME * 1000), ("Tow Force", "сила", "kgf", "кгс", FORCE)], form)


@SEEDED
@given(FORMS)
def test_a_log_reads_back_equal(tmp_path_factory, form):
    path = tmp_path_factory.getbasetemp() / "form.txt"
    path.write_bytes(forces(form))
    record = log_of(path)
    assert [finding for finding in record.findings if finding.severity != "info"] == []
    assert np.array([record.time, record.signals["tow_force"]]) == pytest.approx(np.array([TIME, FORCE * 9.80665]))


@SEEDED
@given(FORMS)
def test_a_table_reads_back_equal(tmp_path_factory, form):
    path = tmp_path_factory.getbasetemp() / "form.csv"
    words = ["Пиленый", "сплошной", "битый"] if form["russian"] else ["pre-sawn", "Level", "BROKEN"]
    columns = [("Run", "опыт", "-", "-", ["007", "1.10", "B"]), ("Ice", "лёд", "-", "-", words)]
    path.write_bytes(saved([*columns, ("tow_force", "сила", "kN", "кН", FORCE[:3])], form))
    frame, findings = read_table(path, RUNS, ReadOptions())
    assert findings == []
    assert frame.to_numpy().tolist() == [
        ["007", "presawn", 1500250],
        ["1.10", "level", 1507250],
        ["B", "broken", 1514250],
    ]


@SEEDED
@given(FORMS, st.integers(0, 120), st.integers(0, 60), st.binary(max_size=6))
def test_a_mangled_file_gives_a_message_never_a_traceback(tmp_path_factory, form, at, lost, put):
    path, raw = tmp_path_factory.getbasetemp() / "mangled.csv", forces(form)
    path.write_bytes(raw[:at] + put + raw[at + lost :])
    for read in (lambda: log_of(path).findings, lambda: read_table(path, RUNS, ReadOptions())[1]):
        try:
            findings = read()
        except icebasin.InputError as fault:
            findings = fault.findings
            assert findings
        assert all(finding.describe() for finding in findings)


def write_binary(path):
    frame = pd.DataFrame({"time": TIME, "tow_force": FORCE})
    if path.suffix == ".mat":
        savemat(path, {"run": dict(frame.items())} | {"note": "x"})
    elif path.suffix == ".h5":
        with h5py.File(path, "w") as file:
            file["g/time"], file["g/tow_force"] = TIME, FORCE
    elif path.suffix == ".tdms":
        with TdmsWriter(str(path)) as writer:
            writer.write_segment([ChannelObject("g", "tow_force", FORCE, {"wf_increment": 0.125})])
    elif path.suffix == ".xls":
        book = xlwt.Workbook()
        sheet = book.add_sheet("a")
        for (row, column), value in np.ndenumerate(np.array([list(frame), *frame.to_numpy().tolist()], object)):
            sheet.write(row, column, value)
        book.save(path)
    else:
        (frame.to_parquet if path.suffix == ".parquet" else frame.to_excel)(path, index=False)


@pytest.mark.parametrize("suffix", ["mat", "h5", "tdms", "parquet", "xlsx", "xls", "ods"])
def test_binary_formats(tmp_path, suffix):
    write_binary(tmp_path / f"log.{suffix}")
    record = log_of(tmp_path / f"log.{suffix}")
    assert np.array([record.time, record.signals["tow_force"]]) == pytest.approx(np.array([TIME, FORCE]))
    assert "unit_missing" in codes(record.findings)


@pytest.mark.parametrize(
    ("text", "channels", "time", "force"),
    [
        ("Time;tow_force\n23:59:59,5;1\n00:00:00,0;2\n00:00:00,5;3\n", {}, [0, 0.5, 1], [1, 2, 3]),
        ("stamp,tow_force\n2026-01-02 10:00:00.0,1\n2026-01-02 10:00:00.5,2\n", {}, [0, 0.5], [1, 2]),
        ("Sample rate: 2 Hz\ntow_force\n1\n2\n3\n", {}, [0, 0.5, 1], [1, 2, 3]),
        ("0 1 3\n1 2 4\n", {"time": 1, "tow_force": {"from": [2, 3], "offset": 1, "factor": 2}}, [0, 1], [2, 4]),
        ("time 1,a,time 2,tow_force\n0,5,10,1\n1,5,12,2\n", {}, [10, 12], [1, 2]),
    ],
)
def test_forms_of_time(tmp_path, text, channels, time, force):
    (tmp_path / "log.csv").write_text(text)
    record = log_of(tmp_path / "log.csv", **channels)
    assert (list(record.time), list(record.signals["tow_force"])) == (time, force)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("time;tow_force\n0;1,234\n1;2,345\n", "number_ambiguous"),
        ("time,a,tow_force\n0,1,2\n1,1,2\n2,1", "cut_off"),
        ("time,tow_force\n" + "1,10.25\n" * 20 + "1,1", "cut_off"),
        ("time,tow_force,tow_force\n0,1,2\n1,1,2\n", "channel_twice"),
        ("time,tow_force [mm]\n0,1\n1,1\n", "channel_unit"),
        ("time,tow_force\n0,1\n1,1\n2,1O\n3,1\n", "not_a_number"),
    ],
)
def test_doubt_and_damage_are_named(tmp_path, text, code):
    (tmp_path / "log.csv").write_text(text)
    campaign(tmp_path, runs="run,kind,file\n1,tow,log.csv\n")
    assert code in codes(icebasin.check(tmp_path))


def test_a_formula_with_no_stored_value_is_a_fault(tmp_path):
    book = Workbook()
    for row in (["run", "kind", "speed", "tow_force", "thickness"], [7, "tow", 1, 5, "=1/50"]):
        book.active.append(row)
    book.save(campaign(tmp_path) / "runs.xlsx")
    assert "no stored value" in icebasin.check(tmp_path)[0].describe()


@pytest.mark.parametrize(
    ("file", "count", "name", "unit", "samples"),
    [
        ("catman/init_sample_1_test_2.asc", 11, "Load CH=2", "kN", 38730),
        ("hsva_kvlcc2/HSVA_CPMC_KVLCC2_Z_10_10_P.dat", 12, "column 12", None, 1321),
        ("instron_tensile/Specimen_RawData_1.csv", 5, "Load", "N", 1467),
        ("lcard/lgraph_seconds.txt", 2, "Time", "секунды", 50000),
        ("lvm/long_single_header_multi_ch.lvm", 3, "m_1", "m/s^2", 16384),
        ("lvm/multi_time_column.lvm", 4, "Acceleration", "g", 3),
        ("lvm/short.lvm", 2, "Excitation (Trigger)", "Newtons", 10),
        ("lvm/with_comments.lvm", 4, "Pressão ABS.", "MPa", 9),
        ("mat73/testfile1.mat", 7, "secondvar", None, 4),
        ("mts_3pt_bending/1_3D850_s1.dat", 3, "Ch 1 Force", "kN", 6305),
        ("tdms/big_endian.tdms", 2, "Phase sweep", None, 3500),
        ("tdms/raw_timestamps.tdms", 1, "Untitled", None, 128),
    ],
)
def test_files_of_real_laboratories(file, count, name, unit, samples):
    found = describe(shared("data", file), ReadOptions())
    channel = next(channel for channel in found.channels if channel.name == name)
    assert (len(found.channels), channel.unit, channel.samples) == (count, unit, samples)
    assert not errors_in(found.findings)
    if "mts" in file:
        assert channel.min == pytest.approx(-0.1158, abs=1e-4)


def test_catman_binary_is_refused_helpfully():
    with pytest.raises(icebasin.InputError, match=r"catman.*Export"):
        describe(shared("data", "catman/4byteJob1_2022_04_12_13_31_47.bin"), ReadOptions())


def test_the_published_calibration_line(tmp_path):
    files = [shared("data", "unh_drag_left", f"{way}.csv").as_posix() for way in ("ascending", "descending")]
    line = f'file = {files}\nsignal = "mean_volts_per_volt"\nload = "mean_force_newtons"\nunit = "N"'
    results = icebasin.run(campaign(tmp_path, f"[escort]\n[channels.tow_force.calibration]\n{line}"))
    assert list(results.calibrations.loc[0, ["slope", "intercept"]]) == pytest.approx([742830.30, 2.3737], rel=1e-4)


def test_blank_cells_never_shift_a_column(tmp_path):
    def read(text):
        (tmp_path / "runs.txt").write_text(text)
        return read_table(tmp_path / "runs.txt", RUNS, ReadOptions())

    frame, findings = read("run  thickness [mm]  speed\nA    40              0.5\nB                    0.7\n")
    assert findings == [] and list(frame["speed"]) == [0.5, 0.7]
    assert "row_too_short" in codes(read("run thickness speed\nB 0.7\nA 0.04 0.5\n")[1])
    assert "row_too_long" in codes(read("run,speed,tow_force,exclude\nA,1,5,\nB,0,5,12,\nC,0,5,,\n")[1])
