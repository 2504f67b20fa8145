"""The named variates. Their checks and formulas are in src/variates/.

They are compiled because a Python function's own call would be half the cost of a single draw.
"""

from rngext.variates._docstrings import with_shared_parts

from libc.math cimport INFINITY

from rngext.variates._drawing cimport Distribution, draw, distribution_named

cdef Distribution UNIFORM = distribution_named("uniform")
cdef Distribution EXPONENTIAL = distribution_named("exponential")
cdef Distribution NORMAL = distribution_named("normal")
cdef Distribution LOGNORMAL = distribution_named("lognormal")
cdef Distribution WEIBULL = distribution_named("weibull")
cdef Distribution TRIANGULAR = distribution_named("triangular")
cdef Distribution GAMMA = distribution_named("gamma")
cdef Distribution BETA = distribution_named("beta")
cdef Distribution TRUNCATED_NORMAL = distribution_named("truncated_normal")
cdef Distribution POISSON = distribution_named("poisson")
cdef Distribution BINOMIAL = distribution_named("binomial")
cdef Distribution NEGATIVE_BINOMIAL = distribution_named("negative_binomial")
cdef Distribution GEOMETRIC = distribution_named("geometric")
cdef Distribution INTEGERS = distribution_named("integers")
# A bound that NumPy takes, though it is itself no int64.
cdef object END_OF_INT64 = 0x8000000000000000


@with_shared_parts
def uniform(rng, low=0.0, high=1.0, size=None, *, out=None, antithetic=False, threads=1):
    r"""Draw from a uniform distribution.

    Parameters
    ----------
    {rng}
    low, high : float or array_like, default 0 and 1
        The ends of the interval. `low` must not exceed `high`.
    {size}
    {options}

    Returns
    -------
    {floats}

    {raises}

    See Also
    --------
    integers : Whole numbers.

    Notes
    -----
    With a = `low` and b = `high`, the density is

    .. math:: f(x) = \frac{1}{b - a}, \quad a \le x < b.

    The variate is :math:`a + (b - a) u`.

    Examples
    --------
    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> rngext.variates.uniform(rng, 10, 20, size=2)
    array([11.27011122, 13.18527565])
    """
    return draw(UNIFORM, rng, low, high, None, None, size, out, antithetic, threads)


@with_shared_parts
def exponential(rng, scale=1.0, size=None, *, out=None, antithetic=False, threads=1):
    r"""Draw from an exponential distribution.

    It is the time between events that happen independently at a constant rate.

    Parameters
    ----------
    {rng}
    scale : float or array_like, default 1
        The mean, the reciprocal of the rate. An infinite scale, a rate of 0, gives infinity.
    {size}
    {options}

    Returns
    -------
    {floats}

    {raises}

    See Also
    --------
    gamma, weibull : Waiting times with other shapes.

    Notes
    -----
    With :math:`\theta` = `scale`, the density is

    .. math:: f(x) = \frac{1}{\theta} e^{-x/\theta}, \quad x \ge 0.

    The variate is :math:`-\theta \ln(1 - u)`.

    Examples
    --------
    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> round(rngext.variates.exponential(rng, 2.0), 6)
    0.271665
    >>> rngext.variates.exponential(rngext.variates.given([0.3, 0.48]), 2.0, size=2)
    array([0.71334989, 1.30785293])
    """
    return draw(EXPONENTIAL, rng, scale, None, None, None, size, out, antithetic, threads)


@with_shared_parts
def normal(rng, loc=0.0, scale=1.0, size=None, *, out=None, antithetic=False, threads=1):
    r"""Draw from a normal distribution.

    Parameters
    ----------
    {rng}
    loc : float or array_like, default 0
        The mean.
    scale : float or array_like, default 1
        The standard deviation, 0 or more.
    {size}
    {options}

    Returns
    -------
    {floats}

    {raises}

    See Also
    --------
    truncated_normal : The same within bounds.

    Notes
    -----
    With :math:`\mu` = `loc` and :math:`\sigma` = `scale`, the density is

    .. math:: f(x) = \frac{1}{\sigma \sqrt{2\pi}} e^{-(x - \mu)^2 / (2\sigma^2)}.

    The variate is :math:`\mu + \sigma \Phi^{-1}(u)`, where :math:`\Phi` is the standard normal
    CDF. Its inverse is Wichura's algorithm AS 241, and u = 0 is read as 2^-53.

    Examples
    --------
    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> rngext.variates.normal(rng, size=2)
    array([-1.14063404, -0.4718202 ])
    """
    return draw(NORMAL, rng, loc, scale, None, None, size, out, antithetic, threads)


