"""A stated range is checked exactly, and whole numbers without one get advice."""

import numpy as np
import pytest
import scipy.stats

from rngext import stats
from rngext.stats._data.batch import as_batch
from rngext.stats._data.reading import read_data


@pytest.mark.parametrize(
    ("values", "support"),
    [
        ([1, 6, 3], range(1, 7)),
        ([1.0, 6.0, 3.0], range(1, 7)),
        ([True, False], range(2)),
        (np.array([-128, 127], np.int8), range(-128, 128)),
        (np.array([0, 255], np.uint8), range(-5, 300)),
        ([10, 30, 60], range(60, 0, -10)),
        (np.array([0, 2**64 - 1], np.uint64), range(2**64)),
        (np.array([-(2**63), 2**63 - 1]), range(-(2**63), 2**63)),
        ([1, 2**64 - 1], range(2**64)),
        ([2**70 + 1, 2**70 + 5], range(2**70, 2**70 + 6)),
        ([1, 2**100 + 1], range(2**128)),
    ],
)
def test_indices_are_exact(values, support):
    rising = support if support.step > 0 else support[::-1]
    indices = [rising.index(int(value)) for value in values]
    size = rising.index(rising[-1]) + 1
    assert read_data(values, support=support)[0].tolist() == indices
    assert as_batch(values, {"support": support}).rows[0].tolist() == [k / size for k in indices]


@pytest.mark.parametrize(
    ("values", "support", "message"),
    [
        ([1, 6], range(1, 6), "6 at index 1 is outside 1 to 5, as a range stops short"),
        ([3, 0], range(1, 7), "0 at index 1 is outside 1 to 6$"),
        ([1, 2.5], range(1, 7), "2.5 at index 1 is not a whole number"),
        ([2, 3], range(0, 10, 2), "3 at index 1 falls between"),
        ([1, np.nan], range(1, 7), "NaN"),
        ([1, 1], range(1, 2), "at least two values"),
        ([1, 3], (1, 6), "3 at index 1 is none of those labels"),
        ([1, 6], 6, "must be a range"),
    ],
)
def test_data_that_does_not_fit_is_named(values, support, message):
    with pytest.raises((TypeError, ValueError), match=message):
        as_batch(values, {"support": support})


@pytest.mark.parametrize(
    ("drawn", "n", "option"),
    [
        (range(1, 7), 600, "range(1, 7)"),
        (range(1, 21), 30, "range(1, 21)"),
        (range(256), 50, "range(0, 256)"),
        (range(37), 1000, "range(0, 37)"),
        (range(-1, 2), 100, "range(-1, 2)"),
        (range(-1, 2, 2), 100, "range(-1, 2, 2)"),
        (range(1, 10), 2000, "range(0, 10)"),
        (range(2**31), 100, "range(m)"),
    ],
)
def test_whole_numbers_are_offered_the_option(drawn, n, option):
    x = drawn.start + drawn.step * np.random.default_rng(1).integers(len(drawn), size=n)
    with pytest.raises(ValueError, match="must lie in") as error:
        stats.mean(x)
    assert f"support={option}" in str(error.value)


def test_spread_categories_are_uniform_and_stay_in_their_steps():
    dice = np.random.default_rng(1).integers(1, 7, 5000)
    spread = as_batch(dice, {"support": range(1, 7)}).spread().rows[0]
    assert np.array_equal(np.floor(6 * spread) + 1, dice)
    assert scipy.stats.kstest(spread, "uniform").pvalue > 1e-3


@pytest.mark.parametrize(
    ("low", "high", "missing"),
    [(1, 5, 6), (2, 6, 1), (1, 9, 0), (0, 8, 9), (1, 255, 0), (1, 6, None), (0, 9, None)],
)
def test_advice_names_a_missing_end(low, high, missing):
    with pytest.raises(ValueError, match="add support=") as error:
        stats.battery(np.random.default_rng(1).integers(low, high + 1, 5000))
    assert ("never occurs" in str(error.value)) == (missing is not None)
    assert missing is None or f"{missing} never occurs" in str(error.value)
