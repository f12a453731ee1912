"""Text logs: finding the table, time, the channel map, and damage."""

import numpy as np
import pytest

from icebasin.findings import InputError
from icebasin.readers.description import describe
from icebasin.readers.options import ChannelSpec, ReadOptions
from icebasin.readers.record import read_record
from icebasin.readers.text import lines as text
from icebasin_schemas.inputs import LOG

NAN = float("nan")
STEADY = "".join(f"{n / 10:.1f};{n + 0.25:.2f}\n" for n in range(30))


@pytest.fixture
def read(tmp_path):
    def read(content, encoding="utf-8", options=None, **channels):
        path = tmp_path / "log.txt"
        path.write_bytes(content.encode(encoding))
        specs = {name: ChannelSpec.model_validate(spec) for name, spec in channels.items()}
        return read_record(path, [LOG["tow_force"], LOG["speed"]], specs, ReadOptions(**options or {}), {})

    return read


def told(read, content, **settings):
    try:
        findings = read(content, **settings).findings
    except InputError as fault:
        findings = fault.findings
    return {finding.code: finding for finding in findings}


FORMS = {
    "unquoted units after commas": "time, s,tow_force, kN\n0,1.5\n0.5,2.5\n1,3.5\n",
    "spaces after commas": "time [s], tow_force [kN]\n0, 1.5\n0.5, 2.5\n1, 3.5\n",
    "units in the names": "time_ms,Tow Force kN\n0,1.5\n500,2.5\n1000,3.5\n",
    "row numbers": ",time,tow_force [kN]\n0,0,1.5\n1,0.5,2.5\n2,1,3.5\n",
    "labels first": "state;note;time;tow_force [kN]\nOK;a b;0;1,5\nOK;;0,5;2,5\nOK;c;1;3,5\n",
    "empty columns": ";;Run 5;;\n;;;;\n;time;;tow_force;\n;s;;kN;\n;0;;1,5;\n;;;;\n;0,5;;2,5;\n;1;;3,5;\n",
    "commented header": "# tank\n# time [s] tow_force [kN]\n0 1.5\n0.5 2.5\n1 3.5\n",
    "aligned names with spaces": "   Time   Tow Force\n      s          kN\n     .0         1.5\n     .5         2.5\n"
    "    1.0         3.5\n",
    "names with single spaces": "Time [s] Tow Force [kN]\n0 1,5\n0,5 2,5\n1 3,5\n",
    "Russian names with single spaces": "время, с буксировочная сила, кН\n0 1,5\n0,5 2,5\n1 3,5\n",
    "aligned units with a blank": "time   n   tow_force\n   s              kN\n 0.0   1         1.5\n"
    " 0.5   2         2.5\n 1.0   3         3.5\n",
    "tabs that line up": "time\ttow_force [kN]\n0\t\t1.5\n0.5\t\t2.5\n1\t\t3.5\n",
    "labelled units row": "Channel;time;tow_force\nUnit;s;kN\n;0;1.5\n;0.5;2.5\n;1;3.5\n",
    "a row under the units": '"TIME","tow_force"\n"s","kN"\n"Smp","Avg"\n0,1.5\n0.5,2.5\n1,3.5\n',
    "long preamble": "".join(f"Parameter {n};{n}.5\n" for n in range(12))
    + "time;tow_force [kN]\n0;1.5\n.5;2.5\n1;3.5\n",
    "Fortran exponents": "time tow_force[N]\n0.0D+00 1.5D+03\n5.0D-01 2.5D+03\n1.0D+00 3.5D+03\n",
    "points for thousands": "time;tow_force [N]\n0;1.500,0\n0,5;2.500\n1;3.500,0\n",
    "spaces for thousands": "time\ttow_force [N]\n0\t1 500\n0,5\t2 500\n1\t3 500\n",
    "spaces for both": "time   Tow Force [N]\n0   1 500.0\n0.5   2 500.0\n1   3 500.0\n",
    "doubled returns": "time;tow_force [kN]\r\r\n0;1.5\r\r\n0.5;2.5\r\r\n1;3.5\r\r\n\x1a",
    "one column and a rate": "Sampling rate [Hz]: 2\nсила, кН\n1,5\n2,5\n3,5\n",
    "dates over a new year": "Date Time;tow_force [kN]\n31.12.2025 23:59:59,5;1,5\n01.01.2026 00:00:00;2,5\n"
    "01.01.2026 00:00:00,5;3,5\n",
    "American dates": "Date Time tow_force[kN]\n1/2/2026 11:59:59.5 PM 1.5\n1/3/2026 12:00:00.0 AM 2.5\n"
    "1/3/2026 12:00:00.5 AM 3.5\n",
    "a date column": "date,time,tow_force [kN]\n2026-01-02,23:59:59.5,1.5\n2026-01-03,00:00:00,2.5\n"
    "2026-01-03,00:00:00.5,3.5\n",
    "a change of zone": "stamp,tow_force [kN]\n2026-03-29T01:59:59.5+01:00,1.5\n2026-03-29T03:00:00+02:00,2.5\n"
    "2026-03-29T03:00:00.5+02:00,3.5\n",
    "stamps of one width over midnight": "time;tow_force [kN]\n23:59 59,75;1,5\n00:00 00,25;2,5\n00:00 00,75;3,5\n",
    "whole lines in quotes": '"time,""tow_force [kN]"",n"\r\n"0,1.5,1"\r\n"0.5,2.5,2"\r\n"1,3.5,3"',
    "minutes and seconds": "time;tow_force [kN]\n59:59,5;1,5\n00:00,0;2,5\n00:00,5;3,5\n",
}


