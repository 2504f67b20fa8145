"""The one way in for users' data: check what is stated of it, and infer the rest."""

import inspect
import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypedDict, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rngext.options import Advice, Option, OptionError
from rngext.stats._data import advice, draws
from rngext.stats._data.checks import Floats, as_numbers, finite_extremes, real
from rngext.stats._data.description import SPREAD_BITS, Description
from rngext.stats._data.grid import Grid, find_grid, likeliest_ends
from rngext.stats._data.support import MOST_CATEGORIES, Support, as_categories, indices_in, size_of

_Function = TypeVar("_Function", bound=Callable[..., Any])


class DataOptions(TypedDict, total=False):
    """The keywords with which every test and plot lets its caller describe the data."""

    support: Iterable[Any] | None
    p: ArrayLike | Mapping[Any, float] | None
    replace: bool | None
    as_drawn: bool | None
    resolution: float | None


_OPTIONS = """\
support : range or sequence, optional
    The categories of discrete data: ``range(1, 7)`` for a die, or labels such as ``["H", "T"]``.
p : array_like or mapping, optional
    The probability of each category. By default they are equal.
replace : bool, optional
    False says that each row, or a single vector, is a shuffle or a draw without replacement.
as_drawn : bool, optional
    True says that such rows are in the order drawn. By default, sorted rows are taken for sets.
resolution : float, optional
    The step between values in [0, 1], or 0 if they are continuous. By default it is inferred."""


def takes_data_options(function: _Function, **more: Any) -> _Function:
    """Show the `DataOptions`, and `more` defaults, in place of a function's ``**options``.

    They go in its signature, and where its docstring has ``{options}``.
    """
    signature, keyword = inspect.signature(function), inspect.Parameter.KEYWORD_ONLY
    defaults = dict.fromkeys(DataOptions.__annotations__) | more
    shared = [inspect.Parameter(name, keyword, default=value) for name, value in defaults.items()]
    *own, _ = signature.parameters.values()
    function.__signature__ = signature.replace(parameters=own + shared)  # type: ignore[attr-defined]
    function.__doc__ = inspect.cleandoc(function.__doc__ or "").replace("{options}", _OPTIONS)
    return function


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
) -> tuple[NDArray[Any], Description]:
    """Check data against what is stated. Return it with `axis` last, and its description.

    Categories come back as their indices. Other values must lie in [0, 1] if `unit`, and are
    described as continuous until `with_grid` has looked at them.
    """
    if isinstance(x, Mapping):
        raise TypeError("a mapping is a tally, which has lost the order: use chi_square_counts")
    if replace not in (None, True, False):
        raise TypeError(f"replace must be True or False, got {replace!r}")
    x, support = _from_file(x, support)
    notes: tuple[str, ...] = ()
    if support is None and p is None:
        if replace is None or replace:
            values, in_unit = _as_values(x, unit)
            return np.moveaxis(values, axis, -1), Description(in_unit=in_unit)
        support = _shuffled_items(np.moveaxis(np.atleast_1d(x), axis, -1))
        notes = (f"The items were taken to be the {len(support):,} that occur, and no others.",)
        if isinstance(support[0], str):
            blind = "Their order before shuffling is unknown, so an off-by-one swap may be missed."
            notes += (Advice(blind, " List them in that order as ", Option("support"), "."),)
    if resolution:
        raise OptionError(Option("resolution"), " is for values in [0, 1], and not for categories")
    support, p = as_categories(support, p)
    is_drawn = replace is not None and not replace
    indices = np.moveaxis(indices_in(_characters(x, support, is_drawn), support), axis, -1)
    if is_drawn:
        return _as_draws(indices, Description(support=support, p=p, notes=notes), bool(as_drawn))
    return indices, of_categories(support, p)


def of_categories(support: Support, p: Floats | None = None) -> Description:
    """Describe independent values from checked categories."""
    # The bits that tell the rarest category from its neighbours are worth testing.
    bits = {} if p is None else {"bits": min(int(-math.log2(p.min())), 16), "width": 0}
    return Description._on(Grid(size_of(support)), support=support, p=p, **bits)


def stated_of_generator(options: DataOptions) -> Description:
    """Describe the values that are to be drawn from a generator."""
    support, p = options.get("support"), options.get("p")
    for name, value in options.items():
        if value is not None and name not in ("support", "p"):
            raise OptionError(Option(name), " describes an array, not a generator")
    return Description() if support is None is p else of_categories(*as_categories(support, p))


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


