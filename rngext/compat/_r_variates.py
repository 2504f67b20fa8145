"""R's distributions, from the arguments as a user gives them."""

import numpy as np
from numpy.typing import NDArray

from rngext.bitgen.access import fill_random
from rngext.catalogue import MRG32k3a
from rngext.compat import _draws
from rngext.compat._r_arguments import as_count, as_vector
from rngext.compat._r_seed import Source


def variates(source: Source, function: str, n: object, **parameters: object) -> NDArray[np.float64]:
    """Return n values of one of R's functions, as src/compat/r_distributions.c names it."""
    if (few := _draws.r_few_variates(source, function, n, parameters)) is not None:
        return few
    out = np.empty(as_count(n, "n"))
    vectors = {name: as_vector(value, name) for name, value in parameters.items()}
    if not out.size:
        return out
    names = tuple(vectors)
    a, b = vectors[names[0]], vectors[names[-1]]
    if not (a.size and b.size):
        raise ValueError(f"{names[-1] if a.size else names[0]} is empty, for which R gives NA")
    if fault := _draws.r_fault(function, a, b, out.size):
        where, rule = fault
        found = " and ".join(f"{name} = {v[where % v.size]}" for name, v in vectors.items())
        location = f" at index {where}" if a.size > 1 or b.size > 1 else ""
        raise ValueError(f"{rule}: there is no value for {found}{location}")
    if function == "runif" and isinstance(source, MRG32k3a) and a.size == b.size == 1 and a != b:
        return _rescale(fill_random(source, out), a.item(), b.item() - a.item())
    _draws.r_variates(source, function, a, b, out)
    return out


def multinomials(source: Source, n: object, size: object, prob: object) -> NDArray[np.int64]:
    """Return R's matrix, which has a column for each of n values."""
    # R reads the first size, and cuts it to an integer.
    first = size if type(size) is int else next(iter(as_vector(size, "size").tolist()), -1)
    if not -1 < first < 2**31:
        raise ValueError(f"size must be from 0 to {2**31 - 1}, not {size!r:.60}")
    return _draws.r_multinomials(source, as_count(n, "n"), int(first), as_vector(prob, "prob"))


def refuse_ncp(function: str, ncp: object) -> None:
    """R's rt and rbeta take another algorithm if a call names ncp at all, even as 0."""
    if ncp is not None:
        raise ValueError(f"{function} with a non-central parameter is not matched: leave out ncp")


def _rescale(values: NDArray[np.float64], offset: float, scale: float) -> NDArray[np.float64]:
    if (offset, scale) != (0, 1):
        values *= scale
        values += offset
    return values
