"""Kolmogorov and Smirnov's distance between an empirical CDF and the one that it should have."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeAlias, Unpack, cast

import numpy as np
from numpy.typing import ArrayLike

from rngext.options import Option, OptionError
from rngext.stats._data.batch import HARMLESS_STEP, Batch, Data, as_batch
from rngext.stats._data.checks import Floats, as_numbers
from rngext.stats._data.options import DataOptions, TestOptions, stated
from rngext.stats._single import _kernels
from rngext.stats._single.docs import single_test
from rngext.stats._single.nulls import Kolmogorov, Null
from rngext.stats._single.result import PerSample, Result, Steps, judged, result_class
from rngext.stats._single.stepped import Shifted, middle_step, stepped_null
from rngext.stats._single.working import ALL_ROWS, Step, kept, table

Cdf: TypeAlias = Callable[[Floats], ArrayLike]

_PROBE = 4096


@result_class
class KSResult(Result):
    """A `Result` whose statistic D is the greater of two one-sided distances.

    {attributes}
    d_plus, d_minus : float or ndarray
        How far the empirical CDF rises above the expected one, and how far it falls below.
    location : float or ndarray
        The value at which D is reached.

    See Also
    --------
    ks, max_of_t : Tests that return one.

    Examples
    --------
    >>> result = rngext.stats.ks([0.44, 0.81, 0.14, 0.05, 0.93])
    >>> round(result.d_plus, 2), round(result.d_minus, 2), result.location
    (0.26, 0.21, 0.14)
    """

    d_plus: PerSample
    d_minus: PerSample
    location: PerSample


@single_test
def ks(x: Data, cdf: Any = None, **options: Unpack[TestOptions]) -> KSResult:
    """Kolmogorov–Smirnov test of the distance between the empirical CDF and a given one.

    The statistic is the two-sided D, not scaled by √n. Its null is Kolmogorov's distribution
    for this n, not the large-sample limit, so the test is sound from a single value. It is not
    valid for a CDF fitted to the same data.

    With `support`, D is the distance from the CDF of the categories, and has its own null.
    If values in [0, 1] are rounded coarsely enough to matter, D is still the distance from the
    diagonal, and the p-value allows for the rounding. With `cdf` nothing is allowed for.

    Parameters
    ----------
    x : array_like
        Values in [0, 1], any finite values if `cdf` is given, or the categories of `support`.
    cdf : callable, SciPy distribution or its name, optional
        A vectorised continuous CDF. The default is uniform on [0, 1].
    {options_returning_distance}

    See Also
    --------
    chi_square : The test of counts in cells.
    rngext.plot.ecdf : Draw the two CDFs, and D.

    Examples
    --------
    >>> rngext.stats.ks([0.44, 0.81, 0.14, 0.05, 0.93])
    Kolmogorov–Smirnov test
      n          5
      d_plus     0.26
      d_minus    0.21
      location   0.14
      statistic  0.26
      null       Kolmogorov, n = 5
      p-value    0.812347
    >>> waits = [5, 17, 60, 104, 229]
    >>> rngext.stats.ks(waits, lambda t: 1 - np.exp(-t / 100)).rejects(0.05)
    False
    """
    name = "Kolmogorov–Smirnov test"
    if cdf is not None:
        return distance_test(name, as_variates(x, options), as_cdf(cdf))
    return distance_test(name, as_batch(x, options).tabulated(), None)


def as_variates(x: Any, options: TestOptions | DataOptions) -> Batch:
    """Check values that come with a CDF, which says all that there is to say of them."""
    for name in stated(options, "axis"):
        raise OptionError("give ", Option("cdf"), " or ", Option(name), ", not both")
    continuous = cast(TestOptions, {**options, "resolution": 0})
    return as_batch(x if isinstance(x, Batch) else as_numbers(x), continuous, unit=False)


def distance_test(name: str, batch: Batch, cdf: Cdf | None) -> KSResult:
    """Run the test on checked data. If that is discrete, `cdf` maps its cumulative shares."""
    if not batch.data.is_tabulated:
        return _continuous(name, replace(batch, notes=(*_tie_notes(batch), *batch.notes)), cdf)
    if batch.data.categories:
        return stepped_test(name, batch, cdf)
    plain = _continuous(name, batch, cdf)
    if middle_step(_cumulative(batch, cdf)) * np.sqrt(batch.n) <= HARMLESS_STEP:
        return plain
    # D stays what any other program finds, and the part that the steps cause is discounted.
    stepped = stepped_test(name, batch, cdf)
    null = Shifted(stepped.null, plain.statistic - stepped.statistic, f"{stepped.null}, shifted")
    note = "the p-value is for the distance from the CDF of such data"
    note += "" if batch.shape else f", {stepped.statistic:.4g}"
    return replace(plain, pvalue=stepped.pvalue, null=null, notes=(*batch.data.notes, note))


def _cumulative(batch: Batch, cdf: Cdf | None) -> Floats:
    cumulative = np.minimum(np.cumsum(batch.data.shares), 1)
    return np.asarray(cumulative if cdf is None else cdf(cumulative))


def _continuous(name: str, batch: Batch, cdf: Cdf | None) -> KSResult:
    levels = batch.rows if cdf is None else levels_of(cdf, batch)
    least, at_least, greatest, at_greatest = _kernels.extremes(levels).T
    d_plus, d_minus = np.maximum(1 / batch.n - least, 0), np.maximum(greatest, 0)
    location = np.where(d_plus > d_minus, at_least, at_greatest)
    if cdf is not None:
        location = _values_at(batch, levels, location, np.where(d_plus > d_minus, 1.0, -1.0))

    def steps() -> list[Step]:
        n, about = batch.n, "The sorted values:"
        if n <= ALL_ROWS:
            order = batch.rows[0].argsort()
            i, u = np.arange(1, n + 1), levels[0, order]
            columns = {"i": i, "x": batch.rows[0, order]} | ({"F(x)": u} if cdf else {})
        else:
            about = f"Of the {n:,} sorted values, the two that give D+ and D−:"
            u = np.array([at_least[0], at_greatest[0]])
            i = np.rint((u - [least[0], greatest[0]]) * n).astype(np.int64) + 1
            columns = {"i": i, "F(x)" if cdf else "x": u}
        columns |= {"i/n": i / n, "i/n − F": i / n - u, "F − (i−1)/n": u - (i - 1) / n}
        return [about, table(columns)]

    return _result(name, batch, Kolmogorov(batch.n), steps, d_plus, d_minus, location)


def stepped_test(name: str, batch: Batch, cdf: Cdf | None) -> KSResult:
    """Measure the distance at each tabulated level, where both CDFs step."""
    data, cumulative = batch.data, _cumulative(batch, cdf)
    d_plus, d_minus, location = batch.zeros(), batch.zeros(), batch.zeros()
    height = max(2**20 // len(cumulative), 1)
    for top in range(0, len(batch.rows), height):
        rows = slice(top, top + height)
        counts = Batch(batch.rows[rows]).count(1, len(cumulative), data.indices)
        excess = counts.cumsum(axis=1) / batch.n - cumulative
        excess[np.abs(excess) < 1e-12] = 0  # what summing the probabilities leaves
        excess[:, -1] = 0
        d_plus[rows], d_minus[rows] = excess.max(axis=1), 0 - excess.min(axis=1)
        location[rows] = data.levels[np.abs(excess).argmax(axis=1)]

    def steps() -> list[Step]:
        names = [data.label(k) for k in range(kept(len(cumulative)))]
        columns = {"x": names, "count": counts[0], "share ≤ x": excess[0] + cumulative}
        columns |= {"F(x)": cumulative, "share − F": excess[0], "F − share": -excess[0]}
        return [table(columns, len(cumulative))]

    return _result(name, batch, stepped_null(batch.n, cumulative), steps, d_plus, d_minus, location)


def _result(
    name: str, batch: Batch, null: Null, steps: Steps, plus: Floats, minus: Floats, at: Floats
) -> KSResult:
    d = np.maximum(plus, minus)
    if batch.scale != 1:  # a category, as the caller wrote it
        at = batch.origin + np.floor(at * float(batch.scale) + 1e-6)

    def all_steps() -> list[Step]:
        both = (
            f"D+ = {plus[0]:.6g} and D− = {minus[0]:.6g} are the greatest of the last two columns."
        )
        return [*steps(), f"{both}\nD = max(D+, D−) = {d[0]:.6g}"]

    own: dict[str, Any] = {"d_plus": plus, "d_minus": minus, "location": at}
    return judged(KSResult, name, batch, d, null, steps=all_steps, **own)


def _tie_notes(batch: Batch) -> list[str]:
    if batch.trusted or not batch.has_ties:
        return []
    head = np.sort(batch.rows[:64, :_PROBE])
    note = "most values are tied; data rounded this coarsely can reject for that alone"
    return [note] if 2 * np.count_nonzero(head[:, 1:] == head[:, :-1]) > head.size else []


def _values_at(batch: Batch, levels: Floats, level: Floats, sign: Floats) -> Floats:
    """Return each sample's value at a level: where the CDF is flat, the greatest times `sign`."""
    rows, columns = np.divmod(np.flatnonzero(levels == level[:, None]), batch.n)
    found = np.full(len(level), -np.inf)
    np.maximum.at(found, rows, sign[rows] * batch.rows[rows, columns])
    return np.asarray(sign * found)


