"""The named generators. A class here is all that a new one needs.

Its docstring gives the period, the verdict of docs/battery-verdicts.md, the source and an example.
`documented` fills in the rest, and tests/bitgen/test_catalogue.py checks the period.
"""

from collections.abc import Mapping
from types import MappingProxyType

from rngext.bitgen import LCG, CombinedLCG, RecurrenceBitGenerator
from rngext.bitgen.docstrings import documented
from rngext.recurrences import KISS99Recurrence, MRG32k3aRecurrence, State, WichmannHillRecurrence


class _MRG32k3aSteps(RecurrenceBitGenerator):
    recurrence = MRG32k3aRecurrence()

    @classmethod
    def _jump(cls, state: State, steps: int) -> State:
        return cls._kernel().jump_mrg32k3a(state, steps % cls.recurrence.longest_period)


@documented
class MRG32k3a(_MRG32k3aSteps):
    """L'Ecuyer's combined multiple recursive generator of 1999: the one to choose.

    {mrg32k3a}

    A double is :math:`Z_n` times 2.328306549295727688e-10, which is :math:`1/(m_1 + 1)`, so it is
    never 0 or 1. It has 32 bits of resolution: expect two equal values in about 10^5 draws.

    It passes `rngext.stats.battery` at every level. R calls it "L'Ecuyer-CMRG", and from the same
    state its uniforms and streams are those of R and of L'Ecuyer's RngStreams.

    {seed}

    Attributes
    ----------
    {attributes}

    See Also
    --------
    MRG32k3a53 : The same steps, with doubles of 53 bits.
    default_rng : A fast `Generator` on this bit generator.
    Streams : Disjoint streams for the sources and replications of a simulation.

    Examples
    --------
    >>> rng = np.random.Generator(rngext.MRG32k3a(42))
    >>> rng.random(3)
    array([0.94183851, 0.70150198, 0.15898924])

    The first uniform from a literal state:

    >>> np.random.Generator(rngext.MRG32k3a.from_state([12345] * 6)).random()
    0.12701112204657714
    """


@documented
class MRG32k3a53(_MRG32k3aSteps):
    r"""MRG32k3a with two steps a double, for 53 bits of resolution.

    {mrg32k3a}

    A double is made of two successive doubles of `MRG32k3a`, as RngStreams does for increased
    precision:

    .. math:: u = (u_1 + 2^{-24} u_2) \bmod 1

    Use it where equal values would matter. It passes `rngext.stats.battery` at the levels "quick"
    and "standard"; "thorough" has not been run.

    {seed}

    Attributes
    ----------
    {attributes}

    See Also
    --------
    MRG32k3a : One step a double, which is quicker.

    Examples
    --------
    >>> np.random.Generator(rngext.MRG32k3a53.from_state([12345] * 6)).random()
    0.12701114103229952
    """

    steps_per_double = 2

    @classmethod
    def _family(cls) -> str:
        return "MRG32k3a53"


@documented
class LEcuyer88(CombinedLCG, a=(40014, 40692), m=(2147483563, 2147483399)):
    r"""L'Ecuyer's combined LCG of 1988, which is Boost's ``ecuyer1988``.

    .. math:: X_n = 40014 X_{n-1} \bmod 2147483563

    .. math:: Y_n = 40692 Y_{n-1} \bmod 2147483399

    A state is (X, Y). The raw output is :math:`Z_n = (X_n - Y_n) \bmod 2147483562`, with 0 read as
    2147483562, and a double is :math:`Z_n / 2147483563`. The period is about 2^61.

    It passes `rngext.stats.battery` at the levels "quick" and "standard", but "thorough" finds its
    lattice in four dimensions.

    {seed}

    Attributes
    ----------
    a, m : tuple of ints
        The two multipliers and the two moduli.
    {attributes}

    See Also
    --------
    CombinedLCG : Such a combination with constants of your own.
    MRG32k3a : The generator for new work.

    Examples
    --------
    >>> rngext.LEcuyer88.from_state([1, 1]).random_raw()
    2147482884
    """


@documented
class WichmannHill(RecurrenceBitGenerator):
    r"""Wichmann and Hill's generator of 1982, algorithm AS 183.

    .. math:: X_n = 171 X_{n-1} \bmod 30269

    .. math:: Y_n = 172 Y_{n-1} \bmod 30307

    .. math:: Z_n = 170 Z_{n-1} \bmod 30323

    A state is (X, Y, Z). A double is :math:`(X_n/30269 + Y_n/30307 + Z_n/30323) \bmod 1`, summed
    from the left, as in R. The raw output is the numerator of that fraction, taken exactly, over
    the product of the moduli. The period is about 2^42.7.

    It fails `rngext.stats.battery` even at the level "quick", which finds its lattice. Use it to
    reproduce old results.

    {seed}

    Attributes
    ----------
    {attributes}

    See Also
    --------
    rngext.compat.R : The numbers of R's ``set.seed`` under this generator.
    MRG32k3a : The generator for new work.

    Examples
    --------
    >>> bg = rngext.WichmannHill.from_state([5781, 10437, 18793])
    >>> np.random.Generator(bg).random()
    0.25080964353400526
    """

    recurrence = WichmannHillRecurrence()


