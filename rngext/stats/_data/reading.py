"""The one way in for users' data: check what is stated of it, and infer the rest."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rngext.options import Advice, Option, OptionError, PythonOnly
from rngext.stats._data import advice, draws
from rngext.stats._data.checks import Floats, as_numbers, finite_extremes, require_even_rows
from rngext.stats._data.description import Model, of_categories
from rngext.stats._data.options import DataOptions, stated
from rngext.stats._data.support import MOST_CATEGORIES, Support, as_categories, indices_in, size_of

_SORTED = Advice(
    "Rows are sorted, wholly or in part, so the order of drawing was not tested. ",
    Advice("If nothing sorted them, add ", Option("as_drawn", True), "."),
)
_SCATTERED = Advice(
    "Many rows are in order, wholly or in part, and that was held against the draws. If they were "
    "only written down so, sort every row",
    PythonOnly(" or add as_drawn=False"),
    ".",
)


def read_data(
    x: Any,
    *,
    support: Any = None,
    p: Any = None,
    replace: bool | None = None,
    as_drawn: bool | None = None,
    resolution: float | None = None,
    axis: int = -1,
    unit: bool = True,
) -> tuple[NDArray[Any], Model]:
    """Check data against what is stated. Return it with `axis` last, and its description.

    Categories come back as their indices. Other values must lie in [0, 1] if `unit`, and are
    described as continuous until `with_grid` has looked at them.
    """
    if isinstance(x, Mapping):
        raise TypeError("a mapping is a tally, which has lost the order: use chi_square_counts")
    for name, flag in ("replace", replace), ("as_drawn", as_drawn):
        if flag not in (None, True, False):
            raise TypeError(f"{name} must be True or False, got {flag!r}")
    require_even_rows(x)
    x, support = _from_file(x, support)
    notes: tuple[str, ...] = ()
    is_drawn = replace is not None and not replace
    if is_drawn and isinstance(x, list | tuple) and x and isinstance(x[0], set | frozenset):
        x, as_drawn = [list(row) for row in x], False
    if support is None and p is None:
        if not is_drawn:
            values, in_unit = _as_values(x, unit)
            return np.moveaxis(values, axis, -1), Model(in_unit=in_unit)
        support = _shuffled_items(np.moveaxis(np.atleast_1d(x), axis, -1))
        notes = (f"The items were taken to be the {len(support):,} that occur, and no others.",)
        if isinstance(support[0], str):
            blind = "Their order before shuffling is unknown, so an off-by-one swap may be missed."
            notes += (Advice(blind, " List them in that order as ", Option("support"), "."),)
    if resolution:
        raise OptionError(Option("resolution"), " is for values in [0, 1], and not for categories")
    support, p = as_categories(support, p)
    indices = np.moveaxis(indices_in(_unpacked(x, support, is_drawn), support), axis, -1)
    if is_drawn:
        return _as_draws(indices, support, p, as_drawn, notes)
    return indices, of_categories(support, p)


def stated_of_generator(options: DataOptions) -> Model:
    """Describe the values that are to be drawn from a generator."""
    support, p = options.get("support"), options.get("p")
    for name in stated(options, "support", "p"):
        raise OptionError(Option(name), " describes an array, not a generator")
    return Model() if support is None is p else of_categories(*as_categories(support, p))


def _from_file(x: Any, support: Any) -> tuple[Any, Any]:
    """Return the data and its support. A file's `Sample` may bring its own."""
    integers, own = getattr(x, "integers", None), getattr(x, "support", None)
    if not isinstance(integers, np.ndarray) or not isinstance(own, range):
        return x, own if support is None and isinstance(own, tuple) else support
    # A file read with a modulus has fractions for values. They serve where categories are too many
    # to be seen one by one.
    is_coarse = size_of(own) <= min(max(integers.size, 64), MOST_CATEGORIES)
    if support is not None or is_coarse or np.array_equal(x, integers):
        return integers, own if support is None else support
    return x, None


