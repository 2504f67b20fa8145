"""R's random numbers, under three of its generators."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rngext.bitgen.base import Integer
from rngext.compat import _r_sample, _r_seed
from rngext.compat._draws import r_counts
from rngext.compat._r_seed import Kind, SampleKind
from rngext.compat._r_variates import multinomials, refuse_ncp, variates


class R:
    """R's numbers after ``set.seed(seed, kind, sample.kind = sample_kind)``.

    Integers and the state after every call are R's exactly, and reals within 1e-14 relative. The
    parameters of a distribution may be vectors, which are recycled as in R. Where R would give NA
    or NaN with a warning, the call raises ValueError and draws nothing. A deep copy or a pickle
    goes on from the same place, independently.

    Parameters
    ----------
    seed
        The integer given to ``set.seed``.
    kind
        ``"Mersenne-Twister"`` for a plain R script, which never calls ``RNGkind``. The default
        here is ``"L'Ecuyer-CMRG"``, and the third choice is ``"Wichmann-Hill"``.
    sample_kind
        ``"Rejection"``, or ``"Rounding"`` for the samples of R before version 3.6.

    Examples
    --------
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
        """Go on from R's ``.Random.seed``, whose first value gives the kinds.

        Whole floats will do for integers. R's NA is a valid word: give it as None, NaN, "NA"
        or −2^31.

        >>> rngext.compat.R.from_random_seed([10407, *[12345] * 6]).runif(1)
        array([0.12701112])
        """
        made = cls.__new__(cls)
        made._bit_generator, made._sample_kind = _r_seed.from_random_seed(v)
        return made

    @property
    def random_seed(self) -> list[int]:
        """The position as R's ``.Random.seed``, with −2^31 for NA.

        It can be assigned to. As in R, that sets the kinds too; a change of `kind` brings a new
        `bit_generator`.

        >>> rngext.compat.R(42).random_seed
        [10407, -2133391687, 507561766, 1260545903, 1362917092, -1772566379, -1344458670]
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

        >>> rngext.compat.R.from_random_seed([10400, 1, 2, 3]).kind
        'Wichmann-Hill'
        """
        return _r_seed.kind_of(self._bit_generator)

    @property
    def sample_kind(self) -> SampleKind:
        """R's name for the way that `sample` makes integers.

        >>> rngext.compat.R.from_random_seed([400, 1, 2, 3]).sample_kind
        'Rounding'
        """
        return self._sample_kind

    @property
    def bit_generator(self) -> Any:
        """The generator that is drawn from: NumPy's ``MT19937``, `MRG32k3a` or `WichmannHill`.

        The streams of `MRG32k3a` are those of R's ``parallel`` package.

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

    def runif(self, n: Integer, min: ArrayLike = 0.0, max: ArrayLike = 1.0) -> NDArray[np.float64]:
        """Return n uniforms. As in R, equal bounds draw nothing.

        >>> rngext.compat.R(42).runif(2, min=10, max=20)
        array([11.73845585, 15.54740097])
        """
        return variates(self._bit_generator, "runif", n, min=min, max=max)

    def rnorm(self, n: Integer, mean: ArrayLike = 0.0, sd: ArrayLike = 1.0) -> NDArray[np.float64]:
        """Return n normals, from two uniforms each. As in R, an sd of 0 draws nothing.

        >>> rngext.compat.R(42, kind="Mersenne-Twister").rnorm(4, mean=[0, 100])
        array([ 1.37095845, 99.43530183,  0.36312841, 100.6328626 ])
        """
        return variates(self._bit_generator, "rnorm", n, mean=mean, sd=sd)

    def rlnorm(
        self, n: Integer, meanlog: ArrayLike = 0.0, sdlog: ArrayLike = 1.0
    ) -> NDArray[np.float64]:
        """Return n lognormals, whose logarithms have this mean and standard deviation.

        >>> rngext.compat.R(1, kind="Mersenne-Twister").rlnorm(2, 0, 0.5)
        array([0.73108401, 1.09616932])
        """
        return variates(self._bit_generator, "rlnorm", n, meanlog=meanlog, sdlog=sdlog)

    def rlogis(
        self, n: Integer, location: ArrayLike = 0.0, scale: ArrayLike = 1.0
    ) -> NDArray[np.float64]:
        """Return n logistic variates.

        >>> rngext.compat.R(1, kind="Mersenne-Twister").rlogis(2)
        array([-1.01753073, -0.52311599])
        """
        return variates(self._bit_generator, "rlogis", n, location=location, scale=scale)

    def rcauchy(
        self, n: Integer, location: ArrayLike = 0.0, scale: ArrayLike = 1.0
    ) -> NDArray[np.float64]:
        """Return n Cauchy variates.

        >>> rngext.compat.R(1, kind="Mersenne-Twister").rcauchy(2)
        array([1.1025199, 2.3538306])
        """
        return variates(self._bit_generator, "rcauchy", n, location=location, scale=scale)

    def rexp(self, n: Integer, rate: ArrayLike = 1.0) -> NDArray[np.float64]:
        """Return n exponentials, whose mean is ``1 / rate``.

        >>> rngext.compat.R(1, kind="Mersenne-Twister").rexp(2)
        array([0.75518183, 1.18164278])
        """
        return variates(self._bit_generator, "rexp", n, rate=rate)

    def rweibull(self, n: Integer, shape: ArrayLike, scale: ArrayLike = 1.0) -> NDArray[np.float64]:
        """Return n Weibull variates.

        >>> rngext.compat.R(1, kind="Mersenne-Twister").rweibull(2, 1.5, scale=10)
        array([12.07033217,  9.92337581])
        """
        return variates(self._bit_generator, "rweibull", n, shape=shape, scale=scale)

    def rgamma(
        self, n: Integer, shape: ArrayLike, rate: ArrayLike = 1.0, *, scale: ArrayLike | None = None
    ) -> NDArray[np.float64]:
        """Return n gamma variates. Give ``rate`` or its reciprocal, ``scale``, but not both.

        >>> rngext.compat.R(1, kind="Mersenne-Twister").rgamma(2, shape=2, rate=2)
        array([0.4154325 , 1.78537817])
        """
        if scale is None:
            return variates(self._bit_generator, "rgamma rate", n, shape=shape, rate=rate)
        if not np.array_equal(rate, 1):
            raise TypeError("give rate or scale, but not both")
        return variates(self._bit_generator, "rgamma scale", n, shape=shape, scale=scale)

    def rchisq(self, n: Integer, df: ArrayLike, ncp: None = None) -> NDArray[np.float64]:
        """Return n chi-square variates with ``df`` degrees of freedom.

        ``ncp`` is not matched, and is refused.

        >>> rngext.compat.R(1, kind="Mersenne-Twister").rchisq(2, 3)
        array([0.94331457, 5.54378157])
        """
        refuse_ncp("rchisq", ncp)
        return variates(self._bit_generator, "rchisq", n, df=df)

    def rt(self, n: Integer, df: ArrayLike, ncp: None = None) -> NDArray[np.float64]:
        """Return n variates of Student's t with ``df`` degrees of freedom.

        ``ncp`` is not matched, and is refused.

        >>> rngext.compat.R(1, kind="Mersenne-Twister").rt(3, 4)
        array([-0.6729166 , -0.58433837,  0.57211572])
        """
        refuse_ncp("rt", ncp)
        return variates(self._bit_generator, "rt", n, df=df)

    def rbeta(
        self, n: Integer, shape1: ArrayLike, shape2: ArrayLike, ncp: None = None
    ) -> NDArray[np.float64]:
        """Return n beta variates, whose mean is ``shape1 / (shape1 + shape2)``.

        ``ncp`` is not matched, and is refused.

        >>> rngext.compat.R(1, kind="Mersenne-Twister").rbeta(3, 30, 170)
        array([0.13264404, 0.15534214, 0.12695045])
        """
        refuse_ncp("rbeta", ncp)
        return variates(self._bit_generator, "rbeta", n, shape1=shape1, shape2=shape2)

    def rpois(self, n: Integer, lam: ArrayLike) -> NDArray[np.int64]:
        """Return n Poisson counts, whose mean is ``lam``, R's ``lambda``.

        If a count reaches 2^63, all are returned as floats.

        >>> rngext.compat.R(1, kind="Mersenne-Twister").rpois(5, 4).tolist()
        [3, 3, 4, 7, 2]
        """
        return r_counts(variates(self._bit_generator, "rpois", n, lam=lam))

    def rbinom(self, n: Integer, size: ArrayLike, prob: ArrayLike) -> NDArray[np.int64]:
        """Return n counts of successes, each in ``size`` trials.

        If a count reaches 2^63, all are returned as floats.

        >>> rngext.compat.R(1, kind="Mersenne-Twister").rbinom(5, 10, 0.5).tolist()
        [4, 4, 5, 7, 4]
        """
        return r_counts(variates(self._bit_generator, "rbinom", n, size=size, prob=prob))

    def rgeom(self, n: Integer, prob: ArrayLike) -> NDArray[np.int64]:
        """Return n counts of the failures before a success, which start from 0.

        If a count reaches 2^63, all are returned as floats.

        >>> rngext.compat.R(1, kind="Mersenne-Twister").rgeom(8, 0.2).tolist()
        [2, 2, 12, 0, 5, 1, 2, 6]
        """
        return r_counts(variates(self._bit_generator, "rgeom", n, prob=prob))

    def rnbinom(
        self,
        n: Integer,
        size: ArrayLike,
        prob: ArrayLike | None = None,
        mu: ArrayLike | None = None,
    ) -> NDArray[np.int64]:
        """Return n counts of the failures before ``size`` successes.

        Give the chance of a success, ``prob``, or the mean, ``mu``. If a count reaches 2^63, all
        are returned as floats.

        >>> rngext.compat.R(1, kind="Mersenne-Twister").rnbinom(8, size=0.5, mu=2.5).tolist()
        [0, 11, 2, 7, 0, 0, 1, 3]
        """
        if (prob is None) == (mu is None):
            raise TypeError("give either prob or mu")
        if mu is None:
            return r_counts(variates(self._bit_generator, "rnbinom prob", n, size=size, prob=prob))
        return r_counts(variates(self._bit_generator, "rnbinom mu", n, size=size, mu=mu))

    def rmultinom(self, n: Integer, size: ArrayLike, prob: ArrayLike) -> NDArray[np.int64]:
        """Return how ``size`` trials fall into categories, in each of n columns, as R does.

        ``prob`` gives a weight to each category; the weights need not add up to 1. As in R,
        only the first ``size`` counts, and its fraction is dropped.

        >>> rngext.compat.R(1, kind="Mersenne-Twister").rmultinom(2, 10, [0.2, 0.3, 0.5])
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
        """Return ``size`` of the integers from 1 to n, or n of them, as ``sample.int`` does.

        ``prob`` gives a weight to each; the weights need not add up to 1. R's ``sample(x)`` of
        a vector is ``x[r.sample(len(x)) - 1]``.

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
