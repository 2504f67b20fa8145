"""The families whose parameters a user chooses."""

from __future__ import annotations

from typing import Any, ClassVar, Self, cast

from rngext.bitgen.base import Integer, Integers, RecurrenceBitGenerator
from rngext.bitgen.classes import DEFINED_MODULE, find_or_define
from rngext.bitgen.docstrings import documented
from rngext.bitgen.hints import explained_by, wrong_definition
from rngext.docstrings import filler
from rngext.recurrences import CombinedCongruence, LinearCongruence, MultipleRecurrence, Recurrence

_documented_define = filler(
    {
        "name_and_result": """\
name : str, optional
    The name of the class, for messages and saved states. The default is "Defined" and the
    family's name.

Returns
-------
type
    A bit generator class. Call it with a seed, or use its `from_state`.

Raises
------
ValueError
    If a constant is out of range."""
    }
)


class _Family(RecurrenceBitGenerator):
    """Turns the keywords of a class statement into a recurrence."""

    _recurrence_type: ClassVar[type[Recurrence]]
    _parameter_names: ClassVar[tuple[str, ...]]
    _defaults: ClassVar[dict[str, int]] = {}

    def __init_subclass__(cls, **parameters: Any) -> None:
        super().__init_subclass__()
        if parameters:
            cls.recurrence = cls._checked(parameters)
            for name in cls.recurrence.parameters:
                setattr(cls, name, getattr(cls.recurrence, name))

    @classmethod
    def _checked(cls, parameters: dict[str, Any]) -> Recurrence:
        names = cls._parameter_names
        given = cls._defaults | parameters
        if given.keys() != set(names):
            raise TypeError(f"a definition takes {', '.join(names)}, not {', '.join(parameters)}")
        return cls._recurrence_type(**given)

    @classmethod
    def _define(cls, name: str | None, **parameters: Any) -> type[Self]:
        checked = cls._checked(parameters).parameters
        name = name or f"Defined{cls._recurrence_type.family}"
        return cast("type[Self]", find_or_define(cls, checked, DEFINED_MODULE, name))


@documented
class LCG(_Family):
    r"""The base of a linear congruential generator with constants of your own.

    .. math:: X_n = (a X_{n-1} + c) \bmod m

    Give the constants as keywords of a class statement, ``class Mine(LCG, a=..., c=..., m=...)``,
    or to `define`. ``c`` is 0 unless it is given. The new class is a NumPy bit generator, and
    takes the seed below. ``LCG`` itself cannot be started.

    A state is X. The raw output is X, or its leading 64 bits if m is above 2^64. A double is X/m,
    correctly rounded if m is at most 2^53, and otherwise cut to 53 bits.

    {seed}

    Attributes
    ----------
    a : int
        The multiplier: positive, and no multiple of m. It is kept modulo m, which changes no
        output.
    c : int
        The increment: 0 or more. It is kept modulo m.
    m : int
        The modulus: any from 2 to 2^64, or a power of two up to 2^128.
    {attributes}

    See Also
    --------
    CombinedLCG, MRG : The other families whose constants you choose.
    rngext.theory.analyze : Whether the constants are any good.

    Examples
    --------
    >>> class MyLCG(rngext.LCG, a=48271, c=0, m=2**31 - 1):
    ...     pass
    >>> rng = np.random.Generator(MyLCG(42))
    >>> rng.normal(size=3).shape
    (3,)

    A textbook's X0 is a state, not a seed:

    >>> MyLCG.from_state(1).random_raw(2).tolist()
    [48271, 182605794]
    """

    recurrence: ClassVar[LinearCongruence]
    a: ClassVar[int]
    c: ClassVar[int]
    m: ClassVar[int]
    _recurrence_type = LinearCongruence
    _parameter_names = ("a", "c", "m")
    _defaults: ClassVar[dict[str, int]] = {"c": 0}

    @classmethod
    @explained_by(wrong_definition)
    @_documented_define
    def define(
        cls, *, a: Integer, c: Integer = 0, m: Integer, name: str | None = None
    ) -> type[Self]:
        """Return the class of an LCG, as a class statement would, for constants in variables.

        Parameters
        ----------
        a : int
            The multiplier: positive, and no multiple of `m`.
        c : int, default 0
            The increment: 0 or more.
        m : int
            The modulus: any from 2 to 2^64, or a power of two up to 2^128.
        {name_and_result}

        Examples
        --------
        >>> Mine = rngext.LCG.define(a=16807, m=2**31 - 1)
        >>> Mine.from_state(123457).random_raw()
        2074941799
        """
        return cls._define(name, a=a, c=c, m=m)


