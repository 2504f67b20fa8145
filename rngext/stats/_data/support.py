"""The categories of discrete data: checking them and their probabilities, and indexing values."""

from collections.abc import ItemsView, Iterable, Iterator, Mapping, Sequence, ValuesView
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from rngext.options import Option, OptionError
from rngext.stats._data.checks import Floats, as_numbers, finite_extremes, first_index

# A rising range, or labels.
Support: TypeAlias = range | tuple[Any, ...]

# Up to this many categories, each one's probability is tabulated.
MOST_CATEGORIES = 2**16


def as_categories(support: Any, p: Any = None) -> tuple[Support, Floats | None]:
    """Check `support` and `p`. Return the categories that can occur, and `p` unless it is even."""
    if isinstance(p := by_label(p, support), Mapping):
        support = tuple(p) if support is None else support
        p = [p.get(label, 0) for label in support]
    if support is None:
        raise OptionError(Option("p"), " needs ", Option("support"), ", to say what each is for")
    if isinstance(support, set | frozenset | Mapping) or not isinstance(support, Iterable):
        raise TypeError(
            f"support must be a range or a sequence of labels, got {support!r}: a die is "
            "support=range(1, 7), and a coin is support=['H', 'T']"
        )
    if not isinstance(support, range):
        support = tuple(v.item() if isinstance(v, np.generic) else v for v in support)
        if len(set(support)) < len(support):
            raise ValueError(f"the labels must all differ, got {listing(support)}")
    if p is not None:
        p = _probabilities(p, support)
        if not p.all():
            support, p = tuple(v for v, share in zip(support, p, strict=True) if share), p[p > 0]
        p = None if np.ptp(p) < 1e-15 else p
    if not support[1:]:
        raise ValueError(f"support must hold at least two values that can occur, got {support}")
    if isinstance(support, range):
        step = 1 if support.step > 0 else -1
        return support[::step], None if p is None else p[::step]
    # The list of a range is that range.
    whole = range(support[0], support[0] + len(support)) if type(support[0]) is int else ()
    return whole if support == tuple(whole) else support, p


def by_label(values: Any, labels: Any) -> Any:
    """Return numbers that go by label as a mapping, and any others as a sequence.

    A pandas Series goes by label if its index is among the `labels`, or can be them.
    """
    if isinstance(values, ItemsView | ValuesView | Iterator):
        return dict(values) if isinstance(values, ItemsView) else list(values)
    if not hasattr(values, "to_frame") or not values.index.is_unique:
        return values
    index = values.index.tolist()
    is_named = index != list(range(len(index))) if labels is None else set(index) <= set(labels)
    return dict(zip(index, values.tolist(), strict=True)) if is_named else values


def _probabilities(p: Any, support: Support) -> Floats:
    shares = as_numbers(p).astype(np.float64)
    if shares.ndim != 1 or len(support[: MOST_CATEGORIES + 1]) != len(shares):
        problem = f"must have one probability for each category, up to {MOST_CATEGORIES:,}"
        raise OptionError(Option("p"), f" {problem}; it has {shares.size:,}")
    # Printed probabilities are rounded.
    if not (shares.min() >= 0 and abs(shares.sum() - 1) <= 2e-3):
        raise ValueError(
            f"p must not be negative and must sum to 1, but runs from {shares.min():g} and sums to "
            f"{shares.sum():g}; divide odds by their sum"
        )
    return np.asarray(shares / shares.sum())


def size_of(support: Support) -> int:
    """Return the number of categories; `len` of a range stops at 2^63."""
    if isinstance(support, range):
        return (support[-1] - support.start) // support.step + 1
    return len(support)


def listing(labels: Sequence[Any], most: int = 12) -> str:
    """List labels, or the first and last of many."""
    shown = labels if len(labels) <= most else [*labels[: most - 2], "...", labels[-1]]
    return ", ".join(map(str, shown)) + (f" ({len(labels):,} in all)" * (len(labels) > most))


def indices_in(x: Any, support: Support) -> NDArray[Any]:
    """Return each value's index in the support, or say which value is not in it.

    The indices are exact: the narrowest unsigned integers, or Python's beyond 2^64.
    """
    if isinstance(support, range):
        indices = _in_range(x, support)
    else:
        array = _as_objects(x, any(isinstance(label, tuple) for label in support))
        if array.size == 0 or np.ma.is_masked(x):  # type: ignore[no-untyped-call, unused-ignore]
            as_numbers(x)  # says which
        index = {label: k for k, label in enumerate(support)}
        indices = np.array([index.get(value, -1) for value in array.flat]).reshape(array.shape)
        _refuse(array, indices < 0, support, "is none of those labels")
    return indices.astype(np.min_scalar_type(size_of(support) - 1))


def _as_objects(x: Any, has_tuples: bool) -> NDArray[Any]:
    """Return labels as an array, in which 0 and "00" stay apart, and a tuple may be one label."""
    if not (has_tuples and isinstance(x, list) and x):
        return np.asarray(x, object)
    is_nested = isinstance(x[0], list)
    return np.stack([_as_objects(row, True) for row in x]) if is_nested else np.fromiter(x, object)


def _in_range(x: Any, support: range) -> NDArray[Any]:
    array = as_numbers(x)
    finite_extremes(array)
    if array.dtype.kind == "f" and max(-support.start, support[-1]) > 2**53:
        # NumPy turns long Python integers into doubles, which would lose their low bits.
        array = np.asarray(x, object) if isinstance(x, list | tuple) else np.asarray(x)
    if array.dtype.kind in "fO":
        _refuse(array, array % 1 != 0, support, "is not a whole number")
    low, high = int(array.min()), int(array.max())
    if low < support.start or high > support[-1]:
        wrong = low if low < support.start else high
        why = f"is outside {support.start} to {support[-1]}"
        why += ", as a range stops short of its end" if wrong == support.stop else ""
        if array.size == size_of(support) > 2 and low > support[-1]:
            why += ". If these are the counts of the categories, use chi_square_counts"
        _refuse(array, array == wrong, support, why)
    offsets: NDArray[Any]
    if array.dtype.kind != "O" and max(-support.start, support[-1]) < 2**62:
        offsets = array.astype(np.int64)
        offsets -= support.start
    elif array.dtype.kind in "iub" and support[-1] - support.start < 2**64:
        # Both terms wrap modulo 2^64, and the difference fits.
        offsets = array.astype(np.uint64) - np.uint64(support.start % 2**64)
    else:
        offsets = np.asarray(np.frompyfunc(int, 1, 1)(array) - support.start)
    if support.step > 1:
        _refuse(array, offsets % support.step != 0, support, "falls between two steps")
        offsets //= support.step
    return offsets


def _refuse(array: NDArray[Any], wrong: Any, support: Support, why: str) -> None:
    if np.any(wrong):
        value = array.flat[np.argmax(wrong)]
        found = f"{repr(value) if isinstance(value, str) else value} at index {first_index(wrong)}"
        raise OptionError("the data does not fit ", Option("support", support), f": {found} {why}")
