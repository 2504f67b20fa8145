"""Draws without replacement: noticing them, and turning them into independent uniform values."""

import math
from itertools import product
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray
from scipy import special

from rngext.stats._data.checks import Floats, Integers

# A pattern that chance makes less often than this is put down to how the data was made.
_UNLIKELY = math.log(1e-7)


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


def sorting(draws: Integers) -> Literal["none", "scattered", "habit"]:
    """Say whether far too many rows are in order in some run of columns, and which rows.

    A lottery may list one or two bonus balls at either end, and sort only its later draws. That
    is a habit of its records. Rows in order that are scattered among the rest point to a defect.
    """
    (rows, k), rises = draws.shape, np.diff(draws) > 0
    if rises.all() or not rises.any():
        return "habit"
    totals, is_scattered = np.pad(rises, ((0, 0), (1, 0))).cumsum(axis=1), False
    for length, is_rising in product({3, k - 2, k - 1, k} & set(range(3, k + 1)), (True, False)):
        within = totals[:, length - 1 :] - totals[:, : k - length + 1] == is_rising * (length - 1)
        ordered, chance = within[:, within.sum(axis=0).argmax()], math.exp(-math.lgamma(length + 1))
        count = int(ordered.sum())
        if count and k * special.betainc(count, rows - count + 1, chance) < 1e-5:
            unbroken = np.diff(np.flatnonzero(~ordered), prepend=-1, append=rows).max() - 1
            is_stretch = unbroken >= max(0.9 * (count - rows * chance), 0.1 * rows, 3)
            if is_stretch or count + 1 >= 0.9 * rows:
                return "habit"
            is_scattered |= count >= 2 * rows * chance
    return "scattered" if is_scattered else "none"


def row_ids(draws: Integers) -> Integers:
    """Number the different rows from 0. As bytes they sort far faster than by columns."""
    rows = np.ascontiguousarray(draws).view(f"V{draws.itemsize * draws.shape[1]}")
    return np.asarray(np.unique(rows.ravel(), return_inverse=True)[1])


def position_counts(draws: Integers, m: int) -> Integers:
    """Count each of m items at each position, with a row for each position."""
    k = draws.shape[1]
    return np.bincount((draws + m * np.arange(k)).ravel(), minlength=k * m).reshape(k, m)


def position_shares(k: int, m: int, are_sorted: bool) -> Floats:
    """Return the chance of each of those counts in one row."""
    if not are_sorted:
        return np.full((k, m), 1 / m)
    # In a sorted row, an item's position is the number of smaller ones drawn.
    below, items = np.arange(k)[:, None], np.arange(m)
    ways = _log_choose(items, below) + _log_choose(m - 1 - items, k - 1 - below)
    return np.exp(ways - _log_choose(m, k))


def _log_choose(n: Any, k: Any) -> Floats:
    """Return the logarithm of the binomial coefficient, which is −∞ where k exceeds n."""
    return np.asarray(-special.betaln(np.maximum(n - k + 1, 0), k + 1) - np.log(n + 1))


def to_uniform(draws: Integers, m: int, are_sorted: bool, rng: np.random.Generator) -> Floats:
    """Return a value in [0, 1] for each item: its CDF given those before it, spread over its step.

    Fair draws give independent uniform values. Sorted rows must rise.
    """
    k, within = draws.shape[1], rng.random(draws.shape)
    if are_sorted:
        # The ways to choose all that are left from above each of three items.
        before, reached, passed = (
            _log_choose(m - 1.0 - item, np.arange(k, 0, -1))
            for item in (np.insert(draws[:, :-1], 0, -1, axis=1), draws - 1, draws)
        )
        reached, passed = np.exp(reached - before), np.exp(passed - before)
        values = 1 - reached + within * (reached - passed)
    else:
        values = (draws - _smaller_before(draws) + within) / (float(m) - np.arange(k))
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
