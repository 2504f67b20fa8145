"""What printed outputs say of the numbers behind them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import ROUND_DOWN, ROUND_HALF_EVEN, ROUND_HALF_UP, Decimal
from functools import partial
from itertools import islice

import numpy as np

from rngext.recurrences.base import as_integers

# Programs that multiply by a rounded 1/m, instead of dividing by m, can be off by this much.
SLACK = 2.0**-50
# A fit counts once unrelated numbers would give it less often than this.
RARE = 1e-6
# The format of the numbers is judged from this many of them.
_SAMPLE = 1000
_SINGLE_DIGITS, _FULL_PRECISION_DIGITS = 7, 16


def as_outputs(outputs: object) -> Sequence[int] | Sequence[float]:
    """Return the data as ints, or as floats if it consists of fractions in [0, 1]."""
    values = outputs.tolist() if hasattr(outputs, "tolist") else outputs
    reals = float | np.floating | Decimal
    if isinstance(values, list | tuple) and any(isinstance(v, reals) for v in values):
        floats = [float(value) for value in values]
        if all(0 <= value <= 1 for value in floats) and set(floats) != {0, 1}:
            return floats
        if not all(value.is_integer() and abs(value) < 2**53 for value in floats):
            raise ValueError(
                "floating-point outputs must be fractions in [0, 1], or whole numbers below "
                "2**53: larger ones have lost digits, so read them as integers"
            )
        values = [int(value) for value in floats]
    return as_integers(values, "outputs")


@dataclass(frozen=True)
class Reading:
    """One guess at how fractions were printed: to how many digits, and with what rounding.

    ``unit(v)`` is the size of v's last digit. The true fraction behind v lies within ``unit(v) /
    2`` of ``v + shift * unit(v)``. Each of `styles` is a way of printing that agrees with that.
    """

    values: Sequence[float]
    unit: Callable[[float], float]
    styles: Sequence[Callable[[float], float]]
    shift: float = 0.0

    def intervals(self) -> Iterator[tuple[float, float]]:
        """Yield the middle and the radius of the interval that holds each true fraction."""
        for value in self.values:
            unit = self.unit(value)
            yield value + self.shift * unit, unit / 2 + SLACK

    @property
    def coarsest(self) -> float:
        """The largest unit."""
        return self.unit(max(self.values))

    def chance(self, step: float = 0.0) -> float:
        """Return the probability that unrelated numbers would match these as printed.

        A match is never taken to be closer than ``step``. Repeated values count once, because a
        cycle's second lap matches whenever its first did.
        """
        chance = 1.0
        for value in islice(dict.fromkeys(self.values), _SAMPLE):
            chance *= min(1.0, max(self.unit(value) + 2 * SLACK, step))
        return chance

    def printer(self, true: Sequence[float]) -> Callable[[float], float]:
        """Return the style that turns most of the true fractions into the values."""
        pairs = list(zip(true[:_SAMPLE], self.values, strict=False))
        return max(self.styles, key=lambda style: sum(style(u) == v for u, v in pairs))


def readings(values: Sequence[float]) -> list[Reading]:
    """Return the ways in which the fractions may have been printed, likeliest first."""
    written = [Decimal(repr(value)).normalize() for value in values[:_SAMPLE]]
    places = max(-int(number.as_tuple().exponent) for number in written)
    digits = max(len(number.as_tuple().digits) for number in written)

    def last_place(value: float) -> int:
        """Programs print a fixed number of decimals, or of significant digits."""
        return (
            max(-places, Decimal(repr(value)).adjusted() - digits + 1) if 0 < value < 1 else -places
        )

    def unit(value: float) -> float:
        return float(10.0 ** last_place(value))

    def rounded(rounding: str, value: float) -> float:
        return float(Decimal(repr(value)).quantize(Decimal(1).scaleb(last_place(value)), rounding))

    if digits >= _FULL_PRECISION_DIGITS:
        decimal = [Reading(values, lambda _: 0.0, [float])]
    else:
        nearest = [partial(rounded, way) for way in (ROUND_HALF_EVEN, ROUND_HALF_UP)]
        decimal = [
            Reading(values, unit, [float, *nearest]),
            Reading(values, unit, [partial(rounded, ROUND_DOWN)], shift=0.5),
        ]
    single = [
        # Rounded to a float32, and perhaps again to the shortest decimals that name it.
        Reading(values, lambda v: 2 * float(np.spacing(np.float32(v))), [style])
        for style in (_single, _single_as_printed)
        if digits >= _SINGLE_DIGITS and all(style(value) == value for value in values[:_SAMPLE])
    ]
    # A match with float32 is telling only at 8 or 9 digits. Most decimals of 7 digits match by
    # chance, and a longer X/2^k may be a float32 exactly.
    return single + decimal if _SINGLE_DIGITS < digits < 10 else decimal + single


def _single(value: float) -> float:
    return float(np.float32(value))


def _single_as_printed(value: float) -> float:
    return float(str(np.float32(value)))
