"""Primality, factoring and multiplicative orders.

Numbers below 2^32 and powers of two, which are all that the named generators need, are handled
here; python-flint is imported only for the rest.
"""

import math
from collections import Counter
from collections.abc import Callable, Mapping
from enum import IntEnum
from functools import cache, lru_cache

TRIAL_LIMIT = 2**16
# The quadratic sieve splits any number of these sizes in about 0.3 s and 2 s.
_SURE_BITS = 160
_SIEVE_BITS = 180


class Effort(IntEnum):
    """How hard to try on a number that may be too large to factor."""

    TRIAL = 0  # primes below TRIAL_LIMIT
    SURE = 1  # and what is left, if it is prime or small: the same result with any library
    SEARCH = 2  # and a bounded search with elliptic curves


def is_prime(n: int) -> bool:
    """Exact below 2^64; above, the Baillie-PSW test, which no known composite passes."""
    if n >= 2**32:
        from flint import fmpz

        return bool(fmpz(n).is_probable_prime())
    if n < 2 or n % 2 == 0 or n in (7, 61):
        return n in (2, 7, 61)
    # No composite below 4,759,123,141 is a strong probable prime to the bases 2, 7 and 61.
    twos = valuation(n - 1, 2)
    return all(
        pow(base, (n - 1) >> twos, n) == 1
        or any(pow(base, (n - 1) >> shift, n) == n - 1 for shift in range(1, twos + 1))
        for base in (2, 7, 61)
    )


def valuation(n: int, p: int) -> int:
    """Return how many times p divides n, which must not be 0."""
    count = 0
    while n % p == 0:
        n //= p
        count += 1
    return count


@lru_cache(maxsize=1024)
def factor(n: int) -> Mapping[int, int]:
    """Return {prime: exponent}, in rising order, for a positive n of modest size."""
    found: dict[int, int] = {}
    p = 2
    while n > 1:
        if n % p == 0:
            found[p] = valuation(n, p)
            n //= p ** found[p]
        if n >= 2**32:
            from flint import fmpz

            large: Counter[int] = Counter()
            for prime, exponent in fmpz(n).factor():  # may list a prime twice
                large[int(prime)] += int(exponent)
            return found | dict(sorted(large.items()))
        p = (p + 1) | 1
        if p * p > n or (p == 3 and is_prime(n)):
            p = n
    return found


@cache
def _small_primorial() -> int:
    from flint import fmpz

    return int(fmpz.primorial_ui(fmpz(TRIAL_LIMIT)))


@lru_cache(maxsize=1024)
def partial_factor(n: int, effort: Effort) -> tuple[Mapping[int, int], int]:
    """Return the primes found in n and the rest, whose primes all exceed TRIAL_LIMIT."""
    from flint import fmpz

    if effort == Effort.TRIAL:
        small = fmpz(math.gcd(n, _small_primorial())).factor()
        primes = {int(p) for p, _ in small}
    else:
        known, rest = partial_factor(n, Effort(effort - 1))
        primes = set(known)
        pieces, limit = [rest], _SURE_BITS
        if effort == Effort.SEARCH and rest > 1:
            # A curve costs more on a longer number, so look for smaller factors there.
            depth = 50 if rest.bit_length() <= 512 else 32
            pieces = [int(piece) for piece, _ in fmpz(rest).factor_smooth(depth, 0)]
            limit = _SIEVE_BITS
        for piece in pieces:
            if is_prime(piece):
                primes.add(piece)
            elif piece.bit_length() <= limit:
                primes.update(factor(piece))
    found = {p: valuation(n, p) for p in sorted(primes)}
    return found, n // unfactor(found)


def unfactor(factors: Mapping[int, int]) -> int:
    """Return the number with these primes and exponents."""
    return math.prod(p**exponent for p, exponent in factors.items())


def least_period(multiple: Mapping[int, int], returns_after: Callable[[int], bool]) -> int:
    """Return the least n for which ``returns_after(n)``, given the factors of one such n."""
    n = unfactor(multiple)
    for p in multiple:
        while n % p == 0 and returns_after(n // p):
            n //= p
    return n


def multiplicative_order(a: int, p: int, exponent: int = 1) -> int:
    """Return the order of a modulo p^exponent, for a prime p that does not divide a."""
    modulus = p**exponent
    return least_period({**factor(p - 1), p: exponent - 1}, lambda n: pow(a, n, modulus) == 1)
