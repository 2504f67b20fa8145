"""Sampler.quantile inside Numba against the interpreter."""

import numba
import numpy as np
import pytest
from scipy import stats

from rngext import variates

U = np.array([[-0.0, 5e-324, 1e-20, 0.3], [0.5, 0.7, 1 - 2**-53, 1.0]]).T


@numba.njit
def quantiles(sampler, u):
    return sampler.quantile(u[1, 1]), sampler.quantile(u)


@pytest.mark.parametrize(
    "make",
    [
        lambda: variates.Sampler(stats.norm()),
        lambda: variates.Sampler(stats.poisson(4)),
        lambda: variates.Sampler.empirical([1, 2, 7]),
        lambda: variates.Sampler.discrete(["sun", "rain"], [0.7, 0.3]),
    ],
)
def test_a_number_and_an_array(make):
    sampler = make()
    (one, many), (expected_one, expected) = quantiles(sampler, U), quantiles.py_func(sampler, U)
    assert (one, many.dtype, many.tolist()) == (expected_one, expected.dtype, expected.tolist())


@pytest.mark.parametrize("u", [-1e-300, 1.5, np.nan])
def test_what_is_no_uniform(u):
    with pytest.raises(ValueError, match=rf"u must lie in \[0, 1\], but holds {u}"):
        quantiles(variates.Sampler.empirical([1, 2]), np.where(U == 1, u, U))
