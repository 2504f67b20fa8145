"""The parts of the docstrings that all generator classes share."""

from typing import Any, TypeVar

from rngext.docstrings import filler
from rngext.recurrences import LinearCongruence

_Class = TypeVar("_Class", bound=type[Any])

_PARTS = {
    "seed": """\
Parameters
----------
seed : int, sequence of ints or SeedSequence, optional
    Anything that NumPy's bit generators take. The default, None, asks the operating system for
    entropy. A seed is hashed, so neighbouring seeds give unrelated numbers, and it always lands
    on a longest cycle. To start from a textbook's or another program's state, use `from_state`.""",
    "attributes": """\
recurrence : Recurrence
    The constants and their mathematics. ``recurrence.longest_period`` is the exact period of a
    seeded generator.
steps_per_double : int
    The steps that one uniform takes: 1, or 2 on `MRG32k3a53`.
seed_seq : SeedSequence
    What `spawn` makes its children from.
lock : re-entrant lock
    Held during each draw, so that threads can share the generator.
capsule : PyCapsule
    NumPy's ``bitgen_t``, for code in C or Cython.""",
    "mrg32k3a": r"""It combines two recurrences of order 3, with the moduli
:math:`m_1 = 2^{32} - 209` and :math:`m_2 = 2^{32} - 22853`:

.. math:: X_n = (1403580 X_{n-2} - 810728 X_{n-3}) \bmod m_1

.. math:: Y_n = (527612 Y_{n-1} - 1370589 Y_{n-3}) \bmod m_2

A state is three X and then three Y, oldest first. The raw output is
:math:`Z_n = (X_n - Y_n) \bmod m_1`, with 0 read as :math:`m_1`. The period is about 2^191.""",
}

_LCG_SECTIONS = f"""\
{_PARTS["seed"]}

Attributes
----------
a, c, m : int
    The multiplier, the increment and the modulus.
{_PARTS["attributes"]}

See Also
--------
LCG : An LCG with constants of your own.
MRG32k3a : The generator for new work.
rngext.theory.analyze : What the constants imply, such as how many draws are safe."""


def documented(cls: _Class) -> _Class:
    """Fill in a class's docstring. An LCG's ``{congruence}`` is written from its constants."""
    parts = dict(_PARTS)
    if isinstance(recurrence := getattr(cls, "recurrence", None), LinearCongruence):
        parts |= {"congruence": _congruence(recurrence), "lcg_sections": _LCG_SECTIONS}
    return filler(parts)(cls)


def _congruence(lcg: LinearCongruence) -> str:
    power = (lcg.m - 1).bit_length()
    gap = 2**power - lcg.m
    modulus = f"2^{{{power}}}" if gap == 0 else f"(2^{{{power}}} - {gap})" if gap < 1000 else lcg.m
    step = f"({lcg.a} X_{{n-1}} + {lcg.c})" if lcg.c else f"{lcg.a} X_{{n-1}}"
    raw = "X" if lcg.m <= 2**64 else "the leading 64 bits of X"
    double = "X/m" if lcg.m <= 2**53 else "X/m, cut to 53 bits"
    return (
        rf".. math:: X_n = {step} \bmod {modulus}"
        f"\n\nA raw output is {raw}, and a double is {double}."
    )