@pytest.mark.parametrize("content", FORMS.values(), ids=FORMS)
def test_forms(read, content):
    record = read(content)
    assert record.findings == []
    assert (record.time.tolist(), record.signals["tow_force"].tolist()) == ([0, 0.5, 1], [1500, 2500, 3500])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1251", "cp866"])
def test_encodings(read, encoding):
    record = read("Время, с;Сила, кгс\r\n0;10\r\n1;20\r\n", encoding)
    assert record.signals["tow_force"] == pytest.approx([98.0665, 196.133])


def test_a_lone_western_accent_is_not_a_russian_word(read):
    assert read("time;Voima ä [N]\n" + STEADY, "cp1252").available == ["time", "Voima ä"]


def test_row_numbers_with_no_name_shift_no_column(read):
    rows = "".join(f'"{n + 1}",{n / 2},{7 * n}\n' for n in range(10))
    record = read('"time","tow_force [N]"\n' + rows)
    assert (record.time[-1], record.signals["tow_force"][-1], record.findings) == (4.5, 63, [])


def test_western_accents_are_not_taken_for_cyrillic(read):
    assert read("Zeit [s];Größe [N];Jää [µm]\n0;1;2\n1;2;3\n", "cp1252").available == ["Zeit", "Größe", "Jää"]


def test_header_blocks_repeated_as_mts_writes_them(read):
    block = "\nData Header:     Time: {}.5 Sec\nData Acquisition: Timed\nTime      Axial Force Axial Displacement\n"
    block += "s         kN        mm\n{} 1.5 0.1\n{} 2.5 0.2\n"
    record = read("MTS793|BTW\n" + block.format(1, 0, 1) + block.format(13, 2, 3), tow_force="axial force")
    assert record.findings == []
    assert record.signals["tow_force"].tolist() == [1500, 2500, 1500, 2500]
    assert [record.line(sample) for sample in range(4)] == [7, 8, 14, 15]


def labview(*units):
    segment = "Channels\t1\t\nSamples\t2\t\nTime\t10:00:0{},5\t\nY_Unit_Label\t{}\t\nX0\t0\t\nDelta_X\t0,25\t\n"
    segment += "***End_of_Header***\t\t\nX_Value\ttow_force\tComment\n\t1,5\n\t2,5\n\t\n"
    return "LabVIEW Measurement\t\n***End_of_Header***\t\n" + "".join(
        segment.format(*pair) for pair in enumerate(units)
    )


