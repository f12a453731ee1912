"""The drift-angle paper's findings, on the campaign made for its ship."""

import icebasin
from support import ROOT


def test_the_papers_findings_appear():
    table = icebasin.run(ROOT / "raw/drift-tanker").drift.query("thickness == 1.5 and drift_angle == 4")
    r, y, m = (
        table.pivot(index="speed", columns="channel_width", values=c) for c in ("resistance", "side_force", "moment")
    )
    assert r[0].is_monotonic_increasing and y[0].is_monotonic_increasing and m[0].is_monotonic_decreasing
    assert 0.05 < (r[0.8] / r[0]).min() < 0.2
    assert (y[0.8] / y[0]).min() < 0.25
    assert (m[0.6] > m[0]).all() and m[0.6].is_monotonic_increasing and m[0.2].is_monotonic_decreasing
