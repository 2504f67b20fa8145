"""Tests that count patterns in whole words, in compiled loops: each is a measure and a judge."""

import math

import numpy as np
from numpy.typing import NDArray

from rngext.stats._data.checks import Floats, Integers
from rngext.stats._single import _kernels
from rngext.stats._single.hamming import weight_distribution
from rngext.stats._single.nulls import Coincidences, LargestScore
from rngext.stats._single.sparse import coincidence_null
from rngext.stats._suite.evidence import Evidence, of_counts, one_sided, under
from rngext.stats._suite.record import Piece, Words

TUPLE = 9
# Distances are taken at the lags 1, 2, 4, ..., 1024.
_LAGS = 11
# One value in 2^10 is followed up for repeats.
_ZEROS = 10
# Keys of about this many points are made at a time, and stay in the cache until they are counted.
_CACHED = 2**15


def coincidences(piece: Piece, d: int, bits: int, points: int, spacings: bool) -> Floats:
    """Return the collisions or repeated spacings in rounds of points, their mean and variance."""
    cells, step = 2 ** (d * bits), d * max(points, _CACHED)
    found = 0
    for left in range(0, len(piece.words), step):
        keys = _kernels.keys(piece.words[left : left + step], d, piece.skip, bits)
        found += _kernels.coincidences(keys.reshape(-1, points), cells if spacings else None).sum()
    null = coincidence_null(points, cells, len(piece.words) // (d * points), spacings)
    return np.array([found, null.mean, null.variance])


def word_collisions(piece: Piece) -> Floats:
    """Return the same for equal words, or equal leading 32 bits of them, in one round.

    A generator with 32 bits of state that outputs a permutation of them has none at all.
    """
    bits = 32 if piece.levels else min(piece.width, 32)
    keys = _kernels.keys(piece.words, 1, piece.skip, bits)
    null = coincidence_null(len(keys), piece.levels or 2**bits, 1, spacings=False)
    return np.array([_kernels.coincidences(keys[None])[0], null.mean, null.variance])


def judge_coincidences(tally: Floats, width: int) -> Evidence:
    found, mean, variance = tally.tolist()
    return under(Coincidences(mean, variance), int(found))


def sampled_triples(piece: Piece) -> list[Words]:
    """Return keys for the triples that follow very small values.

    The values choose the sample, so a stretch that comes again is sampled at the same indices.
    """
    return [_kernels.after_zeros(piece.words, _ZEROS, 2 * len(piece.words) >> _ZEROS)]


def judge_repeats(samples: list[Words], width: int) -> Evidence:
    keys = np.concatenate(samples)
    repeats = int(_kernels.coincidences(keys[None])[0]) if len(keys) else 0
    # Markov's inequality, on the expected number of equal pairs of 63-bit keys.
    pvalue = len(keys) ** 2 / 2**64 / repeats if repeats else 1.0
    return one_sided(repeats, pvalue)


def chunks(piece: Piece) -> Integers:
    """Count the 16-bit chunks of words.

    A generator with 32 bits of state gives each equally often in its period, so a thirtieth of
    that period already fits too well.
    """
    return _kernels.count_chunks(piece.words, piece.width // 16)


def residue_tuples(piece: Piece) -> Integers:
    """Count the overlapping tuples of words modulo 3.

    3 divides 2^32 − 1 and 2^64 − 1, so a rotation changes at most the sign of a remainder, and
    an addition only adds its carry. Generators made of those two keep a pattern here.
    """
    return _kernels.tuples(_kernels.modulo_3(piece.words, piece.width), TUPLE)


def judge_residues(counts: Integers, width: int) -> Evidence:
    return _largest_term(counts, 1 / 3)


def weight_tuples(piece: Piece, group: int) -> Integers:
    """Count the overlapping tuples of light, middling and heavy groups of words."""
    bits = group * piece.width
    low, _ = _light(bits)
    classes = _kernels.weigh(piece.words, group, piece.mask, low, bits - low)
    return _kernels.tuples(classes, TUPLE)


def judge_weights(counts: Integers, width: int, group: int) -> Evidence:
    return _largest_term(counts, _light(group * width)[1])


def _light(bits: int) -> tuple[int, float]:
    """Return the weight below which about 3 in 10 words lie, and their exact share."""
    below = weight_distribution(bits).cumsum()
    last = int(np.abs(below - 0.3).argmin())
    return last + 1, float(below[last])


def _largest_term(counts: Integers, outer: float) -> Evidence:
    """Judge overlapping tuples of three classes, of which the outer two each have that chance.

    The counts are expanded in products of an orthonormal basis for each position. Terms that
    involve the newest one are uncorrelated, although tuples overlap, and a relation among a few
    words shows in a few of them. So the largest finds it long before their sum of squares would.
    """
    side, odds = math.sqrt(2 * outer), math.sqrt(1 / (2 * outer) - 1)
    terms: NDArray[np.float64] = counts / math.sqrt(counts.sum())
    for _ in range(TUPLE):
        a, b, c = terms.reshape(3, -1)
        terms = np.stack([a + b + c, (c - a) / side, (a + c) * odds - b / odds], axis=1)
    sizes = np.abs(terms[:, 1:])
    largest = float(sizes.max())
    return one_sided(largest, float(LargestScore(sizes.size).upper(largest)))


def distances(piece: Piece) -> Integers:
    """Count the numbers of bits in which words differ, at lags that are powers of two.

    A counter changes few bits over such a lag, and a weak hash of it does not hide that.
    """
    return _kernels.distances(piece.words, _LAGS, piece.mask)


def judge_distances(counts: Integers, width: int) -> Evidence:
    expected = counts[0].sum() * weight_distribution(width)
    tail = int(np.argmax(expected.cumsum() >= 50))
    starts = [0, *range(tail + 1, width - tail + 1)]
    expected = np.add.reduceat(expected, starts)
    lags = [of_counts(np.add.reduceat(row, starts), expected) for row in counts]
    worst = min(lags, key=lambda evidence: evidence.upper)
    return one_sided(worst.statistic, _LAGS * worst.upper)
