import itertools
import random

import numpy as np
import pytest
from support.walking import after, check_against_walking, mrg_step

from rngext.recurrences import LinearCongruence, MultipleRecurrence, PeriodUnknownError

PRIME = 2**63 - 25


@pytest.mark.parametrize(("m", "k"), [(2, 1), (7, 1), (2, 4), (2, 6), (3, 3), (3, 4), (7, 2)])
def test_every_small_mrg_against_walking(m, k):
    tuples = list(itertools.product(range(m), repeat=k))
    seed_seqs = np.random.SeedSequence(m).spawn(3)
    for a in tuples:
        if a[-1]:
            mrg = MultipleRecurrence(a, m)
            check_against_walking(mrg, mrg_step(a, m), tuples, seed_seqs)
            assert mrg.period_at_least(tuples[-2]) == mrg.cycle(tuples[-2]).period
            assert mrg.is_surely_imprimitive() == (mrg.longest_period < m**k - 1)


@pytest.mark.parametrize("k", [1, 2, 7, 32])
def test_jumps_with_large_and_negative_coefficients(k):
    draw = random.Random(k)
    a = [draw.randrange(1 - PRIME, PRIME) for _ in range(k)]
    state = tuple(draw.randrange(PRIME) for _ in range(k))
    mrg, step = MultipleRecurrence(a, PRIME), mrg_step(a, PRIME)
    assert mrg.parameters == {"a": a, "m": PRIME}
    assert mrg.jump(state, 77) == after(step, state, 77)
    assert after(step, mrg.jump(state, -77), 77) == state


def test_published_full_periods():
    # L'Ecuyer, Blouin and Couture (1993); and a primitive trinomial modulo 2.
    m = 2**31 - 1
    assert MultipleRecurrence((107374182, 0, 0, 0, 104480), m).longest_period == m**5 - 1
    assert MultipleRecurrence([0, 0, 1] + [0] * 27 + [1], 2).longest_period == 2**31 - 1


def test_order_one_is_an_lcg():
    assert MultipleRecurrence([9], PRIME).cycle(5) == LinearCongruence(9, 0, PRIME).cycle(5)


def test_a_repeated_root_multiplies_the_period_by_m():
    counter = MultipleRecurrence((2, -1), PRIME)  # arithmetic progressions
    assert counter.cycle((0, 1)).period == PRIME
    with pytest.raises(ValueError, match="fixed point"):
        counter.short_period((5, 5))


def test_a_tiny_period_under_a_large_modulus_is_reported():
    assert MultipleRecurrence([0] * 30 + [1], PRIME).short_period(tuple(range(31))) == 31


def test_an_mrg_that_is_too_hard_to_factor_is_still_usable():
    # (z + 1) times an irreducible polynomial of degree 31.
    draw = random.Random(1)
    while True:
        inner = [draw.randrange(PRIME) for _ in range(31)]
        if MultipleRecurrence(inner, PRIME).factor_degrees == (31,):
            break
    a = [(x + y) % PRIME for x, y in zip([*inner, 0], [-1, *inner], strict=True)]
    mrg = MultipleRecurrence(a, PRIME)
    state = mrg.seed_state(np.random.SeedSequence(1))
    assert mrg.short_period(state) is None
    assert 2**64 < mrg.period_at_least(state) < PRIME**31
    with pytest.raises(PeriodUnknownError, match="too hard to factor"):
        mrg.cycle(state)
    with pytest.raises(PeriodUnknownError, match="too hard to factor"):
        _ = mrg.longest_period
    alternating = (1, PRIME - 1) * 16
    assert mrg.short_period(alternating) == mrg.cycle(alternating).period == 2


def test_the_identity_cannot_be_seeded():
    with pytest.raises(ValueError, match="every state"):
        MultipleRecurrence([-6], 7).seed_state(np.random.SeedSequence(1))


@pytest.mark.parametrize(
    ("a", "m", "error", "cause"),
    [
        ((1, 1), 15, ValueError, "15 is composite"),
        ((1, 1), 2**63 + 29, ValueError, "below 2"),
        ((), 7, ValueError, "1 to 32 coefficients, not 0"),
        ([1] * 33, 7, ValueError, "1 to 32 coefficients, not 33"),
        ((1, 0), 7, ValueError, "last coefficient"),
        ((1, -7), 7, ValueError, r"a\[1\]"),
        (3, 7, TypeError, "sequence of integers"),
        ((1.0, 1), 7, TypeError, "float"),
        ((1, 1), 7.0, TypeError, "float"),
    ],
)
def test_bad_parameters(a, m, error, cause):
    with pytest.raises(error, match=cause):
        MultipleRecurrence(a, m)
