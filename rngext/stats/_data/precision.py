"""How many bits of floats can be held to account, after whatever arithmetic made them.

Rounding acts on each value alone. It makes the last bits uneven and it makes ties, but it cannot
relate one value to the next. So those two signs are measured here, and excuse only the bits that
show them.
"""

import math
from dataclasses import replace

import numpy as np
from scipy import special

from rngext.stats._data.checks import TILE, Floats
from rngext.stats._data.description import FINE_BITS, SAFE_BITS, Model
from rngext.stats._data.ties import Ties

# Bits this doubtful are left out: that costs little, and a bias too faint to reach the limit is
# too faint to fail a test. Only a plain bias is reported, and has a margin left above it.
_DOUBTFUL, _PLAIN, _MARGIN = 0.02, 1e-6, 3
# Cells must hold 2^5 steps each, for one step more or less not to matter.
_STEP_MARGIN = 5


def with_precision(data: Model, values: Floats, ties: Ties) -> Model:
    """Return the description of floats, less the bits that arithmetic or rounding has spoilt."""
    levels = _hidden_levels(ties, data)
    if levels is None:
        data = _without_uneven_bits(data, values)
        # An excess of ties too faint to report could still trouble a test of whole values.
        faint = _hidden_levels(ties, data, z=2)
        return replace(data, bits=min(data.bits, _bits_above(faint))) if faint else data
    # Steps this long would be seen by the tests of the distribution.
    if ties.usual_most >= max(5, 0.1 * math.sqrt(len(values))) and ties.distinct >= 16:
        note = (
            f"Only {ties.distinct:,} different values occur, in uneven steps. They were taken for "
            "numbers that were rounded and then transformed. Their distribution was tested only as "
            "finely as those steps allow, and the other tests looked at their order."
        )
        return replace(data, bits=int(math.log2(levels)), width=0, steps="coarse", notes=(note,))
    data, bits = replace(data, steps="fine"), _bits_above(levels)
    if bits >= data.bits:
        return data
    note = (
        "Values recur more often than their digits explain, as if there were about "
        f"{float(f'{levels:.2g}'):,.0f} different ones. That was put down to rounding before a "
        f"transformation, and only the leading {bits} bits were tested. If nothing was rounded, "
        "the ties are a defect."
    )
    width = SAFE_BITS if bits >= FINE_BITS else 0
    return replace(data, bits=bits, width=width, notes=(*data.notes, note))


def _without_uneven_bits(data: Model, values: Floats) -> Model:
    """Leave out the last bits of binary fractions if they bear the marks of arithmetic.

    A sum rounds ties to even, and a difference or remainder leaves zeros at the end. The last bits
    of an LCG are, if anything, too even, and so are kept.
    """
    bits, size = data.bits if data.m.bit_count() == 1 else 0, values.itemsize
    if not (bits > 32 or bits == 24 or (size == 4 and bits > 16) or (size, bits) == (2, 11)):
        return data  # no float ends here, so these are a generator's own bits
    width, least = bits, SAFE_BITS if bits > 32 else bits * 2 // 3
    is_plain = False
    while width > least:
        # The first tile is enough to see a gross bias.
        pvalue = _evenness(data, values[:TILE], width)
        if pvalue >= _PLAIN and len(values) > TILE:
            pvalue = _evenness(data, values, width)
        if pvalue >= _DOUBTFUL:
            break
        is_plain |= pvalue < _PLAIN
        width -= 1
    if not is_plain:
        return replace(data, width=width)
    width = max(width - _MARGIN, least)
    note = (
        f"The last of the {bits} bits are uneven, as rounding in arithmetic leaves them, so only "
        f"the leading {width} were tested. To hold a generator to every bit, test its integers."
    )
    return replace(data, bits=width, width=width, notes=(*data.notes, note))


def _evenness(data: Model, values: Floats, width: int) -> float:
    """Return the least p-value for the last 1, 2, 4 and 8 bits: for all patterns, or for zeros."""
    counts, n = np.zeros(256, np.int64), len(values)
    for left in range(0, n, TILE):
        tile = data.uniform(values[left : left + TILE], left)
        words = np.multiply(tile, 2.0**width, dtype=np.float64).astype(np.int64)
        counts += np.bincount(words & 255, minlength=256)
    pvalues = []
    for cells in 2, 4, 16, 256:
        observed = counts.reshape(-1, cells).sum(axis=0)
        zeros = observed[0]
        if n >= 5 * cells:
            statistic = np.square(observed - n / cells).sum() * cells / n
            pvalues.append(special.chdtrc(cells - 1, statistic))
        pvalues.append(special.betainc(zeros, n - zeros + 1, 1 / cells) if zeros else 1)
    return float(min(pvalues))


def _hidden_levels(ties: Ties, data: Model, z: float = 4) -> float | None:
    """Return the number of levels that ties point to, if it is fewer than the digits show.

    Variates that were rounded, or held in single precision, keep their steps when they go through
    a CDF, but the steps are then uneven and lie on no grid. The ties must exceed those of the
    grid by `z` standard deviations.
    """
    if data.is_native:
        return None
    n = len(ties.ordered)
    possible, pairs = n * (n - 1) / 2, ties.pairs(max(ties.usual_most, 2))
    expected = possible / data.m if data.m else 0
    if data.radix:  # the smaller values have finer steps
        expected *= data.radix / (data.radix + 1)
    if pairs < expected + z * math.sqrt(expected) + 3:
        return None
    levels = possible / pairs
    # On a coarse grid, levels that are only a little uneven are the data's own fault.
    is_float16 = ties.ordered.dtype == np.float16 and data.m == 2**11
    return None if 0 < data.m <= 2**16 and levels > data.m / 4 and not is_float16 else levels


def _bits_above(levels: float) -> int:
    """Return the leading bits that so many uneven levels leave undisturbed."""
    return max(int(math.log2(levels)) - _STEP_MARGIN, 0)


def in_same_order(values: Floats, rng: np.random.Generator) -> Floats:
    """Return fresh uniform values in the order of `values`, with ties broken at random.

    If `values` are independent and alike, whatever their distribution, the result is exactly
    uniform and independent; any pattern in their order survives.
    """
    shuffled = rng.permutation(len(values))
    fresh = np.empty(len(values))
    fresh[shuffled[np.argsort(values[shuffled])]] = np.sort(rng.random(len(values)))
    return fresh
