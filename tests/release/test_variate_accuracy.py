"""The long form of the sweep against mpmath in tests/variates/test_solved_quantiles.py."""

import numpy as np
import pytest
from support.sweeps import RANGES, assert_accurate


@pytest.mark.parametrize("antithetic", [False, True])
@pytest.mark.parametrize("name", RANGES)
def test_against_mpmath(name, antithetic):
    count = 40 if "extreme" in name else 400
    assert_accurate(name, count, antithetic, np.random.default_rng([6, antithetic]))
