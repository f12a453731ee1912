import pandas as pd

from interval_coverage import trial


def test_the_intervals_cover_the_truth_and_stay_narrow():
    trials = pd.DataFrame(map(trial, range(0, 96, 4)))
    misses = (trials.drop(columns="high_over_low") == 0).sum()
    # At a true 95 %, five or more misses in 24 happen less than once in a hundred.
    assert misses.max() <= 4
    assert trials["high_over_low"].median() < 1.6
