"""Recognise the generator behind some outputs, and give the outputs that follow."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from typing import Any, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from rngext.bitgen import LCG
from rngext.options import OptionError
from rngext.recurrences import LinearCongruence
from rngext.recurrences.base import as_integer
from rngext.recurrences.linear import check_modulus
from rngext.theory import _programs
from rngext.theory._observed import RARE, Reading, as_outputs, readings
from rngext.theory._programs import Program
from rngext.theory._recovery import NAMED, Fit, TooFewError, identify, whole_state_fits
from rngext.theory._truncated import states_within

Number = TypeVar("Number", int, float)

_MOST_PREDICTED = 10**7
# The search for a state uses values until they hold _SPARE_BITS more bits than a state does.
_SPARE_BITS, _MOST_IN_LATTICE = 40, 24
# The chance of a false fit grows with the tries: each program, in each way of reading the digits.
_TRIES = 3 * len(_programs.OF_FRACTIONS)


@dataclass(frozen=True)
class Prediction:
    """An LCG that fits, the program if it prints only part of the state, and the next outputs.

    `outputs` is endless and lazy, because most fits are discarded. `chance` is the probability that
    unrelated numbers would fit as well.
    """

    outputs: Iterator[Any]
    recurrence: LinearCongruence
    program: str | None
    chance: float
    unit: float = 0.0  # the size of the last digit of a rounded fraction


@overload
def predict(outputs: NDArray[Any], count: int = 1, *, m: int | None = None) -> NDArray[Any]: ...
@overload
def predict(outputs: Sequence[Number], count: int = 1, *, m: int | None = None) -> list[Number]: ...
def predict(outputs: Any, count: int = 1, *, m: int | None = None) -> Any:
    """Predict the outputs that follow these, from an LCG or a well-known program.

    It recognises any LCG that `identify` would, and these programs, which print only a part of
    their state:

    - Java's ``nextInt()``, ``nextLong()``, ``nextFloat()`` and ``nextDouble()``
    - the 15-bit ``rand()`` of Microsoft and of the C standard, also divided by 32767 or 32768
    - C's ``drand48()``, ``lrand48()`` and ``mrand48()``
    - Visual Basic's ``Rnd``, and the doubles of the named LCGs

    Parameters
    ----------
    outputs : sequence or ndarray
        Consecutive outputs: integers, or fractions in [0, 1], which may be rounded.
    count : int, default 1
        How many outputs to predict, up to 10^7.
    m : int, optional
        The modulus, if it is known. It is needed for the fractions of an unnamed LCG whose
        modulus is above 2 × 10^7 and no power of two.

    Returns
    -------
    list or ndarray
        An array for an array, and otherwise a list. Fractions are rounded as the given ones are.

    Raises
    ------
    ValueError
        If there are too few values, the answer is ambiguous, or nothing fits. The message says
        which.

    See Also
    --------
    identify : The parameters of the LCG.

    Notes
    -----
    The answer is checked against every value. It is given only if unrelated numbers would fit
    as well less than once in a million times, for which five values usually suffice.

    Examples
    --------
    These are the first outputs of Microsoft's ``rand()``.

    >>> rngext.theory.predict([41, 18467, 6334, 26500, 19169], 2)
    [15724, 11478]
    """
    _, following = recognise(outputs, count, m)
    if not isinstance(outputs, np.ndarray):
        return following
    if following and isinstance(following[0], int):
        try:
            if (typed := np.array(following, outputs.dtype)).tolist() == following:
                return typed
        except OverflowError:
            pass
        return np.array(following, object)  # only the given values fit so narrow a type
    return np.array(following, outputs.dtype)


def explain(
    outputs: Any, count: int, m: int | None
) -> tuple[type[LCG], str | None, list[Any] | None]:
    """Return the LCG, the program if it hides its states, and the next outputs if they are sure."""
    try:
        found, following = recognise(outputs, count, m)
    except TooFewError as refusal:
        # Too few to predict from may still be enough to solve for the LCG, as in an exercise.
        try:
            return identify(outputs, m), None, None
        except ValueError:
            raise refusal from None
    if not found.program:
        return identify(outputs, m), None, following
    named = NAMED.get(found.recurrence)
    program = None if named and found.program.startswith(named.__name__) else found.program
    return named or LCG.define(**found.recurrence.parameters), program, following


def recognise(outputs: object, count: int, m: int | None) -> tuple[Prediction, list[Any]]:
    """Return the fit that `predict` believes, and its next outputs."""
    if not 0 <= (count := as_integer(count, "count")) <= _MOST_PREDICTED:
        raise ValueError(f"count must be in the range 0 to {_MOST_PREDICTED:,}: {count}")
    m = None if m is None else check_modulus(m)
    values = as_outputs(outputs)
    if len(values) < 2:
        raise TooFewError(f"too few values: {len(values)}. Five are usually enough")
    if len(set(values)) == 1:
        raise ValueError("ambiguous: the values are all equal, as at a fixed point of any LCG")
    found = list(_from_programs(values, m))
    refusal = ValueError("no LCG fits")
    if not any(fit.chance < RARE for fit in found):
        try:
            found += _from_whole_states(values, m)
        except ValueError as error:
            refusal = error
    if sure := [fit for fit in found if fit.chance < RARE]:
        return sure[0], _agreed(sure, count)
    if found:
        best = min(found, key=lambda fit: fit.chance)
        if best.chance > 0.5:
            raise TooFewError("too few values, or too few digits, to tell a fit from chance")
        raise TooFewError(
            f"too few values: these fit {_name(best)}, but unrelated numbers would too, once in "
            f"{1 / best.chance:,.0f} times. Give more of them"
        )
    nor = ". Nor do they fit a known program of Java, C or Visual Basic"
    if isinstance(refusal, OptionError):
        raise OptionError(refusal.advice, nor)
    raise type(refusal)(f"{refusal}{nor}")


def _name(fit: Prediction) -> str:
    lcg = fit.recurrence
    return fit.program or f"a = {lcg.a}, c = {lcg.c}, m = {lcg.m}"


def _agreed(fits: Sequence[Prediction], count: int) -> list[Any]:
    """Return the first fit's next outputs, if the others differ by no more than a last digit."""
    first = fits[0]
    following = list(islice(first.outputs, count))
    for other in fits[1:]:
        for index, (x, y) in enumerate(zip(following, other.outputs, strict=False)):
            if abs(x - y) > 1.5 * first.unit:
                raise ValueError(
                    f"ambiguous: the values fit both {_name(first)} and {_name(other)}, which "
                    f"part after {index} more. Give more of them"
                )
    return following


