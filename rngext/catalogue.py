"""The named generators. A class here is all that a new one needs."""

from collections.abc import Mapping
from types import MappingProxyType

from rngext.bitgen import LCG, CombinedLCG, RecurrenceBitGenerator
from rngext.recurrences import KISS99Recurrence, MRG32k3aRecurrence, State, WichmannHillRecurrence


class _MRG32k3aSteps(RecurrenceBitGenerator):
    recurrence = MRG32k3aRecurrence()

    @classmethod
    def _jump(cls, state: State, steps: int) -> State:
        return cls._kernel().jump_mrg32k3a(state, steps % cls.recurrence.longest_period)


class MRG32k3a(_MRG32k3aSteps):
    """L'Ecuyer's combined multiple recursive generator of 1999: the one to choose.

    The period is about 2^191. A state is three X then three Y, oldest first. Doubles have 32
    bits of resolution, so ties appear in about 10^5 draws; `MRG32k3a53` has 53.

    >>> np.random.Generator(rngext.MRG32k3a.from_state([12345] * 6)).random()
    0.12701112204657714
    """


class MRG32k3a53(_MRG32k3aSteps):
    """MRG32k3a with two steps a double, (u1 + u2·2^−24) mod 1, for 53 bits of resolution.

    >>> np.random.Generator(rngext.MRG32k3a53.from_state([12345] * 6)).random()
    0.12701114103229952
    """

    steps_per_double = 2

    @classmethod
    def _family(cls) -> str:
        return "MRG32k3a53"


class LEcuyer88(CombinedLCG, a=(40014, 40692), m=(2147483563, 2147483399)):
    """L'Ecuyer's combined LCG of 1988, Boost's ``ecuyer1988``. The period is about 2^61.

    >>> rngext.LEcuyer88.from_state([1, 1]).random_raw()
    2147482884
    """


class WichmannHill(RecurrenceBitGenerator):
    """Wichmann and Hill's generator of 1982: (X/30269 + Y/30307 + Z/30323) mod 1.

    The period is about 2^42.7. A raw output is the exact sum's numerator over 30269·30307·30323.

    >>> np.random.Generator(rngext.WichmannHill.from_state([5781, 10437, 18793])).random()
    0.25080964353400526
    """

    recurrence = WichmannHillRecurrence()


class KISS99(RecurrenceBitGenerator):
    """Marsaglia's combination of 1999. A state is (z, w, jsr, jcong); a double is output/2^32.

    >>> rngext.KISS99.from_state([362436069, 521288629, 123456789, 380116160]).random_raw()
    769445856
    """

    recurrence = KISS99Recurrence()


class MINSTD0(LCG, a=16807, m=2**31 - 1):
    """The "minimal standard" of 1988, C++'s ``minstd_rand0``. Too short for simulation today.

    >>> rngext.MINSTD0.from_state(1).advance(9999).random_raw()
    1043618065
    """


class MINSTD(LCG, a=48271, m=2**31 - 1):
    """The "minimal standard" of 1993, C++'s ``minstd_rand``. Too short for simulation today.

    >>> rngext.MINSTD.from_state(1).advance(9999).random_raw()
    399268537
    """


class RANDU(LCG, a=65539, m=2**31):
    """IBM's RANDU, whose triples lie on 15 planes. For teaching and old results only.

    >>> rngext.RANDU.from_state(1).random_raw(3).tolist()
    [65539, 393225, 1769499]
    """


class ANSIC(LCG, a=1103515245, c=12345, m=2**31):
    """The recurrence of the C standard's sample ``rand``. For teaching and old results only.

    >>> rngext.ANSIC.from_state(1).random_raw() >> 16
    16838
    """


class Rand48(LCG, a=0x5DEECE66D, c=11, m=2**48):
    """The recurrence of C's ``drand48`` and of ``java.util.Random``; see `rngext.compat`.

    >>> np.random.Generator(rngext.Rand48.from_state(0x1330E)).random()
    0.041630344771878214
    """


class LCG64(LCG, a=6364136223846793005, c=1442695040888963407, m=2**64):
    """The 64-bit LCG of Knuth's MMIX. Fast, but weak in its low bits and at power-of-two strides.

    >>> rngext.LCG64.from_state(1).random_raw()
    7806831264735756412
    """


class LCG128(LCG, a=0xDA942042E4DD58B5, c=1, m=2**128):
    """A 128-bit LCG, weak at power-of-two strides. A raw output is the state's top 64 bits.

    >>> hex(rngext.LCG128.from_state(2**64).random_raw())
    '0xda942042e4dd58b5'
    """


GENERATORS: Mapping[str, type[RecurrenceBitGenerator]] = MappingProxyType(
    {
        name: value
        for name, value in globals().items()
        if isinstance(value, type) and value.__module__ == __name__ and name[0] != "_"
    }
)
