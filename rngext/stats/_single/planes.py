"""The search for a few parallel planes on which all points of successive values lie."""

import math
from typing import Any, NamedTuple, Unpack

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from rngext.stats._data.batch import Data, as_batch
from rngext.stats._data.checks import Floats, integer
from rngext.stats._data.options import TestOptions
from rngext.stats._single.docs import single_test
from rngext.stats._single.nulls import BestOf
from rngext.stats._single.repeats import longest_repeat
from rngext.stats._single.result import PerSample, Result, judged, result_class

# The search is made for values good to each of these numbers of bits, since a value's true
# precision cannot be told from its digits. Each search puts forward its shortest vectors.
_PRECISIONS, _PUT_FORWARD = (7, 14, 26, 50), 3
# Points in the search, and other points on which its vectors are judged.
_SEARCHED, _JUDGED = 20, 512
NULL = BestOf(len(_PRECISIONS) * _PUT_FORWARD)


@result_class
class PlanesResult(Result):
    """A `Result` with the planes that fit best, which mean nothing unless the p-value is small.

    {attributes}
    vector : ndarray
        Whole numbers h, for which h · (x[i], x[i + 1], …) is nearly constant modulo 1.
    offset : float or ndarray
        That constant.
    planes : int or ndarray
        The number of such planes that cut the unit cube.
    spacing : float or ndarray
        The distance between them.

    See Also
    --------
    planes : The test that returns one.

    Examples
    --------
    >>> x = np.random.Generator(rngext.RANDU(1)).random(100)
    >>> result = rngext.stats.planes(x)
    >>> result.vector, result.planes, round(result.spacing, 3)
    (array([ 9, -6,  1]), 15, 0.092)
    """

    vector: PerSample
    offset: PerSample
    planes: PerSample
    spacing: PerSample


class Family(NamedTuple):
    """Parallel planes: their dual `vector`, `offset` and `number`, and the `score` of their fit.

    `scatter` is the points' standard deviation about them, as a share of their spacing.
    """

    vector: tuple[int, ...]
    offset: float
    number: int
    score: float
    scatter: float = 0.0

    def in_words(self) -> str:
        # A relation among fewer values than were searched is reported as such.
        vector = np.trim_zeros(list(self.vector))
        d = len(vector)
        points = {2: "pairs", 3: "triples"}.get(d, f"points of {d} values")
        flats = ("line" if d == 2 else "plane") + ("" if self.number == 1 else "s")
        return f"{points} lie on the {self.number:,} {flats} of {tuple(vector)}"


@single_test
def planes(x: Data, d: int = 3, **options: Unpack[TestOptions]) -> PlanesResult:
    """Look in the data alone for parallel planes that hold all points of `d` successive values.

    A linear congruential generator has a dual vector h of whole numbers for which
    h · (x[i], …, x[i + d − 1]) is the same, modulo 1, for every i. Lattice reduction on the
    first 20 points puts forward twelve vectors. Each is judged on the next 512 points, which the
    search never saw, by Rayleigh's statistic n·R², where R is the mean of the angles
    2π·h·x as unit vectors. The p-value allows for taking the best of the twelve. Later values
    are not read.

    The values may be rounded, as long as the rounding is well below the planes' spacing; the
    planes that rounding itself makes do not count. The smallest sound sample is 40 values, and
    fewer than 4d + 4 is an error.

    {parameters_of_fractions}
    d : int, default 3
        Values in a point, from 2 to 8. Points overlap.
    {options}

    Returns
    -------
    PlanesResult
        The statistic and its p-value, with the planes that fit best.

    {raises}

    See Also
    --------
    rngext.theory.spectral_test : The planes of a known recurrence.
    rngext.plot.triples : Draw the planes edge-on.

    Examples
    --------
    >>> x = np.random.Generator(rngext.RANDU(1)).random(3000).round(3)
    >>> result = rngext.stats.planes(x)
    >>> result.rejects(1e-6), result.notes
    (True, ('triples lie on the 15 planes of (9, -6, 1)',))
    """
    d = integer("d", d, 2, 8)
    batch = as_batch(x, {**options, "resolution": 0})  # the search allows for any rounding
    batch.require(4 * d + 4, f"the search for planes in {d} dimensions")
    found = [best_planes(row, d) for row in batch.rows]
    vectors, offsets, numbers, scores, _ = map(np.array, zip(*found, strict=True))
    notes = [found[0].in_words()] if not batch.shape and NULL.upper(scores[0]) <= 1e-3 else []
    own: dict[str, Any] = {"vector": vectors, "offset": offsets, "planes": numbers}
    own["spacing"] = [1 / math.hypot(*family.vector) for family in found]
    name = f"search for planes in {d} dimensions"
    return judged(PlanesResult, name, batch, scores, NULL, notes=notes, sound=40, **own)


