"""Described data as the single tests take it: samples in rows, cut into cache-sized tiles."""

import math
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rngext.stats._data.checks import TILE, Floats, Integers
from rngext.stats._data.description import Model, of_categories
from rngext.stats._data.draws import to_uniform
from rngext.stats._data.grid import with_grid
from rngext.stats._data.options import DataOptions, TestOptions
from rngext.stats._data.reading import read_data

# A step of the CDF up to this many times 1/√n leaves a 5% test's size under 6%.
HARMLESS_STEP = 0.15
_LEAST_TO_INFER = 20
# Among this many values on the finest grid that is tabulated, 8 pairs are tied.
_HEAD = 1024


def add_counts(counts: Integers, cells: Integers, rows: Integers | None = None) -> None:
    """Count cell numbers into the rows of `counts`: row by row, or as `rows` says."""
    height, width = counts.shape
    if height > 1:
        cells = cells + width * (np.arange(height)[:, None] if rows is None else rows)
    if counts.size > cells.size:
        np.add.at(counts.reshape(-1), cells.ravel(), 1)
    else:
        counts += np.bincount(cells.ravel(), minlength=counts.size).reshape(height, width)


@dataclass(frozen=True)
class Batch:
    """Checked samples, one a row, the `shape` that the caller gave them, and what the `data` is.

    Category k of m is held as k/m, and the caller's own number is `origin` + `scale` times that.
    Draws without replacement are held as the uniform values that they give, and `draws` has their
    indices and description. `notes` go into the result. A `trusted` batch, which no user made,
    gets no working and no notes on ties.
    """

    rows: Floats
    shape: tuple[int, ...] = ()
    data: Model = field(default_factory=Model)
    notes: tuple[str, ...] = ()
    trusted: bool = True
    origin: float = 0
    scale: float = 1
    draws: tuple[Integers, Model] | None = None

    @property
    def n(self) -> int:
        return int(self.rows.shape[1])

    @property
    def has_ties(self) -> bool:
        """Whether the first values hold a tie: a quick check that continuous data fails."""
        head = np.sort(self.rows[: -(-_HEAD // self.n), :_HEAD], axis=None)
        return bool((head[1:] == head[:-1]).any())

    @property
    def has_few_digits(self) -> bool:
        """Whether the first values have at most 8 decimals, or 23 bits."""
        head = self.rows.flat[:_LEAST_TO_INFER].astype(np.float64)
        return np.array_equal(head, head.round(8)) or not np.any(head * 2**23 % 1)

    def snapped(self) -> "Batch":
        """Return the batch `noted`, with fractions that were printed short restored."""
        return replace(self.noted(), rows=self.data.levels[self.data.indices(self.rows)])

    def noted(self, *notes: str) -> "Batch":
        """Return the batch with more notes: by default, those of a test that goes by its grid."""
        return replace(self, notes=(*self.notes, *(notes or self.data.notes)))

    def spread(self) -> "Batch":
        """Return the data as continuous uniform values, each at random within its step."""
        note = "each value was placed at random within its step of [0, 1]"
        batch = self.noted(*self.data.notes, note) if self.data.bits <= 24 else self
        return replace(batch, rows=self.data.spread(self.rows, self.rng()), data=Model())

    def as_levels(self, most: int) -> "Batch":
        """Return fractions as equally likely categories, if their grid has at `most` so many."""
        data = self.data
        if not data.resolution or data.radix or data.size > most:
            return self
        rows = data.equal_indices(self.rows.ravel()).reshape(self.rows.shape) / data.size
        return replace(self.noted(), rows=rows, data=of_categories(range(data.size)))

    def tabulated(self) -> "Batch":
        """Return the batch, spread if it has more categories than can be listed."""
        return self.spread() if self.data.categories and not self.data.is_tabulated else self

    def even_in(self, bins: int, asked: int | None = None) -> "Batch":
        """Return data that is as likely to fall in one of `bins` equal cells as in another.

        Fractions are left as they are if the caller has `asked` for cells so fine.
        """
        data = self.data
        is_discrete = data.categories or (data.is_tabulated and asked is None)
        is_even = data.m % bins == 0 and data.ends == (1, 0) and data.p is None
        return self.spread() if is_discrete and not is_even else self

    def default_bits(self, single: int, double: int) -> int:
        """Return the bits to take from `single` or `double` precision, or from categories."""
        if self.data.categories:
            return max(min(self.data.bits, double), 1)
        head = self.rows[:, :TILE]
        return single if np.array_equal(head, head.astype(np.float32)) else double

    def rng(self) -> np.random.Generator:
        """Return a generator that the data seeds, so that the same data gives the same result."""
        head = np.ascontiguousarray(self.rows[:TILE, : max(TILE // len(self.rows), 64)], "<f8")
        return np.random.default_rng([zlib.crc32(head.tobytes()), *self.rows.shape])

    def zeros(self, *trailing: int, dtype: type = np.float64) -> NDArray[Any]:
        """Return an accumulator with an entry for each sample."""
        return np.zeros((len(self.rows), *trailing), dtype)

    def shaped(self, values: ArrayLike) -> Any:
        """Give per-sample values the caller's batch shape; one sample gives plain numbers."""
        array = np.asarray(values)
        array = array.reshape(self.shape + array.shape[1:])
        return array.item() if array.ndim == 0 else array

    def tiles(
        self, group: int = 1, ahead: int = 0, size: int = TILE
    ) -> Iterator[tuple[slice, int, Floats]]:
        """Yield (rows, first column, tile): many short rows, or a stretch of a long one.

        A tile holds whole groups of values, and a last incomplete group is left out. It is
        followed by `ahead` values of the next tile, where the row has them.
        """
        used = self.n - self.n % group
        width = min(used, max(size // group, 1) * group)
        height = max(size // width, 1)
        for top in range(0, len(self.rows), height):
            rows = slice(top, top + height)
            for left in range(0, used, width):
                yield rows, left, self.rows[rows, left : min(left + width + ahead, used)]

    def count(self, group: int, cells: int, classify: Callable[[Floats], Integers]) -> Integers:
        """Count in each sample the cells that `classify` gives to its groups of values."""
        counts = self.zeros(cells, dtype=np.int64)
        for rows, _, tile in self.tiles(group):
            add_counts(counts[rows], classify(tile))
        return counts

    def require(self, least: int, purpose: str) -> None:
        if self.n < least:
            raise ValueError(f"too few values: {purpose} needs at least {least:,}, got {self.n:,}")


Data: TypeAlias = ArrayLike | Batch


def as_batch(
    x: Any, options: TestOptions | DataOptions, *, unit: bool = True, fine: bool = False
) -> Batch:
    """Check and describe a test's data, which without a support must lie in [0, 1] if `unit`.

    A grid that leaves no ties among the first values is looked for only if the test is so `fine`
    that it could see one.
    """
    if isinstance(x, Batch):
        return x
    array, data = read_data(x, **options, unit=unit)
    m = data.categories
    if not data.replace:
        values = to_uniform(array, m, data.sorted, Batch(array).rng())[None]
        note = "each item drawn was tested by its chance given those before it in its row"
        return Batch(values, notes=(*data.notes, note), trusted=False, draws=(array, data))
    if array.shape[-1] == 1 < array.size:
        raise ValueError("too few values: each sample has one; for a column, pass np.ravel(x)")
    rows = array.reshape(-1, array.shape[-1])
    rows = np.asarray(rows / (float(m) if m <= 2**64 else m), np.float64) if m else rows
    batch = Batch(rows, array.shape[:-1], data, trusted=False, scale=m or 1)
    if isinstance(data.support, range):
        # A file read with a modulus brings its support, and yet its values are fractions.
        if options.get("support") is None and np.array_equal(x, rows[0]):
            return replace(batch, scale=1)
        return replace(batch, origin=data.support.start, scale=m * data.support.step)
    resolution = options.get("resolution")
    if m or resolution == 0 or not data.in_unit:
        return batch
    may_have_grid = batch.has_ties or (fine and batch.has_few_digits)
    if resolution is None and not (may_have_grid and rows.size >= _LEAST_TO_INFER):
        return batch
    data = with_grid(rows.reshape(-1), resolution)
    if data.radix:  # no test tabulates the uneven steps of significant digits
        is_coarse = math.sqrt(batch.n) > HARMLESS_STEP * data.m
        return replace(batch, data=data).spread() if is_coarse else batch
    # A few values, much repeated, are a defect that no grid excuses.
    probe, step = rows.flat[:: rows.size // TILE | 1], data.resolution or 1
    is_filled = len(np.unique(probe)) * step >= -0.6 * math.expm1(-len(probe) * step)
    return replace(batch, data=data) if is_filled or resolution else batch
