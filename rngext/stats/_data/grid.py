"""Finding the resolution of data that was rounded, or made as X/m, so as not to blame it."""

import math
from dataclasses import replace

import numpy as np

from rngext.options import Advice, Option, OptionError
from rngext.stats._data.checks import TILE, Floats, real
from rngext.stats._data.description import SPREAD_BITS, Model, is_decimal, nearest, on_grid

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


def with_grid(values: Floats, resolution: float | None = None) -> Model:
    """Describe a sequence in [0, 1] by the stated `resolution`, or by the grid that it lies on."""
    if resolution is None:
        data = _find_grid(values)
    elif real("resolution", resolution) == 0:
        data = Model()
    elif 2**-53 <= resolution <= 1 and abs((m := round(1 / resolution)) * resolution - 1) < 1e-3:
        data = on_grid(m, ends=_likeliest_ends(values, m))
    else:
        raise OptionError(Option("resolution", resolution), " must be 0, or 1/m for a whole m")
    if data.grid_bits >= SPREAD_BITS:
        return data
    parts: list[str | Option] = [_in_words(data, len(values))]
    if data.ends[0] == 0 and len(values) >= 3 * data.m:
        parts += [" If 0 should occur, its absence is a defect that this verdict leaves out: test"]
        parts += [" the whole numbers with ", Option("support", range(data.m)), "."]
    if resolution is None and data.m > 1:
        parts += [" To judge them as continuous, add ", Option("resolution", 0), "."]
    return replace(data, notes=(Advice(*parts),))


def _in_words(data: Model, n: int) -> str:
    """Say what a grid assumes of `n` values, and of their range if its ends could matter."""
    m, (first, last) = data.m, data.ends
    if m == 1:
        return "The values are all 0 or 1, and were taken for tosses of a fair coin."
    note = (
        f"The values have a resolution of 1/{m:,} ({data.grid_bits} bit{'s' * (m > 3)})"
        f"{' at worst' * bool(data.radix)}, which was taken for rounding and not for a defect."
    )
    if data.offset:
        return f"{note} They are odd multiples of 1/{2 * m:,}, taken for middles of cells."
    if data.radix or n < m:
        return note
    if first == 0.5:
        rounded = f"rounded to the nearest 1/{m:,}"
        return f"{note} They were taken to be {rounded}, so that 0 and 1 are half as likely."
    if first and last:
        return f"{note} The range was taken to be 0 to 1, with both ends as likely as the rest."
    low, high = "0" if first else f"1/{m:,}", "1" if last else f"{m - 1:,}/{m:,}"
    missing = f"{int(first)} never occurs" + ("" if first or last else ", nor 1")
    return f"{note} As {missing}, the range was taken to be {low} to {high}."


def _find_grid(values: Floats) -> Model:
    """Describe values in [0, 1] by the coarsest grid on which they lie, if they show one."""
    probe = np.unique(values[:_PROBE].astype(np.float64))
    if len(probe) == 1:
        return Model()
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
        return Model()
    if m % 2 == 0 and len(values) >= 16 and np.all(np.rint(probe * m) % 2 == 1):
        return on_grid(m // 2, offset=0.5)
    if m == format_levels and np.abs(probe * m - np.rint(probe * m)).max() > 0.05:
        # Significant digits are taken to be rounded, unless rounding would surely have given a 1.
        ends = (1.0, 0.0) if len(values) > 14 * m and values.max() < 1 else (0.5, 0.5)
        return on_grid(m, radix=10 if is_decimal(m) else 2, ends=ends)
    return on_grid(m, ends=_likeliest_ends(values, m))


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


def _likeliest_ends(values: Floats, m: int) -> tuple[float, float]:
    """Return the `Model.ends` that best explain how often 0 and 1 occur."""
    counts, column = [0, 0], int(not is_decimal(m))
    for left in range(0, len(values), TILE):
        levels = nearest(values[left : left + TILE], m)
        counts[0] += int(np.count_nonzero(levels == 0))
        counts[1] += int(np.count_nonzero(levels == m))

    def evidence(ends: tuple[float, float]) -> float:
        at_ends = sum(c * math.log(w or 1e-300) for c, w in zip(counts, ends, strict=True))
        return at_ends - len(values) * math.log1p((sum(ends) - 1) / m) - _ENDS[ends][column]

    return max((ends for ends in _ENDS if m + sum(ends) >= 3), key=evidence)
