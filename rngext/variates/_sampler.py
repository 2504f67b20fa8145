"""A distribution prepared once, and its pickle."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rngext.variates._arguments import Real, uniforms
from rngext.variates._docstrings import with_shared_parts
from rngext.variates._table_parts import (
    discrete_table,
    dtype_of,
    empirical_table,
    is_sound,
    make_table,
)
from rngext.variates._tables import Prepared, Table, one_value

_Value = TypeVar("_Value")
_Value_co = TypeVar("_Value_co", covariant=True)
_FORMAT = 1


class Sampler(Prepared[_Value_co]):
    r"""A fast way to draw from one distribution, by a table of its quantiles.

    Make it once, outside any loop, and then call it with a generator, as ``sampler(rng, size)``.
    Each variate is the quantile of one uniform, u = ``rng.random()``. A sampler is immutable and
    holds no generator, so threads may share it. Its pickle carries the table.

    Parameters
    ----------
    distribution : SciPy distribution or callable
        A univariate one with scalar parameters, of either style: ``scipy.stats.gamma(2)`` or
        ``scipy.stats.Normal()``. A discrete one gives int64, and a continuous one float64.
        A callable is taken for a quantile function, and gives float64.

    Raises
    ------
    ValueError
        If no accurate table can be made, as for most ``levy_stable`` and ``studentized_range``
        distributions, or a tail that overflows. The message gives the cause.
    TypeError
        If it is no distribution, or is a density, a CDF or an estimate of one, such as
        ``scipy.stats.gaussian_kde``. The message says what to pass instead.

    See Also
    --------
    Sampler.discrete, Sampler.empirical : Samplers of listed values, and of data.
    rngext.variates.inverse : SciPy's own quantiles, for parameters that change.

    Notes
    -----
    For a continuous distribution with the CDF F, each variate x has

    .. math:: |F(x) - u| \le 10^{-12},

    and the probability of either tail is right to 10^-9 of itself. Where neighbouring doubles are
    too far apart for that, x is right to a few last places. For a discrete distribution, the
    variate is the least k whose CDF is at least u.

    Examples
    --------
    >>> import scipy.stats
    >>> service = rngext.variates.Sampler(scipy.stats.gamma(2, scale=0.4))
    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> service(rng, 3)
    array([0.24617582, 0.45922743, 0.44898436])
    """

    __slots__ = ()

    def __new__(cls, distribution: object) -> Sampler[float]:
        from rngext.variates._building import build  # it loads SciPy, which a worker may not need

        return cls._of(*build(distribution))

    @classmethod
    def _of(cls, table: Table, error: float, description: str) -> Sampler[Any]:
        return Prepared.__new__(cls, table, error, description)

    @overload
    @classmethod
    def discrete(cls, values: Sequence[_Value], p: ArrayLike) -> Sampler[_Value]: ...
    @overload
    @classmethod
    def discrete(cls, values: NDArray[Any], p: ArrayLike) -> Sampler[Any]: ...
    @classmethod
    @with_shared_parts
    def discrete(cls, values: Sequence[Any] | NDArray[Any], p: ArrayLike) -> Sampler[Any]:
        """Return a sampler of listed values or labels, each with its own probability.

        Parameters
        ----------
        {discrete_table}

        Returns
        -------
        Sampler
            It gives the values of `rngext.variates.discrete`.

        Raises
        ------
        ValueError
            If `values` and `p` differ in length, are empty or masked, or if `p` is no list of
            probabilities.

        Examples
        --------
        >>> weather = rngext.variates.Sampler.discrete(["sun", "rain"], [0.7, 0.3])
        >>> weather.quantile(0.8)
        'rain'
        """
        table = discrete_table(values, p)
        return cls._of(table, 0.0, f"{len(table.parts['edges'])} discrete values")

    @classmethod
    @with_shared_parts
    def empirical(cls, values: ArrayLike, frequencies: ArrayLike | None = None) -> Sampler[float]:
        """Return a sampler that interpolates a sample or a histogram.

        Parameters
        ----------
        {empirical_table}

        Returns
        -------
        Sampler
            It gives the values of `rngext.variates.empirical`.

        Raises
        ------
        ValueError
            If the data are too few, not finite or masked, or if the edges fall or do not match the
            frequencies.

        Examples
        --------
        >>> rngext.variates.Sampler.empirical([4, 1, 2]).quantile(0.75)
        3.0
        """
        table = empirical_table(values, frequencies)
        return cls._of(table, 0.0, f"{len(table.parts['values'])} empirical values")

    @property
    def error(self) -> float:
        """The greatest distance of F(x) from u that was measured while building.

        It leaves out the points at which neighbouring doubles are too far apart to do better, and
        is 0 for a table that lists its values.

        Examples
        --------
        >>> import scipy.stats
        >>> rngext.variates.Sampler(scipy.stats.t(5)).error < 1e-12
        True
        """
        return self._error

    @overload
    def quantile(self, u: Real) -> _Value_co: ...
    @overload
    def quantile(self, u: ArrayLike) -> NDArray[Any]: ...
    def quantile(self, u: ArrayLike) -> object:
        """Return the variates at uniforms of your own, such as Sobol points.

        Parameters
        ----------
        u : float or array_like
            Numbers from 0 to 1.

        Returns
        -------
        scalar or ndarray
            The variate at each, in the shape of `u`.

        Raises
        ------
        ValueError
            If a number is outside [0, 1], NaN or masked.

        Examples
        --------
        >>> import scipy.stats
        >>> orders = rngext.variates.Sampler(scipy.stats.poisson(4))
        >>> orders.quantile([0.3, 0.48, 0.999])
        array([ 3,  4, 11])
        """
        values = uniforms(u, may_be_one=True)
        variates = self._table.invert(values.ravel()).reshape(values.shape)
        return variates if values.ndim or isinstance(u, np.ndarray) else one_value(variates, 0)

    def __repr__(self) -> str:
        return f"<Sampler of {self._description}>"

    def __reduce__(self) -> tuple[object, ...]:
        table = self._table
        parts = {
            name: part.astype(part.dtype.newbyteorder("<"), copy=False).tobytes()
            for name, part in table.parts.items()
        }
        contents = table.distribution.name, parts, table.labels, self._error, self._description
        return _unpickle, (_FORMAT, type(self), *contents), getattr(self, "__dict__", None) or None


def _unpickle(version: int, cls: type[Sampler[Any]], *contents: Any) -> Sampler[Any]:
    """Pickles name this as ``rngext.variates._unpickle``, so that name and format 1 must stay."""
    if version != _FORMAT:
        raise ValueError(f"this sampler was saved in format {version}, which needs a newer rngext")
    distribution, saved, labels, error, description = contents
    parts = {
        name: np.frombuffer(data, dtype_of(distribution, name).newbyteorder("<"))
        for name, data in saved.items()
    }
    if not is_sound(distribution, parts, labels):
        raise ValueError("the saved sampler's table is damaged")
    table = make_table(distribution, parts, None if labels is None else labels.copy())
    return cls._of(table, error, description)
