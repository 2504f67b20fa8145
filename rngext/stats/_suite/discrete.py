"""Which tests discrete data gets, and its values packed into words for the tests of words."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from rngext.stats._data.support import MOST_CATEGORIES
from rngext.stats._suite import categories, succession
from rngext.stats._suite.categories import Categorical
from rngext.stats._suite.plan import PREDICTABLE
from rngext.stats._suite.record import ALL, LEAST_VALUES, UNEVEN, BatteryTest, Budgets

# The most values that a costly test reads at each level.
_COSTLY, _COSTLIER = (2**20, 2**23, 2**28), (2**18, 2**21, 2**26)
_UNLIKE_P = "the counts do not fit the probabilities", "the counts fit better than chance allows"


def discrete_tests(sample: Categorical) -> Iterator[BatteryTest]:
    """Yield the tests that suit the number of categories and their probabilities."""
    m, p, is_counted = sample.m, sample.p, sample.m <= MOST_CATEGORIES
    # In a shorter sample a category may well be missing.
    for_all = max(math.ceil(m * math.log(20 * m)) if p is None else 0, LEAST_VALUES)
    counted = ALL if is_counted else _COSTLY
    if is_counted:
        least = 5 * m if p is None or m == 2 else math.ceil(5 / max(1 - p.max(), 1e-15))
        meaning = UNEVEN if p is None else _UNLIKE_P
        test = BatteryTest(
            "chi-square", categories.chi_square, variant=f"{m:,} faces", meaning=meaning
        )
        yield replace(test, least=max(least, LEAST_VALUES))
    if m > 2 and is_counted:
        yield BatteryTest("rarest face", categories.rarest, least=for_all)
    if m > 2:
        yield BatteryTest("commonest face", categories.commonest, budgets=counted)
    if p is None:
        yield from _if_equally_likely(m, m > 4 and (sample.n < for_all or not is_counted), counted)
    else:
        yield BatteryTest("equal neighbours", succession.clusters, budgets=_COSTLY)
        yield BatteryTest("longest wait", partial(succession.longest_wait, p=p), budgets=_COSTLY)
    if m <= 256:
        least = math.ceil(succession.LEAST_IN_CELL / max(sample.shares.min(), 1e-9) ** 2 - 1e-6)
        yield BatteryTest("transitions", succession.transitions, least=least, budgets=_COSTLY)
    if m <= 256 and p is None:
        yield BatteryTest("drift", succession.drift)
    if m <= 4 and p is None:
        yield BatteryTest("longest run", succession.longest_run, least=50, budgets=_COSTLIER)
    if m == 2 and p is None:
        test = BatteryTest("linear complexity", succession.shift_register, meaning=PREDICTABLE)
        yield replace(test, variant="one block", least=32, budgets=(20_000,) * 3)


def _if_equally_likely(m: int, is_sparse: bool, counted: Budgets) -> Iterator[BatteryTest]:
    if is_sparse:
        yield BatteryTest("different faces", categories.different, budgets=counted)
    if m >= 16 and m.bit_count() == 1:
        yield BatteryTest("each bit", categories.each_bit, budgets=_COSTLY)
    elif m >= 48:
        yield BatteryTest("remainders", categories.remainders, budgets=_COSTLY)
    yield BatteryTest("equal neighbours", succession.equal_neighbours)
    yield BatteryTest("equal values further apart", succession.equal_at_lags, budgets=_COSTLIER)
    if 2 < m <= MOST_CATEGORIES:
        yield BatteryTest("steps between neighbours", succession.steps, budgets=_COSTLY)
    if 2 < m <= 128:
        yield BatteryTest("recent faces", succession.recent_categories, budgets=(2**21 // m,) * 3)


def missing_note(sample: Categorical) -> list[str]:
    """Point out a category that is missing from a sample too short for that to fail it."""
    if sample.n < LEAST_VALUES or sample.counts.all():
        return []
    chance = sample.m * (1 - 1 / sample.m) ** sample.n
    if not 1e-7 < chance < 0.05:
        return []
    return [
        f"The value {sample.label(int(sample.counts.argmin()))} never occurs. A fair source misses "
        f"a value in about one of {float(f'{1 / chance:.2g}'):,.0f} samples of this size, and a "
        "longer sample would settle the matter."
    ]


def packed(sample: Categorical) -> tuple[dict[str, NDArray[np.uint64]], int]:
    """Join values as the digits of numbers of 32 bits or just over; return those and their range.

    Bits and bytes are often the pieces of a generator's words, which may be in either byte order.
    """
    m, digits = sample.m, 1
    while m**digits < 2**32:
        digits += 1
    groups = sample.indices[: sample.n - sample.n % digits].reshape(-1, digits)
    if m == 2:
        words = np.packbits(groups).view(">u4").astype(np.uint64)
    else:
        words = np.zeros(len(groups), np.uint64)
        for column in groups.T:
            words *= np.uint64(m)
            words += column
    forms = {"packed words": words}
    if m in (2, 4, 16, 256):
        forms["swapped words"] = words.byteswap() >> np.uint64(32)
    elif m == 2**16:
        forms["swapped words"] = np.asarray(words >> 16 | (words & 0xFFFF) << 16, np.uint64)
    return forms, m**digits