def _as_values(x: Any, unit: bool) -> tuple[Floats, bool]:
    try:
        array = as_numbers(x)
    except TypeError:
        if isinstance(np.ravel(x)[0], str | bytes):
            raise advice.for_labels(x) from None
        raise
    low, high = finite_extremes(array)
    in_unit = bool(low >= 0 and high <= 1)
    if unit and not in_unit:
        problem = f"values must lie in [0, 1], but run from {low!s} to {high!s}; "
        raise OptionError(problem, advice.for_numbers(array))
    # Narrow floats keep their type, which decides on which side of a cell's edge they lie.
    is_float = array.dtype.kind == "f" and array.itemsize <= 8
    return array if is_float else array.astype(np.float64), in_unit


def _unpacked(x: Any, support: Support, is_drawn: bool) -> Any:
    """Split text into its labels, with a row for each token if that is a draw."""
    is_text = isinstance(support, tuple) and all(isinstance(label, str) for label in support)
    if isinstance(x, str) and is_text and not any(map(str.isspace, map(str, support))):
        x = x.split()
    elif isinstance(x, str | bytes):
        return list(x)
    if not is_text or any(len(str(label)) != 1 for label in support):
        return x
    tokens = np.asarray(x, object)
    if tokens.ndim != 1 or not all(isinstance(token, str) and token[1:] for token in tokens):
        return x
    return [list(token) for token in tokens] if is_drawn else list("".join(tokens))


def _shuffled_items(array: NDArray[Any]) -> list[Any]:
    """Return the items of shuffles, which hold them all. One vector must be of whole steps."""
    items, is_numeric = np.unique(array), array.dtype.kind in "iuf"
    if is_numeric or not array.size:
        finite_extremes(as_numbers(array))
    elif array.ndim == 1 and len(decks := {"".join(sorted(str(text))) for text in items}) == 1:
        return sorted(set(*decks))  # each string is a shuffle of the same characters
    is_range = is_numeric and not np.any(np.diff(items) != 1) and items[0] % 1 == 0
    if len(items) <= array.shape[-1] and (is_range or not is_numeric or array.size > len(items)):
        return list(map(int, items) if is_range else items)
    if not is_numeric:
        raise advice.for_labels(array)
    raise OptionError("a draw needs all that could have been drawn; ", advice.for_numbers(array))


def _as_draws(
    indices: Any, support: Support, p: Floats | None, as_drawn: bool | None, notes: tuple[str, ...]
) -> tuple[NDArray[Any], Model]:
    """Check draws without replacement. Return one a row, which rises if it is tested as a set."""
    option, m, rows = Option("replace", False), size_of(support), np.atleast_2d(indices)
    if p is not None or m > 2**53:
        raise OptionError(option, " is for equally likely items, and at most 2^53 of them")
    if rows.ndim > 2 or rows.shape[1] < 2:
        raise OptionError(option, f" needs one draw of two or more a row, got shape {rows.shape}")
    if (repeating := draws.repeating_rows(rows)).any():
        items, counts = np.unique(rows[repeating.argmax()], return_counts=True)
        where = f"row {repeating.argmax() + 1:,}" if len(rows) > 1 else "the data"
        found = f"{where} holds {support[int(items[counts.argmax()])]} more than once"
        raise OptionError(f"{found}, which ", option, " rules out; each draw needs its own row")
    rows = rows.astype(np.int64)
    # A shuffle of all the items that comes out sorted is broken.
    are_sets = rows.shape[1] < m and not as_drawn
    if are_sets and as_drawn is None:
        seen = {draws.sorting(rows)}
        if isinstance(support, tuple):
            with suppress(TypeError):  # labels may have been sorted by an order of their own
                seen.add(draws.sorting(np.fromiter(support, object).argsort().argsort()[rows]))
        are_sets = "habit" in seen
        notes += (_SORTED,) if are_sets else (_SCATTERED,) if "scattered" in seen else ()
    data = of_categories(support, replace=False, sorted=are_sets, notes=notes)
    return np.sort(rows) if are_sets else rows, data
