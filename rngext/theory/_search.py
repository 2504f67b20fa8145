"""A search for full-period multipliers with good lattices."""

import bisect
import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice

import numpy as np

from rngext.recurrences import LinearCongruence
from rngext.recurrences.base import as_integer
from rngext.recurrences.linear import check_modulus
from rngext.recurrences.primes import factor, is_prime
from rngext.theory._lattice import dual_bases, shortest_vector, squared_length
from rngext.theory._periods import greatest_order
from rngext.theory._spectral import MAX_MERIT_DIM, check_max_dim, lattice_modulus, normalised

Progress = Callable[[int, int], object]

_REPORT_EVERY = 100


@dataclass(frozen=True)
class Multiplier:
    """The parameters of an LCG that `search_multipliers` found, with their merits.

    Parameters
    ----------
    a, c, m : int
        The multiplier, the increment and the modulus, for `rngext.LCG.define`.
    worst_merit : float
        The least value in `merit`, by which multipliers are ranked.
    merit : dict
        The spectral test's merit in each dimension. 1 is ideal, and below 0.1 is bad.

    See Also
    --------
    search_multipliers : Returns a list of these.

    Examples
    --------
    >>> best = rngext.theory.search_multipliers(251, max_dim=3)[0]
    >>> best.c, best.m, list(best.merit), best.worst_merit > 0.8
    (0, 251, [2, 3], True)
    """

    a: int
    c: int
    m: int
    worst_merit: float
    merit: dict[int, float]


def _shuffled(values: range, seed: int) -> Iterator[int]:
    """Visit each value once, from a random start by a random stride, in constant memory."""
    size = -((values.start - values.stop) // values.step)  # len() stops at 2^63
    words = np.random.SeedSequence(seed).generate_state(12).astype("<u4").tobytes()
    start, stride = (int.from_bytes(part, "little") for part in (words[:24], words[24:]))
    while math.gcd(stride, size) != 1:
        stride += 1
    return (values[(start + index * stride) % size] for index in range(size))


def _full_period_multipliers(c: int, m: int, seed: int) -> Iterator[int]:
    if c == 0 or is_prime(m):
        order = greatest_order(m)
        if order == 1:
            raise ValueError("no multiplier above 1 exists for m = 2")
        cofactors = [order // p for p in factor(order)]
        return (
            a
            for a in _shuffled(range(2, m), seed)
            if math.gcd(a, m) == 1 and all(pow(a, n, m) != 1 for n in cofactors)
        )
    if (shared := math.gcd(c, m)) > 1:
        raise ValueError(f"no multiplier gives the full period: {shared} divides both c and m")
    step = math.prod(factor(m)) * (2 if m % 4 == 0 else 1)  # Hull-Dobell: it divides a - 1
    if step == m:
        raise ValueError(
            f"only a = 1 gives the full period for m = {m}, as a - 1 must be a multiple of m: "
            "choose a prime or a power of two, or pass c=0"
        )
    return _shuffled(range(1 + step, m, step), seed)


def _merits(a: int, modulus: int, max_dim: int, floor: float) -> dict[int, float] | None:
    """Return the merits, or None as soon as one is known to be below the floor."""
    bases = []
    # A reduced basis bounds the merit from above, which rules out most without an exact search.
    for basis in islice(dual_bases((a % modulus,), modulus), 1, max_dim):
        if normalised(squared_length(basis[0]), len(basis), modulus) < floor:
            return None
        bases.append(basis)
    return {len(b): normalised(squared_length(shortest_vector(b)), len(b), modulus) for b in bases}


@contextmanager
def _reporter(progress: bool | Progress) -> Iterator[Progress]:
    if callable(progress):
        yield progress
    elif progress:
        from rich.console import Console
        from rich.progress import Progress as Bar

        # Redirection would swap sys.stdout and sys.stderr for every thread.
        with Bar(console=Console(stderr=True), redirect_stdout=False, redirect_stderr=False) as bar:
            task = bar.add_task("Searching")
            yield lambda done, total: bar.update(task, completed=done, total=total)
    else:
        yield lambda done, total: None


def _at_least(value: object, least: int, name: str) -> int:
    number = as_integer(value, name)
    if number < least:
        raise ValueError(f"{name} must be at least {least}: {number}")
    return number


def search_multipliers(
    m: int,
    *,
    c: int | None = None,
    candidates: int = 10_000,
    keep: int = 10,
    max_dim: int = 8,
    seed: int = 0,
    progress: bool | Progress = False,
) -> list[Multiplier]:
    """Search for LCG multipliers that have the full period and a good lattice.

    Parameters
    ----------
    m : int
        Any modulus that `rngext.LCG` accepts.
    c : int, optional
        The increment: by default 0 for a prime and 1 otherwise. The full period is m − 1 for a
        prime, m for another modulus, or with c = 0 the most possible (m/4 for a power of two).
    candidates : int, default 10000
        How many distinct full-period multipliers to try. If there are no more, all are tried.
    keep : int, default 10
        How many of the best to return.
    max_dim : int, default 8
        Merits are compared in dimensions 2 to `max_dim`, which is at most 8.
    seed : int, default 0
        Chooses the candidates. The same arguments always give the same result.
    progress : bool or callable, default False
        True for a progress bar on standard error, or a function to call with (done, total).

    Returns
    -------
    list of Multiplier
        Ranked by their worst merit, best first. Of equals, the smaller multiplier comes first.

    Raises
    ------
    ValueError
        If no multiplier above 1 gives the full period, or an argument is out of range.

    See Also
    --------
    spectral_test : The merits of one generator.

    Examples
    --------
    >>> best = rngext.theory.search_multipliers(2**31 - 1, candidates=300)[0]
    >>> Better = rngext.LCG.define(a=best.a, c=best.c, m=best.m)
    >>> best.worst_merit > rngext.theory.spectral_test(rngext.MINSTD).worst_merit
    True
    """
    m = check_modulus(m)
    template = LinearCongruence(1, int(not is_prime(m)) if c is None else c, m)
    candidates, keep = _at_least(candidates, 1, "candidates"), _at_least(keep, 1, "keep")
    max_dim = check_max_dim(max_dim, MAX_MERIT_DIM)
    multipliers = _full_period_multipliers(template.c, m, _at_least(seed, 0, "seed"))
    modulus = lattice_modulus(template)

    best: list[Multiplier] = []
    done = 0
    with _reporter(progress) as report:
        for a in multipliers:
            if done % _REPORT_EVERY == 0:
                report(done, candidates)
            floor = best[-1].worst_merit if len(best) == keep else 0.0
            if merit := _merits(a, modulus, max_dim, floor):
                found = Multiplier(a, template.c, m, min(merit.values()), merit)
                bisect.insort(best, found, key=lambda entry: (-entry.worst_merit, entry.a))
                del best[keep:]
            done += 1
            if done == candidates:
                break
        report(done, done)
    return best
