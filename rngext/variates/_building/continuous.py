"""The table of a continuous distribution.

SciPy's functions differ in what they get right: a survival function may be 1 − cdf, which has no
digits left in the tail, and a quantile may come from a loose search. So each tail tries a few
methods, the most direct first, and takes the first whose points prove smooth.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from rngext.variates._arguments import LEAST_UNIFORM, Doubles
from rngext.variates._building.budget import Function
from rngext.variates._building.curves import curve_parts
from rngext.variates._building.fitting import first_fit
from rngext.variates._building.integrals import DEEPEST, Integral
from rngext.variates._building.pieces import Pieces
from rngext.variates._building.sources import Source
from rngext.variates._building.tails import ABSOLUTE, ROUNDING_NEAR_ONE, SMALLEST, BuildError, Tail
from rngext.variates._table_parts import make_table
from rngext.variates._tables import Table

# Settings of a Tail for a function that is given 1 − p, and so cannot tell smaller steps of p.
_SNAPPED: dict[str, Any] = {"snapped": True, "deepest": LEAST_UNIFORM}
# Settings for a function with rounding errors this large, and no other function to fall back on.
_ROUNDED: dict[str, Any] = {"floor": 8 * ROUNDING_NEAR_ONE, "required": 2.0**-44, **_SNAPPED}
# How far a CDF that is an approximation may be from the integral of its density.
_APPROXIMATE = 1e-4


def continuous_table(source: Source) -> tuple[Table, float]:
    """Return the table and its measured error."""
    first, median, third = source.ppf(np.array([0.25, 0.5, 0.75]))
    if not np.isfinite([first, median, third]).all():
        if source.density and not source.has_cdf:
            raise BuildError(
                "SciPy finds no quartiles of it: does its density integrate to 1? If it lies far "
                "from 0, state its support or use loc"
            )
        raise BuildError("its quartiles are not finite numbers: are its parameters valid?")
    spread = max(third / 2 - first / 2, np.spacing(abs(median)), SMALLEST)
    try:
        return _table(source, median, spread)
    except BuildError:
        if made := _table_from_density(source, median, spread):
            return made
        raise


def _table(source: Source, guess: float, spread: float) -> tuple[Table, float]:
    """Fit both tails and test the table. A tail that fails the test goes on to its next method."""
    median = _true_median(source, guess, spread)
    methods = [_methods(source, _tail(source, sign, median, spread)) for sign in (1, -1)]
    chosen = [first_fit(untried, lean=True) for untried in methods]
    while True:
        tails, fitted = [tail for tail, _ in chosen], [pieces for _, pieces in chosen]
        table, errors = make_table("curve", curve_parts(tails, fitted)), []
        for side, untried in enumerate(methods):
            try:
                errors.append(_measured_error(table, *chosen[side]))
            except BuildError as cause:
                chosen[side] = first_fit(chain([cause], untried), lean=True)
        if len(errors) == 2:
            return table, max(errors)


def _table_from_density(source: Source, guess: float, spread: float) -> tuple[Table, float] | None:
    """Return a table made from the density alone, or None.

    A CDF may be an approximation, as vonmises's is from kappa = 50 on, while the density is exact.
    The density is trusted if its integral is 1, and if the CDF roughly agrees with it.
    """
    if not (source.density and source.cdf and source.has_cdf):
        return None
    try:
        table, error = _table(replace(source, has_cdf=False, has_quantile=False), guess, spread)
    except BuildError:
        return None
    u = np.linspace(0.05, 0.95, 10)
    agrees = (abs(source.cdf(table.invert(u.copy())) - u) < _APPROXIMATE).all()
    return (table, error) if agrees else None


def _tail(source: Source, sign: int, median: float, spread: float) -> Tail:
    """Return a tail that trusts every formula that the source has."""
    quantile, probability = (source.ppf, source.cdf) if sign > 0 else (source.isf, source.sf)
    return Tail(
        sign,
        end=source.low if sign > 0 else -source.high,
        start=sign * median,
        spread=spread,
        quantile=(lambda p: sign * quantile(p)) if source.has_quantile else None,
        probability=_mirrored(probability, sign) if source.has_cdf else None,
        median=sign * median,
        shift=sign * source.shift,
    )


def _mirrored(function: Function | None, sign: int) -> Function | None:
    return (lambda y: function(sign * y)) if function else None


def _integral(source: Source, tail: Tail) -> Integral:
    density = _mirrored(source.density, tail.sign)
    assert density
    return Integral(density, tail.end, tail.start, tail.spread)


def _true_median(source: Source, guess: float, spread: float) -> float:
    """Refine SciPy's median, whose search stops short of our tolerance."""
    tail, middle = _tail(source, 1, guess, spread), np.array([0.5])
    if tail.probability:
        beyond = min(guess + spread / 8, source.high)
        tail = replace(tail, start=beyond, median=None, quantile=lambda p: np.full(p.shape, guess))
        return float(tail.points(middle)[1][0])
    if source.density and not source.has_quantile:
        tail = replace(tail, start=min(guess + spread / 8, (guess + source.high) / 2))
        return float(replace(tail, probability=_integral(source, tail)).solve(middle)[0][0])
    return guess


