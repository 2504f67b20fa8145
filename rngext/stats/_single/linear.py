"""Tests of linear relations among bits, modulo 2: the weakness of shift-register generators."""

import math
from functools import partial
from typing import Unpack

import numpy as np

from rngext.stats._data.batch import Data, as_batch
from rngext.stats._data.checks import Floats, Integers, integer
from rngext.stats._data.options import TestOptions
from rngext.stats._single import _kernels
from rngext.stats._single.cells import cells_of, pearson
from rngext.stats._single.docs import single_test
from rngext.stats._single.nulls import NegativeBinomial
from rngext.stats._single.result import ChiSquareResult, PerSample, Result, judged, result_class

# More than twice the 19,937 bits of the Mersenne Twister's state.
_DEFAULT_BLOCK = 50_000


@result_class
class ComplexityResult(Result):
    """A `Result` with the linear complexity of each block of bits.

    {attributes}
    block : int
        The bits in a block.
    observed : ndarray
        The length of the shortest shift register that gives each block.
    expected : float
        Its mean for random bits.

    See Also
    --------
    linear_complexity : The test that returns one.

    Examples
    --------
    >>> result = rngext.stats.linear_complexity([0.1, 0.1, 0.9] * 20)
    >>> result.observed, round(result.expected, 2)
    (array([3]), 30.22)
    """

    block: int
    observed: PerSample
    expected: float


@single_test
def matrix_rank(
    x: Data,
    rows: int = 32,
    cols: int = 32,
    *,
    bits: int | None = None,
    **options: Unpack[TestOptions],
) -> ChiSquareResult:
    """Test the ranks, modulo 2, of binary matrices filled with the values' leading bits.

    The cells count matrices by rank, lowest first, against the exact probabilities, and are
    merged until each expects 5. The null is chi-square on one degree of freedom fewer than the
    cells. The smallest sound sample is 40 square matrices; oblong ones, which nearly always
    have full rank, need more.

    {parameters_of_fractions}
    rows, cols : int, default 32
        The size of a matrix, up to 4096. Each row starts on a new value.
    bits : int, optional
        Leading bits taken from each value, up to 53. The default is 32, or 16 for data in
        single precision, or as many as the `support` has. Asking for bits that fractions lack
        makes the test reject.
    {options_returning_counts}

    See Also
    --------
    linear_complexity : Finds far longer linear relations.

    Examples
    --------
    >>> x = np.random.default_rng(1).random(32_000)
    >>> result = rngext.stats.matrix_rank(x)
    >>> result.expected.round(1), result.rejects(0.01)
    (array([  5.3, 128.4, 577.6, 288.8]), False)
    """
    rows, cols = integer("rows", rows, 2, 4096), integer("cols", cols, 2, 4096)
    batch = as_batch(x, options)
    asked = None if bits is None else integer("bits", bits, 1, 53)
    bits = min(cols, asked or batch.default_bits(single=16, double=32))
    batch = batch.even_in(2**bits, asked)
    per_row = math.ceil(cols / bits)
    batch.require(10 * rows * per_row, f"the rank test of {rows} × {cols} matrices")

    def ranks(tile: Floats) -> Integers:
        fields = cells_of(tile, 2**bits).astype(np.uint64, order="C").reshape(-1, rows, per_row)
        return _kernels.ranks(fields, bits, cols).reshape(len(tile), -1)

    counts = batch.count(rows * per_row, min(rows, cols) + 1, ranks)
    expected = batch.n // (rows * per_row) * _rank_probabilities(rows, cols)
    name = f"rank test of {rows} × {cols} binary matrices, {bits} bits a value"
    return pearson(name, batch, counts, expected)


def _rank_probabilities(rows: int, cols: int) -> Floats:
    rank = np.arange(min(rows, cols) + 1.0)
    i = rank[:-1]
    with np.errstate(under="ignore"):
        factors = (1 - 2 ** (i - rows)) * (1 - 2 ** (i - cols)) / (1 - 2 ** (-i - 1))
        return np.asarray(2 ** (-(rows - rank) * (cols - rank)) * np.append(1, factors.cumprod()))


@single_test
def linear_complexity(
    x: Data, block: int | None = None, **options: Unpack[TestOptions]
) -> ComplexityResult:
    """Test the length of the shortest shift register that gives the values' leading bits.

    The bits (1 for a value of 1/2 or more) are cut into blocks of `block`, by default all of
    them up to 50,000. A block finds any register of under half its length, in time that grows
    as its square. A random block's complexities, from the likeliest outwards, have probabilities
    1/2, 1/4, 1/8, …. The statistic sums each block's rank in that order, from 0, so its null is
    negative binomial; the p-value is the upper mid-p. The smallest sound sample is one block of
    32 bits. With a `support`, a bit is 1 for the upper half of the categories.

    {parameters_of_fractions}
    block : int, optional
        The bits in a block, from 32 to 10^6.
    {options}

    Returns
    -------
    ComplexityResult
        The statistic and its p-value, with each block's complexity.

    {raises}

    See Also
    --------
    matrix_rank : Linear relations among several bits of each value.

    Examples
    --------
    >>> x = np.random.Generator(np.random.MT19937(1)).random(50_000)
    >>> rngext.stats.linear_complexity(x).observed
    array([19937])
    """
    # Rounding only biases the leading bit a little, and spreading would blur its relations.
    batch = as_batch(x, {**options, "resolution": 0}).even_in(2)
    batch.require(32, "the linear complexity test")
    block = min(batch.n, _DEFAULT_BLOCK) if block is None else integer("block", block, 32, 10**6)
    batch.require(block, f"a block of {block:,} bits")
    lengths = batch.zeros(batch.n // block, dtype=np.int64)
    for rows, left, tile in batch.tiles(block):
        bits = np.ascontiguousarray(tile >= 0.5).view(np.uint8).reshape(-1, block)
        found = _kernels.complexities(bits).reshape(len(tile), -1)
        lengths[rows, left // block : left // block + found.shape[1]] = found
    # 2^min(2·block − 2L, 2L − 1) of the 2^block sequences have complexity L.
    ranks = block - 1 - np.minimum(2 * (block - lengths), 2 * lengths - 1)
    make = partial(ComplexityResult, block=block, expected=block / 2 + (4 + block % 2) / 18)
    null = NegativeBinomial(lengths.shape[1])
    return judged(make, "linear complexity test", batch, ranks.sum(axis=1), null, observed=lengths)