@with_shared_parts
def lognormal(rng, mean=0.0, sigma=1.0, size=None, *, out=None, antithetic=False, threads=1):
    r"""Draw from a lognormal distribution, whose logarithm is normal.

    Parameters
    ----------
    {rng}
    mean, sigma : float or array_like, default 0 and 1
        The mean and the standard deviation of the variate's logarithm.
    {size}
    {options}

    Returns
    -------
    {floats}

    {raises}

    See Also
    --------
    normal : The logarithm itself.

    Notes
    -----
    With :math:`\mu` = `mean` and :math:`\sigma` = `sigma`, the density is

    .. math:: f(x) = \frac{1}{x \sigma \sqrt{2\pi}} e^{-(\ln x - \mu)^2 / (2\sigma^2)}, \quad x > 0.

    The variate is :math:`\exp(\mu + \sigma \Phi^{-1}(u))`, where :math:`\Phi` is the standard
    normal CDF. Its own mean is :math:`\exp(\mu + \sigma^2 / 2)`.

    Examples
    --------
    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> rngext.variates.lognormal(rng, size=2)
    array([0.31961631, 0.62386567])
    """
    return draw(LOGNORMAL, rng, mean, sigma, None, None, size, out, antithetic, threads)


@with_shared_parts
def weibull(rng, a, size=None, *, scale=1.0, out=None, antithetic=False, threads=1):
    r"""Draw from a Weibull distribution.

    It is a lifetime whose failure rate rises with age if `a` is above 1, and falls if below.

    Parameters
    ----------
    {rng}
    a : float or array_like
        The shape, above 0.
    {size}
    scale : float or array_like, default 1
        The scale, 0 or more. It is given by keyword, as NumPy's function has none.
    {options}

    Returns
    -------
    {floats}

    {raises}

    See Also
    --------
    exponential : The Weibull of shape 1.

    Notes
    -----
    With :math:`\lambda` = `scale`, the density is

    .. math:: f(x) = \frac{a}{\lambda} (x/\lambda)^{a - 1} e^{-(x/\lambda)^a}, \quad x > 0.

    The variate is :math:`\lambda (-\ln(1 - u))^{1/a}`. Its last bit depends on the platform's
    ``pow``.

    Examples
    --------
    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> round(rngext.variates.weibull(rng, 2, scale=10), 6)
    3.685546
    """
    return draw(WEIBULL, rng, a, scale, None, None, size, out, antithetic, threads)


@with_shared_parts
def triangular(rng, left, mode, right, size=None, *, out=None, antithetic=False, threads=1):
    r"""Draw from a triangular distribution.

    It suits a quantity of which only the least, likeliest and greatest values are known.

    Parameters
    ----------
    {rng}
    left, mode, right : float or array_like
        The density rises from `left` to `mode`, and falls to `right`, which must exceed `left`.
    {size}
    {options}

    Returns
    -------
    {floats}

    {raises}

    See Also
    --------
    beta : A smooth density on an interval.

    Notes
    -----
    With a = `left`, c = `mode` and b = `right`, the density is

    .. math:: f(x) = \frac{2 (x - a)}{(b - a)(c - a)}

    from a to c, and

    .. math:: f(x) = \frac{2 (b - x)}{(b - a)(b - c)}

    from c to b. The variate is the x at which the CDF equals u.

    Examples
    --------
    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> round(rngext.variates.triangular(rng, 0, 1, 2), 6)
    0.504006
    """
    return draw(TRIANGULAR, rng, left, mode, right, None, size, out, antithetic, threads)