def values_read(d: int) -> int:
    """Return the most values that a search in `d` dimensions reads."""
    return _SEARCHED + _JUDGED + 2 * d - 1


def best_planes(values: Floats, d: int, longest: float = math.inf) -> Family:
    """Search one sample in [0, 1] for a dual vector no longer than `longest`."""
    # As 64-bit fractions, products modulo 1 are exact however long the vector.
    head = values[: values_read(d)].astype(np.float64) % 1
    fractions = (head * 2.0**63).astype(np.uint64) << np.uint64(1)
    split = d + min(_SEARCHED, max((len(head) - 2 * d) // 3, 2))
    steps = np.diff(sliding_window_view(fractions[:split], d), axis=0)
    points = sliding_window_view(fractions[split:], d)
    if (repeat := longest_repeat(fractions)).is_plain(len(head)):
        # Points that come round again are no new evidence, and a long vector can be fitted to
        # any few. A lattice of p points has a vector near p^(1/d).
        lag = repeat.second - repeat.first
        points, longest = points[:lag], min(longest, 2 * lag ** (1 / d))
    vectors: set[tuple[int, ...]] = set()
    for bits in _PRECISIONS:
        vectors.update(_short_vectors(steps, bits))
        if 2**bits >= 8 * longest:
            break
    found = [_fit(h, points) for h in sorted(vectors) if math.hypot(*h) <= longest]
    best = max(found, key=lambda f: f.score, default=Family((1,) * d, 0.0, d, 0.0))
    if NULL.upper(best.score) > 1e-6:
        return best
    # Sums of dual vectors fit as well as they do. The shortest gives the fewest planes.
    fitting = [family for family in found if family.score >= best.score / 2]
    return min(fitting, key=lambda family: math.hypot(*family.vector))._replace(score=best.score)


def _short_vectors(steps: NDArray[np.uint64], bits: int) -> list[tuple[int, ...]]:
    """Return short vectors h for which each h · step is near a whole number.

    Those are the short rows (h, 2^bits·(h · step − k), …) of a lattice, here scaled by 2^12.
    """
    from flint import fmpz_mat

    count, d = steps.shape
    basis = np.diag(np.array([2**12] * d + [2 ** (bits + 12)] * count, np.uint64))
    basis[:d, d:] = steps.T >> np.uint64(64 - 12 - bits)
    rows = fmpz_mat(basis.tolist()).lll().tolist()
    vectors = [[int(entry) >> 12 for entry in row[:d]] for row in rows]
    # A single entry speaks of one value's grid, and not of planes.
    joint = [h for h in vectors if np.count_nonzero(h) > 1][:_PUT_FORWARD]
    return [tuple(h) if h > [0] * d else tuple(-entry for entry in h) for h in joint]


def _fit(vector: tuple[int, ...], points: NDArray[np.uint64]) -> Family:
    """Score a vector on points that it was not chosen for."""
    terms = points * np.array(vector, np.int64).view(np.uint64)
    turns = _turns(terms[:, np.flatnonzero(vector)])
    # With each factor centred, independent values score nothing for a grid or for a bias.
    total = (turns - turns.mean(axis=0)).prod(axis=1).sum()
    # On a coarse grid the products may all be real, which doubles the variance along that line.
    flatness = abs((turns * turns).mean(axis=0).prod())
    score = abs(total) ** 2 / len(points) / (1 + flatness)
    sums = terms.sum(axis=1, dtype=np.uint64)
    offset = float(np.angle(_turns(sums).sum())) / (2 * math.pi)
    scatter = float(np.std((sums * 2.0**-64 - offset + 0.5) % 1))
    # A plane through a corner of the cube holds no points.
    cornered = abs(offset) <= min(2 * scatter + 1e-9, 0.1)
    count = sum(map(abs, vector)) - cornered
    return Family(vector, 0.0 if cornered else offset % 1, count, float(score), scatter)


def _turns(fractions: NDArray[np.uint64]) -> NDArray[Any]:
    return np.asarray(np.exp(fractions.view(np.int64) * (2j * math.pi * 2.0**-64)))
