"""Makes and checks the tables that the C library reads. src/variates/tables.h says what they mean.

A table is the name of a C distribution and a few flat arrays, its parts. A sampler's pickle holds
these, so their names and meanings are frozen.
"""

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rngext.variates._arguments import real_numbers, refuse_masked, require
from rngext.variates._tables import Table, choice_edges, empirical_edges

TERMS = 8
OCTAVES = 16
PIECE_FIELDS = 6 + TERMS

_CACHE_LINE = 64
_CURVE = {"rows", "lower", "upper"}
_LIST = {"edges", "values"}
_PARTS_OF_DISTRIBUTION = {
    "curve": [_CURVE],
    "listed": [_LIST, _LIST | _CURVE | {"limits"}],
    "choice": [_LIST],
    "real_choice": [_LIST],
    "groups": [_LIST],
    "sample": [{"values"}],
}


def dtype_of(distribution: str, part: str) -> np.dtype[Any]:
    """Return the dtype of one part of a distribution's table."""
    whole = part == "limits" or (part == "values" and distribution in ("listed", "choice"))
    return np.dtype(np.int64 if whole else np.float64)


def make_table(
    distribution: str, parts: Mapping[str, ArrayLike], labels: NDArray[Any] | None = None
) -> Table:
    """Return a table. It takes over the parts without copying them, and makes them read-only."""
    arrays = {
        name: np.require(part, dtype_of(distribution, name), ["C", "A"]).ravel()
        for name, part in parts.items()
    }
    if "rows" in arrays:  # each must be one cache line
        room = np.empty(arrays["rows"].size + _CACHE_LINE // 8)
        first = -room.ctypes.data % _CACHE_LINE // 8
        rows = room[first : first + arrays["rows"].size]
        rows[:], arrays["rows"] = arrays["rows"], rows
    for array in *arrays.values(), *([] if labels is None else [labels]):
        array.flags.writeable = False
    return Table(distribution, MappingProxyType(arrays), labels)


def discrete_table(values: Sequence[Any] | NDArray[Any], p: ArrayLike) -> Table:
    """Return the table of `rngext.variates.discrete`."""
    refuse_masked(values, "values")
    choices, p = np.array(values), real_numbers(p, "p")
    if choices.ndim != 1:
        raise ValueError(f"values must be one-dimensional, not of shape {choices.shape}")
    if choices.dtype.kind in "biuf" and choices.shape == p.shape:
        require(~np.isnan(choices), "values must not be NaN")
        order = np.argsort(choices, kind="stable")
        choices, p = choices[order], p[order]
    elif choices.dtype.kind in "SU" and choices.tolist() != list(values):
        # NumPy has turned numbers, or members of an enum, into text.
        choices = np.array(values, dtype=object)
    edges = choice_edges(p, len(choices))
    for distribution in "choice", "real_choice":
        if choices.dtype == dtype_of(distribution, "values"):
            return make_table(distribution, {"edges": edges, "values": choices})
    return make_table("choice", {"edges": edges, "values": np.arange(len(choices))}, choices)


def empirical_table(values: ArrayLike, frequencies: ArrayLike | None) -> Table:
    """Return the table of `rngext.variates.empirical`."""
    ends, edges = empirical_edges(values, frequencies)
    if edges is None:
        return make_table("sample", {"values": ends})
    return make_table("groups", {"edges": edges, "values": ends})


def refuse_masked_parameters(distribution: object) -> None:
    """Raise ValueError for masked parameters, whose mask SciPy would drop."""
    # The newer kind keeps the parameters as they were given only in this attribute.
    given = [*getattr(distribution, "_original_parameters", {}).values()]
    if hasattr(distribution, "args") and isinstance(kwds := getattr(distribution, "kwds", 0), dict):
        given += [distribution.args, *kwds.values()]
    refuse_masked(given, "a parameter of the distribution")


def is_sound(
    distribution: str, parts: Mapping[str, NDArray[Any]], labels: NDArray[Any] | None
) -> bool:
    """Whether the C library can use these parts without reading out of bounds or returning NaN."""
    if set(parts) not in _PARTS_OF_DISTRIBUTION.get(distribution, []):
        return False
    if any(np.isnan(part).any() for name, part in parts.items() if name != "rows"):
        return False
    if "rows" in parts and not _is_sound_curve(parts):
        return False
    if labels is not None:
        return (
            distribution == "choice"
            and np.array_equal(parts["values"], np.arange(len(labels)))
            and _is_sound_list(distribution, parts)
        )
    if distribution == "sample":
        return len(parts["values"]) > 1
    return distribution == "curve" or _is_sound_list(distribution, parts)


def _is_sound_curve(parts: Mapping[str, NDArray[Any]]) -> bool:
    sizes = [2 * OCTAVES * TERMS << bits for bits in range(9)]
    tails = parts["lower"].size, parts["upper"].size
    return parts["rows"].size in sizes and all(n and n % PIECE_FIELDS == 0 for n in tails)


def _is_sound_list(distribution: str, parts: Mapping[str, NDArray[Any]]) -> bool:
    edges = parts["edges"]
    if not 0 < len(edges) == len(parts["values"]) - (distribution == "groups"):
        return False
    if np.signbit(edges).any() or (np.diff(edges) < 0).any():
        return False
    if "limits" in parts:
        return bool(len(parts["limits"]) == 2 and 0 < edges[-1] <= 1)
    return bool(edges[-1] == 1)