@with_shared_parts
def gamma(rng, shape, scale=1.0, size=None, *, out=None, antithetic=False, threads=1):
    r"""Draw from a gamma distribution.

    Parameters
    ----------
    {rng}
    shape : float or array_like
        The shape, 0 or more. A shape of 0 gives 0.
    scale : float or array_like, default 1
        The scale, the reciprocal of the rate, 0 or more.
    {size}
    {options}

    Returns
    -------
    {floats}

    {raises}

    See Also
    --------
    Sampler : Faster, if all values have the same parameters.

    Notes
    -----
    With k = `shape` and :math:`\theta` = `scale`, the density is

    .. math:: f(x) = \frac{x^{k - 1} e^{-x/\theta}}{\Gamma(k) \theta^k}, \quad x > 0,

    and the mean is :math:`k \theta`.
    The variate is the x at which the CDF equals u, to within 10^-12 where doubles allow.

    Examples
    --------
    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> rngext.variates.gamma(rng, [4, 2, 30], 2.0)
    array([ 3.8199835 ,  2.29613716, 54.07706226])
    """
    return draw(GAMMA, rng, shape, scale, None, None, size, out, antithetic, threads)


@with_shared_parts
def beta(rng, a, b, size=None, *, out=None, antithetic=False, threads=1):
    r"""Draw from a beta distribution, such as a probability that is itself uncertain.

    Parameters
    ----------
    {rng}
    a, b : float or array_like
        The shapes, above 0.
    {size}
    {options}

    Returns
    -------
    {floats}

    {raises}

    See Also
    --------
    Sampler : Faster, if all values have the same parameters.

    Notes
    -----
    The density is

    .. math:: f(x) = \frac{x^{a - 1} (1 - x)^{b - 1}}{B(a, b)}, \quad 0 < x < 1,

    where B is the beta function, and the mean is :math:`a / (a + b)`.
    The variate is the x at which the CDF equals u, to within 10^-12 where doubles allow.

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
    r"""Draw from a normal distribution, given that it lies between two bounds.

    Parameters
    ----------
    {rng}
    loc, scale : float or array_like, default 0 and 1
        The mean and the standard deviation before truncation.
    low, high : float or array_like, default -inf and inf
        The bounds, which may be infinite. They are values of the variate, and not standard
        deviations as in ``scipy.stats.truncnorm``.
    {size}
    {options}

    Returns
    -------
    {floats}

    {raises}

    See Also
    --------
    normal : The same without bounds.

    Notes
    -----
    With :math:`\mu` = `loc`, :math:`\sigma` = `scale`, a = `low` and b = `high`, the density is

    .. math::

        f(x) = \frac{\varphi((x - \mu)/\sigma)}
        {\sigma (\Phi((b - \mu)/\sigma) - \Phi((a - \mu)/\sigma))}, \quad a \le x \le b,

    where :math:`\varphi` and :math:`\Phi` are the standard normal density and CDF.
    The variate is the x at which the CDF equals u, to within 10^-12 where doubles allow.
    The bounds may lie far out in a tail.

    Examples
    --------
    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> rngext.variates.truncated_normal(rng, 40, 15, low=[18, 65], high=100)
    array([26.78689194, 67.66281535])
    """
    return draw(TRUNCATED_NORMAL, rng, loc, scale, low, high, size, out, antithetic, threads)


@with_shared_parts
def poisson(rng, lam, size=None, *, out=None, antithetic=False, threads=1):
    r"""Draw from a Poisson distribution.

    It counts the events in an interval, if they happen independently at a constant rate.

    Parameters
    ----------
    {rng}
    lam : float or array_like
        The mean, from 0 to 9.2e18.
    {size}
    {options}

    Returns
    -------
    {integers}

    {raises}

    See Also
    --------
    negative_binomial : Counts that vary more than their mean.

    Notes
    -----
    With :math:`\lambda` = `lam`, the probabilities are

    .. math:: P(k) = \frac{\lambda^k e^{-\lambda}}{k!}, \quad k = 0, 1, \ldots

    The variate is the least k whose CDF is at least u.

    Examples
    --------
    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> rngext.variates.poisson(rng, [4, 40, 400])
    array([  2,  37, 390])

    With a mean of 4, the CDF is 0.238 at 2, 0.433 at 3 and 0.629 at 4:

    >>> rngext.variates.poisson(rngext.variates.given([0.3, 0.48]), 4, size=2)
    array([3, 4])
    """
    return draw(POISSON, rng, lam, None, None, None, size, out, antithetic, threads)


@with_shared_parts
def binomial(rng, n, p, size=None, *, out=None, antithetic=False, threads=1):
    r"""Draw from a binomial distribution: the successes in `n` independent trials.

    Parameters
    ----------
    {rng}
    n : int or array_like
        The number of trials, 0 or more.
    p : float or array_like
        The probability that a trial succeeds, from 0 to 1.
    {size}
    {options}

    Returns
    -------
    {integers}

    {raises}

    See Also
    --------
    bernoulli : One trial.
    multinomial : More than two outcomes.

    Notes
    -----
    The probabilities are

    .. math:: P(k) = \binom{n}{k} p^k (1 - p)^{n - k}, \quad k = 0, \ldots, n.

    The variate is the least k whose CDF is at least u.

    Examples
    --------
    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> rngext.variates.binomial(rng, 20, 0.3, size=4)
    array([4, 5, 5, 8])
    """
    return draw(BINOMIAL, rng, n, p, None, None, size, out, antithetic, threads)


@with_shared_parts
def negative_binomial(rng, n, p, size=None, *, out=None, antithetic=False, threads=1):
    r"""Draw from a negative binomial distribution: the failures before `n` successes.

    Parameters
    ----------
    {rng}
    n : float or array_like
        The number of successes, above 0. It need not be whole.
    p : float or array_like
        The probability that a trial succeeds, above 0 and at most 1.
    {size}
    {options}

    Returns
    -------
    {integers}

    {raises}

    See Also
    --------
    poisson : Its limit as n grows.

    Notes
    -----
    The probabilities are

    .. math:: P(k) = \frac{\Gamma(n + k)}{\Gamma(n) k!} p^n (1 - p)^k, \quad k = 0, 1, \ldots

    The variate is the least k whose CDF is at least u. For counts with a mean of m and a
    variance of :math:`m + m^2/n`, take :math:`p = n / (n + m)`.

    Examples
    --------
    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> rngext.variates.negative_binomial(rng, 2.5, 0.2, size=4)
    array([ 3,  6,  6, 16])
    """
    return draw(NEGATIVE_BINOMIAL, rng, n, p, None, None, size, out, antithetic, threads)


@with_shared_parts
def geometric(rng, p, size=None, *, out=None, antithetic=False, threads=1):
    r"""Draw from a geometric distribution: the trials up to and including the first success.

    Parameters
    ----------
    {rng}
    p : float or array_like
        The probability that a trial succeeds, above 0 and at most 1.
    {size}
    {options}

    Returns
    -------
    {integers}

    {raises}

    See Also
    --------
    negative_binomial : The failures before several successes.

    Notes
    -----
    The probabilities are

    .. math:: P(k) = (1 - p)^{k - 1} p, \quad k = 1, 2, \ldots

    The variate is the least k whose CDF is at least u.

    Examples
    --------
    >>> rng = rngext.Generator(rngext.MRG32k3a.from_state([12345] * 6))
    >>> rngext.variates.geometric(rng, 0.1, size=4)
    array([ 2,  4,  4, 17])
    """
    return draw(GEOMETRIC, rng, p, None, None, None, size, out, antithetic, threads)


@with_shared_parts
def integers(rng, low, high=None, size=None, *, out=None, antithetic=False, threads=1):
    r"""Draw whole numbers that are equally likely.

    Parameters
    ----------
    {rng}
    low, high : int or array_like
        The least value, and one more than the greatest. One bound alone is ``high``, from 0.
    {size}
    {options}

    Returns
    -------
    {integers}

    {raises}

    See Also
    --------
    categorical : Indices with probabilities of their own.

    Notes
    -----
    With a = `low` and b = `high`, the probabilities are

    .. math:: P(k) = \frac{1}{b - a}, \quad k = a, \ldots, b - 1.

    The variate is :math:`a + \lfloor (b - a) u \rfloor`. It has no more possible values than u,
    about 2^32 on `~rngext.MRG32k3a`, so a range of billions is visibly uneven there. For such a
    range use `~rngext.MRG32k3a53` or ``rng.integers``.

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
