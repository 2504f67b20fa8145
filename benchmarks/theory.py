"""Time the theory functions against the longest that a user should wait."""

from collections.abc import Callable

from timing import best_times, print_table

import rngext
from rngext import theory
from rngext.recurrences import LinearCongruence, primes

CANDIDATES = 2000
# Both factors have 32 bits, which is the hardest modulus to factor.
SEMIPRIME = (2**32 - 5) * (2**32 - 17)


def analyze_anew() -> object:
    primes.factor.cache_clear()
    return theory.analyze(LinearCongruence(6364136223846793005, 1, SEMIPRIME))


def search(m: int) -> Callable[[], object]:
    return lambda: theory.search_multipliers(m, candidates=CANDIDATES, max_dim=6)


def main() -> None:
    outputs = rngext.LCG.define(a=2862933555777941757, c=3037000493, m=2**64)(1).random_raw(12)
    jobs: dict[str, tuple[Callable[[], object], float | None]] = {
        "spectral_test, LCG64, to dimension 8": (lambda: theory.spectral_test(rngext.LCG64), 50),
        "spectral_test, LCG64, to 16": (lambda: theory.spectral_test(rngext.LCG64, 16), None),
        "spectral_test, MRG32k3a, to 8": (lambda: theory.spectral_test(rngext.MRG32k3a), None),
        "analyze, 64-bit semiprime modulus": (analyze_anew, 1000),
        f"search, {CANDIDATES} candidates, 2^32, to 6": (search(2**32), CANDIDATES),
        f"search, {CANDIDATES} candidates, 2^32 - 5, to 6": (search(2**32 - 5), CANDIDATES),
        "identify, 12 outputs modulo 2^64": (lambda: theory.identify(outputs), None),
    }
    times = best_times({name: call for name, (call, _) in jobs.items()}, rounds=5)
    print_table(
        ["call", "ms", "target, ms"],
        ([name, f"{times[name] * 1e3:.2f}", target or ""] for name, (_, target) in jobs.items()),
    )


if __name__ == "__main__":
    main()
