"""Whatever the numbers and however they are printed, a log reads back equal, or else something is said."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from icebasin.readers.options import ReadOptions
from icebasin.readers.record import read_record
from icebasin_schemas.inputs import LOG

SEEDED = settings(derandomize=True, deadline=None, database=None, max_examples=150)
FORCES = st.lists(st.integers(-3 * 10**9, 3 * 10**9).map(lambda n: n / 1000), min_size=2, max_size=25)
STYLES = st.tuples(
    st.sampled_from([".3f", ",.3f", "+.3f", ".9e", ".12g", ",.12g", "16.3f"]),
    st.sampled_from([(".", ","), (",", "."), (",", "\xa0"), (".", "'")]),
    st.sampled_from([",", ";", "\t", " ", "|", " ; "]),
)


def printed(forces, style):
    form, (decimal, thousands), delimiter = style

    def cell(value):
        text = format(value, form).translate({ord("."): decimal, ord(","): thousands})
        return f'"{text}"' if delimiter == "," and "," in text else text

    rows = [delimiter.join([cell(n / 8), cell(force)]) for n, force in enumerate(forces)]
    return "\n".join([f"time[s]{delimiter}tow_force[N]", *rows, ""]).encode()


def read(folder, content):
    path = folder.getbasetemp() / "printed.txt"
    path.write_bytes(content)
    return read_record(path, [LOG["tow_force"]], {}, ReadOptions(), {})


@SEEDED
@given(FORCES, STYLES)
def test_numbers_read_back_equal_or_are_called_ambiguous(tmp_path_factory, forces, style):
    record = read(tmp_path_factory, printed(forces, style))
    found = record.signals["tow_force"]
    assert {finding.code for finding in record.findings} == ({"number_ambiguous"} if np.isnan(found).any() else set())
    assert np.where(np.isnan(found), forces, found).tolist() == forces
    assert record.time.tolist() == [n / 8 for n in range(len(forces))]


@SEEDED
@given(STYLES, st.integers(1, 60))
def test_a_cut_never_changes_a_number_in_silence(tmp_path_factory, style, lost):
    forces = [1000.125 + 37.25 * n for n in range(30)]
    record = read(tmp_path_factory, printed(forces, style)[:-lost])
    found = record.signals["tow_force"].tolist()
    doubted = any(finding.code == "ending_doubtful" for finding in record.findings)
    assert len(found) >= 24
    assert found[: len(found) - doubted] == forces[: len(found) - doubted]
