"""A campaign of DataFrames gives what its folder gives. The records are synthetic."""

import copy
import tomllib

import numpy as np
import pandas as pd
import pytest

import icebasin
from icebasin.ingest.campaign import campaign_from_frames, read_campaign
from support import ROOT, campaign, codes

TIME = np.arange(0, 60, 0.05)
SPEED = np.interp(TIME, [8, 12, 48, 52], [0, 0.5, 0.5, 0])
FORCE = 7 + 40 * SPEED**2 + 0.05 * np.random.default_rng(1).normal(size=len(TIME))
LOG = pd.DataFrame({"time [s]": TIME, "speed [m/s]": SPEED, "tow_force [N]": FORCE})
TOWED = pd.DataFrame({"run": [1], "kind": ["tow"], "file": ["log.csv"]})
NATURAL = {"scale": 20, "basin": {"ice": "natural"}}
PUNCHES = pd.DataFrame(
    {
        "run": [1, 2],
        "kind": "breakthrough",
        "thickness [mm]": [20, 30],
        "peak_force": [800.5, 1900],
        "note": ["a", None],
    }
)


def in_memory(folder, **options):
    settings = tomllib.loads((folder / "campaign.toml").read_text(encoding="utf-8"))
    tables = {file.relative_to(folder).as_posix(): pd.read_csv(file, **options) for file in folder.rglob("*.csv")}
    return settings, tables


def faults(settings, tables):
    with pytest.raises(icebasin.InputError) as raised:
        icebasin.analyse(settings, tables)
    return raised.value.findings


def test_the_demo_gives_the_folders_tables_and_leaves_its_arguments_alone(demo, tmp_path, monkeypatch):
    settings, tables = in_memory(ROOT / "raw/demo", dtype={"run": str})
    settings_before, tables_before = copy.deepcopy((settings, tables))
    monkeypatch.chdir(tmp_path)
    results = icebasin.analyse(settings, tables)
    assert list(results.tables) == list(demo.tables)
    for name, table in demo.tables.items():
        pd.testing.assert_frame_equal(results.tables[name], table, rtol=1e-9, obj=name)
    assert set(results.manifest["inputs"]) == {*tables, "settings"}
    assert settings == settings_before
    assert all(tables[name].equals(frame) for name, frame in tables_before.items())
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "recast",
    [
        lambda runs: runs,
        lambda runs: runs.astype({"run": float}),
        lambda runs: runs.convert_dtypes(),
        lambda runs: runs.convert_dtypes(dtype_backend="pyarrow"),
        lambda runs: runs.astype("category"),
        lambda runs: runs.astype(object),
        lambda runs: runs.set_index("run"),
        lambda runs: runs.set_index("run", drop=False),
        lambda runs: runs.set_index(["run", "kind"]),
        lambda runs: runs.set_axis([5, 5]),
        lambda runs: runs.reindex([0, 7, 1]),
        lambda runs: runs.assign(exclude=False),
    ],
)
def test_a_run_log_in_any_types(recast):
    runs = campaign_from_frames(NATURAL, {"runs": recast(PUNCHES)}).runs
    assert list(runs["run"]) == ["1", "2"]
    assert list(runs["status"]) == ["ok", "ok"]
    assert list(runs["thickness"]) == pytest.approx([0.02, 0.03])
    assert list(runs["peak_force"]) == [800.5, 1900]
    assert list(runs["note"].isna()) == [False, True]


def test_floats_keep_their_digits_whatever_the_decimal_mark():
    forces = [812.125, 1900 + 1 / 3]
    settings = NATURAL | {"read": {"decimal": ",", "thousands": "."}}
    runs = campaign_from_frames(settings, {"runs": PUNCHES.assign(peak_force=forces)}).runs
    assert list(runs["peak_force"]) == forces


def timed(time):
    return LOG.drop(columns="time [s]").assign(time=time)


ELAPSED = pd.to_timedelta(TIME, unit="s")
CLOCK = pd.Timestamp("2024-02-29 23:59:40") + ELAPSED
UNITS_APART = [("time", "s"), ("speed", "m/s"), ("tow_force", "kN")]
LOGS = {
    "plain": LOG,
    "indexed": LOG.set_index("time [s]"),
    "nullable": LOG.convert_dtypes(),
    "text": LOG.astype(str),
    "remarks": LOG.assign(operator="Ivanov", valid=True),
    "timedelta": timed(ELAPSED),
    "datetime": timed(CLOCK),
    "zoned": timed(CLOCK.tz_localize("UTC")),
    "arrow": timed(CLOCK).convert_dtypes(dtype_backend="pyarrow"),
    "stamps": timed(CLOCK.strftime("%H:%M:%S.%f")),
    "unnamed index": LOG.drop(columns="time [s]").set_axis(CLOCK),
    "two levels": (LOG * [1, 1, 1e-3]).set_axis(pd.MultiIndex.from_tuples(UNITS_APART), axis=1),
    "units row": pd.DataFrame([["s", "m/s", "kN"], *(LOG * [1, 1, 1e-3]).to_numpy()], columns=list(dict(UNITS_APART))),
}


