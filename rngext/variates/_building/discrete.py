"""The table of a discrete distribution: a list of its CDF, and a curve for a very long tail.

The curve is that of a continuous variable whose ceiling is the discrete one.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rngext.variates._arguments import LEAST_UNIFORM, Doubles
from rngext.variates._building._sums import correction_for, excess_over_one, running_sums
from rngext.variates._building.budget import Function
from rngext.variates._building.curves import curve_parts
from rngext.variates._building.fitting import first_fit
from rngext.variates._building.integrals import DEEPEST, Integral
from rngext.variates._building.pieces import PIECE
from rngext.variates._building.sources import Source
from rngext.variates._building.tails import ROUNDING_NEAR_ONE, BuildError, Tail
from rngext.variates._table_parts import make_table
from rngext.variates._tables import Table

#: A range up to LONGEST_LIST is listed whole. Of a longer one, the first _HEAD values are.
LONGEST_LIST, _HEAD = 2**22, 2**17
# Where the survival function is below this, it is more exact than the CDF, and places the edges.
_FAR_TAIL = 2.0**-36
_INT64_END = 2.0**63 - 1024
_OVERFLOW = "its tail reaches beyond the largest int64"


def integer_table(source: Source) -> tuple[Table, float]:
    """Return the table, and the measured error of its curve or 0."""
    values = np.array([source.low]) if source.listing is None else source.listing[0]
    if (values != np.floor(values)).any():
        raise BuildError("its values are not integers; Sampler.discrete takes any values")
    if source.listing is not None:
        return _list(source.listing[0], *_sums(source.listing[1])), 0.0
    k, cdf, sf = _from_cdf(source) if source.has_cdf else _from_probabilities(source)
    if sf[-1] <= LEAST_UNIFORM:
        return _list(k, cdf, sf), 0.0
    return _with_long_tail(source, k, cdf, sf)


def _edges(cdf: Doubles, sf: Doubles) -> Doubles:
    """Return the greatest u that gives each value."""
    complement = 1 - sf
    complement[1 - complement < sf] -= LEAST_UNIFORM
    edges = np.where(sf < _FAR_TAIL, complement, cdf)
    if not (np.diff(edges, prepend=0, append=1) > -1e-9).all():
        raise BuildError("its CDF is not a number, or falls")
    return np.maximum.accumulate(edges.clip(0, 1)) + 0.0


def _list(k: NDArray[Any], cdf: Doubles, sf: Doubles) -> Table:
    if not abs(k).max() <= _INT64_END:
        raise BuildError(_OVERFLOW)
    edges = _edges(cdf, sf)
    edges[-1] = 1
    possible = np.diff(edges, prepend=0) > 0
    return make_table("listed", {"edges": edges[possible], "values": k[possible].astype(np.int64)})


def _from_cdf(source: Source) -> tuple[Doubles, Doubles, Doubles]:
    """Return consecutive integers, with the CDF and the survival function at each."""
    cdf, sf, median = source.cdf, source.sf, _median(source)
    assert cdf
    assert sf
    last = _reach(median, source.high, lambda k: sf(k) <= LEAST_UNIFORM)
    first = _reach(median, source.low, lambda k: cdf(k - 1) <= DEEPEST)
    # The rest of the lower tail too, if it is short.
    first = _reach(first, max(source.low, first - 2**12), lambda k: cdf(k - 1) <= 0)
    if abs(first) > 2**53 - LONGEST_LIST:
        raise BuildError("its values are beyond 2^53, where SciPy cannot tell integers apart")
    k = first + np.arange(last - first + 1 if last - first < LONGEST_LIST else _HEAD)
    below = cdf(k)
    above = 1 - below
    far = above < 2 * _FAR_TAIL
    far[-1] = True
    above[far] = sf(k[far])
    if k[-1] == last:
        above[-1] = 0
    return k, below, above


def _median(source: Source) -> float:
    assert source.cdf
    cdf, origin = source.cdf, np.clip(0.0, source.low, source.high)
    if cdf(np.array([origin]))[0] >= 0.5:
        return _reach(origin, source.low, lambda k: cdf(k - 1) < 0.5)
    return _reach(origin, source.high, lambda k: cdf(k) >= 0.5)


def _reach(start: float, end: float, is_far: Callable[[Doubles], NDArray[np.bool_]]) -> float:
    """Return the first integer from start towards end for which ``is_far`` holds, or else end."""
    limit, near = float(np.clip(end, -_INT64_END, _INT64_END)), start
    # A few doublings at a time, as values far beyond the answer may be slow or wrong.
    for powers in np.arange(65.0).reshape(-1, 5):
        k = (start + np.sign(end - start) * (2**powers - 1)).clip(*sorted([start, limit]))
        far = is_far(k) | (k == end)
        if far.any():
            break
        near = k[-1]
    else:
        raise BuildError(_OVERFLOW + ", or its CDF is not a number")
    while True:
        at = far.argmax()
        near, beyond = k[at - 1] if at else near, k[at]
        if abs(beyond - near) <= max(1, np.spacing(abs(beyond))):
            return float(beyond)
        k = np.rint(np.linspace(near, beyond, 17)[1:])
        far = is_far(k) | (k == beyond)


def _from_probabilities(source: Source) -> tuple[Doubles, Doubles, Doubles]:
    """Return what `_from_cdf` does, by adding probabilities, which SciPy would redo for each k."""
    assert source.density
    if not np.isfinite(source.low):
        raise BuildError("it has no least value, and no formula for its CDF")
    whole, p, beyond = source.high - source.low + 1, np.empty(0), 0.0
    while p.size < whole:
        k = source.low + np.arange(p.size, min(max(4 * p.size, 128), whole))
        p = np.append(p, source.density(k))
        total = p.sum()
        if not total >= 0 or (total > 1 - 1e-9 and p[-8:].max() * p.size < 2.0**-90):
            break
        if whole > LONGEST_LIST and p.size >= _HEAD and total > 0.9:
            start = source.low + p.size - 1
            beyond = _upper_integral(source, start).masses[-1]
            break
        if whole > LONGEST_LIST and 4 * p.size > LONGEST_LIST:
            raise BuildError("its values are too many to add up, and its CDF has no formula")
    return source.low + np.arange(p.size, dtype=np.float64), *_sums(p, beyond)


def _sums(p: Doubles, beyond: float = 0.0) -> tuple[Doubles, Doubles]:
    """Return the CDF and the survival function, each summed from its own end."""
    terms = np.append(p, beyond)
    excess = excess_over_one(terms)
    if not (abs(excess) < 1e-5 and (p >= 0).all()):
        raise BuildError(
            f"its probabilities must be at least 0 and add up to 1, not {terms.sum():.9g}"
        )
    correction = 0 if abs(excess) < 1e-13 else correction_for(excess)
    # Rounded up, so that the CDF of k gives k in whatever order SciPy has added it.
    below = running_sums(terms[:-1], correction, margin=2.0**-51)
    return below, running_sums(terms[:0:-1], correction)[::-1]


def _between_integers(function: Function, low: float, high: float, nodes: int) -> Function:
    """Return the function's continuation to real numbers, through the nearest few integers."""
    offsets = np.arange(nodes)
    others = np.array([np.delete(offsets, j) for j in offsets])
    scales = (offsets[:, None] - others).prod(axis=1)

    def continued(x: Doubles) -> Doubles:
        first = (np.floor(x) - nodes // 2 + 1).clip(low, high - nodes + 1)
        values, within = function(first[..., None] + offsets), (x - first)[..., None, None]
        weights, middle = (within - others).prod(axis=-1) / scales, values[..., nodes // 2, None]
        return np.asarray(middle[..., 0] + (weights * (values - middle)).sum(axis=-1))

    return continued


def _upper_integral(source: Source, start: float) -> Integral:
    """Return P(X > −y), for −y at or above start, from probabilities that change slowly."""
    pmf = source.density
    assert pmf

    def density(k: Doubles) -> Doubles:
        """Return a density whose integral over k ± 1/2 is pmf(k), by Euler and Maclaurin.

        The last axis of k is four consecutive integers.
        """
        p = pmf(k)
        return p - np.diff(p, 2)[..., [0, 0, 1, 1]] / 24

    continued = _between_integers(density, source.low, source.high, 4)
    integral = partial(
        Integral, lambda y: continued(0.5 - y), -source.high, -start, start - source.low
    )
    # A difference of log-gammas, as in betanbinom, has few digits left at a large k.
    for relative in 1e-12, 1e-9:
        with suppress(BuildError):
            return integral(relative)
    return integral(1e-6)


def _with_long_tail(source: Source, k: Doubles, cdf: Doubles, sf: Doubles) -> tuple[Table, float]:
    edges = _edges(cdf, sf)
    median = _median(source) if source.has_cdf else k[np.searchsorted(cdf, 0.5)]
    spread = max(median - k[0], 1.0) / 16
    lower = Tail(1, source.low - 1, median + 1, spread, required=0.5, deepest=0.5)
    upper = Tail(-1, -source.high, 1 - median, spread, deepest=LEAST_UNIFORM)
    upper = replace(upper, top=min(0.5, 2 ** np.ceil(np.log2(sf[-1]))))
    fitted = [np.empty(0, PIECE), first_fit(_upper_methods(source, upper, k, sf))[1]]
    if edges[-1] < 0.5:
        assert source.cdf
        depth = max(DEEPEST, 2 ** np.floor(np.log2(edges[-1])))
        mass = _between_integers(source.cdf, source.low - 1, source.high, 6)
        lower = replace(lower, probability=mass, required=depth, deepest=depth)
        fitted[0] = first_fit(_precisions(lower))[1]
    if not -fitted[1]["least"][0] <= _INT64_END:
        raise BuildError(_OVERFLOW)
    parts: dict[str, Any] = curve_parts([lower, upper], fitted)
    limits = [int(k[-1]) + 1, int(min(source.high, _INT64_END))]
    parts |= {"edges": edges, "values": k.astype(np.int64), "limits": limits}
    return make_table("listed", parts), float(np.concatenate(fitted)["error"].max())


def _upper_methods(
    source: Source, tail: Tail, k: Doubles, sf: Doubles
) -> Iterator[Tail | BuildError]:
    assert source.sf
    survival = _between_integers(source.sf, source.low - 1, source.high, 6)
    direct = replace(tail, probability=lambda y: survival(-y))
    if source.has_cdf:
        yield from _precisions(direct)
    start = k[np.flatnonzero(sf >= tail.top).max(initial=0)] if tail.top < 0.5 else -tail.start
    try:
        integral = _upper_integral(source, start - 1)
    except BuildError as cause:
        yield cause
    else:
        if integral(np.array([-_INT64_END]))[0] > LEAST_UNIFORM:
            raise BuildError(_OVERFLOW)
        summed = replace(tail, probability=integral, start=1 - start, spread=start - k[0])
        yield from (fit for fit in _precisions(summed) if 256 * fit.relative > integral.relative)
    if source.has_cdf:
        yield from _precisions(replace(direct, floor=ROUNDING_NEAR_ONE))


def _precisions(tail: Tail) -> Iterator[Tail]:
    """Yield ever looser tolerances, of which the first that SciPy's rounding allows will fit."""
    return (replace(tail, relative=2.0**-bits, most_failures=2**11) for bits in (45, 39, 33, 27))
