"""Finding the resolution of data that was rounded, or made as X/m, so as not to blame it."""

import math
from dataclasses import dataclass, replace

import numpy as np

from rngext.stats._data.checks import TILE, Floats, Integers

_PROBE = 2**17
# The share of a level that the values 0 and 1 stand for: truncated; rounded; X/m from 1 to m;
# X/(m − 1); X/m without 0. With each, the evidence in nats that this reading needs on a decimal
# grid, and on any other.
_ENDS = {
    (1.0, 0.0): (0, 0),
    (0.5, 0.5): (0, 3),
    (0.0, 1.0): (3, 0),
    (1.0, 1.0): (3, 0),
    (0.0, 0.0): (3, 2),
}


@dataclass(frozen=True)
class Grid:
    """Values at (X + offset)/m. `ends` are the shares of a level that X = 0 and X = m stand for.

    With a `radix`, the values have a fixed number of significant digits in that base, and the
    steps of 1/m are only those of the largest.
    """

    m: int
    offset: float = 0.0
    ends: tuple[float, float] = (1.0, 0.0)
    radix: int = 0

    @property
    def bits(self) -> int:
        return self.m.bit_length() - 1

    @property
    def is_binary(self) -> bool:
        return self.m.bit_count() == 1

    @property
    def is_decimal(self) -> bool:
        return str(self.m).rstrip("0") == "1"

    @property
    def is_native(self) -> bool:
        """Whether the values must be a generator's own X/m, as nothing rounds to such a grid."""
        return 24 < self.bits <= 32 and not self.is_decimal

    @property
    def size(self) -> int:
        """The number of equally likely levels, with the two halves of rounded ends as one."""
        return self.m - 1 + round(sum(self.ends))

    def indices(self, values: Floats) -> Integers:
        """Return the index of each value among the `size` equally likely levels."""
        indices = np.empty(len(values), np.min_scalar_type(self.size - 1))
        for left in range(0, len(values), TILE):
            levels = self.levels(values[left : left + TILE]).astype(np.int64)
            indices[left : left + TILE] = (levels - (self.ends[0] == 0)) % self.size
        return indices

    def label(self, index: int) -> str:
        is_both_ends = index == 0 and self.ends[0] == 0.5
        value = (index + (self.ends[0] == 0) + self.offset) / self.m
        return "0 or 1" if is_both_ends else f"{value:.6g}"

    def levels(self, values: Floats) -> Floats:
        """Return the X of each value. Ties, from digits finer than the grid's, all go up."""
        scaled = np.multiply(values, self.m, dtype=np.float64)
        scaled += 0.5001 - self.offset
        return np.floor(scaled, out=scaled)

    def spread(self, values: Floats, rng: np.random.Generator) -> Floats:
        """Move each value to a random point of the interval that it stands for.

        If the levels are as likely as they should be, the result is exactly uniform, so every
        test keeps its null distribution; if not, the defect survives.
        """
        if self.radix:
            return self._spread_digits(values.astype(np.float64), rng)
        levels, within = self.levels(values), rng.random(values.shape)
        first, last = self.ends
        bottom = levels == 0
        within[bottom] = 1 - first * within[bottom]
        within[levels == self.m] *= last
        levels += within
        levels += first - 1
        levels /= self.m - 1 + first + last
        return np.clip(levels, 0, 1, out=levels)

    def in_words(self, n: int) -> str:
        """Say what the grid assumes of `n` values, and of their range if its ends could matter."""
        m, (first, last) = self.m, self.ends
        if m == 1:
            return "The values are all 0 or 1, and were taken for tosses of a fair coin."
        note = (
            f"The values have a resolution of 1/{m:,} ({self.bits} bit{'s' * (self.bits > 1)})"
            f"{' at worst' * bool(self.radix)}, which was taken for rounding and not for a defect."
        )
        if self.offset:
            return f"{note} They are odd multiples of 1/{2 * m:,}, taken for middles of cells."
        if self.radix or n < m:
            return note
        if first == 0.5:
            rounded = f"rounded to the nearest 1/{m:,}"
            return f"{note} They were taken to be {rounded}, so that 0 and 1 are half as likely."
        if first and last:
            return f"{note} The range was taken to be 0 to 1, with both ends as likely as the rest."
        low, high = "0" if first else f"1/{m:,}", "1" if last else f"{m - 1:,}/{m:,}"
        missing = f"{int(first)} never occurs" + ("" if first or last else ", nor 1")
        return f"{note} As {missing}, the range was taken to be {low} to {high}."

    def _spread_digits(self, values: Floats, rng: np.random.Generator) -> Floats:
        # At a power of the radix, the step below is finer than the step above.
        exponent = np.log2(np.maximum(values, 1e-300)) / math.log2(self.radix)
        below, above = (
            np.exp2(np.ceil(exponent + nudge) * math.log2(self.radix)) / self.m
            for nudge in (-1e-9, 1e-9)
        )
        above[values == 1] = 0
        within = rng.random(values.shape)
        if self.ends[1] == 0:  # the digits were cut, not rounded
            return np.minimum(values + above * within, 1)
        return np.clip(values + (within * (below + above) - below) / 2, 0, 1)


