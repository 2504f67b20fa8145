"""The named variates. Their checks and formulas are in src/variates/.

They are compiled because a Python function's own call would be half the cost of a single draw.
"""

from rngext.variates.docstrings import with_shared_parts

from libc.math cimport INFINITY

from rngext.variates._drawing cimport Law, draw, law_named

cdef Law UNIFORM = law_named("uniform")
cdef Law EXPONENTIAL = law_named("exponential")
cdef Law NORMAL = law_named("normal")
cdef Law LOGNORMAL = law_named("lognormal")
cdef Law WEIBULL = law_named("weibull")
cdef Law TRIANGULAR = law_named("triangular")
cdef Law GAMMA = law_named("gamma")
cdef Law BETA = law_named("beta")
cdef Law TRUNCATED_NORMAL = law_named("truncated_normal")
cdef Law POISSON = law_named("poisson")
cdef Law BINOMIAL = law_named("binomial")
cdef Law NEGATIVE_BINOMIAL = law_named("negative_binomial")
cdef Law GEOMETRIC = law_named("geometric")
cdef Law INTEGERS = law_named("integers")
# A bound that NumPy takes, though it is itself no int64.
cdef object END_OF_INT64 = 0x8000000000000000


@with_shared_parts
def uniform(rng, low=0.0, high=1.0, size=None, *, out=None, antithetic=False, threads=1):
    """Draw from a uniform distribution: low + (high − low)·u.

    Parameters
    ----------
    {rng}
    low, high : float or array_like
        The ends of the interval.
    {options}

    Returns
    -------
    float or ndarray of float64

    {raises}

    See Also
    --------
    integers : Whole numbers.

    Examples
    --------
    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> rngext.variates.uniform(rng, 10, 20, size=2)
    array([11.27011122, 13.18527565])
    """
    return draw(UNIFORM, rng, low, high, None, None, size, out, antithetic, threads)


@with_shared_parts
def exponential(rng, scale=1.0, size=None, *, out=None, antithetic=False, threads=1):
    """Draw from an exponential distribution: −scale·ln(1 − u).

    Parameters
    ----------
    {rng}
    scale : float or array_like
        The mean, the reciprocal of the rate. An infinite scale, a rate of 0, gives infinity.
    {options}

    Returns
    -------
    float or ndarray of float64

    {raises}

    See Also
    --------
    gamma, weibull : Waiting times with other shapes.

    Examples
    --------
    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> round(rngext.variates.exponential(rng, 2.0), 6)
    0.271665
    """
    return draw(EXPONENTIAL, rng, scale, None, None, None, size, out, antithetic, threads)


@with_shared_parts
def normal(rng, loc=0.0, scale=1.0, size=None, *, out=None, antithetic=False, threads=1):
    """Draw from a normal distribution: loc + scale·Φ⁻¹(u).

    Parameters
    ----------
    {rng}
    loc : float or array_like
        The mean.
    scale : float or array_like
        The standard deviation, 0 or more.
    {options}

    Returns
    -------
    float or ndarray of float64

    {raises}

    See Also
    --------
    truncated_normal : The same within bounds.

    Examples
    --------
    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> rngext.variates.normal(rng, size=2)
    array([-1.14063404, -0.4718202 ])
    """
    return draw(NORMAL, rng, loc, scale, None, None, size, out, antithetic, threads)


@with_shared_parts
def lognormal(rng, mean=0.0, sigma=1.0, size=None, *, out=None, antithetic=False, threads=1):
    """Draw from a lognormal distribution: exp(mean + sigma·Φ⁻¹(u)).

    Parameters
    ----------
    {rng}
    mean, sigma : float or array_like
        The mean and the standard deviation of the variate's logarithm.
    {options}

    Returns
    -------
    float or ndarray of float64

    {raises}

    See Also
    --------
    normal : The logarithm itself.

    Examples
    --------
    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> rngext.variates.lognormal(rng, size=2)
    array([0.31961631, 0.62386567])
    """
    return draw(LOGNORMAL, rng, mean, sigma, None, None, size, out, antithetic, threads)