def _from_whole_states(values: Sequence[Any], m: int | None) -> list[Prediction]:
    fits = whole_state_fits(values, m)
    return [Prediction(_outputs_after(fit), fit.lcg, None, fit.chance) for fit in fits]


def _outputs_after(fit: Fit) -> Iterator[Any]:
    """Yield the states after the fitted ones, printed as those were."""
    a, c, m, x = fit.lcg.a, fit.lcg.c, fit.lcg.m, fit.states[-1]
    printer = fit.reading and fit.reading.printer([state / fit.denominator for state in fit.states])
    while True:
        x = (a * x + c) % m
        if printer:
            yield printer(x / fit.denominator)
        else:
            yield x - m if fit.signed and 2 * x >= m else x


def _from_programs(values: Sequence[Any], m: int | None) -> Iterator[Prediction]:
    if isinstance(values[0], int):
        for program in _programs.OF_INTEGERS:
            if m in (None, program.lcg.m):
                yield from _of_integers(program, values)
        return
    for reading in readings(values):
        found = [
            fit
            for program in _programs.OF_FRACTIONS
            if m in (None, program.lcg.m)
            for fit in _of_fractions(program, reading)
        ]
        yield from found
        if any(fit.chance < RARE for fit in found):
            return


def _of_integers(program: Program, values: Sequence[int]) -> Iterator[Prediction]:
    chance = float(program.levels) ** -len(set(values))
    for x in _starts(program, [(value, 0) for value in values[:_MOST_IN_LATTICE]]):
        outputs = program.outputs(x)
        if all(value == next(outputs) for value in values):
            yield _prediction(program, outputs, chance)


def _of_fractions(program: Program, reading: Reading) -> Iterator[Prediction]:
    for x in _starts(program, list(islice(reading.intervals(), _MOST_IN_LATTICE))):
        outputs, true = program.outputs(x), []
        for middle, radius in reading.intervals():
            true.append(next(outputs))
            if abs(true[-1] - middle) > radius:
                break
        else:
            chance = reading.chance(1 / program.levels)
            yield _prediction(
                program, map(reading.printer(true), outputs), chance, reading.coarsest
            )


def _prediction(
    program: Program, outputs: Iterator[Any], chance: float, unit: float = 0.0
) -> Prediction:
    """`chance` is that of a fit from one given state, and any of the m states might have fitted."""
    return Prediction(outputs, program.lcg, program.name, chance * program.lcg.m * _TRIES, unit)


def _starts(program: Program, intervals: Sequence[tuple[float, float]]) -> set[int]:
    """Return the states that may have begun the outputs; none, if too many may have."""
    m, boxes, bits = program.lcg.m, [], 0.0
    per_unit = m / Fraction(program.scale)
    for middle, radius in intervals:
        reach = math.ceil(Fraction(radius) * per_unit) + (m >> program.leading_bits) + 1
        boxes.append((round(Fraction(middle) * per_unit), reach))
        bits += math.log2(m / (2 * reach))
        if bits > m.bit_length() + _SPARE_BITS:
            break
    return states_within(program.lcg, program.steps, boxes) or set()
