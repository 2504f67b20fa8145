"""Draws without replacement: noticing them, and turning them into independent uniform values."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import special

from rngext.stats._data.checks import Floats, Integers

# A pattern that chance makes less often than this is put down to how the data was made.
_UNLIKELY = math.log(1e-7)
_MOST_BONUS_BALLS = 2


def repeating_rows(rows: NDArray[Any]) -> NDArray[np.bool_]:
    ordered = np.sort(rows, axis=1)
    return np.asarray((ordered[:, 1:] == ordered[:, :-1]).any(axis=1))


def log_chance_distinct(rows: int, k: int, m: int) -> float:
    """Return the log of the chance that no row of k repeats one of m values, or a bound on it."""
    return rows * float(
        np.log1p(-np.arange(k) / float(m)).sum() if k < 4096 else k * (1 - k) / 2 / m
    )


def rows_never_repeat(rows: NDArray[Any], m: int) -> bool:
    """Return whether no row repeats any of m values, and chance cannot explain that."""
    if rows.ndim != 2 or not 1 < rows.shape[1] <= m:
        return False
    is_unlikely = log_chance_distinct(len(rows), rows.shape[1], m) < _UNLIKELY
    return is_unlikely and not repeating_rows(rows).any()


def sorted_columns(draws: Integers, m: int) -> int:
    """Return how many leading values of every row are in order, if the rows were sorted, or 0.

    A lottery may list its bonus balls last. A shuffle of all m is not sorted but broken.
    """
    rises, k = draws[:, 1:] > draws[:, :-1], draws.shape[1]
    count = 1 + int(np.append((rises == rises[0, 0]).all(axis=0), False).argmin())
    is_plain = count > 2 and -len(draws) * math.lgamma(count + 1) < _UNLIKELY
    return count if k < m and (count == k or (is_plain and k - count <= _MOST_BONUS_BALLS)) else 0


def first_out_of_order(draws: Integers, m: int) -> int:
    """Return the first row, from 1, that does not rise where nine in ten do; or else 0."""
    rises = (draws[:, 1:] > draws[:, :-1]).all(axis=1)
    is_mostly_sorted = len(draws) >= 20 and 2 < draws.shape[1] < m and 0.9 <= rises.mean() < 1
    return int(rises.argmin()) + 1 if is_mostly_sorted else 0


def row_ids(draws: Integers) -> Integers:
    """Number the different rows from 0. As bytes they sort far faster than by columns."""
    rows = np.ascontiguousarray(draws).view(f"V{draws.itemsize * draws.shape[1]}")
    return np.asarray(np.unique(rows.ravel(), return_inverse=True)[1])


def position_counts(draws: Integers, m: int) -> Integers:
    """Count each of m items at each position, with a row for each position."""
    k = draws.shape[1]
    return np.bincount((draws + m * np.arange(k)).ravel(), minlength=k * m).reshape(k, m)


def position_shares(k: int, m: int, sorted: int) -> Floats:
    """Return the chance of each of those counts in one row, whose first items may be `sorted`."""
    shares, below, items = np.full((k, m), 1 / m), np.arange(sorted)[:, None], np.arange(m)
    # Among sorted items, an item's position is the number of smaller ones drawn.
    ways = _log_choose(items, below) + _log_choose(m - 1 - items, sorted - 1 - below)
    shares[:sorted] = np.exp(ways - _log_choose(m, sorted))
    return shares


def _log_choose(n: Any, k: Any) -> Floats:
    """Return the logarithm of the binomial coefficient, which is −∞ where k exceeds n."""
    return np.asarray(-special.betaln(np.maximum(n - k + 1, 0), k + 1) - np.log(n + 1))


def to_uniform(draws: Integers, m: int, sorted: int, rng: np.random.Generator) -> Floats:
    """Return a value in [0, 1] for each item: its CDF given those before it, spread over its step.

    Fair draws give independent uniform values. The first `sorted` items of a row must rise.
    """
    k, within = draws.shape[1], rng.random(draws.shape)
    values = (draws - _smaller_before(draws) + within) / (float(m) - np.arange(k))
    if sorted:
        items, left = draws[:, :sorted].astype(np.float64), np.arange(sorted, 0, -1)
        # The ways to choose all that are left from above each of three items.
        before, reached, passed = (
            _log_choose(m - 1 - item, left)
            for item in (np.insert(items[:, :-1], 0, -1, axis=1), items - 1, items)
        )
        reached, passed = np.exp(reached - before), np.exp(passed - before)
        values[:, :sorted] = 1 - reached + within[:, :sorted] * (reached - passed)
    # The last item of a shuffle is no choice.
    return np.asarray(values[:, : min(k, m - 1)].clip(0, 1).ravel())


def _smaller_before(draws: Integers) -> Floats:
    """Count for each item the smaller ones before it in its row, in time k·log(k).

    Each pass has the positions in aligned blocks, each block in the order of its items. It counts
    for the second half of a block the smaller items in the first, and then splits the block.
    """
    positions, counts = np.argsort(draws, axis=1), np.zeros(draws.shape)
    rows = np.arange(len(draws))[:, None]
    for bit in reversed(range((draws.shape[1] - 1).bit_length())):
        is_late = positions >> bit & 1
        in_earlier_blocks = positions >> (bit + 1) << bit
        counts[rows, positions] += is_late * (np.cumsum(1 - is_late, axis=1) - in_earlier_blocks)
        positions = positions[rows, np.argsort(positions >> bit, axis=1, kind="stable")]
    return counts