@documented
class CombinedLCG(_Family):
    r"""The base of a combination of multiplicative LCGs with constants of your own.

    Each of 2 to 8 components steps by itself, and the raw output is their alternating sum, with 0
    read as :math:`m_1 - 1`:

    .. math:: X_{j,n} = a_j X_{j,n-1} \bmod m_j

    .. math:: Z_n = (X_{1,n} - X_{2,n} + X_{3,n} - \cdots) \bmod (m_1 - 1)

    A double is :math:`Z_n / m_1`, and a state has one value for each component. The period is the
    least common multiple of the components' periods.

    Give the constants as keywords of a class statement, ``class Mine(CombinedLCG, a=..., m=...)``,
    or to `define`. The new class is a NumPy bit generator, and takes the seed below.
    ``CombinedLCG`` itself cannot be started.

    {seed}

    Attributes
    ----------
    a : tuple of ints
        The multipliers: each is positive, and neither 0 nor 1 modulo its modulus.
    m : tuple of ints
        The moduli: odd primes below 2^32.
    {attributes}

    See Also
    --------
    LEcuyer88 : The best-known such combination.
    rngext.theory.analyze : Whether the constants are any good.

    Examples
    --------
    >>> class Small(rngext.CombinedLCG, a=(157, 146, 142), m=(32363, 31727, 31657)):
    ...     pass
    >>> Small.from_state([1, 1, 1]).random_raw()  # 157 - 146 + 142
    153
    """

    recurrence: ClassVar[CombinedCongruence]
    a: ClassVar[tuple[int, ...]]
    m: ClassVar[tuple[int, ...]]
    _recurrence_type = CombinedCongruence
    _parameter_names = ("a", "m")

    @classmethod
    @explained_by(wrong_definition)
    @_documented_define
    def define(cls, *, a: Integers, m: Integers, name: str | None = None) -> type[Self]:
        """Return the class of a combined LCG, as a class statement would.

        Parameters
        ----------
        a : sequence of ints
            The 2 to 8 multipliers: each is positive, and neither 0 nor 1 modulo its modulus.
        m : sequence of ints
            As many moduli: odd primes below 2^32.
        {name_and_result}

        Examples
        --------
        >>> Mine = rngext.CombinedLCG.define(a=(157, 146), m=(32363, 31727))
        >>> Mine.from_state([1, 1]).random_raw()  # 157 - 146
        11
        """
        return cls._define(name, a=a, m=m)


@documented
class MRG(_Family):
    r"""The base of a multiple recursive generator with constants of your own.

    .. math:: X_n = (a_1 X_{n-1} + \cdots + a_k X_{n-k}) \bmod m

    Give the constants as keywords of a class statement, ``class Mine(MRG, a=..., m=...)``, or to
    `define`. The new class is a NumPy bit generator, and takes the seed below. ``MRG`` itself
    cannot be started.

    A state is the last k values, oldest first. The raw output is X. A double is X/m, correctly
    rounded if m is at most 2^53, and otherwise cut to 53 bits. The period is at most
    :math:`m^k - 1`.

    {seed}

    Attributes
    ----------
    a : tuple of ints
        The 1 to 32 coefficients, of either sign. The first multiplies the newest value, and the
        last must not be 0 modulo m.
    m : int
        The modulus: a prime below 2^63.
    {attributes}

    See Also
    --------
    MRG32k3a : A combination of two of order 3, and the generator for new work.
    rngext.theory.analyze : Whether the constants are any good.

    Examples
    --------
    >>> class Order5(rngext.MRG, a=(107374182, 0, 0, 0, 104480), m=2**31 - 1):
    ...     pass
    >>> Order5.from_state([1, 0, 0, 0, 0]).random_raw()
    104480
    """

    recurrence: ClassVar[MultipleRecurrence]
    a: ClassVar[tuple[int, ...]]
    m: ClassVar[int]
    _recurrence_type = MultipleRecurrence
    _parameter_names = ("a", "m")

    @classmethod
    @explained_by(wrong_definition)
    @_documented_define
    def define(cls, *, a: Integers, m: Integer, name: str | None = None) -> type[Self]:
        """Return the class of an MRG, as a class statement would.

        Parameters
        ----------
        a : sequence of ints
            The 1 to 32 coefficients, of either sign. The first multiplies the newest value, and
            the last must not be 0 modulo `m`.
        m : int
            The modulus: a prime below 2^63.
        {name_and_result}

        Examples
        --------
        >>> Mine = rngext.MRG.define(a=(0, 1403580, -810728), m=2**32 - 209)
        >>> Mine.from_state([0, 1, 0]).random_raw()
        1403580
        """
        return cls._define(name, a=a, m=m)
