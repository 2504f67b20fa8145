"""The one value that says what the data is."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np

from rngext.stats._data.checks import TILE, Floats, Integers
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
    """What data should be like if its source is fair.

    `describe` returns one. It prints in words, and each parameter is an attribute.

    Parameters
    ----------
    support : range, tuple or None
        The categories of discrete data, or None for values in [0, 1].
    p : ndarray or None
        Their probabilities, or None if those are equal.
    replace : bool
        False if each row was drawn without replacement.
    sorted : bool
        True if such rows are tested as sets, as their order is not that of drawing.
    resolution : float
        The step between values in [0, 1], or 0 if they are continuous.
    notes : tuple of str
        All that was inferred, and what it would excuse.

    See Also
    --------
    describe : Make the description of an array.

    Examples
    --------
    >>> rngext.stats.describe("HTTH", support="HT", p=[0.6, 0.4])
    values from H, T, with probabilities 0.6, 0.4
    """

    support: Support | None = None
    p: Floats | None = None
    replace: bool = True
    sorted: bool = False
    resolution: float = 0.0
    notes: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return "\n".join([f"values {in_words(self)}", *self.notes])


def in_words(data: Description) -> str:
    """Name the values and their probabilities, such as "from 1 to 6"."""
    if not isinstance(data.support, range):
        words = f"from {listing(data.support)}" if data.support else "in [0, 1]"
    else:
        words = f"from {data.support.start} to {data.support[-1]}"
        words += f" in steps of {data.support.step}" if data.support.step > 1 else ""
    if data.p is not None:
        words += f", with probabilities {listing([f'{share:.4g}' for share in data.p])}"
    return words if data.replace else f"{words}, drawn without replacement"


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Model(Description):
    """A description, with the grid on which the tests find the values.

    They lie at the levels (X + `offset`)/`m`, and `m` is 0 if they are continuous. Category k is
    level k. `ends` are the shares of a level that X = 0 and X = m stand for. With a `radix`, the
    values have a fixed number of significant digits in that base, and the steps of 1/m are only
    those of the largest.

    The battery can trust the leading `bits`. `width` is the bits of the word that a value stands
    for, or 0 if it has no low bits to speak of. `steps` says whether ties show uneven steps, as
    rounding before a transformation leaves. Only the tests of order take values not `in_unit`.
    """

    m: int = 0
    offset: float = 0.0
    ends: tuple[float, float] = (1.0, 0.0)
    radix: int = 0
    bits: int = 53
    width: int = SAFE_BITS
    steps: Literal["even", "fine", "coarse"] = "even"
    in_unit: bool = True

    @property
    def categories(self) -> int:
        """The size of the `support`, or 0."""
        return 0 if self.support is None else self.m

    @property
    def grid_bits(self) -> int:
        return self.m.bit_length() - 1 if self.m else 53

    @property
    def is_native(self) -> bool:
        """Whether the values must be a generator's own X/m, as nothing rounds to such a grid."""
        return 24 < self.grid_bits <= 32 and not is_decimal(self.m)

    @property
    def size(self) -> int:
        """The number of equally likely levels, with the two halves of rounded ends as one."""
        return self.m - 1 + round(sum(self.ends))

    @property
    def match(self) -> float:
        """The most that the chance can be of a given category, or 0 if there are none."""
        return float(self.p.max()) if self.p is not None else 1 / (self.categories or np.inf)

    @property
    def least_for_pairs(self) -> int:
        """The values in which 10 pairs of neighbours should both miss the likeliest category."""
        return 0 if self.p is None else math.ceil(10 / max(1 - self.match, 1e-9) ** 2)

    @property
    def is_tabulated(self) -> bool:
        """Whether the levels are even, and few enough to be listed in `levels` and `shares`."""
        return 0 < self.m <= MOST_CATEGORIES and not self.radix

    @cached_property
    def levels(self) -> Floats:
        """The values in [0, 1] that can occur."""
        return (np.arange(self.ends[0] == 0, self.m + (self.ends[1] > 0)) + self.offset) / self.m

    @cached_property
    def shares(self) -> Floats:
        """The probability of each of the `levels`."""
        shares = np.full(len(self.levels), 1 / self.size)
        shares[[0, -1]] *= 0.5 if self.ends[0] == 0.5 else 1
        return shares if self.p is None else self.p

    def indices(self, values: Floats) -> Integers:
        """Return the index in `levels` of each value."""
        found = nearest(values, self.m, self.offset + (self.ends[0] == 0))
        return found.clip(0, self.size - (self.ends[0] != 0.5), out=found).astype(np.int64)

    def equal_indices(self, values: Floats) -> Integers:
        """Return the index of each value of a sequence among the `size` equally likely levels."""
        indices = np.empty(len(values), np.min_scalar_type(self.size - 1))
        for left in range(0, len(values), TILE):
            indices[left : left + TILE] = self.indices(values[left : left + TILE]) % self.size
        return indices

    def label(self, index: int) -> str:
        """Write a category or a level as the user does."""
        return f"{self.levels[index]:.4g}" if self.support is None else str(self.support[index])

    def spread(self, values: Floats, rng: np.random.Generator) -> Floats:
        """Move each value to a random point of the interval that it stands for.

        If the levels are as likely as they should be, the result is exactly uniform, so every
        test keeps its null distribution; if not, the defect survives.
        """
        within = rng.random(values.shape)
        if self.p is not None:
            indices = self.indices(values)
            within = (self.p.cumsum() - self.p)[indices] + self.p[indices] * within
        elif self.categories:
            within *= 1 / self.m
            within += values
        else:
            return (self._spread_digits if self.radix else self._spread_levels)(values, within)
        return np.asarray(np.minimum(within, 1 - 2**-53, out=within))

    def _spread_levels(self, values: Floats, within: Floats) -> Floats:
        levels, (first, last) = nearest(values, self.m, self.offset), self.ends
        bottom = levels == 0
        within[bottom] = 1 - first * within[bottom]
        within[levels == self.m] *= last
        levels += within
        levels += first - 1
        levels /= self.m - 1 + first + last
        return np.clip(levels, 0, 1, out=levels)

    def _spread_digits(self, values: Floats, within: Floats) -> Floats:
        # At a power of the radix, the step below is finer than the step above.
        exponent = np.log2(np.maximum(values, 1e-300, dtype=np.float64)) / math.log2(self.radix)
        below, above = (
            np.exp2(np.ceil(exponent + nudge) * math.log2(self.radix)) / self.m
            for nudge in (-1e-9, 1e-9)
        )
        above[values == 1] = 0
        if self.ends[1] == 0:  # the digits were cut, not rounded
            return np.minimum(values + above * within, 1)
        return np.clip(values + (within * (below + above) - below) / 2, 0, 1)

    def uniform(self, values: Floats, start: int) -> Floats:
        """Spread a stretch of a long sample from index `start`, unless its grid is too fine."""
        is_fine = self.support is None and self.grid_bits >= SPREAD_BITS
        return values if is_fine else self.spread(values, fixed_rng(start))


def on_grid(m: int, **fields: Any) -> Model:
    """Describe values that lie in steps of 1/m."""
    bits = m.bit_length() - 1
    if m.bit_count() == 1:
        usual = {"bits": bits, "width": bits}
    else:
        usual = {"bits": min(bits, 52), "width": SAFE_BITS if bits >= FINE_BITS else 0}
    return Model(m=m, **{"resolution": 1 / m, **usual, **fields})


def of_categories(support: Support, p: Floats | None = None, **fields: Any) -> Model:
    """Describe values from checked categories."""
    if p is not None:  # the bits that tell the rarest category from its neighbours
        fields |= {"bits": min(int(-math.log2(p.min())), 16), "width": 0}
    return on_grid(size_of(support), support=support, p=p, resolution=0.0, **fields)


def nearest(values: Floats, m: int, offset: float = 0) -> Floats:
    """Return the X of each value near (X + offset)/m. Ties, from finer digits, all go up."""
    scaled = np.multiply(values, m, dtype=np.float64)
    scaled += 0.5001 - offset
    return np.floor(scaled, out=scaled)


def is_decimal(m: int) -> bool:
    return str(m).rstrip("0") == "1"
