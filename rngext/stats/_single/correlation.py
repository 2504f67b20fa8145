"""Tests of linear dependence between values some steps apart."""

import math
from dataclasses import replace
from functools import partial
from typing import Unpack

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rngext.stats._data.batch import Batch, Data, as_batch
from rngext.stats._data.checks import TILE, DegenerateDataError, Floats, integer
from rngext.stats._data.options import TestOptions
from rngext.stats._single.docs import documented, single_test
from rngext.stats._single.moments import UNIFORM, Moments, moments_for
from rngext.stats._single.nulls import ChiSquare, Normal
from rngext.stats._single.result import (
    NormalResult,
    PerSample,
    Result,
    judged,
    result_class,
    z_test,
)
from rngext.stats._single.working import Step, kept, table

# Beyond this many lags a Fourier transform is cheaper than a dot product for each.
_DIRECT_LAGS = 256


@result_class
class ACFResult(Result):
    """A `Result` with the autocorrelations, whose statistic is Ljung and Box's Q.

    {attributes}
    lags, acf : ndarray
        The lags 0, 1, …, and the autocorrelation at each.
    df : int
        The greatest lag, which is also the degrees of freedom.

    See Also
    --------
    acf : The test that returns one.

    Examples
    --------
    >>> result = rngext.stats.acf(np.linspace(0, 1, 400), nlags=3)
    >>> result.lags, result.acf.round(2)
    (array([0, 1, 2, 3]), array([1.  , 0.99, 0.99, 0.98]))
    """

    lags: PerSample
    acf: PerSample
    df: int

    @documented
    def band(self, alpha: float = 0.05) -> float:
        """Return the size that one lag's autocorrelation exceeds with probability `alpha`.

        {alpha}

        Returns
        -------
        float
            The half-width z/√n of the band about 0.

        Examples
        --------
        >>> round(rngext.stats.acf(np.linspace(0, 1, 100), nlags=2).band(0.01), 3)
        0.258
        """
        return replace(self, null=Normal()).critical_value(alpha) / math.sqrt(self.n)


@single_test
def autocorrelation(
    x: Data, lag: int = 1, start: int = 0, **options: Unpack[TestOptions]
) -> NormalResult:
    """The textbook test of the autocorrelation of ``x[start::lag]``, with `start` from 0.

    That subsequence has M + 1 products of neighbours. `observed` is ρ, their mean less 1/4, and
    `std` is σ = √(13M + 7)/(12(M + 1)). The null of z = ρ/σ is standard normal, two-sided. As ρ
    is not centred, a wrong mean also rejects; `acf` tests correlation alone. The smallest sound
    sample is 30 products, or more if a rare category lies far from the rest.

    The m categories of `support` are read as 0, 1/m, …, (m − 1)/m, and their exact moments take
    the place of 1/4 and σ.

    {parameters_of_fractions}
    lag, start : int, default 1 and 0
        The step between the values that are read, and the index of the first.
    {options_returning_normal}

    See Also
    --------
    acf : Every lag at once, and without the mean.

    Examples
    --------
    >>> x = [0.23, 0.28, 0.33, 0.27, 0.05, 0.36]
    >>> result = rngext.stats.autocorrelation(x)
    >>> round(result.observed, 5), round(result.std, 5)
    (-0.19452, 0.12802)
    """
    lag, start = integer("lag", lag, 1), integer("start", start, 0)
    batch = as_batch(x, options)
    batch.require(start + lag + 1, f"autocorrelation at lag {lag} from index {start}")
    products = len(range(start, batch.n, lag)) - 1

    def null(m: Moments) -> tuple[float, float]:
        # Each product is correlated with its two neighbours only.
        variance = products * m.second**2 + (4 * products - 2) * m.mean**2 * m.second
        return m.mean**2, math.sqrt(variance) / products

    batch, moments = moments_for(batch, null)
    picked, (centre, std) = batch.rows[:, start::lag], null(moments)
    total = np.einsum("ij,ij->i", picked[:, :-1], picked[:, 1:], dtype=np.float64)
    rho = total / products - centre

    def steps() -> list[Step]:
        values = picked[0, : kept(products) + 1].astype(np.float64)
        columns = {"i": range(start, batch.n, lag)[: len(values) - 1], "x[i]": values[:-1]}
        columns |= {f"x[i + {lag}]": values[1:], "product": values[:-1] * values[1:]}
        formula = "√(13M + 7)/(12(M + 1)) = " if moments == UNIFORM else ""
        m = batch.data.categories
        return [
            *([f"The categories are read as k/{m:,}, with k from 0."] if m else []),
            table(columns, products),
            f"ρ = {total[0]:.6g}/{products:,} − {centre:.6g} = {rho[0]:.6g}\n"
            f"σ = {formula}{std:.6g}",
        ]

    name = f"autocorrelation test at lag {lag} from index {start}, M = {products - 1:,}"
    sound = start + max(30, round(5 * min(moments.kurtosis, 1e9) ** 2)) * lag + 1
    again = partial(autocorrelation, lag=lag, start=start)
    return z_test(name, batch, rho, 0.0, std, steps, sound=sound, again=again)


