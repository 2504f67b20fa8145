"""Ten million values of each branch of each sampler equal the installed NumPy's."""

import numpy as np
import pytest
from support.method_cases import CASES
from support.twins import Twins

import rngext

N = 10**6


def test_no_method_has_stepped_aside():
    assert {name.split("(")[0].split()[0].rstrip(",") for name in CASES} <= set(
        rngext.generator.fast_methods()
    )


# MRG32k3a is read from its block, and LCG64, whose doubles have 53 bits, from a tape.
@pytest.mark.parametrize(("cls", "rounds"), [(rngext.MRG32k3a, 10), (rngext.LCG64, 1)])
@pytest.mark.parametrize("name", CASES)
def test_each_branch(name, cls, rounds):
    twins = Twins(cls(1))
    for more in range(rounds):
        twins.draw(CASES[name](N + more))


@pytest.mark.parametrize("cls", [rngext.MRG32k3a, rngext.MRG32k3a53, rngext.KISS99])
def test_mixed_sequences_of_calls(cls):
    twins, source = Twins(cls(2)), np.random.default_rng(2)
    for name in source.choice(list(CASES), 5000):
        twins.draw(CASES[name](int(np.exp(source.uniform(0, 9)))))
