"""What to tell someone whose data came without its categories.

Categories are offered and never assumed: a range that is fitted to the data hides a missing end.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rngext.options import Advice, Option, OptionError, PythonOnly
from rngext.stats._data.checks import TILE
from rngext.stats._data.draws import rows_never_repeat
from rngext.stats._data.support import MOST_CATEGORIES

# Bits, digits, bytes and dice, shortest first.
_USUAL = sorted(
    [range(m) for m in (2, 10, 100, 2**8, 1000, 2**16)]
    + [range(1, m + 1) for m in (6, 10, 12, 20, 100, 1000)],
    key=len,
)
_MOST_LISTED = 64


class LabelsError(OptionError, TypeError):
    """Data that is not numbers, and came without its labels."""


def fitted_range(integers: NDArray[Any], bits: int = 0) -> tuple[range | None, str]:
    """Return the likeliest range of whole numbers, or None, and what that range would excuse.

    `bits` is the width of the words in which they were stored, if that is known.

    >>> from rngext.stats.access import fitted_range
    >>> fitted_range(np.arange(700) % 7 + 2)
    (range(2, 9), 'Note that 1 never occurs: the range must hold it only if it can')
    """
    low, high = int(integers.min()), int(integers.max())
    if integers.dtype.kind == "f" and high > 2**53:
        high -= 1  # as a double, the greatest word may have been rounded up to 2^64
    support = _likeliest(low, high, integers) if low < high else None
    if support is None:
        return None, ""
    used, (first, last) = support[-1].bit_length(), (support[0], support[-1])
    if support == range(2**used) and (used < bits or used in (7, 15, 31, 63)):
        stored = bits if used < bits else used + 1
        top = "bit" if stored == used + 1 else f"{stored - used} bits"
        return support, f"Note that the top {top} of {stored} is never set, which it would excuse"
    if support.step > 1:
        return support, "That range would excuse the lack of all values between its steps"
    short_of = (r for r in _USUAL if (low, high) in ((r[0], r[-2]), (r[1], r[-1])))
    ends = [r[-1] if low == r[0] else r[0] for r in short_of] + [1] * (first == 2)
    if ends:
        return support, f"Note that {ends[0]} never occurs: the range must hold it only if it can"
    beyond = f"{first - 1} or {last + 1}" if first else f"{last + 1}"
    return support, f"That range is fitted to the data, so it would excuse a missing {beyond}"


def _likeliest(low: int, high: int, integers: NDArray[Any]) -> range | None:
    """Prefer a usual range, or a power of 2 or 10, if a fair sample could have missed its ends."""
    n, span = integers.size, high - low + 1
    if span <= MOST_CATEGORIES and n >= 20:
        step = math.gcd(high - low, *(int(v) - low for v in np.unique(integers.flat[:TILE])))
        if step > 1:
            return range(low, high + 1, step)
    signed, decimal = 2 ** max(high, -low - 1).bit_length(), 10 ** len(str(high - 1))
    powers = [range(signed), range(-signed, signed), range(decimal), range(1, decimal + 1)]
    for fit in _USUAL + sorted(powers, key=lambda r: r.stop - r.start) * (span > 256):
        chance = (span / (fit.stop - fit.start)) ** n if low in fit and high in fit else 0
        # A wide range has no good second guess, so it is given up less readily.
        if chance > (1e-4 if span > 256 else 1e-3):
            return fit
    # Digits that lack an end are far likelier to be defective than to have nine categories.
    if (low, high) in ((1, 9), (0, 8)):
        return range(10)
    return range(low, high + 1) if span <= max(min(n // 2, MOST_CATEGORIES), 4096) else None


def for_numbers(array: NDArray[Any]) -> Advice:
    """Say how to test numbers that came with no support, and are not fractions."""
    if np.any(array.flat[:TILE] % 1):
        divide = "divide integers by their modulus m, and put other variates through their CDF "
        return Advice(divide, "or name it with ", Option("cdf"))
    support, excuses = fitted_range(array)
    parts: list[str | Option] = ["these are whole numbers"]
    is_like_counts = array.min() >= 5 and (array.size < 20 or array.var() < 4 * array.mean())
    if array.size <= 512 and (is_like_counts or holds_labels(array)):
        parts += [". If they count how often each value came up, use chi_square_counts. If not"]
    if support:
        that = f" if that range, {support.start} to {support[-1]}, holds just the values that can"
        parts += [": add ", Option("support", support), f"{that} occur. {excuses}"]
        if rows_never_repeat(array, support.stop - support.start):
            parts += [". No row repeats a value: for shuffles or lotteries, add "]
            parts += [Option("replace", False)]
    else:
        parts += [": state all that can occur with ", Option("support")]
    if not support or support.stop - support.start > 256:
        wide = ". For a generator's integers, pass support=" * bool(support) + "range(m), or divide"
        wide += " them by its modulus m, or pass word_bits to the battery if they are random words"
        parts += [PythonOnly(wide)]
    return Advice(*parts)


def for_labels(x: Any) -> LabelsError:
    """Refuse values that are not numbers, and list them if they are few."""
    array = np.asarray(list(x) if isinstance(x, str) else x)
    seen = sorted(set(array.flat[:: array.size // 2**20 | 1].tolist()), key=str)
    # A pandas categorical knows the labels that never occur, too.
    labels = tuple(getattr(getattr(x, "dtype", None), "categories", seen))
    option = Option("support", labels if 1 < len(labels) <= _MOST_LISTED else ...)
    excuses = ", with any label that can occur and never does"
    return LabelsError("the data must be real numbers, or labels: add ", option, excuses)


def holds_labels(table: NDArray[Any]) -> bool:
    """Return whether a tally has a row, a column or every other cell that only numbers the rest."""
    table = table.astype(np.float64)  # sums of words would overflow
    if table.ndim == 1 and table.size % 2 == 0 and table.mean() > table.size / 2 >= 3:
        lines = [table[::2], table[: table.size // 2]]
    # Rows with one total are samples of one size.
    elif table.ndim == 2 and min(table.shape) in (2, 3, 4) and np.ptp(table.sum(axis=1)):
        lines = [table[0], table[:, 0]]
    else:
        return False

    def is_numbering(line: NDArray[Any]) -> bool:
        steps, rest = np.diff(np.sort(line)), (table.sum() - line.sum()) / (table.size - len(line))
        is_small = 4 * line.max() < rest  # no sample of counts is so far below the others
        if set(steps.tolist()) == {1} and line.min() <= 2:
            return bool(len(line) > 3 or is_small or (table.ndim == 2 and len(line) == 3 < rest))
        if table.ndim == 1 or len(line) < 4 or steps.min() == 0:
            return False
        is_even = np.ptp(steps) == 0 and (np.diff(line).min() > 0 or len(line) > 6)
        return bool(is_even or (is_small and steps.mean() < 2))

    return any(map(is_numbering, lines))