def test_labview_segments_join_unless_their_unit_changes(read):
    record = read(labview("kN", "kN"))
    assert (record.time.tolist(), record.findings) == ([0, 0.25, 0.5, 0.75], [])
    assert record.signals["tow_force"].tolist() == [1500, 2500, 1500, 2500]
    assert "header_changes" in told(read, labview("kN", "N"))


def test_lgraph_with_two_channels(read):
    head = "Oscilloscope Data File\nNumber Of Channels : 2\nData Format: Volts\nTime markers scale: миллисекунды\n"
    head += "Data as Time Sequence:\n          Ch  1      Ch  4\n       Канал 1    Канал 4\n\n"
    maps = {"tow_force": {"from": "Канал 4", "unit": "N", "factor": 10}, "speed": {"from": "Ch 1", "unit": "m/s"}}
    record = read(head + "  0.0 \t 1.0\t 2.0\n 20.0 \t 1.5\t 3.0\n", "cp1251", **maps)
    assert record.time.tolist() == [0, 0.02]
    assert {name: values.tolist() for name, values in record.signals.items()} == {
        "tow_force": [20, 30],
        "speed": [1, 1.5],
    }


def test_catman_channels_go_by_the_clock_of_their_own_step(read):
    head = (
        "Time 1\tTime 2\ttow_force CH=3\tspeed CH=4\ns\ts\tN\tm/s\ndt =1000 ms\tdt =2000 ms\tdt =1000 ms\tdt =2000 ms\n"
    )
    record = read(head + "0\t0\t5\t1\n1\t2\t6\t2\n2\t4\t7\t3\n3\t\t8\t\n4\t\t9\t\n")
    assert record.signals["tow_force"].tolist() == [5, 6, 7, 8, 9]
    assert record.signals["speed"].tolist() == [1, 1.5, 2, 2.5, 3]


def test_a_slower_channel_may_end_its_rows_early(read):
    rows = [f"{n};{n}" + (f";{4 * n};{n}" if n < 10 else "") for n in range(37)]
    record = read("\n".join(["time;tow_force [N];time;speed", *rows, ""]))
    assert [finding.code for finding in record.findings] == ["channel_resampled"]
    assert record.signals["speed"] == pytest.approx(np.arange(37) / 4)


def test_a_slower_channel_in_every_fifth_row_is_interpolated_but_its_dropout_stays(read):
    rows = [f"{n};1;{n / 10 if n % 5 == 0 and not 50 < n < 80 else ''}" for n in range(151)]
    speed = read("\n".join(["time;tow_force [N];speed", *rows, ""])).signals["speed"]
    n = np.arange(151)
    assert speed == pytest.approx(np.where((n > 50) & (n < 80), NAN, n / 10), nan_ok=True)


def test_a_coarse_clock_is_spread_over_its_ticks_but_not_over_a_gap(read):
    seconds = [0] * 2 + [1] * 4 + [2] * 4 + [9] * 4 + [10] * 2
    record = read("time;tow_force [N]\n" + "".join(f"10:00:{second:02};1\n" for second in seconds))
    assert (record.time * 4).tolist() == [*range(10), *range(34, 40)]


def test_the_map(read):
    record = read("0 1 3 7\n1 2 4 8\n", time=1, tow_force={"from": [2, 3], "offset": 1, "factor": -2, "unit": "kN"})
    assert (record.signals["tow_force"].tolist(), list(record.signals)) == ([-2000, -4000], ["tow_force"])


def test_a_mapped_name_that_is_absent_names_the_nearest(read):
    record = read("time,alpha,Carriage speed\n0,1,2\n1,1,2\n", speed="Cariage speed", time="clock")
    assert "are: Carriage speed" in record.unmapped["speed"].describe()
    assert (record.findings, record.time, set(record.unmapped)) == ([], None, {"speed", "time"})


