"""Long arrays take shortcuts, which must give what numpy's general functions give."""

import numpy as np
import pytest

from curvebook.actuarial.arrays import Runs, distinct
from curvebook.actuarial.dates import month_positions

RANDOM = np.random.default_rng(1)
PICKS = RANDOM.integers(-50, 400, 20_000)


@pytest.mark.parametrize(
    "values",
    [
        PICKS,
        PICKS * 10**15,
        PICKS / 12,
        PICKS * 0.0,
        np.append(PICKS, 1e-13),
        np.append(PICKS, np.inf),
        PICKS[:0],
    ],
)
def test_distinct(values):
    for ours, theirs in zip(distinct(values), np.unique(values, return_inverse=True), strict=True):
        assert np.array_equal(ours, theirs)


@pytest.mark.parametrize("index", [PICKS + 50, np.sort(PICKS + 50), PICKS[:1] + 50, PICKS[:0]])
def test_sums_by_runs(index):
    amounts = np.arange(len(index), dtype=float)
    assert np.array_equal(Runs(index).sums(amounts, 500), np.bincount(index, amounts, 500))


def test_month_positions():
    days = np.datetime64("2023-12-31") + PICKS.astype("timedelta64[D]")
    in_parts = np.concatenate([month_positions(part) for part in np.split(days, 20)])
    assert np.array_equal(month_positions(days), in_parts)
