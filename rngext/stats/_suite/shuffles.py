"""The battery's tests of draws without replacement: shuffles, deals and lotteries.

Each takes the indices of the items, with one draw a row. The order of the support is taken for the
order before shuffling. If it was another, the tests still hold, and their findings say less.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from scipy import special

from rngext.options import Advice, Option
from rngext.stats._data.checks import Integers
from rngext.stats._data.description import Model
from rngext.stats._data.draws import (
    log_chance_distinct,
    position_counts,
    position_shares,
    row_ids,
    rows_never_repeat,
)
from rngext.stats._data.support import MOST_CATEGORIES, listing
from rngext.stats._single.repeats import longest_repeat
from rngext.stats._suite.categories import Categorical, chi_square, commonest, different
from rngext.stats._suite.evidence import (
    Evidence,
    about,
    binomial,
    of_counts,
    one_sided,
    poisson,
    strongest,
    surprise,
)
from rngext.stats._suite.floats import repeats_test
from rngext.stats._suite.record import LEAST_VALUES, UNEVEN, BatteryTest

# The table of each item at each position has at most so many cells.
_MOST_CELLS = 2**22
# Both bad shuffles favour some positions. Among a few cards, no other test may tell them apart.
_CAUSES = ", as when each item is swapped with any position, or sorted by a random comparison"
_ROWS = "some rows are favoured", "the possible rows come up more evenly than chance allows"


def draws_tests(draws: Integers, data: Model) -> Iterator[BatteryTest]:
    """Yield the tests that suit the draws, causes before their symptoms."""
    (rows, k), m = draws.shape, data.categories
    if not data.sorted and m > 2:
        yield BatteryTest("fixed points", partial(_fixed_points, m=m))
    if k == m > 2:
        yield BatteryTest("direction of moves", _moves)
    if rows > 1 and k < m <= _MOST_CELLS:
        yield BatteryTest("each item", partial(_each_item, data=data))
        least = k * math.ceil(5 * m / min(k, m - k))
        test = BatteryTest("chi-square", partial(_items, m=m), variant="items", meaning=UNEVEN)
        yield replace(test, least=max(least, LEAST_VALUES))
    if rows > 1 and k * m <= _MOST_CELLS:
        yield BatteryTest("each item at each position", partial(_each_position, data=data))
    if rows > 1 and k * m <= _MOST_CELLS and not data.sorted:
        test = BatteryTest("chi-square", partial(_positions, m=m), variant="positions")
        yield replace(test, least=5 * m * k)
    if m > 2:
        yield BatteryTest("neighbouring items", partial(_neighbours, data=data))
    if not data.sorted:
        yield BatteryTest("rises", partial(_rises, what="an item is above the one before it"))
    if k == m:
        what = "an item lies ahead of the next in the original order"
        yield BatteryTest("rising sequences", lambda draws: _rises(draws.argsort(), what))
    if rows > 1 and m > 2:
        yield BatteryTest("successive rows", partial(_successive, data=data))
    if rows > 1:
        yield from _of_whole_rows(draws, data)


def unrepeated_test(values: Integers, m: int) -> BatteryTest | None:
    """Return a test that fails a sequence, if it is like draws without replacement end to end."""
    head, n = values[: 2**14], len(values)
    firsts = np.sort(np.unique(head, return_index=True)[1])
    distinct = int(np.count_nonzero(firsts == np.arange(len(firsts))))  # before the first repeat
    lengths = (k for k in range(distinct, 1, -1) if k == m or n % k == 0)
    cuts = (head[: len(head) // k * k].reshape(-1, k) for k in lengths)
    tried = [values[None]] if distinct == len(head) else cuts
    if (rows := next((rows for rows in tried if rows_never_repeat(rows, m)), None)) is None:
        return None
    k = rows.shape[1]
    where, hint = ("", "") if k == n else (f" in any {k:,} in turn", f", and rows of {k:,}")
    found = f"no value occurs twice{where}: if they were drawn without replacement, add "
    detail = Advice(found, Option("replace", False), hint)
    evidence = one_sided(k, math.exp(log_chance_distinct(len(rows), k, m)), detail)
    return BatteryTest("no value twice", lambda _: evidence)


def _normal(excess: Any, variance: float, detail: str) -> Evidence:
    """Judge a whole number's distance from its mean, with half a unit for its steps."""
    lower, upper = special.ndtr((0.5 + np.array([excess, -excess])) / math.sqrt(variance))
    return Evidence(excess / math.sqrt(variance), float(lower), float(upper), detail)


def _fixed_points(draws: Integers, m: int) -> Evidence:
    count, mean = np.count_nonzero(draws == np.arange(draws.shape[1])), draws.size / m
    found = poisson(count, mean, "an item stays in its place")
    if count == 0:
        never = f"no item ever stays in its place, where {about(mean)} would be expected"
        return found._replace(detail=f"{never}, as when a swap's range is off by one")
    cause = ", as after too little mixing, or sorting by a random comparison" * int(count > mean)
    return found._replace(detail=found.detail + cause)