@with_shared_parts
def weibull(rng, a, size=None, *, scale=1.0, out=None, antithetic=False, threads=1):
    """Draw from a Weibull distribution: scale·(−ln(1 − u))^(1/a).

    Parameters
    ----------
    {rng}
    a : float or array_like
        The shape, above 0.
    scale : float or array_like
        The scale, 0 or more. It is given by keyword, as NumPy's function has none.
    {options}

    Returns
    -------
    float or ndarray of float64

    {raises}

    See Also
    --------
    exponential : The Weibull of shape 1.

    Examples
    --------
    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> round(rngext.variates.weibull(rng, 2, scale=10), 6)
    3.685546
    """
    return draw(WEIBULL, rng, a, scale, None, None, size, out, antithetic, threads)


@with_shared_parts
def triangular(rng, left, mode, right, size=None, *, out=None, antithetic=False, threads=1):
    """Draw from a triangular distribution.

    Parameters
    ----------
    {rng}
    left, mode, right : float or array_like
        The density rises from ``left`` to ``mode``, and falls to ``right``.
    {options}

    Returns
    -------
    float or ndarray of float64

    {raises}

    See Also
    --------
    beta : A smooth density on an interval.

    Examples
    --------
    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> round(rngext.variates.triangular(rng, 0, 1, 2), 6)
    0.504006
    """
    return draw(TRIANGULAR, rng, left, mode, right, None, size, out, antithetic, threads)


@with_shared_parts
def gamma(rng, shape, scale=1.0, size=None, *, out=None, antithetic=False, threads=1):
    """Draw from a gamma distribution, whose mean is shape·scale.

    Parameters
    ----------
    {rng}
    shape : float or array_like
        The shape, 0 or more.
    scale : float or array_like
        The scale, the reciprocal of the rate, 0 or more.
    {options}

    Returns
    -------
    float or ndarray of float64

    {raises}

    See Also
    --------
    Sampler : Faster, if all values have the same parameters.

    Examples
    --------
    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> rngext.variates.gamma(rng, [4, 2, 30], 2.0)
    array([ 3.8199835 ,  2.29613716, 54.07706226])
    """
    return draw(GAMMA, rng, shape, scale, None, None, size, out, antithetic, threads)


@with_shared_parts
def beta(rng, a, b, size=None, *, out=None, antithetic=False, threads=1):
    """Draw from a beta distribution, whose mean is a / (a + b).

    Parameters
    ----------
    {rng}
    a, b : float or array_like
        The shapes, above 0.
    {options}

    Returns
    -------
    float or ndarray of float64

    {raises}

    See Also
    --------
    Sampler : Faster, if all values have the same parameters.

    Examples
    --------
    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> rngext.variates.beta(rng, [2, 20], [8, 80])
    array([0.0699864 , 0.17961676])
    """
    return draw(BETA, rng, a, b, None, None, size, out, antithetic, threads)


@with_shared_parts
def truncated_normal(
    rng,
    loc=0.0,
    scale=1.0,
    low=-INFINITY,
    high=INFINITY,
    size=None,
    *,
    out=None,
    antithetic=False,
    threads=1,
):
    """Draw from a normal distribution, given that it lies between two bounds.

    Parameters
    ----------
    {rng}
    loc, scale : float or array_like
        The mean and the standard deviation before truncation.
    low, high : float or array_like
        The bounds, which may be infinite. They are values of the variate, and not standard
        deviations as in ``scipy.stats.truncnorm``.
    {options}

    Returns
    -------
    float or ndarray of float64

    {raises}

    See Also
    --------
    normal : The same without bounds.

    Examples
    --------
    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> rngext.variates.truncated_normal(rng, 40, 15, low=[18, 65], high=100)
    array([26.78689194, 67.66281535])
    """
    return draw(TRUNCATED_NORMAL, rng, loc, scale, low, high, size, out, antithetic, threads)


