"""Tests that search some values for a linear relation modulo 1, and test it on the others.

Counting finds such a relation only after billions of values; a search finds it in thousands. The
test is chi-square on what the relation leaves over, which is uniform for a good source. It uses
values that the search has not seen, so its p-value needs no allowance for the search.
"""

import math
from itertools import product
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from rngext.stats._single import _kernels
from rngext.stats._suite.evidence import Evidence, of_counts, one_sided
from rngext.stats._suite.record import Piece

Phases: TypeAlias = NDArray[np.uint32]
# The (lag, coefficient) of each earlier value in x[n] ≈ Σ coefficient · x[n − lag].
Terms: TypeAlias = list[tuple[int, int]]

_SIGNS = list(product((1, -1), repeat=2))
_NOTHING = one_sided(0, 1.0)
# A relation is written out only where it is all but certain.
_CERTAIN = 1e-12


def lattice(piece: Piece, d: int, points: int) -> Evidence:
    """Look for a short vector that is orthogonal, modulo 1, to all points of `d` differences.

    An LCG modulo m has one of length about m^(1/d), and so has a multiply-with-carry generator.
    It is found if it is shorter than the 2^(32·points/(points + d)) that chance gives, so `d`
    sets the largest modulus that is held against a generator: about 2^70 for 3, and 2^100 for 4.
    """
    from flint import fmpz_mat

    steps = np.diff(_phases(piece))  # which takes out an increment
    steps = steps[: len(steps) // d * d].reshape(-1, d)
    basis = np.diag(np.array([1] * d + [2**32] * points, np.int64))
    basis[:d, d:] = steps[:points].T
    rows = [[int(entry) for entry in row[:d]] for row in fmpz_mat(basis.tolist()).lll().tolist()]
    # A common factor would only find the resolution of the values.
    vectors = [[entry // math.gcd(*row) for entry in row] for row in rows if any(row)]

    def residues(vector: list[int], sample: Phases) -> Phases:
        return np.asarray(sample @ np.array(vector, np.int64).astype(np.uint32))

    vector = min(vectors, key=lambda v: int(_sizes(residues(v, steps[:points])).sum()))
    return judge_even(np.bincount(residues(vector, steps[points:]) >> 28, minlength=16))


def near_lags(piece: Piece, modulo_3: bool = False, reach: int = 64) -> Evidence:
    """Try every x[n] ≈ ±x[n − r] ± x[n − s] with lags up to `reach`, however faint.

    A second generator added to a lagged Fibonacci one may blur its relation without hiding it.
    Modulo 3, the relation also survives rotations of the words.
    """
    if modulo_3:
        values = _kernels.modulo_3(piece.words, piece.width)
        phases = values * np.uint8(85)
    else:
        phases = (piece.words >> 56).astype(np.uint8)
    n = max(len(phases) // 8 // 256, 1) * 256
    taken = {1: -phases[: reach + n], -1: phases[: reach + n]}
    found = []
    for r, (a, b) in product(range(1, reach + 1), _SIGNS):
        rest = phases[reach : reach + n] + taken[a][reach - r : reach - r + n]
        strengths = _kernels.coherences(rest, taken[b][: reach - r + n])
        best = int(strengths.argmax())
        found.append((strengths.item(best), [(r, a), (reach - best, b)]))
    _, terms = max(found)
    unseen = (values.astype(np.uint32) if modulo_3 else _phases(piece))[reach + n :]

    def judged(terms: Terms) -> Evidence:
        residues = _residues(unseen, terms)
        if modulo_3:
            return _judge(residues.view(np.int32) % 3, 3, f"modulo 3, {_in_words(terms)}")
        return _judge(residues >> 28, 16, _in_words(terms))

    evidence = judged(terms)
    if evidence.upper > 1e-4:
        return evidence
    # Uneven values leave any lags uneven. That is no relation, and other tests say what it is.
    control = judged([(lag + 1, coefficient) for lag, coefficient in terms])
    is_bias = control.upper < 1e-4 and control.statistic > evidence.statistic / 4
    return _NOTHING if is_bias else evidence


def far_lags(piece: Piece) -> Evidence:
    """Look for an all but exact x[n] = ±x[n − r] ± x[n − s], with lags up to a quarter of a piece.

    For a given n and each r, a table of the values gives the only s that could fit. That finds
    lagged Fibonacci and subtract-with-borrow generators, even with a Weyl sequence added.
    """
    x = _second_differences(piece)
    reach = len(x) // 4
    # A value may be missed in the table, or lie where a block of outputs ends, so try several.
    for n in range(reach, 2 * reach - 8, reach // 8 + 1):
        earlier = np.arange(n - reach, n, dtype=np.int32)
        table = np.full(2**17, n - 1, np.int32)
        table[x[n - reach : n] >> 15] = earlier
        for a, b in _SIGNS:
            i, j = earlier, table.take(_times(b, x[n] - _times(a, x[n - reach : n])) >> 15)
            for k in 2, 4, 6, 8:
                fits = (
                    _sizes(x[n + k] - _times(a, x[k:].take(i)) - _times(b, x[k:].take(j))) < 2**15
                )
                i, j = i[fits], j[fits]
            if len(i):
                terms = sorted([(n - int(i[-1]), a), (n - int(j[-1]), b)])
                return _judge(_residues(x[2 * reach :], terms) >> 28, 16, _in_words(terms))
    return _NOTHING


def far_multiples(piece: Piece) -> Evidence:
    """Look for x[n] ≈ a · x[n − r], where ±a is within 1 of a power of two up to 2^20.

    Such multipliers need no multiplication, and are too small to hide their carry.
    """
    x = _second_differences(piece)
    n = len(x) // 4
    for size in sorted({2**q + step for q in range(1, 21) for step in (-1, 0, 1)}):
        for a in size, -size:
            i = np.flatnonzero(_sizes(x[n] - _times(a, x[:n])) < 2**22)
            for k in range(2, 12, 2):
                i = i[_sizes(x[n + k] - _times(a, x[i + k])) < 2**22] if len(i) else i
            if len(i):
                terms = [(n - int(i[-1]), a)]
                return _judge(_residues(x[2 * n :], terms) >> 28, 16, _in_words(terms))
    return _NOTHING


def high_differences(piece: Piece, lag: int) -> NDArray[np.int64]:
    """Count the 16th differences modulo 1, which are independent and uniform if the values are.

    For an LCG modulo 2^e, each difference at lag 2^k gains k + 2 factors of two, so they vanish
    if e ≤ 16k + 30, and only the rounding of the outputs is left: at most 2^16 last places.
    """
    differences = np.diff(_phases(piece).reshape(-1, lag), 16, axis=0)
    return np.bincount(differences.ravel() >> 28, minlength=16)


def judge_even(counts: NDArray[np.int64], width: int = 0) -> Evidence:
    return of_counts(counts, np.full(len(counts), counts.sum() / len(counts)))


def _phases(piece: Piece) -> Phases:
    """Return the leading 32 bits, in which arithmetic is modulo 1."""
    return (piece.words >> 32).astype(np.uint32)


def _second_differences(piece: Piece) -> Phases:
    """Take out any Weyl sequence. A step of 2 keeps apart the halves of wider words."""
    x = _phases(piece)
    return x[4:] - 2 * x[2:-2] + x[:-4]


def _times(coefficient: int, x: Phases) -> Phases:
    return x if coefficient == 1 else x * np.uint32(coefficient % 2**32)


def _sizes(x: Phases) -> Phases:
    return np.minimum(x, -x)


def _residues(x: Phases, terms: Terms) -> Phases:
    """Return what the relation leaves of each value: uniform, as the newest counts once."""
    longest = max(lag for lag, _ in terms)
    left = x[longest:].copy()
    for lag, coefficient in terms:
        left -= _times(coefficient, x[longest - lag : -lag])
    return left


def _in_words(terms: Terms) -> str:
    parts = [
        f"{'−' if a < 0 else '+'} {f'{abs(a)}·' if abs(a) > 1 else ''}x[n − {lag}]"
        for lag, a in terms
    ]
    return "the value x[n] follows " + " ".join(parts).removeprefix("+ ")


def _judge(cells: NDArray[np.integer], count: int, detail: str) -> Evidence:
    evidence = judge_even(np.bincount(cells, minlength=count))
    return evidence._replace(detail=detail) if evidence.upper < _CERTAIN else evidence
