"""The battery's tests of the order of discrete data: a sticky coin, a person's digits."""

import math

import numpy as np
from scipy import special

from rngext.stats._data.batch import Batch
from rngext.stats._data.checks import Floats, Integers
from rngext.stats._single.linear import linear_complexity
from rngext.stats._suite.categories import Categorical, count_cells
from rngext.stats._suite.evidence import (
    Evidence,
    about,
    binomial,
    of_counts,
    one_sided,
    pool,
    strongest,
)

# A table of transitions expects this many in each cell, and has at most so many cells.
LEAST_IN_CELL, _MOST_CELLS = 8, 2**16
# Of categories with unequal probabilities, so many are followed one by one.
_MOST_FOLLOWED = 16


def equal_neighbours(sample: Categorical) -> Evidence:
    return _equal_at(sample, 1, "a value equals the one before it")


def equal_at_lags(sample: Categorical) -> Evidence:
    lags = range(2, min(sample.n // 2, 64) + 1)
    return strongest([_equal_at(sample, k, f"a value equals the one {k} before it") for k in lags])


def _equal_at(sample: Categorical, lag: int, what: str) -> Evidence:
    count = int(np.count_nonzero(sample.indices[lag:] == sample.indices[:-lag]))
    return binomial(count, sample.n - lag, 1 / sample.m, what)


def steps(sample: Categorical) -> Evidence:
    """Test the differences modulo m, which are independent and fair if the categories are."""
    m, n = sample.m, sample.n - 1
    counts = count_cells((np.diff(tile) % m for tile in sample.tiles(ahead=1)), m)
    found = [binomial(counts[1] + counts[-1], n, 2 / m, "a value is one above or below the last")]
    if n >= 5 * m:
        table = of_counts(counts, np.full(m, n / m))
        detail = "some steps from one value to the next are favoured"
        found.append(one_sided(table.statistic, table.upper, detail))
    return strongest(found)


def recent_categories(sample: Categorical) -> Evidence:
    """Count the values that are among the categories seen most lately, which people avoid.

    However the past ranks the categories, a fair next value has each rank equally often.
    """
    times, recent = np.arange(sample.n, dtype=np.int32), (sample.m + 1) // 2
    # When each category was last seen before each time; at the start they are ranked by number.
    seen = np.repeat(-1 - np.arange(sample.m, dtype=np.int32)[:, None], sample.n, axis=1)
    seen[sample.indices[:-1], times[1:]] = times[:-1]
    np.maximum.accumulate(seen, axis=1, out=seen)
    ranks = np.count_nonzero(seen > seen[sample.indices, times], axis=0)
    what = f"a value is among the {recent} most lately seen"
    return binomial(int(np.count_nonzero(ranks < recent)), sample.n, recent / sample.m, what)


def transitions(sample: Categorical) -> Evidence:
    """Test that the next category is independent of the last 1, 2, … values, fair or not."""
    m, longest, rarest = sample.m, 1, sample.shares.min() * (1 + 1e-12)
    while m ** (longest + 2) <= _MOST_CELLS and sample.n * rarest ** (longest + 2) >= LEAST_IN_CELL:
        longest += 1

    def numbered(tile: Integers) -> Integers:
        cells = tile[: len(tile) - longest].copy()
        for k in range(1, longest + 1):
            cells *= m
            cells += tile[k : len(tile) - longest + k]
        return cells

    counts, found = count_cells(map(numbered, sample.tiles(longest)), m ** (longest + 1)), []
    for order in range(1, longest + 1):
        table = counts.reshape(-1, m**order, m).sum(axis=0)
        expected = np.maximum(np.outer(table.sum(axis=1), table.sum(axis=0) / table.sum()), 1e-9)
        # Each statistic overstates one kind of far deviation, so believe the milder.
        pearson = (np.square(table - expected) / expected).sum()
        statistic = min(pearson, 2 * special.kl_div(table, expected).sum())
        pvalue = special.chdtrc((m**order - 1) * (m - 1), statistic)
        past = "the last value" if order == 1 else f"the last {order} values"
        found.append(one_sided(statistic, pvalue, f"the next value can be guessed from {past}"))
    return strongest(found)


def longest_run(sample: Categorical) -> Evidence:
    """Test for a longest run of equal values that is too short. `repeats` finds a long one."""
    changes = np.flatnonzero(sample.indices[1:] != sample.indices[:-1])
    longest = int(np.diff(changes, prepend=-1, append=sample.n - 1).max())
    pvalue = 1.0
    if longest <= 64:
        # A chain on the length of the present run, which loses the paths that exceed `longest`.
        chain = np.eye(longest, k=1) / sample.m
        chain[:, 0] = 1 - 1 / sample.m
        pvalue = float(np.linalg.matrix_power(chain, sample.n - 1)[0].sum())
    detail = f"the longest run of equal values is only {longest}"
    return one_sided(longest, pvalue, detail, low=True)


def clusters(sample: Categorical) -> Evidence:
    """Count how often a category follows itself, which given its count is hypergeometric."""
    from scipy.stats import hypergeom  # slow to import, and only unequal probabilities need it

    found, following = [], sample.indices[1:][sample.indices[1:] == sample.indices[:-1]]
    for index in np.argsort(-sample.counts)[: min(_MOST_FOLLOWED, np.count_nonzero(sample.counts))]:
        count, pairs = int(sample.counts[index]), int(np.count_nonzero(following == index))
        null, due = (sample.n, count - 1, count), about(count * (count - 1) / sample.n)
        detail = (
            f"{sample.label(index)} follows itself {pairs:,} times, where {due} would be expected"
        )
        tails = float(hypergeom.cdf(pairs, *null)), float(hypergeom.sf(pairs - 1, *null))
        found.append(Evidence(pairs, *tails, f"the value {detail}"))
    return strongest(found)


def longest_wait(sample: Categorical, p: Floats) -> Evidence:
    """Test for a rare category that never stays away for long, as under a pity timer.

    At each value a longer wait could start, with a chance that earlier waits do not lessen.
    """
    found = []
    for index in np.argsort(p)[:_MOST_FOLLOWED]:
        wait = int(
            np.diff(np.flatnonzero(sample.indices == index), prepend=-1, append=sample.n).max()
        )
        pvalue = (1 - p[index] * (1 - p[index]) ** wait) ** (sample.n - wait + 1)
        detail = (
            f"the value {sample.label(index)} never stays away for more than {wait - 1:,} values"
        )
        found.append(one_sided(wait - 1, pvalue, detail, low=True))
    return strongest(found)


def drift(sample: Categorical) -> Evidence:
    """Test the sums of 1, 4, 16, … equal stretches. Their tails are lighter than the normal's."""
    variance, found = (sample.m**2 - 1) / 12, []
    finest = 4 ** min(int(math.log(sample.n / 8, 4)), 6)
    edges = np.arange(finest + 1) * sample.n // finest
    sums = np.add.reduceat(sample.indices, edges[:-1], dtype=np.int64)
    excess, sizes = sums - np.diff(edges) * (sample.m - 1) / 2, np.diff(edges)
    while True:
        # Sums are whole, so take off half a unit.
        statistic = (np.square(np.maximum(abs(excess) - 0.5, 0)) / sizes).sum() / variance
        detail = f"the mean varies from one stretch of {sizes[0]:,} values to another"
        if len(sizes) == 1:
            detail = f"the mean is too {'high' if excess[0] > 0 else 'low'}"
        found.append(one_sided(statistic, special.chdtrc(len(sizes), statistic), detail))
        if len(sizes) == 1:
            return strongest(found[::-1])
        excess, sizes = excess.reshape(-1, 4).sum(axis=1), sizes.reshape(-1, 4).sum(axis=1)


def shift_register(sample: Categorical) -> Evidence:
    """Take the linear complexity of bits as one block, however few they are."""
    bits = Batch(sample.indices[None] / 2)
    return pool([linear_complexity(bits, block=sample.n)])
