"""Sorting values into cells, and Pearson's test of the counts."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from rngext.stats._data.batch import Batch
from rngext.stats._data.checks import Floats, Integers
from rngext.stats._data.description import Model
from rngext.stats._single.nulls import ChiSquare
from rngext.stats._single.result import ChiSquareResult, Steps, counts_table, judged
from rngext.stats._single.working import Step, kept

LEAST_EXPECTED = 5
_ENOUGH = LEAST_EXPECTED * (1 - 1e-12)  # 50 × 0.1 may round to just under 5
# Cells that `merge=False` may ask for beyond the number of values.
MOST_UNMERGED = 2**20


def cells_of(values: Floats, bins: int) -> Integers:
    """Return j for each value in [j/bins, (j + 1)/bins); the last cell also takes 1."""
    scaled = np.multiply(values, bins, dtype=np.float64)
    # Doubles convert to 32 bits three times as fast as to 64.
    dtype = np.int32 if bins < 2**31 else np.int64
    cells: Integers
    if bins.bit_count() == 1:
        cells = scaled.astype(dtype)
    else:
        # 0.29 × 100 falls short of 29, so compare with the nearest edge, rounded as the data is.
        np.rint(scaled, out=scaled)
        cells = scaled.astype(dtype)
        scaled /= bins
        cells -= values < scaled.astype(values.dtype, copy=False)
    if cells.max() == bins:
        cells[cells == bins] = bins - 1
    return cells


@dataclass(frozen=True)
class Cells:
    """Cells for single values: their `shares`, the cell of each value, and a run of cells' name."""

    shares: Floats
    of: Callable[[Floats], Integers]
    name: Callable[[int, int], str]


def _equal_cells(bins: int) -> Cells:
    """Cut [0, 1] into equal cells."""

    def name(first: int, last: int) -> str:
        return f"[{first / bins:.4g}, {(last + 1) / bins:.4g}{']' if last == bins - 1 else ')'}"

    return Cells(np.broadcast_to(1 / bins, bins), lambda tile: cells_of(tile, bins), name)


def level_cells(data: Model, bins: int) -> Cells:
    """Group tabulated levels as `bins` equal cells do, or give each a cell if they are fewer."""
    cell: Integers = np.arange(len(data.levels))
    if bins < len(cell):
        # An end cell may hold no level; the others are then numbered without it.
        cell = cells_of(data.levels, bins)
        cell = np.cumsum(np.diff(cell, prepend=cell[0]) > 0)

    def name(first: int, last: int) -> str:
        low, end = np.searchsorted(cell, [first, last + 1]).tolist()
        return span(data.label(low), data.label(end - 1))

    shares = np.asarray(np.bincount(cell, data.shares), np.float64)
    return Cells(shares, lambda tile: cell[data.indices(tile)], name)


def cells_for(batch: Batch, bins: int, asked: int | None, d: int = 1) -> tuple[Batch, Cells]:
    """Return the batch as a test of `d` dimensions reads it, and the cells along each axis.

    Fractions keep equal cells, unless their grid would raise a 5% test's size to about 6%.
    """
    data = batch.data
    if not data.is_tabulated and not 0 < data.categories <= min(bins, max(batch.n, MOST_UNMERGED)):
        return batch.tabulated(), _equal_cells(bins)
    cells = level_cells(data, bins)
    noncentrality = batch.n * (bins * np.square(cells.shares).sum() - 1)
    is_harmless = noncentrality <= 0.08 * math.sqrt(2 * min(bins**d - 1, 2**64))
    if is_harmless and not data.categories and bins < len(data.levels):
        return batch, _equal_cells(bins)
    fewer = f"the data's categories make {len(cells.shares):,} cells, not {bins:,}"
    return batch.noted(*data.notes, *[fewer] * (len(cells.shares) < (asked or 0))), cells


def span(first: object, last: object) -> str:
    return str(first) if first == last else f"{first} to {last}"


def pearson(
    name: str,
    batch: Batch,
    observed: Integers,
    expected: Floats | float,
    *,
    ddof: int = 0,
    scale: float = 1,
    notes: Sequence[str] = (),
    planned: Floats | None = None,
    merge: bool = True,
    heading: str = "cell",
    label: Callable[[int, int], str] = lambda first, last: span(first + 1, last + 1),
    steps: Steps = tuple,
    **more: Any,
) -> ChiSquareResult:
    """Test counts, one sample a row, after merging the cells that expect too little.

    All rows are merged alike: by `planned` if given, else by each cell's least expectation.
    The working has `steps`, then a table in which `label` names each run of merged cells.
    """
    expected = np.broadcast_to(expected, observed.shape)
    least, cells = expected.min(axis=0), observed.shape[1]
    starts = merged_starts(least if planned is None else planned) if merge else range(cells)
    if merge and len(starts) < 2 + ddof:
        raise ValueError(
            f"too few values: the {name} needs {2 + ddof} cells that each expect "
            f"{LEAST_EXPECTED} or more, and the data fills only {len(starts)}"
        )
    if not merge:
        notes = [*notes, *_unmerged(name, least, ddof)]
    if len(starts) < cells:
        observed = np.add.reduceat(observed, starts, axis=1)
        expected = np.add.reduceat(expected, starts, axis=1)
        merged = f"merged {cells} cells into {len(starts)}, so that each expects {LEAST_EXPECTED}"
        notes = [*notes, merged + " or more"]
    df, statistic = len(starts) - 1 - ddof, scale * pearson_statistic(observed, expected)

    def all_steps() -> list[Step]:
        edges = [*starts[: kept(len(starts)) + 1], cells]
        names = [label(edges[i], edges[i + 1] - 1) for i in range(kept(len(starts)))]
        counts = counts_table(heading, names, observed[0], expected[0])
        factor = "" if scale == 1 else f"{scale:.6g}·"
        return [*steps(), counts, f"χ² = {factor}Σ (O − E)²/E = {statistic[0]:.6g}"]

    more |= {"notes": notes, "steps": all_steps, "observed": observed, "expected": expected}
    return judged(ChiSquareResult, name, batch, statistic, ChiSquare(df), df=df, **more)


def _unmerged(name: str, expected: Floats, ddof: int) -> list[str]:
    """Check cells that are to stay as they are, and return a note if any expects too little."""
    if len(expected) < 2 + ddof:
        raise ValueError(f"the {name} needs {2 + ddof} cells, got {len(expected)}")
    if expected.min() < 1e-290:
        raise ValueError(f"cell {expected.argmin() + 1} expects nothing, so it must be merged")
    small = np.count_nonzero(expected < _ENOUGH)
    rough = (
        f"the expected count is under {LEAST_EXPECTED} in {small:,} of the {len(expected):,} "
        "cells, so the p-value is rough"
    )
    return [rough] if small else []


def pearson_statistic(observed: Integers | Floats, expected: Floats) -> Floats:
    statistic: Floats = (np.square(observed - expected) / expected).sum(axis=-1)
    return statistic


def merged_starts(expected: Floats) -> Sequence[int]:
    """Return the first cell of each merged cell, from the left; a short rest joins the last."""
    if expected.min() >= _ENOUGH:
        return range(len(expected))
    starts, total = [0], 0.0
    for following, share in enumerate(expected.tolist(), 1):
        total += share
        if total >= _ENOUGH:
            starts.append(following)
            total = 0.0
    return starts[:-1]