def as_cdf(cdf: Any) -> Cdf:
    """Check a `cdf` argument, and return it as a function."""
    from scipy import stats  # slow to import, and the battery has no use for it

    found = getattr(stats, cdf, None) if isinstance(cdf, str) else cdf
    owner = getattr(found, "__self__", found)
    if isinstance(getattr(owner, "dist", owner), stats.rv_discrete):
        raise ValueError("ks needs a continuous distribution; use chi_square_counts for counts")
    if isinstance(cdf, str) and not isinstance(found, stats.rv_continuous):
        raise ValueError(f"scipy.stats has no continuous distribution named {cdf!r}")
    if isinstance(found, stats.rv_continuous) and found.shapes:
        raise ValueError(f"give the parameters too: scipy.stats.{found.name}({found.shapes})")
    function = getattr(found, "cdf", found)
    if not callable(function):
        raise TypeError(f"cdf must be a function or a SciPy distribution, got {cdf!r}")
    return cast(Cdf, function)


def levels_of(cdf: Cdf, batch: Batch) -> Floats:
    """Return the CDF at each value, after checking that it is one."""
    levels = np.empty(batch.rows.shape)
    for rows, left, tile in batch.tiles():
        found = np.asarray(cdf(tile.astype(np.float64).ravel()), dtype=np.float64)
        if found.size != tile.size:
            raise ValueError("cdf must take an array and return one probability for each value")
        if not (found.min() >= 0 and found.max() <= 1):
            raise ValueError("cdf returned NaN or a value outside [0, 1]")
        levels[rows, left : left + tile.shape[1]] = found.reshape(tile.shape)
    stride = levels.size // _PROBE + 1
    if np.any(np.diff(levels.flat[::stride][batch.rows.flat[::stride].argsort()]) < -1e-9):
        raise ValueError("cdf decreases, so it is not a cumulative distribution function")
    return levels
