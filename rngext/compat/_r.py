"""R's random numbers, under three of its generators."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rngext.bitgen.base import Integer
from rngext.compat import _r_sample, _r_seed
from rngext.compat._draws import r_counts
from rngext.compat._r_seed import Kind, SampleKind
from rngext.compat._r_variates import multinomials, refuse_ncp, variates
from rngext.docstrings import filler

_RAISES = """

Raises
------
ValueError
    If R would give NA or NaN for a value. Nothing is drawn then."""

_documented = filler(
    {
        "n": """\
Parameters
----------
n : int
    How many values to draw. A parameter that is a vector is recycled to this length, as in R.""",
        "ncp": """\
ncp : None
    R's non-central parameter, which is not matched. Any value is refused, even 0.""",
        "reals": f"""\
Returns
-------
ndarray of float64
    The `n` values.{_RAISES}""",
        "counts": f"""\
Returns
-------
ndarray of int64
    The `n` counts. If one reaches 2^63, all are float64.{_RAISES}""",
    }
)


class R:
    """R's random numbers after ``set.seed(seed, kind, sample.kind = sample_kind)``.

    The methods have the names, arguments and defaults of R's functions, and each returns an array.
    Integers and the state after every call are exactly those of R 4.2.2, and reals are within
    1e-14 relative. A deep copy or a pickle goes on from the same state, independently.

    Parameters
    ----------
    seed : int
        The integer given to ``set.seed``, from −2^31 + 1 to 2^31 − 1.
    kind : {"L'Ecuyer-CMRG", "Mersenne-Twister", "Wichmann-Hill"}, default "L'Ecuyer-CMRG"
        R's generator. The default is not R's: a script that never calls ``RNGkind`` needs
        "Mersenne-Twister".
    sample_kind : {"Rejection", "Rounding"}, default "Rejection"
        How `sample` makes integers. R used "Rounding" before version 3.6.

    See Also
    --------
    rngext.Streams : The streams of R's ``parallel`` package, when cut from `bit_generator`.

    Examples
    --------
    This is R's ``set.seed(7); runif(2)``:

    >>> r = rngext.compat.R(7, kind="Mersenne-Twister")
    >>> r.runif(2)
    array([0.9889093 , 0.39774545])
    """

    # Older pickles lack it.
    _sample_kind: SampleKind = "Rejection"

    def __init__(
        self, seed: Integer, kind: Kind = "L'Ecuyer-CMRG", sample_kind: SampleKind = "Rejection"
    ) -> None:
        _r_seed.check_kinds(kind, sample_kind)
        self._bit_generator = _r_seed.from_seed(seed, kind)
        self._sample_kind = sample_kind

    @classmethod
    def from_random_seed(cls, v: Iterable[Any]) -> Self:
        """Go on from where an R session stopped.

        Parameters
        ----------
        v : sequence of ints
            R's ``.Random.seed``, whose first value gives the kinds. Whole floats will do for
            integers. R's NA is a valid word: give it as None, NaN, "NA" or −2^31.

        Returns
        -------
        R
            It draws what R would draw next.

        Raises
        ------
        ValueError
            If the vector is of a kind that is not matched, or holds no valid state.

        Examples
        --------
        >>> rngext.compat.R.from_random_seed([10407, *[12345] * 6]).runif(1)
        array([0.12701112])
        """
        made = cls.__new__(cls)
        made._bit_generator, made._sample_kind = _r_seed.from_random_seed(v)
        return made

    @property
    def random_seed(self) -> list[int]:
        """The position as R's ``.Random.seed``: a list of ints, with −2^31 for NA.

        It can be assigned to. As in R, that sets the kinds too; a change of `kind` brings a new
        `bit_generator`.

        Examples
        --------
        >>> rngext.compat.R(42).random_seed
        [10407, -2133391687, 507561766, 1260545903, 1362917092, -1772566379,
         -1344458670]
        """
        return _r_seed.to_random_seed(self._bit_generator, self._sample_kind)

    @random_seed.setter
    def random_seed(self, v: Iterable[Any]) -> None:
        source, self._sample_kind = _r_seed.from_random_seed(v)
        if _r_seed.kind_of(source) == self.kind:
            with self.bit_generator.lock:
                self.bit_generator.state = source.state
        else:
            self._bit_generator = source

    @property
    def kind(self) -> Kind:
        """R's name for the generator.

        Examples
        --------
        >>> rngext.compat.R.from_random_seed([10400, 1, 2, 3]).kind
        'Wichmann-Hill'
        """
        return _r_seed.kind_of(self._bit_generator)

    @property
    def sample_kind(self) -> SampleKind:
        """R's name for the way that `sample` makes integers.

        Examples
        --------
        >>> rngext.compat.R.from_random_seed([400, 1, 2, 3]).sample_kind
        'Rounding'
        """
        return self._sample_kind

    @property
    def bit_generator(self) -> Any:
        """The bit generator that is drawn from.

        By `kind`, it is NumPy's ``MT19937``, a `rngext.MRG32k3a` or a `rngext.WichmannHill`. The
        streams of the second are those of R's ``parallel`` package.

        Examples
        --------
        >>> r = rngext.compat.R(42)
        >>> r.bit_generator.state = r.bit_generator.jumped().state  # nextRNGStream
        >>> r.random_seed[:3]
        [10407, -94575036, -24861725]
        """
        return self._bit_generator

    def set_seed(self, seed: Integer) -> None:
        """Start again as after R's ``set.seed(seed)``, with the same kinds and `bit_generator`.

        This is far quicker than making a new `R`. Like assigning a state, it does not change what
        the bit generator's ``spawn`` gives.

        Parameters
        ----------
        seed : int
            From −2^31 + 1 to 2^31 − 1.

        Examples
        --------
        >>> r = rngext.compat.R(0, kind="Mersenne-Twister")
        >>> r.set_seed(7)
        >>> r.runif(2)
        array([0.9889093 , 0.39774545])
        """
        _r_seed.set_seed(self._bit_generator, seed)

    @_documented
    def runif(self, n: Integer, min: ArrayLike = 0.0, max: ArrayLike = 1.0) -> NDArray[np.float64]:
        """Draw from a uniform distribution, as R's ``runif`` does.

        {n}
        min : float or array_like, default 0
            The lower bound.
        max : float or array_like, default 1
            The upper bound. Where it equals `min`, no uniform is used.

        {reals}

        Examples
        --------
        >>> r = rngext.compat.R(42)
        >>> r.runif(2, min=10, max=20)
        array([11.73845585, 15.54740097])
        """
        return variates(self._bit_generator, "runif", n, min=min, max=max)

    @_documented
    def rnorm(self, n: Integer, mean: ArrayLike = 0.0, sd: ArrayLike = 1.0) -> NDArray[np.float64]:
        """Draw from a normal distribution, as R's ``rnorm`` does.

        As under R's default ``normal.kind``, "Inversion", each value joins two uniforms into one
        with more bits, and takes its normal quantile.

        {n}
        mean : float or array_like, default 0
            The mean.
        sd : float or array_like, default 1
            The standard deviation: 0 or more. Where it is 0, no uniform is used.

        {reals}

        Examples
        --------
        >>> r = rngext.compat.R(42, kind="Mersenne-Twister")
        >>> r.rnorm(4, mean=[0, 100])
        array([ 1.37095845, 99.43530183,  0.36312841, 100.6328626 ])
        """
        return variates(self._bit_generator, "rnorm", n, mean=mean, sd=sd)

    @_documented
    def rlnorm(
        self, n: Integer, meanlog: ArrayLike = 0.0, sdlog: ArrayLike = 1.0
    ) -> NDArray[np.float64]:
        """Draw from a lognormal distribution, as R's ``rlnorm`` does.

        {n}
        meanlog : float or array_like, default 0
            The mean of the logarithm.
        sdlog : float or array_like, default 1
            The standard deviation of the logarithm: 0 or more.

        {reals}

        Examples
        --------
        >>> r = rngext.compat.R(1, kind="Mersenne-Twister")
        >>> r.rlnorm(2, 0, 0.5)
        array([0.73108401, 1.09616932])
        """
        return variates(self._bit_generator, "rlnorm", n, meanlog=meanlog, sdlog=sdlog)

    @_documented
    def rlogis(
        self, n: Integer, location: ArrayLike = 0.0, scale: ArrayLike = 1.0
    ) -> NDArray[np.float64]:
        """Draw from a logistic distribution, as R's ``rlogis`` does.

        {n}
        location : float or array_like, default 0
            The mean and median.
        scale : float or array_like, default 1
            The scale. The standard deviation is about 1.81 times as large.

        {reals}

        Examples
        --------
        >>> r = rngext.compat.R(1, kind="Mersenne-Twister")
        >>> r.rlogis(2)
        array([-1.01753073, -0.52311599])
        """
        return variates(self._bit_generator, "rlogis", n, location=location, scale=scale)

    @_documented
    def rcauchy(
        self, n: Integer, location: ArrayLike = 0.0, scale: ArrayLike = 1.0
    ) -> NDArray[np.float64]:
        """Draw from a Cauchy distribution, as R's ``rcauchy`` does.

        {n}
        location : float or array_like, default 0
            The median.
        scale : float or array_like, default 1
            The distance from the median to a quartile: 0 or more.

        {reals}

        Examples
        --------
        >>> r = rngext.compat.R(1, kind="Mersenne-Twister")
        >>> r.rcauchy(2)
        array([1.1025199, 2.3538306])
        """
        return variates(self._bit_generator, "rcauchy", n, location=location, scale=scale)

    @_documented
    def rexp(self, n: Integer, rate: ArrayLike = 1.0) -> NDArray[np.float64]:
        """Draw from an exponential distribution, as R's ``rexp`` does.

        {n}
        rate : float or array_like, default 1
            The rate: positive. The mean is ``1 / rate``, which NumPy calls the scale.

        {reals}

        Examples
        --------
        >>> r = rngext.compat.R(1, kind="Mersenne-Twister")
        >>> r.rexp(2)
        array([0.75518183, 1.18164278])
        """
        return variates(self._bit_generator, "rexp", n, rate=rate)

    @_documented
    def rweibull(self, n: Integer, shape: ArrayLike, scale: ArrayLike = 1.0) -> NDArray[np.float64]:
        """Draw from a Weibull distribution, as R's ``rweibull`` does.

        {n}
        shape : float or array_like
            The shape: positive. Above 1, the hazard rises with time.
        scale : float or array_like, default 1
            The scale: 0 or more.

        {reals}

        Examples
        --------
        >>> r = rngext.compat.R(1, kind="Mersenne-Twister")
        >>> r.rweibull(2, 1.5, scale=10)
        array([12.07033217,  9.92337581])
        """
        return variates(self._bit_generator, "rweibull", n, shape=shape, scale=scale)

    @_documented
    def rgamma(
        self, n: Integer, shape: ArrayLike, rate: ArrayLike = 1.0, *, scale: ArrayLike | None = None
    ) -> NDArray[np.float64]:
        """Draw from a gamma distribution, as R's ``rgamma`` does.

        {n}
        shape : float or array_like
            The shape: 0 or more.
        rate : float or array_like, default 1
            The rate. The mean is ``shape / rate``.
        scale : float or array_like, optional
            The reciprocal of the rate. Give one of the two, not both.

        {reals}

        Examples
        --------
        >>> r = rngext.compat.R(1, kind="Mersenne-Twister")
        >>> r.rgamma(2, shape=2, rate=2)
        array([0.4154325 , 1.78537817])
        """
        if scale is None:
            return variates(self._bit_generator, "rgamma rate", n, shape=shape, rate=rate)
        if not np.array_equal(rate, 1):
            raise TypeError("give rate or scale, but not both")
        return variates(self._bit_generator, "rgamma scale", n, shape=shape, scale=scale)

    @_documented
    def rchisq(self, n: Integer, df: ArrayLike, ncp: None = None) -> NDArray[np.float64]:
        """Draw from a chi-square distribution, as R's ``rchisq`` does.

        {n}
        df : float or array_like
            The degrees of freedom: 0 or more, and not necessarily whole.
        {ncp}

        {reals}

        Examples
        --------
        >>> r = rngext.compat.R(1, kind="Mersenne-Twister")
        >>> r.rchisq(2, 3)
        array([0.94331457, 5.54378157])
        """
        refuse_ncp("rchisq", ncp)
        return variates(self._bit_generator, "rchisq", n, df=df)

    @_documented
    def rt(self, n: Integer, df: ArrayLike, ncp: None = None) -> NDArray[np.float64]:
        """Draw from Student's t distribution, as R's ``rt`` does.

        {n}
        df : float or array_like
            The degrees of freedom: positive. Infinity gives a normal.
        {ncp}

        {reals}

        Examples
        --------
        >>> r = rngext.compat.R(1, kind="Mersenne-Twister")
        >>> r.rt(3, 4)
        array([-0.6729166 , -0.58433837,  0.57211572])
        """
        refuse_ncp("rt", ncp)
        return variates(self._bit_generator, "rt", n, df=df)

    @_documented
    def rbeta(
        self, n: Integer, shape1: ArrayLike, shape2: ArrayLike, ncp: None = None
    ) -> NDArray[np.float64]:
        """Draw from a beta distribution, as R's ``rbeta`` does.

        {n}
        shape1, shape2 : float or array_like
            The shapes: 0 or more. The mean is ``shape1 / (shape1 + shape2)``.
        {ncp}

        {reals}

        Examples
        --------
        >>> r = rngext.compat.R(1, kind="Mersenne-Twister")
        >>> r.rbeta(3, 30, 170)
        array([0.13264404, 0.15534214, 0.12695045])
        """
        refuse_ncp("rbeta", ncp)
        return variates(self._bit_generator, "rbeta", n, shape1=shape1, shape2=shape2)

    @_documented
    def rpois(self, n: Integer, lam: ArrayLike) -> NDArray[np.int64]:
        """Draw from a Poisson distribution, as R's ``rpois`` does.

        {n}
        lam : float or array_like
            The mean: 0 or more. R calls it ``lambda``.

        {counts}

        Examples
        --------
        >>> r = rngext.compat.R(1, kind="Mersenne-Twister")
        >>> r.rpois(5, 4).tolist()
        [3, 3, 4, 7, 2]
        """
        return r_counts(variates(self._bit_generator, "rpois", n, lam=lam))

    @_documented
    def rbinom(self, n: Integer, size: ArrayLike, prob: ArrayLike) -> NDArray[np.int64]:
        """Draw from a binomial distribution, as R's ``rbinom`` does.

        It shares two faults of R 4.2.2: the values spread too widely if the variance is above about
        10^8, and some are `size` itself if that is 2^31 − 1 or more and `prob` is above 0.98.

        {n}
        size : float or array_like
            The number of trials: a whole number, 0 or more.
        prob : float or array_like
            The probability of a success: from 0 to 1.

        {counts}

        Examples
        --------
        >>> r = rngext.compat.R(1, kind="Mersenne-Twister")
        >>> r.rbinom(5, 10, 0.5).tolist()
        [4, 4, 5, 7, 4]
        """
        return r_counts(variates(self._bit_generator, "rbinom", n, size=size, prob=prob))

    @_documented
    def rgeom(self, n: Integer, prob: ArrayLike) -> NDArray[np.int64]:
        """Draw the number of failures before a success, as R's ``rgeom`` does.

        The counts start from 0, whereas NumPy's ``geometric`` counts trials, from 1.

        {n}
        prob : float or array_like
            The probability of a success: above 0, and at most 1.

        {counts}

        Examples
        --------
        >>> r = rngext.compat.R(1, kind="Mersenne-Twister")
        >>> r.rgeom(8, 0.2).tolist()
        [2, 2, 12, 0, 5, 1, 2, 6]
        """
        return r_counts(variates(self._bit_generator, "rgeom", n, prob=prob))

    @_documented
    def rnbinom(
        self,
        n: Integer,
        size: ArrayLike,
        prob: ArrayLike | None = None,
        mu: ArrayLike | None = None,
    ) -> NDArray[np.int64]:
        """Draw the number of failures before `size` successes, as R's ``rnbinom`` does.

        {n}
        size : float or array_like
            The number of successes, or the dispersion: positive, and not necessarily whole.
        prob : float or array_like, optional
            The probability of a success: above 0, and at most 1.
        mu : float or array_like, optional
            The mean: 0 or more. Give either `prob` or `mu`.

        {counts}

        Examples
        --------
        >>> r = rngext.compat.R(1, kind="Mersenne-Twister")
        >>> r.rnbinom(8, size=0.5, mu=2.5).tolist()
        [0, 11, 2, 7, 0, 0, 1, 3]
        """
        if (prob is None) == (mu is None):
            raise TypeError("give either prob or mu")
        if mu is None:
            return r_counts(variates(self._bit_generator, "rnbinom prob", n, size=size, prob=prob))
        return r_counts(variates(self._bit_generator, "rnbinom mu", n, size=size, mu=mu))

    def rmultinom(self, n: Integer, size: ArrayLike, prob: ArrayLike) -> NDArray[np.int64]:
        """Draw how `size` trials fall into categories, as R's ``rmultinom`` does.

        Parameters
        ----------
        n : int
            How many sets of counts to draw.
        size : int
            The number of trials, below 2^31. As in R, only the first of a vector counts, and a
            fraction is dropped.
        prob : array_like
            A weight for each category. The weights need not add up to 1.

        Returns
        -------
        ndarray of int64
            Of shape ``(len(prob), n)``: as in R, each set of counts is a column.

        Raises
        ------
        ValueError
            If a weight is negative or not finite, or none is positive. Nothing is drawn then.

        Examples
        --------
        >>> r = rngext.compat.R(1, kind="Mersenne-Twister")
        >>> r.rmultinom(2, 10, [0.2, 0.3, 0.5])
        array([[1, 2],
               [3, 5],
               [6, 3]])
        """
        return multinomials(self._bit_generator, n, size, prob)

    def sample(
        self,
        n: Integer,
        size: Integer | None = None,
        replace: bool = False,
        prob: ArrayLike | None = None,
    ) -> NDArray[np.int64]:
        """Draw from the integers 1 to `n`, as R's ``sample.int`` does.

        R's ``sample(x)`` of a vector is ``x[r.sample(len(x)) - 1]``.

        Parameters
        ----------
        n : int
            The size of the population, up to 4.5e15.
        size : int, optional
            How many to draw. The default is `n`, which without replacement gives a permutation.
        replace : bool, default False
            Whether an integer can be drawn again.
        prob : array_like, optional
            A weight for each integer. The weights need not add up to 1. By default all are equal.

        Returns
        -------
        ndarray of int64
            The `size` integers, which count from 1.

        Raises
        ------
        ValueError
            If the population, or those with a positive weight, are too few for the sample, or a
            weight is negative or not finite. Nothing is drawn then.

        Examples
        --------
        >>> r = rngext.compat.R(1, kind="Mersenne-Twister")
        >>> r.sample(3, 8, replace=True, prob=[0.2, 0.3, 0.5]).tolist()
        [3, 3, 2, 1, 3, 1, 1, 2]
        """
        rounding = self._sample_kind == "Rounding"
        return _r_sample.sample(self._bit_generator, rounding, n, size, replace, prob)

    if not TYPE_CHECKING:  # or a type checker would accept every name

        def __getattr__(self, name):
            try:
                return getattr(super(), "__getattr__", self.__getattribute__)(name)
            except AttributeError:
                if not _could_be_rs(name):
                    raise
            matched = ", ".join(filter(_could_be_rs, dir(R)))
            raise AttributeError(f"R's {name} is not matched. These are: {matched} and sample")

    def __getstate__(self) -> dict[str, Any]:
        if self.kind != "Mersenne-Twister":
            return vars(self)
        # As plain numbers: the pickle of an MT19937 depends on NumPy's build.
        with self.bit_generator.lock:
            state = self.bit_generator.state["state"]
        return vars(self) | {"_bit_generator": (state["key"].tolist(), state["pos"])}

    def __setstate__(self, attributes: dict[str, Any]) -> None:
        vars(self).update(attributes)
        if isinstance(saved := attributes["_bit_generator"], tuple):
            self._bit_generator = _r_seed.twister_at(*saved)


def _could_be_rs(name: str) -> bool:
    """Whether a name has the form of R's functions that draw, such as rhyper."""
    return name.startswith("r") and not name.startswith(("random", "rng"))