@pytest.mark.parametrize(
    ("options", "force"),
    [({"decimal": ","}, 1.234), ({"decimal": "."}, 1234), ({"thousands": ","}, 1234), ({"thousands": "none"}, 1.234)],
)
def test_a_setting_settles_an_ambiguous_number(read, options, force):
    content = "time;tow_force [N]\n0;1,234\n1;1,234\n"
    assert 'decimal = ","' in told(read, content)["number_ambiguous"].describe()
    assert read(content, options=options).signals["tow_force"].tolist() == [force, force]


def test_settings_place_the_header_and_the_data(read):
    record = read(
        "a;b\ntow_force [N];x\n9;9\nc;d\n1;2\n3;4\n", options={"header_row": 2, "data_row": 5, "sample_rate": "2 kHz"}
    )
    assert (record.time.tolist(), record.signals["tow_force"].tolist()) == ([0, 0.0005], [1, 3])


def test_missing_samples_are_nan(read):
    record = read("time;tow_force [N]\n0;NaN\n1;2\n2;\n3;-1.#IND\n4;inf\n5;6\n")
    assert record.signals["tow_force"] == pytest.approx([NAN, 2, NAN, NAN, NAN, 6], nan_ok=True)
    assert record.findings == []


def test_a_buffer_written_twice_is_read_once(read):
    rows = STEADY.splitlines(keepends=True)
    record = read("time;tow_force [N]\n" + "".join(rows[:20] + rows[10:]))
    assert record.signals["tow_force"].tolist() == [n + 0.25 for n in range(30)]
    assert ([finding.code for finding in record.findings], record.line(20)) == (["rows_repeated"], 32)


def test_repeats_are_still_found_after_a_step_back_that_is_none(read):
    rows = STEADY.splitlines(keepends=True)
    record = read("time;tow_force [N]\n" + "".join([*rows[:5], "0.39;99\n", *rows[5:20], *rows[10:]]))
    assert record.signals["tow_force"].tolist() == [n + 0.25 for n in range(5)] + [99] + [
        n + 0.25 for n in range(5, 30)
    ]


@pytest.mark.parametrize("ending", ["3.0;30.", "3.0;3", "3.0;", "3.0;-", "3.0", "3.", "3.0\n", "3.0;30.25\0\0\0"])
def test_a_cut_off_file_keeps_its_whole_rows(read, ending):
    record = read("time;tow_force [N]\n" + STEADY + ending)
    assert [(finding.severity, finding.code) for finding in record.findings] == [("error", "cut_off")]
    assert "32" in record.findings[0].describe()
    assert record.signals["tow_force"].tolist() == [n + 0.25 for n in range(30)]


def test_a_whole_last_row_needs_no_line_break(read):
    record = read("time;tow_force [N]\n" + STEADY + "3.0;0.25")
    assert (record.findings, len(record.time)) == ([], 31)


@pytest.mark.parametrize(
    ("middle", "severity", "code"),
    [
        ("3.0;1O.5", "error", "not_a_number"),
        ("3.0;ERR", "error", "not_a_number"),
        ("3.0", "error", "row_too_short"),
        ("3.0;1;5", "error", "row_too_long"),
        ("1.0;7.5", "error", "time_backwards"),
        ("tow_force [N];time", "error", "header_changes"),
        ("time;tow_force [kN]", "error", "header_changes"),
        ("s;kN", "error", "header_changes"),
        ("carriage stopped", "warning", "line_skipped"),
        (";7.5", "warning", "time_blank"),
        ("# a remark", "info", "remarks_skipped"),
    ],
)
def test_damage_among_the_data_is_named_with_its_line(read, middle, severity, code):
    found = told(read, f"time;tow_force [N]\n{STEADY}{middle}\n3.1;1.25\n3.2;2.25\n")
    assert {code: finding.severity for code, finding in found.items()} == {code: severity}
    assert "32" in found[code].describe()


