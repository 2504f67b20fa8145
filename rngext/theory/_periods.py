"""Periods: of one state, the rule behind the longest, and the states to avoid."""

import math
from dataclasses import dataclass

from rngext.recurrences import (
    Cycle,
    KISS99Recurrence,
    LinearCongruence,
    MRG32k3aRecurrence,
    MultipleRecurrence,
    PeriodUnknownError,
    Recurrence,
)
from rngext.recurrences.combined import LehmerProduct
from rngext.recurrences.primes import factor, is_prime, multiplicative_order
from rngext.theory._subject import recurrence_of
from rngext.theory._text import exact


@dataclass(frozen=True)
class Condition:
    """One condition of the theorem that gives a generator its greatest period.

    Parameters
    ----------
    text : str
        The condition in words, with the reason if it fails.
    holds : bool or None
        Whether the generator meets it, or None if that cannot be decided.

    See Also
    --------
    analyze : Its report lists them as ``conditions``.

    Examples
    --------
    >>> print(rngext.theory.analyze(rngext.MINSTD).conditions[0])
    yes  a is a primitive root modulo m
    """

    text: str
    holds: bool | None

    def __str__(self) -> str:
        mark = {True: "yes", False: "NO", None: "?"}[self.holds]
        return f"{mark:5}{self.text}"


@dataclass(frozen=True)
class PeriodRule:
    """The theorem that governs a recurrence's period, and the states that fall short of it."""

    rule: str
    conditions: list[Condition]
    avoid: list[str]


def cycle(cls: object, state: object) -> Cycle:
    """Find the exact period from a state, by number theory and without stepping.

    Parameters
    ----------
    cls : type, BitGenerator or Generator
        One of rngext's generators, as a class, an instance, or a Generator built on one.
    state : int or sequence of ints
        The state's integers, in the order that ``from_state`` takes. It may be a fixed point.

    Returns
    -------
    Cycle
        The ``period`` of the cycle that the state leads to, and the ``tail`` of steps before it.

    Raises
    ------
    PeriodUnknownError
        Within seconds, for an MRG whose m^k − 1 is too hard to factor.
    ValueError
        If the state is out of range.

    See Also
    --------
    analyze : The longest period, and the states that fall short of it.

    Examples
    --------
    >>> rngext.theory.cycle(rngext.LCG.define(a=6, c=1, m=40), 0)
    Cycle(period=5, tail=3)
    >>> rngext.theory.cycle(rngext.WichmannHill, (1, 2, 3)).period
    6953607871644
    """
    return recurrence_of(cls).cycle(state)