def _characters(x: Any, support: Support, is_drawn: bool) -> Any:
    """Split a string, or tokens made of one-character labels: into rows, if each is a draw."""
    if isinstance(x, str | bytes):
        return list(x)
    if isinstance(support, range) or any(not isinstance(v, str) or len(v) != 1 for v in support):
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
    is_range = is_numeric and not np.any(np.diff(items) != 1) and items[0] % 1 == 0
    if len(items) <= array.shape[-1] and (is_range or not is_numeric or array.size > len(items)):
        return list(map(int, items) if is_range else items)
    if not is_numeric:
        raise advice.for_labels(array)
    raise OptionError("a draw needs all that could have been drawn; ", advice.for_numbers(array))


def _as_draws(indices: Any, data: Description, as_drawn: bool) -> tuple[NDArray[Any], Description]:
    """Check draws without replacement. Return one a row, with any sorted items rising."""
    stated, m, rows = Option("replace", False), data.categories, np.atleast_2d(indices)
    if data.p is not None or m > 2**53:
        raise OptionError(stated, " is for equally likely items, and at most 2^53 of them")
    if rows.ndim > 2 or rows.shape[1] < 2:
        raise OptionError(stated, f" needs one draw of two or more a row, got shape {rows.shape}")
    if (repeating := draws.repeating_rows(rows)).any():
        items, counts = np.unique(rows[repeating.argmax()], return_counts=True)
        where = f"row {repeating.argmax() + 1:,}" if len(rows) > 1 else "the data"
        found = f"{where} holds {data.label(int(items[counts.argmax()]))} more than once"
        raise OptionError(f"{found}, which ", stated, " rules out; each draw needs its own row")
    rows, notes, support = rows.astype(np.int64), data.notes, data.support
    if not as_drawn and isinstance(support, tuple) and {*map(type, support)} in ({str}, {int}):
        # Labels may have been sorted by their own order, and not by the support's.
        order = np.argsort(np.fromiter(support, object))
        if draws.sorted_columns(ranked := order.argsort()[rows], m) > draws.sorted_columns(rows, m):
            rows, support = ranked, tuple(support[k] for k in order)
    if count := 0 if as_drawn else draws.sorted_columns(rows, m):
        rows[:, :count].sort(axis=1)
        which = f"The first {count} values of each row are" if count < rows.shape[1] else "Rows are"
        excuses = f"{which} sorted, so the order of drawing was not tested."
        notes += (Advice(excuses, " If nothing sorted them, add ", Option("as_drawn", True), "."),)
    elif not as_drawn and (row := draws.first_out_of_order(rows, m)):
        problem = f"nearly all rows are sorted, but row {row:,} is not: sort it too, or add "
        raise OptionError(problem, Option("as_drawn", True), " if nothing sorted them")
    fields: dict[str, Any] = {"sorted": count, "bits": m.bit_length() - 1, "width": 0}
    return rows, Description(support=support, replace=False, notes=notes, **fields)


def with_grid(values: Floats, resolution: float | None) -> Description:
    """Describe a sequence in [0, 1] by the stated `resolution`, or by the grid that it lies on."""
    if resolution is None:
        grid = find_grid(values)
    elif real("resolution", resolution) == 0:
        grid = None
    elif 2**-53 <= resolution <= 1 and abs(round(1 / resolution) * resolution - 1) < 1e-3:
        grid = Grid(round(1 / resolution), ends=likeliest_ends(values, round(1 / resolution)))
    else:
        raise OptionError(Option("resolution", resolution), " must be 0, or 1/m for a whole m")
    if grid is None or grid.bits >= SPREAD_BITS:
        return Description._on(grid) if grid else Description()
    parts: list[str | Option] = [grid.in_words(len(values))]
    if grid.ends[0] == 0 and len(values) >= 3 * grid.m:
        parts += [" If 0 should occur, its absence is a defect that this verdict leaves out: test"]
        parts += [" the whole numbers with ", Option("support", range(grid.m)), "."]
    if resolution is None and grid.m > 1:
        parts += [" To judge them as continuous, add ", Option("resolution", 0), "."]
    return Description._on(grid, notes=(Advice(*parts),))
