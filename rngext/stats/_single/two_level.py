"""A test of the p-values of another test."""

import inspect
import zlib
from collections.abc import Callable
from functools import partial
from typing import Any, Unpack

import numpy as np
from numpy.typing import NDArray

from rngext.stats._data.batch import Batch, as_batch
from rngext.stats._data.checks import Floats, as_sequence, integer
from rngext.stats._data.description import Model
from rngext.stats._data.options import DataOptions, takes_data_options
from rngext.stats._data.reading import read_data, stated_of_generator
from rngext.stats._single.distance import KSResult, distance_test
from rngext.stats._single.nulls import Kolmogorov
from rngext.stats._single.result import PerSample, Result, result_class
from rngext.stats._suite.sources import Source, as_generator

_Reader = Callable[[int, int], NDArray[Any]]

_PIECE = 2**20
# Reference samples for each sample under test. The defect keeps 4/5 of its size in the ranks.
_REFERENCES = 4


@result_class
class TwoLevelResult(KSResult):
    """A `KSResult` for the p-values of another test.

    {attributes}
    pvalues : ndarray
        The p-value of each sample.

    See Also
    --------
    two_level : The test that returns one.

    Examples
    --------
    >>> from rngext.stats import mean, two_level
    >>> two_level(mean, np.random.PCG64(1), 100, 20).pvalues.shape
    (20,)
    """

    pvalues: PerSample


@takes_data_options
def two_level(
    test: Callable[..., Result],
    source: Source,
    n: int,
    repeats: int,
    **options: Unpack[DataOptions],
) -> TwoLevelResult:
    """Run a test on successive samples, and test its p-values by Kolmogorov–Smirnov.

    This finds a source whose short stretches are too irregular, or too regular, although each
    passes. Only `ks` and `max_of_t` give exactly uniform p-values. Those of a discrete or
    approximate statistic are ranked among the p-values of four times as many PCG64 samples, with
    ties broken at random, and each rank is replaced by a uniform order statistic. So the null is
    Kolmogorov's for `repeats` values whatever the test, the smallest sound sample is the least
    that the test accepts, and the run takes five times as long. The random choices are seeded by
    the p-values, so the same data gives the same result.

    Parameters
    ----------
    test : callable
        A test of this module, or any function of a (samples, n) array that returns an object
        with one `pvalue` for each sample. Set its parameters with a lambda.
    source : BitGenerator, Generator or array_like
        A generator, whose doubles are used, or at least n·repeats values in [0, 1].
    n, repeats : int
        The size and the number of the samples.
    {options}

    Returns
    -------
    TwoLevelResult
        The distance of the p-values from uniform ones, its own p-value, and the p-values.

    See Also
    --------
    battery : Many tests on one sample.

    Notes
    -----
    With a `support`, the array holds its categories or the generator draws them, and so does the
    reference. A test that takes `support` and `p` is given them.

    Examples
    --------
    >>> from rngext.stats import runs_up_down, two_level
    >>> source = np.random.PCG64(1)
    >>> two_level(runs_up_down, source, n=20, repeats=5000).rejects(0.01)
    False
    """
    if not callable(test):
        raise TypeError(f"test must be a function, such as rngext.stats.ks, got {test!r}")
    n, repeats = integer("n", n, 1), integer("repeats", repeats, 2)
    rng = as_generator(source)
    if rng:
        data = stated_of_generator(options)
    else:
        values, data = read_data(source, **options)
        if not (data.categories and data.replace):  # fractions, or the uniform values of draws
            batch = as_batch(as_sequence(values) if data.replace else source, options)
            values, data = batch.rows, batch.data
        Batch(as_sequence(values)[None]).require(n * repeats, "a test of that n and repeats")
    if data.categories > 2**64:
        raise ValueError("a two-level test takes a support of at most 2**64 values")
    stated = {"support": data.support, "p": data.p, "resolution": options.get("resolution")}
    taken = inspect.signature(test).parameters
    test = partial(test, **{k: v for k, v in stated.items() if v is not None and k in taken})

    def draw(rng: np.random.Generator, count: int) -> NDArray[Any]:
        if data.categories and data.p is None:
            return _categories(data, rng.integers(0, data.categories, count, np.uint64))
        if not data.is_tabulated:
            return rng.random(count)
        return _categories(data, rng.choice(data.categories or data.levels, count, p=data.shares))

    def read(start: int, count: int) -> NDArray[Any]:
        return draw(rng, count) if rng else _categories(data, values.ravel()[start : start + count])

    pvalues, exact = _pvalues(test, read, n, repeats)
    uniform = pvalues
    if not exact:
        own = np.random.default_rng([zlib.crc32(pvalues.tobytes()), n, repeats])
        reference, _ = _pvalues(test, lambda _, count: draw(own, count), n, _REFERENCES * repeats)
        # Rounding keeps p-values tied that differ only by the order of a sum.
        pooled = np.concatenate([pvalues, reference]).round(12)
        order = np.lexsort([own.random(len(pooled)), pooled])
        uniform = np.sort(own.random(len(pooled)))[order < repeats]
    name = f"two-level test of {repeats:,} samples of {n:,} values"
    result = distance_test(name, Batch(uniform[None], trusted=False), None)
    return TwoLevelResult(**vars(result), pvalues=pvalues)


def _categories(data: Model, indices: NDArray[Any]) -> NDArray[Any]:
    """Return the categories at some indices, or for data that has none, the values themselves."""
    if not isinstance(support := data.support, range):
        return indices if support is None else np.fromiter(support, object)[indices]
    dtype = np.int64 if max(-support.start, support[-1]) < 2**62 else object
    return np.asarray(support.start + support.step * indices.astype(dtype))


def _pvalues(
    test: Callable[..., Result], read: _Reader, n: int, repeats: int
) -> tuple[Floats, bool]:
    """Return the p-value of each sample, and whether they are exactly uniform on good data."""
    pvalues, height = np.empty(repeats), max(_PIECE // n, 1)
    for top in range(0, repeats, height):
        samples = min(height, repeats - top)
        result = test(read(top * n, samples * n).reshape(samples, n))
        found = np.asarray(getattr(result, "pvalue", None), dtype=np.float64)
        if found.shape != (samples,) or not np.all((found >= 0) & (found <= 1)):
            raise ValueError(
                "test must take a (samples, n) array and return an object whose pvalue holds "
                "one probability for each sample"
            )
        pvalues[top : top + samples] = found
    return pvalues, isinstance(getattr(result, "null", None), Kolmogorov)
