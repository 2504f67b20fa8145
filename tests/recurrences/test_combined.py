import itertools

import numpy as np
import pytest
from support.walking import M1, M2, combined_step, walk_all

from rngext.recurrences import (
    CombinedCongruence,
    Cycle,
    MRG32k3aRecurrence,
    MultipleRecurrence,
    WichmannHillRecurrence,
)


@pytest.mark.parametrize("m", [(7, 13), (7, 7), (3, 5, 11)])
def test_small_combinations_against_walking(m):
    states = list(itertools.product(*map(range, m)))
    for a in itertools.product(*(range(2, p) for p in m)):
        combined, cycles = CombinedCongruence(a, m), walk_all(combined_step(a, m), states)
        assert {state: combined.cycle(state) for state in states} == cycles
        longest = max(found.period for found in cycles.values())
        state = combined.seed_state(np.random.SeedSequence(a))
        assert cycles[state].period == combined.short_period(state) == longest


def test_published_periods():
    lecuyer = CombinedCongruence([40014, 40692], np.array([2147483563, 2147483399]))
    assert lecuyer.longest_period == 2305842648436451838
    assert WichmannHillRecurrence().longest_period == 6953607871644
    assert MRG32k3aRecurrence().longest_period == (M1**3 - 1) * (M2**3 - 1) // 2


def test_mrg32k3a_is_as_primitive_as_it_assumes():
    for part in MRG32k3aRecurrence().components:
        assert MultipleRecurrence(part.a, part.m).longest_period == part.m**3 - 1


def test_a_zero_component_is_refused_and_has_its_own_cycle():
    with pytest.raises(ValueError, match=r"component 2 of MRG32k3a.*all zero"):
        MRG32k3aRecurrence().short_period((1, 2, 3, 0, 0, 0))
    with pytest.raises(ValueError, match=r"component 3 of WichmannHill.*all zero"):
        WichmannHillRecurrence().short_period((1, 2, 0))
    assert MRG32k3aRecurrence().cycle((0, 0, 0, 1, 2, 3)) == Cycle(M2**3 - 1, 0)


@pytest.mark.parametrize(
    ("a", "m", "error", "cause"),
    [
        ((2,), (7,), ValueError, "2 to 8 components, not 1"),
        ([2] * 9, [7] * 9, ValueError, "2 to 8 components, not 9"),
        ((2, 2), (7, 11, 13), ValueError, "same length"),
        ((2, 2), (7, 9), ValueError, "9 is composite"),
        ((2, 2), (7, 2**32 + 15), ValueError, r"m\[1\].*below"),
        ((1, 2), (7, 11), ValueError, r"a\[0\]"),
        ((2, 11), (7, 11), ValueError, r"a\[1\]"),
        (2, (7, 11), TypeError, "sequence of integers"),
        ((2, 2), (7, 11.0), TypeError, "float"),
    ],
)
def test_bad_parameters(a, m, error, cause):
    with pytest.raises(error, match=cause):
        CombinedCongruence(a, m)