@with_shared_parts
def poisson(rng, lam, size=None, *, out=None, antithetic=False, threads=1):
    """Draw from a Poisson distribution: the least k whose CDF reaches u.

    Parameters
    ----------
    {rng}
    lam : float or array_like
        The mean, 0 or more.
    {options}

    Returns
    -------
    int or ndarray of int64

    {raises}

    See Also
    --------
    negative_binomial : Counts that vary more than their mean.

    Examples
    --------
    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> rngext.variates.poisson(rng, [4, 40, 400])
    array([  2,  37, 390])
    """
    return draw(POISSON, rng, lam, None, None, None, size, out, antithetic, threads)


@with_shared_parts
def binomial(rng, n, p, size=None, *, out=None, antithetic=False, threads=1):
    """Draw the successes in ``n`` trials: the least k whose CDF reaches u.

    Parameters
    ----------
    {rng}
    n : int or array_like
        The number of trials, 0 or more.
    p : float or array_like
        The probability that one succeeds.
    {options}

    Returns
    -------
    int or ndarray of int64

    {raises}

    See Also
    --------
    bernoulli : One trial.
    multinomial : More than two outcomes.

    Examples
    --------
    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> rngext.variates.binomial(rng, 20, 0.3, size=4)
    array([4, 5, 5, 8])
    """
    return draw(BINOMIAL, rng, n, p, None, None, size, out, antithetic, threads)


@with_shared_parts
def negative_binomial(rng, n, p, size=None, *, out=None, antithetic=False, threads=1):
    """Draw the failures before the ``n``-th success: the least k whose CDF reaches u.

    For a mean m and a variance m + m²/n, take p = n / (n + m).

    Parameters
    ----------
    {rng}
    n : float or array_like
        The number of successes, above 0. It need not be whole.
    p : float or array_like
        The probability that a trial succeeds, above 0 and at most 1.
    {options}

    Returns
    -------
    int or ndarray of int64

    {raises}

    See Also
    --------
    poisson : Its limit as n grows.

    Examples
    --------
    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> rngext.variates.negative_binomial(rng, 2.5, 0.2, size=4)
    array([ 3,  6,  6, 16])
    """
    return draw(NEGATIVE_BINOMIAL, rng, n, p, None, None, size, out, antithetic, threads)


@with_shared_parts
def geometric(rng, p, size=None, *, out=None, antithetic=False, threads=1):
    """Draw the trials up to and including the first success, so 1 or more.

    Parameters
    ----------
    {rng}
    p : float or array_like
        The probability that a trial succeeds, above 0 and at most 1.
    {options}

    Returns
    -------
    int or ndarray of int64

    {raises}

    See Also
    --------
    negative_binomial : The failures before several successes.

    Examples
    --------
    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> rngext.variates.geometric(rng, 0.1, size=4)
    array([ 2,  4,  4, 17])
    """
    return draw(GEOMETRIC, rng, p, None, None, None, size, out, antithetic, threads)


@with_shared_parts
def integers(rng, low, high=None, size=None, *, out=None, antithetic=False, threads=1):
    """Draw whole numbers that are equally likely: low + ⌊(high − low)·u⌋.

    Parameters
    ----------
    {rng}
    low, high : int or array_like
        The least value, and one more than the greatest. One bound alone is ``high``, from 0.
    {options}

    Returns
    -------
    int or ndarray of int64

    {raises}

    See Also
    --------
    categorical : Indices with probabilities of their own.

    Examples
    --------
    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> rngext.variates.integers(rng, 1, 7, size=4)
    array([1, 2, 2, 5])
    """
    if high is None:
        low, high = 0, low
    if type(high) is int and high == END_OF_INT64 and type(low) is int and low > -high:
        low, high = low - 1, high - 1
        variates = draw(INTEGERS, rng, low, high, None, None, size, out, antithetic, threads)
        variates += 1
        return variates
    return draw(INTEGERS, rng, low, high, None, None, size, out, antithetic, threads)