@pytest.mark.parametrize("form", LOGS)
def test_a_log_in_any_form(form):
    runs = TOWED.assign(start=pd.Timedelta(seconds=20), end=40)
    found = campaign_from_frames({}, {"runs": runs, "log.csv": LOGS[form]})
    (segment,) = found.runs.itertuples()
    assert (segment.start, segment.end) == (20, 40)
    assert segment.speed == pytest.approx(0.5)
    assert segment.tow_force == pytest.approx(10, rel=0.002)
    assert found.traces["x"].max() == pytest.approx(60, abs=0.2)
    assert not found.findings


def test_an_overflow_in_a_log_is_not_blanked_in_the_users_frame():
    log = LOG.copy()
    log.loc[1190, "tow_force [N]"] = 1e38
    campaign_from_frames({}, {"runs": TOWED, "log.csv": log})
    assert log.loc[1190, "tow_force [N]"] == 1e38


def test_calibration_waterline_and_stand_in():
    settings = {
        "ship": {"waterline": "lines"},
        "stand_in": {"level": "own"},
        "channels": {"tow_force": {"from": "gauge", "calibration": "points"}},
    }
    tables = {
        "runs": TOWED,
        "log.csv": LOG.rename(columns={"tow_force [N]": "gauge [V]"}),
        "points": pd.DataFrame({"signal [V]": [0, 10, 20], "load [kN]": [0, 0.03, 0.06]}),
        "lines": pd.DataFrame({"x": [0, 80, 100], "half_breadth": [10, 10, 0], "frame_angle": [0, 10, 60]}),
        "own": pd.DataFrame({"thickness": 1, "speed": [1, 2], "ice_resistance [kN]": [500, 700]}),
    }
    found = campaign_from_frames(settings, tables)
    assert list(found.runs["tow_force"]) == pytest.approx([30], rel=0.002)
    assert list(found.waterline["x"]) == [0, 80, 100]
    assert list(found.stand_ins["level"]["ice_resistance"]) == [5e5, 7e5]
    assert not found.findings


def test_settings_may_hold_tuples_and_numpy_values():
    settings = {
        "scale": np.int64(20),
        "title": None,
        "propulsor": ({"name": "pod", "count": np.int32(2), "nozzle": np.True_},),
        "predict": {"thickness": np.array([1, 1.5]), "speed": (np.float32(2), "3 m/s"), "drift_angle": range(2)},
    }
    read = campaign_from_frames(settings, {"runs": PUNCHES}).settings
    assert (read.scale, read.propulsor[0].count, read.propulsor[0].nozzle) == (20, 2, True)
    assert (read.predict.thickness, read.predict.speed, read.predict.drift_angle) == ((1, 1.5), (2, 3), (0, 1))


def test_faults_read_as_the_folders_do(tmp_path):
    runs = "run,kind,thickness,peak_force,file\n1,punch,0.02,800,\n2,breakthrough,20,inf,\n2,tow,,,\n3,tow,,,log.csv\n"
    log = LOG.astype(object)
    log.loc[500, "tow_force [N]"] = "over"
    campaign(tmp_path, "[ship]\nlenght = 100\n", runs=runs, log=log.to_csv(index=False))
    with pytest.raises(icebasin.InputError) as raised:
        read_campaign(tmp_path)
    settings, tables = in_memory(tmp_path)
    assert faults(settings, tables) == raised.value.findings
    assert codes(raised.value.findings) >= {
        "key_unknown_near",
        "cell_choice",
        "cell_range",
        "not_a_number",
        "key_twice",
    }
    assert settings == {"ship": {"lenght": 100}}


def test_a_missing_table_and_an_unused_key_are_named():
    missing, unused = faults({}, {"runs": TOWED, "lgo.csv": LOG})
    assert (missing.code, missing.run, missing.file) == ("frame_missing", "1", "log.csv")
    assert unused.severity == "warning" and "lgo.csv" in unused.describe()
    assert codes(faults({}, {"run": TOWED})) == {"no_run_frame", "frames_unused"}


def test_a_path_is_no_table(tmp_path):
    LOG.to_csv(tmp_path / "log.csv", index=False)
    assert codes(faults({}, {"runs": TOWED, "log.csv": tmp_path / "log.csv"})) == {"not_a_frame"}


def test_keep_going_fails_only_the_faulty_run():
    runs = PUNCHES.assign(peak_force=[800, "lots"])
    assert list(icebasin.analyse(NATURAL, {"runs": runs}, keep_going=True).runs["status"]) == ["ok", "failed"]


def test_the_checksum_follows_the_content():
    def checksum(runs):
        return campaign_from_frames(NATURAL, {"runs": runs}).checksums["runs"]

    changed = [
        PUNCHES,
        PUNCHES.assign(peak_force=[800.5, np.nextafter(1900, 2000)]),
        PUNCHES.assign(note="b"),
        PUNCHES.rename(columns={"thickness [mm]": "thickness [cm]"}).assign(exclude="trial"),
        PUNCHES.assign(exclude="trial"),
    ]
    assert len(set(map(checksum, changed))) == len(changed)
    assert checksum(PUNCHES.convert_dtypes().set_index("run")) == checksum(PUNCHES)