@pytest.mark.parametrize(
    ("content", "code"),
    [
        ("", "file_empty"),
        ("only words\nhere\n", "no_numbers"),
        ("\0\1\2\3\4\5" * 50, "binary_unknown"),
        ("time;tow_force;Tow Force\n0;1;2\n1;1;2\n", "channel_twice"),
        ("time;tow_force\n0;1\n1;2\n", "unit_missing"),
        ("time;tow_force [V]\n0;1\n1;2\n", "channel_unit"),
        ("time;speed (furlongs)\n0;1\n1;2\n", "channel_unit"),
        ("time;tow_force [N]\ns;kN\n0;1\n1;2\n", "channel_unit"),
        ("time,tow_force [N]\n0,0,1,5\n0,1,2,5\n", "header_short_commas"),
        ("time tow_force[N]\n1 0.0 5.5\n2 0.1 5.5\n", "header_unsplit"),
        ("time;tow_force [N]\n1;0.0;5.5\n2;0.1;5.5\n", "header_short"),
        ("12,5\n13,5\n", "delimiter_ambiguous"),
        ("time;speed\n0;1\n10;1\n20;1\n", "time_unit_doubt"),
        ("time;speed\n46095.41666;1\n46095.41667;1\n46095.41668;1\n", "time_unit_doubt"),
        ("time;speed\n;mm/sek\n0;1\n1;1\n", "units_unplaced"),
        ("time;speed\n0;1;5\n1;1\n2;1\n", "row_too_long"),
        ("MAXLINES: 9\ntime;speed\n0;1\n1;1\n", "samples_fewer"),
        ("time;speed\n0;1.25\n1;1.5\n2;1.75\n3;1", "ending_doubtful"),
        (";".join(["1"] * 2001) + "\n", "too_many_columns"),
    ],
    ids=lambda value: ascii(value[:30]),
)
def test_doubts_and_refusals(read, content, code):
    assert code in told(read, content)


def test_a_unit_that_contradicts_the_file_is_used_with_a_warning(read):
    record = read("time;F [kN]\n0;1\n1;2\n", tow_force={"from": "F", "unit": "N"})
    assert (record.signals["tow_force"].tolist(), record.findings[0].code) == ([1, 2], "unit_overridden")


@pytest.mark.parametrize(("ending", "encoding"), [("\n", "utf-8"), ("\r\n", "utf-16"), ("\r", "cp1251")])
def test_lines_and_notation_carry_across_blocks(read, monkeypatch, ending, encoding):
    """The log begins with whole numbers, so its decimal comma shows only in a later block."""
    monkeypatch.setattr(text, "BLOCK_BYTES", 1001)
    force = np.where(np.arange(9000) < 5000, 0, np.arange(9000) + 0.5)
    rows = [f"{n};{value:g}".replace(".", ",") for n, value in enumerate(force)]
    content = ending.join(["time [s];tow_force [N]", *rows[:7000], "", *rows[7000:], ""])
    record = read(content, encoding)
    assert (record.findings, record.signals["tow_force"].tolist()) == ([], force.tolist())
    assert (record.line(6999), record.line(7000)) == (7001, 7003)


def test_a_description_has_no_phantom_columns(tmp_path):
    (tmp_path / "a.csv").write_text("Time;;Load;Stroke;Comment;\ns;;kN;mm;;\n0;;1;2;go;\n0,5;;3;;;\n1;;8;4;;\n")
    found = describe(tmp_path / "a.csv", ReadOptions())
    assert [tuple(vars(channel).values()) for channel in found.channels] == [
        ("Time", "s", 3, 0, 1, 0.5),
        ("Load", "kN", 3, 1, 8, 4),
        ("Stroke", "mm", 2, 2, 4, 3),
    ]
    assert found.suggested == {
        "time": "Time",
        "force": "Load",
        "deflection": "Stroke",
    }
    assert found.detected.items() >= {"delimiter": ";", "decimal": ",", "sample rate": "2 Hz"}.items()
