"""The choice of a C kernel, made from a recurrence's parameters and never from a name."""

from weakref import WeakKeyDictionary

from rngext.bitgen._engine import Kernel
from rngext.recurrences import (
    CombinedCongruence,
    KISS99Recurrence,
    LinearCongruence,
    MRG32k3aRecurrence,
    MultipleRecurrence,
    Recurrence,
    WichmannHillRecurrence,
)
from rngext.recurrences.primes import is_prime

# Not a class attribute, so that cloudpickle can still save a class by value.
KERNEL_OF_CLASS: WeakKeyDictionary[type, Kernel] = WeakKeyDictionary()


def make_kernel(recurrence: Recurrence, steps_per_double: int) -> Kernel:
    """Return the fastest kernel that runs the recurrence."""
    match recurrence:
        case LinearCongruence(a=a, c=c, m=m) if m.bit_count() == 1:
            return Kernel("lcg128" if m > 2**64 else "lcg_pow2", a, c, m.bit_length() - 1)
        case LinearCongruence(a=a, c=c, m=m):
            return Kernel("lcg", a, c, m, is_prime(m))
        case CombinedCongruence(a=multipliers, m=moduli):
            return Kernel("combined", multipliers, moduli)
        case MultipleRecurrence(a=coefficients, m=m):
            return Kernel("mrg", [a % m for a in coefficients], m)
        case MRG32k3aRecurrence():
            return Kernel("mrg32k3a", steps_per_double)
        case WichmannHillRecurrence():
            return Kernel("wichmann_hill")
        case KISS99Recurrence():
            return Kernel("kiss99")
    raise TypeError(f"there is no kernel for {recurrence!r}")