def solve_congruence(a: int, b: int, m: int) -> range:
    """Return every x from 0 to m - 1 with ax = b (mod m)."""
    shared = math.gcd(a, m)
    if b % shared:
        return range(0)
    step = m // shared
    return range(b // shared * pow(a // shared, -1, step) % step, m, step)


def fixed_points(lcg: LinearCongruence) -> range:
    return solve_congruence(lcg.a - 1, -lcg.c, lcg.m)


def low_digit_period(lcg: LinearCongruence, divisor: int) -> int:
    """Return the period of X modulo a divisor of m, which is an LCG of its own."""
    a = lcg.a % divisor
    return LinearCongruence(a, lcg.c % divisor, divisor).longest_period if a else 1


def greatest_order(m: int) -> int:
    """Carmichael's function: the longest period of any multiplicative generator modulo m."""
    return math.lcm(
        *(
            2 ** (e - 2) if p == 2 and e > 2 else p ** (e - 1) * (p - 1)
            for p, e in factor(m).items()
        )
    )


def period_rule(recurrence: Recurrence) -> PeriodRule:
    if isinstance(recurrence, LinearCongruence):
        return PeriodRule(*_lcg_rule(recurrence), _lcg_states_to_avoid(recurrence))
    if isinstance(recurrence, MultipleRecurrence):
        return _mrg_rule(recurrence)
    if isinstance(recurrence, LehmerProduct):
        return _combined_rule(recurrence)
    if isinstance(recurrence, MRG32k3aRecurrence):
        return _mrg32k3a_rule(recurrence)
    assert isinstance(recurrence, KISS99Recurrence)
    return _kiss_rule(recurrence)


def _condition(claim: str, failure: object) -> Condition:
    """A condition that holds unless there is a failure to describe."""
    return Condition(f"{claim} ({failure})" if failure else claim, not failure)


def _primitive_root(a: int, p: int, claim: str) -> Condition:
    order = multiplicative_order(a, p)
    return _condition(claim, order < p - 1 and f"its order is {order}, not {p - 1}")


def _lcg_rule(lcg: LinearCongruence) -> tuple[str, list[Condition]]:
    a, c, m = lcg.a, lcg.c, lcg.m
    if is_prime(m) and (a > 1 or c == 0):
        rule = "Modulo a prime one state is fixed, and the others have period m - 1 exactly when:"
        if c:
            rule = f"Hull-Dobell fails, as the prime m does not divide a - 1. {rule}"
        return rule, [_primitive_root(a, m, "a is a primitive root modulo m")]
    if c:
        shared = math.gcd(c, m)
        missed = ", ".join(str(p) for p in factor(m) if (a - 1) % p)
        return "Hull-Dobell: the period is m, from every state, exactly when:", [
            _condition("c and m are coprime", shared > 1 and f"{shared} divides both"),
            _condition("every prime factor of m divides a - 1", missed and f"not {missed}"),
            _condition(
                "4 divides a - 1 if it divides m",
                m % 4 == 0 and a % 4 != 1 and f"a - 1 is {(a - 1) % 4} mod 4",
            ),
        ]
    if m.bit_count() == 1 and m >= 16:
        rule = "With c = 0 and m = 2^e, odd states have the greatest period, m/4, exactly when:"
        return rule, [_condition("a is 3 or 5 mod 8", a % 8 not in (3, 5) and f"it is {a % 8}")]
    most, shared = greatest_order(m), math.gcd(a, m)
    rule = (
        f"With c = 0 the period is at most {most}. States coprime to m have it, with no tail, when:"
    )
    return rule, [
        _condition("a and m are coprime", shared > 1 and f"{shared} divides both"),
        _condition(
            "a has the greatest order modulo m",
            lcg.longest_period < most and f"the period is {lcg.longest_period}",
        ),
    ]


def _lcg_states_to_avoid(lcg: LinearCongruence) -> list[str]:
    if lcg.longest_period == 1:
        return ["all: every state ends in a fixed point"]
    avoid = []
    if fixed := fixed_points(lcg):
        if fixed[1:]:
            shown = ", ".join(map(str, fixed[:3])) + (", ..." if fixed[3:] else "")
            avoid.append(f"{shown}: fixed points, {exact(fixed.step)} apart")
        else:
            avoid.append(f"{fixed[0]}: a fixed point")
    # A state X can miss the longest cycle only if its first difference, (a - 1) X + c, holds a
    # higher power of some prime p than every state's does.
    for p in factor(lcg.cycle_modulus):
        divisor = math.gcd(lcg.a - 1, lcg.c, p ** factor(lcg.m)[p]) * p
        short = solve_congruence(lcg.a - 1, -lcg.c, divisor)
        if not short or (fixed and short.step == fixed.step):
            continue
        # These states differ from the others modulo the powers of p alone.
        best = lcg.period_modulo(lcg.cycle_modulus // p)
        if best < lcg.longest_period:
            which = _residue_class(short[0], short.step)
            avoid.append(f"{which}: a period of at most {exact(best)}")
        elif lcg.period_modulo(lcg.cycle_modulus // p ** factor(lcg.cycle_modulus)[p]) < best:
            avoid.append(f"some {_residue_class(short[0], short.step)}: a shorter period")
        else:
            avoid.append(f"{_residue_class(short[0], short.step)}: a coarser lattice of points")
    if (shared := math.gcd(lcg.a, lcg.m)) > 1:
        avoid.append(
            f"half of the states or more are on a tail and never recur, as {shared} divides a and m"
        )
    return avoid


def _residue_class(residue: int, modulus: int) -> str:
    if modulus == 2:
        return "odd values" if residue else "even values"
    return f"values of {residue} mod {modulus}" if residue else f"multiples of {modulus}"


def _primitive_polynomial(mrg: MultipleRecurrence, whose: str) -> list[Condition]:
    degrees, full = mrg.factor_degrees, mrg.m ** len(mrg.a) - 1
    irreducible = _condition(
        f"{whose} characteristic polynomial is irreducible",
        len(degrees) > 1 and f"its factors have the degrees {', '.join(map(str, degrees))}",
    )
    claim = f"{whose} characteristic polynomial is primitive"
    if not irreducible.holds:
        return [irreducible, Condition(claim, False)]
    try:
        share = full // mrg.longest_period
    except PeriodUnknownError:
        if mrg.is_surely_imprimitive():
            return [irreducible, Condition(claim, False)]
        return [irreducible, Condition(f"{claim} (m^k - 1 is too hard to factor)", None)]
    return [irreducible, _condition(claim, share > 1 and f"the period is (m^k - 1)/{share}")]


def _mrg_rule(mrg: MultipleRecurrence) -> PeriodRule:
    avoid = ["all zeros: a fixed point"]
    if sum(mrg.a) % mrg.m == 1:
        avoid = ["all values equal: fixed points, as the coefficients sum to 1"]
    if len(mrg.factor_degrees) > 1:
        avoid.append("states that also obey a recurrence of lower order: periods can be shorter")
    rule = "The period is m^k - 1, from every state but zero, exactly when:"
    return PeriodRule(rule, _primitive_polynomial(mrg, "the"), avoid)


def _combined_rule(combined: LehmerProduct) -> PeriodRule:
    conditions = [
        _primitive_root(a, m, f"{a} is a primitive root modulo {m}")
        for a, m in zip(combined.a, combined.m, strict=True)
    ]
    most = math.prod(m - 1 for m in combined.m) >> (len(combined.m) - 1)
    loss = most // math.lcm(*(m - 1 for m in combined.m))
    conditions.append(
        _condition(
            "the numbers m - 1 share no factor but one 2", loss > 1 and f"a factor {loss} is lost"
        )
    )
    rule = (
        "The period is the least common multiple of the components' periods. It reaches the "
        f"product of the m - 1 over {2 ** (len(combined.m) - 1)} when:"
    )
    return PeriodRule(rule, conditions, ["0 in any component: it stays 0"])


def _mrg32k3a_rule(recurrence: MRG32k3aRecurrence) -> PeriodRule:
    conditions = [
        _primitive_polynomial(MultipleRecurrence(a, m), f"{name}'s")[-1]
        for name, a, m in zip("XY", recurrence.a, recurrence.m, strict=True)
    ]
    rule = "The period is the least common multiple of m1^3 - 1 and m2^3 - 1 when:"
    return PeriodRule(rule, conditions, ["three zeros in X or in Y: they stay 0"])


def _kiss_rule(kiss: KISS99Recurrence) -> PeriodRule:
    z, w, jsr, jcong = kiss.components
    periods = ", ".join(exact(part.longest_period) for part in kiss.components)
    rule = (
        f"The period is the least common multiple of those of z, w, jsr and jcong: {periods}. "
        "It would be greatest if:"
    )
    conditions = [
        *(
            Condition(
                f"{name} has period (p - 1)/2, p = {part.p}", part.longest_period == part.p // 2
            )
            for name, part in (("z", z), ("w", w))
        ),
        Condition("the xor-shift jsr has period 2^32 - 1", jsr.longest_period == 2**32 - 1),
        Condition("the congruence jcong has period 2^32", jcong.longest_period == 2**32),
    ]
    avoid = [
        f"z a multiple of {z.p}, or w of {w.p}, 0 included: it ends in a fixed point",
        f"jsr = 0 or {jsr.FIXED_POINT}: fixed points",
        "1 value of jsr in 4000: a shorter period, which from_state reports",
    ]
    return PeriodRule(rule, conditions, avoid)
