import math
import random

import pytest
from flint import fmpz

from rngext.recurrences.primes import Effort, factor, is_prime, partial_factor, unfactor


def test_primality_agrees_with_flint():
    draw = random.Random(1)
    # The named numbers are strong pseudoprimes to several small bases.
    numbers = [*range(-2, 5000), 3215031751, 25326001, 4759123141, 2**32 - 5, 2**32 + 15]
    numbers += [draw.getrandbits(32) | 1 for _ in range(3000)]
    assert [is_prime(n) for n in numbers] == [n > 1 and bool(fmpz(n).is_prime()) for n in numbers]


def test_factors_are_rising_primes_that_multiply_back():
    draw = random.Random(2)
    numbers = [*range(1, 2000), 65521**2, 2**128, 3**40, (2**32 - 5) ** 2, 2**64 - 1]
    for n in numbers + [draw.getrandbits(bits) + 1 for bits in range(1, 90)]:
        found = factor(n)
        assert math.prod(p**e for p, e in found.items()) == n
        assert list(found) == sorted(found)
        assert all(fmpz(p).is_prime() for p in found)


@pytest.mark.parametrize(
    ("n", "rests"),
    [
        (12 * (2**31 - 1) * (2**61 - 1), [(2**31 - 1) * (2**61 - 1), 1, 1]),
        (65521**2 * (2**521 - 1), [2**521 - 1, 1, 1]),
        (65537 * (2**521 - 1), [65537 * (2**521 - 1)] * 2 + [1]),
        (9 * (2**521 - 1) * (2**607 - 1), [(2**521 - 1) * (2**607 - 1)] * 3),
    ],
    ids=["small", "prime rest", "small factor", "hard"],
)
def test_each_effort_leaves_what_it_cannot_split(n, rests):
    for effort, expected in zip(Effort, rests, strict=True):
        found, rest = partial_factor(n, effort)
        assert (rest, unfactor(found) * rest) == (expected, n)