@single_test
def acf(x: Data, nlags: int = 40, **options: Unpack[TestOptions]) -> ACFResult:
    """The autocorrelation function up to `nlags`, with its bands and one p-value for all lags.

    Each autocovariance is taken about the sample mean and divided by n, as in R and statsmodels.
    The statistic is Ljung and Box's Q = n(n + 2)·Σ r(k)²/(n − k), whose null is chi-square on
    `nlags` degrees of freedom. The smallest sound sample is 50 values a lag: with fewer, Q
    rejects too often. Rare categories need more. Constant data is an error.

    {parameters_of_fractions}
    nlags : int, default 40
        The greatest lag.
    {options}

    Returns
    -------
    ACFResult
        The statistic and its p-value, with the autocorrelations.

    {raises}

    See Also
    --------
    rngext.plot.acf : Draw the autocorrelations and their band.

    Examples
    --------
    >>> u = np.random.default_rng(1).random(1001)
    >>> result = rngext.stats.acf((u[1:] + u[:-1]) / 2, nlags=5)
    >>> bool(result.acf[1] > result.band(0.05)), result.rejects(0.01)
    (True, True)
    """
    nlags = integer("nlags", nlags, 1)
    batch = as_batch(x, options)
    batch.require(nlags + 1, f"the ACF with nlags={nlags}")
    sums = _lagged_products(batch, nlags)
    # Rounding in the mean leaves constant data a tiny variance.
    if np.any(sums[:, 0] <= batch.n * np.square(1e-14 * batch.rows[:, 0].astype(np.float64))):
        raise DegenerateDataError("the data is constant, so it has no autocorrelation function")
    n, lags, r = batch.n, np.arange(nlags + 1), sums / sums[:, :1]
    terms = r[:, 1:] ** 2 / (n - lags[1:])
    q = n * (n + 2.0) * terms.sum(axis=1)

    def steps() -> list[Step]:
        columns = {"k": lags[1:], "r(k)": r[0, 1:], "n(n + 2)·r²/(n − k)": n * (n + 2.0) * terms[0]}
        return [table(columns), f"Q = {q[0]:.6g}, the sum of the last column"]

    def again(fair: Batch) -> Result:
        return acf(replace(fair, rows=fair.rows[np.ptp(fair.rows, axis=1) > 0]), nlags)

    make, name = partial(ACFResult, lags=lags, df=nlags), "Ljung–Box test of the ACF"
    sound = max(50 * nlags, batch.data.least_for_pairs)
    return judged(
        make, name, batch, q, ChiSquare(nlags), steps=steps, sound=sound, again=again, acf=r
    )


def _lagged_products(batch: Batch, nlags: int) -> Floats:
    """Sum the products of deviations from the mean at each lag from 0 to `nlags`."""
    centre, sums = batch.rows.mean(axis=1, dtype=np.float64), batch.zeros(nlags + 1)
    for rows, _, tile in batch.tiles(ahead=nlags, size=max(TILE, 4 * nlags)):
        own = min(tile.shape[1], max(TILE, 4 * nlags))
        padded = np.zeros((len(tile), own + nlags))
        np.subtract(tile, centre[rows, None], out=padded[:, : tile.shape[1]])
        if nlags <= _DIRECT_LAGS:
            sums[rows] += np.vecdot(padded[:, None, :own], sliding_window_view(padded, own, 1))
        else:
            from scipy import fft  # slow to import, and seldom needed

            size = fft.next_fast_len(own + nlags, real=True)
            spectrum = fft.rfft(padded, size) * fft.rfft(padded[:, :own], size).conj()
            sums[rows] += fft.irfft(spectrum, size)[:, : nlags + 1]
    return sums
