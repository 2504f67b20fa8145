"""The test of Hamming weights: the numbers of ones in values."""

import math
from itertools import combinations
from typing import Any, Unpack

import numpy as np
from numpy.typing import NDArray

from rngext.stats._data.batch import Batch, Data, add_counts, as_batch
from rngext.stats._data.checks import TILE, Floats, integer
from rngext.stats._data.options import TestOptions
from rngext.stats._single.cells import cells_of
from rngext.stats._single.docs import single_test
from rngext.stats._single.nulls import LargestScore
from rngext.stats._single.result import PerSample, Result, judged, result_class

_SOUND = 500


@result_class
class HammingResult(Result):
    """A `Result` whose statistic is the largest score among the numbers of ones.

    {attributes}
    bits : int
        The leading bits that were weighed.
    lags : ndarray
        The distances back from a value to the one or two others in that score, with 0 for each
        that is absent. (0, 0) means that the weights themselves are too high, low or varied.

    See Also
    --------
    hamming_weights : The test that returns one.

    Examples
    --------
    >>> x = np.random.default_rng(1).random(1000)
    >>> rngext.stats.hamming_weights(np.repeat(x, 2)).lags
    array([1, 0])
    """

    bits: int
    lags: PerSample


@single_test
def hamming_weights(
    x: Data, d: int = 8, *, bits: int | None = None, **options: Unpack[TestOptions]
) -> HammingResult:
    """Test whether the number of ones in a value depends on that in the values just before.

    Shifts, rotations and additions move bits about but nearly keep their number, so this finds
    generators made of little else, such as RANROT or an LCG whose multiplier is 2^q ± 2^r.

    Each weight gets two standard scores from its rank in the sample: how heavy it is, and how
    extreme. The test forms a z from each product of two such scores within `d` successive values,
    from each product of three of which at most one is of the second kind, and from the mean and
    spread of the weights. The statistic is the largest of these in size, and the p-value allows
    for their number. The smallest sound sample is 500 values.

    {parameters_of_fractions}
    d : int, default 8
        Successive values among which to look, from 2 to 32.
    bits : int, optional
        Leading bits that are weighed, up to 53. The default is 53, or 24 for data in single
        precision, or as many as the `support` or a coarser binary grid has. The mean and spread
        come from at most the leading 24 by default, so that 31 or 32 bits are no defect.
    {options}

    Returns
    -------
    HammingResult
        The statistic and its p-value, with the lags that are related.

    {raises}

    See Also
    --------
    matrix_rank, linear_complexity : Other tests of the values' bits.

    Examples
    --------
    >>> x = np.random.default_rng(1).random(10_000)
    >>> rngext.stats.hamming_weights(x).rejects(0.01)
    False
    >>> x[1::2] = x[::2] * 2**10 % 1  # each is the value before, shifted
    >>> rngext.stats.hamming_weights(x).rejects(1e-10)
    True
    """
    d = integer("d", d, 2, 32)
    batch = as_batch(x, options, fine=bits is None)
    batch.require(4 * d, f"the test of {d} Hamming weights")
    asked = None if bits is None else integer("bits", bits, 1, 53)
    if asked is None and batch.data.width == batch.data.bits:  # binary steps leave the rest 0
        batch = batch.as_levels(2**23)
    bits = asked or batch.default_bits(single=24, double=53)
    batch, trusted = batch.even_in(2**bits, asked), asked or min(bits, 24)
    weights, counts, leading = _weigh(batch, bits, trusted)
    # A single bit is heavy or light, but never more or less extreme.
    kinds = 1 if bits == 1 else 2
    alone = leading @ _scores(weight_distribution(trusted)[None])[0, :kinds].T / math.sqrt(batch.n)
    together, lags = _products(weights, _scores(counts / batch.n)[:, :kinds], d)
    sizes = np.abs(np.concatenate([alone, together], axis=1))
    lags = np.array([(0, 0)] * kinds + lags)[sizes.argmax(axis=1)]
    name, null, largest = "Hamming weights test", LargestScore(sizes.shape[1]), sizes.max(axis=1)
    return judged(HammingResult, name, batch, largest, null, sound=_SOUND, bits=bits, lags=lags)


def weight_distribution(bits: int) -> NDArray[np.float64]:
    """Return the probability of each weight of so many random bits."""
    return np.array([math.comb(bits, weight) / 2**bits for weight in range(bits + 1)])


def _weigh(batch: Batch, bits: int, trusted: int) -> tuple[NDArray[Any], ...]:
    """Return the weights, their counts, and the counts of the weights of the `trusted` bits."""
    weights = batch.zeros(batch.n, dtype=np.uint8)
    counts, leading = (batch.zeros(b + 1, dtype=np.int64) for b in (bits, trusted))
    for rows, left, tile in batch.tiles():
        words = cells_of(tile, 2**bits)
        weights[rows, left : left + tile.shape[1]] = ones = np.bitwise_count(words)
        add_counts(counts[rows], ones)
        add_counts(leading[rows], np.bitwise_count(words >> (bits - trusted)))
    return weights, counts, leading


def _scores(shares: Floats) -> Floats:
    """Return each weight's two scores, which are orthonormal under the shares in each row.

    They are polynomials in the mid-rank, so they are bounded and their products soon normal. A
    score that the shares leave no room for is 0.
    """

    def mean(values: Floats) -> Any:
        return np.sum(shares * values, axis=1, keepdims=True)

    def standard(values: Floats) -> Any:
        values = values - mean(values)
        variance = mean(values**2)
        return values / np.sqrt(np.where(variance > 1e-20, variance, np.inf))

    heavy = standard(shares.cumsum(axis=1) - shares / 2)
    return np.stack([heavy, standard(heavy**2 - mean(heavy**3) * heavy)], axis=1)


def _products(
    weights: NDArray[Any], scores: Floats, d: int
) -> tuple[Floats, list[tuple[int, int]]]:
    """Return each sample's z for each product of scores, and the lags in each product."""
    kinds = range(scores.shape[1])
    # A term is the (lag, kind) of each factor.
    terms = [((0, a), (r, b)) for r in range(1, d) for a in kinds for b in kinds]
    triples = [(a, b, c) for a in kinds for b in kinds for c in kinds if a + b + c < 2]
    longer = [
        ((0, a), (r, b), (s, c)) for r, s in combinations(range(1, d), 2) for a, b, c in triples
    ]
    samples, n = len(weights), weights.shape[1] - d + 1
    sums = np.zeros((samples, len(terms) + len(longer)))
    width = min(n, TILE // 2)
    height = TILE // 2 // width
    for top in range(0, samples, height):
        rows = slice(top, top + height)
        for left in range(0, n, width):
            tile = weights[rows, left : left + width + d - 1]
            scored = [np.take_along_axis(scores[rows, kind], tile, axis=1) for kind in kinds]
            factors = {
                (lag, kind): scored[kind][:, d - 1 - lag : tile.shape[1] - lag]
                for lag in range(d)
                for kind in kinds
            }
            pairs = {term: factors[term[0]] * factors[term[1]] for term in terms}
            found = [product.sum(axis=1) for product in pairs.values()]
            found += [np.einsum("ij,ij->i", pairs[a, b], factors[c]) for a, b, c in longer]
            sums[rows] += np.transpose(found)
    lags = [(b[0], 0) for _, b in terms] + [(b[0], c[0]) for _, b, c in longer]
    return sums / math.sqrt(n), lags