def _moves(draws: Integers) -> Evidence:
    """Compare the moves towards the start with those towards the end."""
    rows, m = draws.shape
    early, late = (np.count_nonzero(side(draws, np.arange(m))) for side in (np.greater, np.less))
    detail = f"items move towards the start {early:,} times and towards the end {late:,} times"
    detail += ", as when each is swapped with any position, and not only with those still to come"
    return _normal(early - late, rows * (m - 2) / 3, detail)


def _rises(draws: Integers, what: str) -> Evidence:
    """The rises in a row have the Eulerian distribution, whose tails are lighter than normal."""
    (rows, k), count = draws.shape, np.count_nonzero(draws[:, 1:] > draws[:, :-1])
    mean = rows * (k - 1) / 2
    detail = f"{what} {count:,} times, where {about(mean)} would be expected"
    return _normal(count - mean, rows * (k + 1) / 12, detail)


def _neighbours(draws: Integers, data: Model) -> Evidence:
    (rows, k), count = draws.shape, np.count_nonzero(np.diff(draws) == 1)
    mean = rows * (k - 1) * (k if data.sorted else 1) / data.categories
    return poisson(count, mean, "an item is followed by the next in the original order")


def _successive(draws: Integers, data: Model) -> Evidence:
    """Compare each row with the one before, as a deck may be shuffled again from where it is."""
    k, m, tries = draws.shape[1], data.categories, draws[1:].size
    if k == m:
        count = np.count_nonzero(draws[1:] == draws[:-1])
        return poisson(count, tries / m, "an item keeps its position from the row before")
    count = np.count_nonzero(np.diff(np.sort(np.hstack([draws[1:], draws[:-1]]))) == 0)
    return binomial(int(count), tries, k / m, "an item was also in the row before")


def _each_item(draws: Integers, data: Model) -> Evidence:
    counts = np.bincount(draws.ravel(), minlength=data.categories)
    share = draws.shape[1] / data.categories
    index = int(np.abs(surprise(counts, len(draws), share)).argmax())
    found = binomial(counts[index], len(draws), share, f"the value {data.label(index)} is drawn")
    return strongest([found], len(counts))


def _items(draws: Integers, m: int) -> Evidence:
    """Pearson's test of the items drawn, or of those left if they are fewer."""
    counts, k = np.bincount(draws.ravel(), minlength=m), draws.shape[1]
    counts, k = (counts, k) if 2 * k <= m else (len(draws) - counts, m - k)
    return of_counts(counts, np.full(m, counts.mean()), scale=(m - 1) / (m - k))


def _each_position(draws: Integers, data: Model) -> Evidence:
    rows, m = len(draws), data.categories
    counts, shares = position_counts(draws, m), position_shares(draws.shape[1], m, data.sorted)
    position, index = divmod(int(np.abs(surprise(counts, rows, shares)).argmax()), m)
    count, item = counts[position, index], f"the value {data.label(index)}"
    what = f"at position {position + 1}, {item} occurs"
    found = binomial(count, rows, shares[position, index], what)
    if count == 0:
        where = f"at position {position + 1}" if position else "first"
        found = found._replace(detail=f"{item} never comes {where} in {rows:,} rows")
    elif draws.shape[1] == m:
        found = found._replace(detail=found.detail + _CAUSES)
    return strongest([found], counts.size)


def _positions(draws: Integers, m: int) -> Evidence:
    """Pearson's test that each item is spread evenly over the positions."""
    counts = position_counts(draws, m)
    expected = np.tile(np.maximum(counts.mean(axis=0), 1e-9), len(counts))
    found = of_counts(counts.ravel(), expected, ddof=len(counts) + m - 2, scale=(m - 1) / m)
    high = "items favour some positions" + _CAUSES
    return found._replace(detail=high if found.upper < 0.5 else "items fill positions too evenly")


def _of_whole_rows(draws: Integers, data: Model) -> Iterator[BatteryTest]:
    """Take each possible row for a category. Too low a number of those is on the safe side."""
    (rows, k), m, ids = draws.shape, data.categories, row_ids(draws)
    possible = math.comb(m, min(k, m - k, 64)) if data.sorted else math.perm(m, min(k, 64))
    possible, meaning = min(possible, 2**900), (_ROWS[0] + _CAUSES * (k == m), _ROWS[1])

    def label(row: int) -> str:
        return f"({listing([data.label(index) for index in draws[np.argmax(ids == row)]])})"

    sample = Categorical(ids, possible, label)
    yield BatteryTest("commonest row", lambda _: commonest(sample))
    if 5 * possible <= min(rows, 5 * MOST_CATEGORIES):
        yield BatteryTest(
            "chi-square", lambda _: chi_square(sample), variant="rows", meaning=meaning
        )
    else:
        yield BatteryTest("different rows", lambda _: different(sample, "rows"))
    yield repeats_test(lambda: longest_repeat(ids, 1 / possible), rows, "row")