def find_grid(values: Floats) -> Grid | None:
    """Return the coarsest grid on which values in [0, 1] lie, or None if they show none."""
    probe = np.unique(values[:_PROBE].astype(np.float64))
    if len(probe) == 1:
        return None
    format_levels = _format_levels(probe)
    noise = 1 / (format_levels or 1e15)
    powers = {2**k for k in range(54)} | {10**k for k in range(1, 15)}
    guesses = powers | _moduli_from_gaps(probe, noise)
    if len(probe) <= min(len(values) // 2, 1000):
        # Most levels have been seen, so their number is a guide where rounding blurs the gaps.
        guesses |= set(range(len(probe) - 1, len(probe) * 3 // 2))
    candidates = sorted(m for m in guesses if m < (format_levels or math.inf))
    m = next((m for m in candidates if _lies_on(probe, m, noise)), format_levels)
    if m is None:
        return None
    if m % 2 == 0 and len(values) >= 16 and np.all(np.rint(probe * m) % 2 == 1):
        return Grid(m // 2, offset=0.5)
    grid = Grid(m, ends=likeliest_ends(values, m))
    if m == format_levels and np.abs(probe * m - np.rint(probe * m)).max() > 0.05:
        return replace(grid, radix=2 if grid.is_binary else 10, ends=_ends_of_digits(values, m))
    return grid


def _format_levels(probe: Floats) -> int | None:
    """Return 10^d for values printed with d decimals or digits, or 2^p for p-bit floats."""
    leading = probe[probe >= 0.1]
    if len(leading) == 0:
        return None
    fits = [10**d for d in range(1, 15) if np.abs(leading.round(d) - leading).max() <= 2**-52]
    for dtype, precision in (np.float16, 11), (np.float32, 24):
        if np.array_equal(probe, probe.astype(dtype)):
            fits.append(2**precision)
    return min(fits, default=None)


def _moduli_from_gaps(probe: Floats, noise: float) -> set[int]:
    """Guess m, supposing that the least gap between values is 1/m, 2/m, … or 64/m."""
    lengths = np.sort(np.concatenate([np.diff(probe), probe - probe[0]]))
    lengths = lengths[lengths > max(1.5 * noise, 2**-44)]
    if len(lengths) == 0:
        return set()
    # Each longer length is a whole number of steps, and so gives the step more exactly.
    steps = lengths[0] / np.arange(1, 65)
    growing = lengths[0] * 1.3 ** np.arange(120)
    for length in np.unique(lengths[np.searchsorted(lengths, growing, "right") - 1]):
        steps = length / np.rint(length / steps)
    # Twice m, for values at the middles of m cells.
    return {factor * round(1 / step) for step in steps for factor in (1, 2)}


def _lies_on(probe: Floats, m: int, noise: float) -> bool:
    """Return whether distinct values lie within `noise` of multiples of 1/m, and not by chance."""
    for values in probe[:: len(probe) // 64 + 1], probe:
        miss = float(np.abs(values * m - np.rint(values * m)).max())
        if miss > min(0.4, 1.001 * noise * m):
            return False
    # A few levels leave too few values to rule out chance, unless all of them are there.
    return (2 * miss) ** len(probe) < 1e-6 or (len(probe) >= m - 1 and miss < 0.05)


def likeliest_ends(values: Floats, m: int) -> tuple[float, float]:
    """Return the `Grid.ends` that best explain how often 0 and 1 occur."""
    counts, is_decimal = [0, 0], Grid(m).is_decimal
    for left in range(0, len(values), TILE):
        levels = Grid(m).levels(values[left : left + TILE])
        counts[0] += int(np.count_nonzero(levels == 0))
        counts[1] += int(np.count_nonzero(levels == m))

    def evidence(ends: tuple[float, float]) -> float:
        at_ends = sum(c * math.log(w or 1e-300) for c, w in zip(counts, ends, strict=True))
        return at_ends - len(values) * math.log1p((sum(ends) - 1) / m) - _ENDS[ends][not is_decimal]

    return max((ends for ends in _ENDS if m + sum(ends) >= 3), key=evidence)


def _ends_of_digits(values: Floats, m: int) -> tuple[float, float]:
    """Take significant digits to be rounded, unless rounding would surely have given a 1."""
    return (1.0, 0.0) if len(values) > 14 * m and values.max() < 1 else (0.5, 0.5)