@documented
class KISS99(RecurrenceBitGenerator):
    r"""Marsaglia's KISS of 1999: two multiply-with-carry parts, a xor-shift and an LCG.

    A state is (z, w, jsr, jcong), in Marsaglia's names. Below, s is jsr and x is jcong, and all
    arithmetic is modulo 2^32.

    .. math:: z_n = 36969 (z_{n-1} \bmod 2^{16}) + \lfloor z_{n-1} / 2^{16} \rfloor

    .. math:: w_n = 18000 (w_{n-1} \bmod 2^{16}) + \lfloor w_{n-1} / 2^{16} \rfloor

    .. math:: x_n = 69069 x_{n-1} + 1234567

    The xor-shift is ``s ^= s << 17; s ^= s >> 13; s ^= s << 5``. The raw output is
    :math:`((2^{16} z_n + w_n) \oplus x_n) + s_n`, and a double is that over 2^32.

    The period is about 2^117.5. That is less than is often quoted, because these shifts do not give
    the xor-shift the full period. It passes `rngext.stats.battery` at the levels "quick" and
    "standard"; "thorough" has not been run.

    {seed}

    Attributes
    ----------
    {attributes}

    See Also
    --------
    MRG32k3a : The generator for new work, which also has arrays of streams.

    Examples
    --------
    >>> state = [362436069, 521288629, 123456789, 380116160]
    >>> rngext.KISS99.from_state(state).random_raw()
    769445856
    """

    recurrence = KISS99Recurrence()


@documented
class MINSTD0(LCG, a=16807, m=2**31 - 1):
    """The "minimal standard" LCG of 1988, which is C++'s ``minstd_rand0``.

    {congruence}

    Lewis, Goodman and Miller gave it in 1969, and Park and Miller named it. The period is
    2^31 − 2, which is too short for simulation today. It fails `rngext.stats.battery` even at the
    level "quick", by collisions, birthday spacings and its lattice.

    {lcg_sections}

    Examples
    --------
    >>> rngext.MINSTD0.from_state(1).advance(9999).random_raw()
    1043618065
    """


@documented
class MINSTD(LCG, a=48271, m=2**31 - 1):
    """The "minimal standard" LCG of 1993, which is C++'s ``minstd_rand``.

    {congruence}

    Park, Miller and Stockmeyer chose this multiplier to replace that of `MINSTD0`. The period is
    2^31 − 2, which is too short for simulation today. It fails `rngext.stats.battery` even at the
    level "quick", by collisions, birthday spacings and its lattice.

    {lcg_sections}

    Examples
    --------
    >>> rngext.MINSTD.from_state(1).advance(9999).random_raw()
    399268537
    """


@documented
class RANDU(LCG, a=65539, m=2**31):
    r"""IBM's RANDU, the textbook example of a bad generator.

    {congruence}

    The period is 2^29, from an odd state. Any three successive outputs obey
    :math:`X_n = (6 X_{n-1} - 9 X_{n-2}) \bmod 2^{31}`, so all triples lie on 15 planes. It fails
    many tests of `rngext.stats.battery` at the level "quick". Use it only to teach, or to
    reproduce old results.

    {lcg_sections}

    Examples
    --------
    >>> x, y, z = rngext.RANDU.from_state(1).random_raw(3).tolist()
    >>> x, y, z
    (65539, 393225, 1769499)
    >>> (6 * y - 9 * x) % 2**31 == z
    True
    """


@documented
class ANSIC(LCG, a=1103515245, c=12345, m=2**31):
    """The LCG of the sample ``rand`` in the C standard.

    {congruence}

    The sample returns the leading 15 bits of X; for the ``rand`` of real C libraries, see
    `rngext.compat.CRandom`. The period is 2^31. It fails many tests of `rngext.stats.battery` at
    the level "quick". Use it only to teach, or to reproduce old results.

    {lcg_sections}

    Examples
    --------
    >>> rngext.ANSIC.from_state(1).random_raw() >> 16
    16838
    """


@documented
class Rand48(LCG, a=0x5DEECE66D, c=11, m=2**48):
    """The LCG of C's ``drand48`` and of ``java.util.Random``.

    {congruence}

    `rngext.compat.srand48` and `rngext.compat.JavaRandom` seed it as those systems do. The period
    is 2^48. It fails `rngext.stats.battery` even at the level "quick", by its lattice, 16th
    differences, birthday spacings and more.

    {lcg_sections}

    Examples
    --------
    >>> np.random.Generator(rngext.Rand48.from_state(0x1330E)).random()
    0.041630344771878214
    """


@documented
class LCG64(LCG, a=6364136223846793005, c=1442695040888963407, m=2**64):
    """The 64-bit LCG of Knuth's MMIX.

    {congruence}

    The period is 2^64. It is fast, but weak in its low bits and at strides that are powers of two.
    It fails `rngext.stats.battery` even at the level "quick", by its lattice, 16th differences and
    more.

    {lcg_sections}

    Examples
    --------
    >>> rngext.LCG64.from_state(1).random_raw()
    7806831264735756412
    """


@documented
class LCG128(LCG, a=0xDA942042E4DD58B5, c=1, m=2**128):
    """A 128-bit LCG, with the 64-bit multiplier that NumPy's PCG64DXSM steps by.

    {congruence}

    The period is 2^128. Unlike a PCG, it does not scramble its output, so it is weak at strides
    that are powers of two. It fails `rngext.stats.battery` even at the level "quick", by its 16th
    differences.

    {lcg_sections}

    Examples
    --------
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
