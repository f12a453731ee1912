import pandas as pd

from interval_coverage import trial


def test_the_intervals_cover_the_truth():
    covered = pd.DataFrame(map(trial, range(24)))
    # At a true 95 %, five or more misses in 24 happen less than once in a hundred.
    assert covered.sum().min() >= 20