def _methods(source: Source, tail: Tail) -> Iterator[Tail | BuildError]:
    """Yield the methods of finding points on a tail, the most exact first, or why one fails."""
    if tail.probability:
        step, is_wide = _underflow_at_a_pole(tail)
        underflowing = replace(tail, least_step=step)
        if is_wide:
            tail = underflowing
        if source.density and source.is_slow:
            yield _by_integral(source, tail)
        yield tail
        if tail.quantile:
            yield replace(tail, noise=ROUNDING_NEAR_ONE, **_SNAPPED)
        if source.density and not source.is_slow:
            yield _by_integral(source, tail)
        if step and not is_wide:
            yield underflowing
        tail = replace(underflowing, ulps=8)
        if step or source.density:
            yield tail
    elif tail.quantile:
        if tail.sign > 0:  # the upper tail is asked for 1 − p
            yield tail
        tail = replace(tail, **_SNAPPED)
        yield tail
        # Allow for a value that underflowed, and then for one that was scaled up afterwards.
        for step in SMALLEST, SMALLEST * 2.0**100 * max(1, tail.spread):
            tail = replace(tail, ulps=8, least_step=step)
            yield tail
    else:
        yield _by_integral(source, tail, is_shifted=True)
        return
    # Values near a finite end may come from a subtraction, and be only as exact as the median.
    step = max(4 * np.spacing(abs(tail.start)) * np.isfinite(tail.end), SMALLEST)
    if tail.probability and source.density:
        yield replace(tail, least_step=step)
        yield _by_integral(source, tail, is_shifted=True)
    else:
        yield replace(tail, least_step=step, **_ROUNDED)
        yield replace(tail, ulps=256)  # exp(z) has about z last places of rounding error


def _underflow_at_a_pole(tail: Tail) -> tuple[float, bool]:
    """Return the least step from 0 that changes the probability, or 0 if there is no pole there.

    SciPy divides by the scale, and the quotient underflows. Beside a pole its CDF is then a
    staircase. The second result says whether the stairs are too wide and too high to fit one by
    one.
    """
    assert tail.probability
    if not tail.end <= 0 <= tail.start:
        return 0.0, False
    y = np.ldexp(1.0, np.arange(-1074, np.frexp(max(1, tail.spread))[1] - 800, dtype=np.intc))
    below, above = tail.probability(np.array([-y[-1], y[-1]]))
    if not above - below > LEAST_UNIFORM:
        return 0.0, False
    below, above = tail.probability(np.array([-y, y]))
    first = np.argmax(above > below)
    is_high = above[first] - below[first] > max(2**14 * tail.tolerance(above[first]), 2.0**-40)
    # A stair of under four subnormal numbers lies within the last places that any fit may miss by.
    return float(2 * y[first]), bool(first >= 2 and is_high)


def _by_integral(source: Source, tail: Tail, *, is_shifted: bool = False) -> Tail | BuildError:
    """Return the tail with its probabilities from the density's integral, or why that is wrong.

    Far from 0, rounding x moves the probability measurably. ``is_shifted`` allows for that.
    """
    try:
        integral = _integral(source, tail)
    except BuildError as cause:
        return cause
    indices = np.array([len(integral.knots) - 1])
    if tail.probability:
        inner = np.searchsorted(integral.masses, np.geomspace(1e-5, 0.49, 16))
        indices = np.union1d(inner.clip(max=indices[0]), indices)
    knots, masses = integral.knots[indices], integral.masses[indices]
    expected = tail.probability(knots) if tail.probability else 0.5
    gap, allowed = abs(masses - expected).max(), ABSOLUTE / 4
    if is_shifted:
        allowed += (masses - integral(knots - 4 * replace(tail, ulps=1).resolution(knots))).max()
    if not gap <= allowed:
        return BuildError(f"the integral of its density differs from its CDF by {gap:.1g}")
    return replace(tail, probability=integral, deepest=DEEPEST)


def _measured_error(table: Table, tail: Tail, pieces: Pieces) -> float:
    """Test the finished table's own values, at points that were never fitted."""
    error = float(pieces["error"].max())
    pieces = pieces[pieces["start"] >= tail.required][:: len(pieces) // 2000 + 1]
    p = (pieces["start"] + np.outer([0.03, 0.47], pieces["stop"] - pieces["start"])).ravel()
    if tail.snapped:
        p = np.rint(p / LEAST_UNIFORM) * LEAST_UNIFORM
    y: Doubles = tail.sign * table.invert(p.copy(), tail.sign < 0)
    allowed, step = tail.tolerance(p) + tail.noise, 4 * tail.resolution(y)
    if tail.probability:
        miss = abs(tail.probability(y) - p)
        error = max(error, float(miss[miss <= ABSOLUTE].max(initial=0)))
        p, y, allowed, step = (array[~(miss <= allowed)] for array in (p, y, allowed, step))
        below, above = tail.probability(np.array([y - step, y + step]))
        right = (below - allowed <= p) & (p <= above + allowed)
    else:
        assert tail.quantile
        allowed += LEAST_UNIFORM * tail.snapped
        below, above = tail.quantile(np.array([np.maximum(p - allowed, 0), p + allowed]))
        right = ~((y < below - step) | (y > above + step))  # it may be NaN at 0
    if not right.all():
        raise BuildError(f"its table failed the final test near {tail.where(p[~right].max())}")
    return error
