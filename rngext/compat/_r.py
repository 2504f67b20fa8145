"""R's uniforms, normals and samples under its L'Ecuyer-CMRG generator."""

import math
from collections.abc import Iterable
from numbers import Real
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri

from rngext.bitgen.base import Integer
from rngext.catalogue import MRG32k3a
from rngext.compat import _r_seed
from rngext.compat._draws import Draws, keep_unseen, take_from_pool
from rngext.recurrences.base import as_integer

_LARGEST_POPULATION = 45 * 10**14
# Above this, R draws a sample of at most half the population by rejecting duplicates.
_LARGEST_POOL = 10**7
# Normals made at a time: their uniforms stay in the cache.
_BATCH = 2**14


class R:
    """R's numbers after ``RNGkind("L'Ecuyer-CMRG"); set.seed(seed)``, for R 3.6 and later.

    Uniforms and samples are R's bit for bit, and standard normals within 1e-14 relative.
    Every call leaves the state that R's would. R's default Mersenne-Twister is not matched.

    >>> r = rngext.compat.R(42)
    >>> r.runif(2)
    array([0.17384558, 0.5547401 ])
    """

    def __init__(self, seed: Integer) -> None:
        self._bit_generator = MRG32k3a.from_state(_r_seed.state_from_seed(seed))

    @classmethod
    def from_random_seed(cls, v: Iterable[Any]) -> Self:
        """Go on from R's ``.Random.seed``, which must have the kind code 10407.

        Whole floats will do for integers. R's NA is a valid word: give it as None, NaN, "NA"
        or −2^31.

        >>> rngext.compat.R.from_random_seed([10407, *[12345] * 6]).runif(1)
        array([0.12701112])
        """
        made = cls.__new__(cls)
        made._bit_generator = _r_seed.from_random_seed(v)
        return made

    @property
    def random_seed(self) -> list[int]:
        """The position as R's ``.Random.seed``, with −2^31 for NA. It can be assigned to.

        >>> rngext.compat.R(42).random_seed
        [10407, -2133391687, 507561766, 1260545903, 1362917092, -1772566379, -1344458670]
        """
        return _r_seed.to_random_seed(self._bit_generator.state["state"]["x"])

    @random_seed.setter
    def random_seed(self, v: Iterable[Any]) -> None:
        self._bit_generator.state = _r_seed.from_random_seed(v).state

    @property
    def bit_generator(self) -> MRG32k3a:
        """The generator that is drawn from. Its streams are those of R's ``parallel`` package.

        >>> r = rngext.compat.R(42)
        >>> r.bit_generator.state = r.bit_generator.jumped().state  # nextRNGStream
        >>> r.random_seed[:3]
        [10407, -94575036, -24861725]
        """
        return self._bit_generator

    def runif(self, n: Integer, min: float = 0.0, max: float = 1.0) -> NDArray[np.float64]:
        """Return n uniforms between two scalars. As in R, equal bounds draw nothing.

        >>> rngext.compat.R(42).runif(2, min=10, max=20)
        array([11.73845585, 15.54740097])
        """
        low, high = _finite(min, "min"), _finite(max, "max")
        if not 0 <= high - low < math.inf:
            raise ValueError(f"max - min must be finite and 0 or more, not {high} - {low}")
        if low == high:
            return np.full(_count(n, "n"), low)
        out = self._bit_generator._fill_random(np.empty(_count(n, "n")))
        return _rescale(out, low, high - low)

    def rnorm(self, n: Integer, mean: float = 0.0, sd: float = 1.0) -> NDArray[np.float64]:
        """Return n normals, from two uniforms each. As in R, an sd of 0 draws nothing.

        >>> rngext.compat.R(42).rnorm(2)
        array([-0.93907708, -0.04167943])
        """
        mean, sd = _finite(mean, "mean"), _finite(sd, "sd")
        if sd < 0:
            raise ValueError(f"sd must be 0 or more, not {sd}")
        if sd == 0:
            return np.full(_count(n, "n"), mean)
        out = np.empty(_count(n, "n"))
        with self._bit_generator.lock:
            for first in range(0, out.size, _BATCH):
                batch = out[first : first + _BATCH]
                coarse, fine = self._bit_generator._fill_random(np.empty((batch.size, 2))).T
                ndtri((np.floor(2**27 * coarse) + fine) / 2**27, out=batch)
        return _rescale(out, mean, sd)

    def sample(
        self, n: Integer, size: Integer | None = None, replace: bool = False
    ) -> NDArray[np.int64]:
        """Return ``size`` of the integers from 1 to n, or n of them, as ``sample.int`` does.

        R's ``sample(x)`` of a vector is ``x[r.sample(len(x)) - 1]``.

        >>> rngext.compat.R(42).sample(6, 8, replace=True).tolist()
        [2, 4, 4, 4, 4, 1, 5, 3]
        """
        n = _count(n, "n")
        size = n if size is None else _count(size, "size")
        if not isinstance(replace, bool | np.bool_):
            raise TypeError(f"replace must be True or False, not {replace!r:.60}")
        if n > _LARGEST_POPULATION:
            raise ValueError(f"R samples from a population of at most 4.5e15, not {n}")
        if size > n and not (replace and n):
            cause = "an empty population" if replace else f"a population of {n} without replacement"
            raise ValueError(f"cannot take a sample of {size} from {cause}")
        out = np.empty(size, np.int64)
        if size:
            with self._bit_generator.lock:
                _fill_sample(Draws(self._bit_generator), out, n, replace)
        return out


def _fill_sample(draws: Draws, out: NDArray[np.int64], n: int, replace: bool) -> None:
    """Allocate before drawing, so that a MemoryError leaves the generator where it was."""
    if replace:
        draws.r_indices(out, n, shrinking=False)
    elif n > _LARGEST_POOL and 2 * out.size <= n:
        seen = np.zeros(2 << (out.size - 1).bit_length(), np.int64)
        missing = out
        while missing.size:
            draws.r_indices(missing, n, shrinking=False)
            missing = missing[keep_unseen(missing, seen) :]
    else:
        pool = np.zeros(n, np.int64)
        draws.r_indices(out, n, shrinking=True)
        take_from_pool(out, pool)


def _rescale(values: NDArray[np.float64], offset: float, scale: float) -> NDArray[np.float64]:
    if (offset, scale) != (0, 1):
        values *= scale
        values += offset
    return values


def _count(value: object, name: str) -> int:
    count = as_integer(value, name)
    if count < 0:
        raise ValueError(f"{name} must be 0 or more, not {count}")
    return count


def _finite(value: object, name: str) -> float:
    if not isinstance(value, Real):
        raise TypeError(f"{name} must be one number, not the {type(value).__name__} {value!r:.60}")
    if not math.isfinite(value):
        raise ValueError(f"{name} must be finite, not {value}")
    return float(value)
