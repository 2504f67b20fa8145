"""The one value that says what the data is."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal, Self

import numpy as np

from rngext.stats._data.checks import Floats, Integers
from rngext.stats._data.grid import Grid
from rngext.stats._data.support import MOST_CATEGORIES, Support, listing, size_of

# Values on a grid of 2^30 levels or more are as good as continuous in their leading 24 bits.
FINE_BITS, SAFE_BITS = 30, 24
# No sample is large enough to see a grid finer than this in the leading bits.
SPREAD_BITS = 36
# Any constant will do that nobody would use for the data itself.
_SEED = 0x7A3C_91E5_0B6D_48F2_C1A7_5E39_D08B_6F14


def fixed_rng(start: int = 0) -> np.random.Generator:
    """Return the generator that spreads the battery's values from index `start` on."""
    return np.random.default_rng([_SEED, start])


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Description:
    """What data should be if its source is fair. `describe` makes one, and it prints in words.

    Attributes
    ----------
    support : range, tuple or None
        The categories of discrete data, or None for values in [0, 1].
    p : ndarray or None
        Their probabilities, or None if those are equal.
    replace : bool
        False if each row was drawn without replacement.
    sorted : int
        How many leading values of each such row were put in order after the draw.
    in_unit : bool
        False for values beyond [0, 1], which only the tests of order take.
    resolution : float
        The step between values in [0, 1], or 0 if they are continuous.
    bits, width : int
        The leading bits that the battery can trust, and the bits of the word that a value
        stands for, or 0 if it has no low bits to speak of.
    steps : {"even", "fine", "coarse"}
        Whether ties show uneven steps, as rounding before a transformation leaves, and how long.
    notes : tuple of str
        All that was inferred, and what it would excuse.

    Examples
    --------
    >>> rngext.stats.describe("HTTH", support="HT", p=[0.6, 0.4])
    values from H, T, with probabilities 0.6, 0.4
    """

    support: Support | None = None
    p: Floats | None = None
    replace: bool = True
    sorted: int = 0
    in_unit: bool = True
    grid: Grid | None = None
    bits: int = 53
    width: int = SAFE_BITS
    steps: Literal["even", "fine", "coarse"] = "even"
    notes: tuple[str, ...] = ()

    @classmethod
    def _on(cls, grid: Grid, **fields: Any) -> Self:
        """Describe values on a grid. Category k of m lies at k/m."""
        bits = grid.bits if grid.is_binary else min(grid.bits, 52)
        width = bits if grid.is_binary else SAFE_BITS if bits >= FINE_BITS else 0
        return replace(cls(grid=grid, bits=bits, width=width), **fields)

    @property
    def resolution(self) -> float:
        return 1 / self.grid.m if self.grid and self.support is None else 0.0

    @property
    def categories(self) -> int:
        """The size of the `support`, or 0."""
        return 0 if self.support is None else size_of(self.support)

    @property
    def match(self) -> float:
        """The most that the chance can be of a given category, or 0 if there are none."""
        return float(self.p.max()) if self.p is not None else 1 / (self.categories or np.inf)

    @property
    def is_tabulated(self) -> bool:
        """Whether the levels are even, and few enough to be listed in `levels` and `shares`."""
        return self.grid is not None and not self.grid.radix and self.grid.m <= MOST_CATEGORIES

    @cached_property
    def levels(self) -> Floats:
        """The values in [0, 1] that can occur."""
        assert self.grid
        first, last = self.grid.ends
        return (np.arange(first == 0, self.grid.m + (last > 0)) + self.grid.offset) / self.grid.m

    @cached_property
    def shares(self) -> Floats:
        """The probability of each of the `levels`."""
        assert self.grid
        shares = np.full(len(self.levels), 1 / self.grid.size)
        shares[[0, -1]] *= 0.5 if self.grid.ends[0] == 0.5 else 1
        return shares if self.p is None else self.p

    def indices(self, values: Floats) -> Integers:
        """Return the index in `levels` of each value."""
        assert self.grid
        scaled = np.multiply(values, self.grid.m, dtype=np.float64)
        scaled += 0.5 - self.levels[0] * self.grid.m
        return scaled.clip(0, len(self.levels) - 1, out=scaled).astype(np.intp)

    def label(self, index: int) -> str:
        """Write a category or a level as the user does."""
        return f"{self.levels[index]:.4g}" if self.support is None else str(self.support[index])

    def spread(self, values: Floats, rng: np.random.Generator) -> Floats:
        """Move each value to a random point of its share of [0, 1].

        Fair data becomes exactly uniform, so any test keeps its size, and a defect survives.
        """
        if self.support is None:
            return self.grid.spread(values, rng) if self.grid else values
        spread = rng.random(values.shape)
        if self.p is None:
            spread *= 1 / self.categories
            spread += values
        else:
            indices = self.indices(values)
            spread = (self.p.cumsum() - self.p)[indices] + self.p[indices] * spread
        return np.asarray(np.minimum(spread, 1 - 2**-53, out=spread))

    def uniform(self, values: Floats, start: int) -> Floats:
        """Spread a stretch of a long sample from index `start`, unless its grid is too fine."""
        is_fine = self.support is None and (self.grid is None or self.grid.bits >= SPREAD_BITS)
        return values if is_fine else self.spread(values, fixed_rng(start))

    def in_words(self) -> str:
        """Name the values and their probabilities, such as "from 1 to 6"."""
        if not isinstance(self.support, range):
            words = f"from {listing(self.support)}" if self.support else "in [0, 1]"
        else:
            words = f"from {self.support.start} to {self.support[-1]}"
            words += f" in steps of {self.support.step}" if self.support.step > 1 else ""
        if self.p is not None:
            words += f", with probabilities {listing([f'{share:.4g}' for share in self.p])}"
        return words if self.replace else f"{words}, drawn without replacement"

    def __repr__(self) -> str:
        return "\n".join([f"values {self.in_words()}", *self.notes])
