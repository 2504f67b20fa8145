"""The Generator class. Its methods are compiled, so that a call for one value is quick too."""

from inspect import cleandoc
from sys import intern
from textwrap import indent

import numpy as np

from rngext.bitgen.threads import FEWEST_VALUES, fill_on_threads
from rngext.generator import trials
from rngext.generator._exports import address_of
from rngext.generator.trials import at
from rngext.recurrences.base import as_integer

cimport cython
cimport numpy as cnp
from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from cpython.exc cimport PyErr_CheckSignals
from cpython.float cimport PyFloat_AS_DOUBLE
from cpython.long cimport PyLong_AsLongLongAndOverflow, PyLong_AsUnsignedLongLongMask
from cpython.method cimport PyMethod_Check, PyMethod_Function, PyMethod_Self
from cpython.object cimport PyObject
from cpython.pyport cimport PY_SSIZE_T_MAX
from cpython.pystate cimport PyThreadState
from cpython.sequence cimport PySequence_Fast_ITEMS
from libc.stdint cimport INT64_MAX, UINT32_MAX, int64_t, intptr_t, uint64_t
from libc.string cimport memset

from rngext.bitgen cimport _library as c
from rngext.bitgen._engine cimport Engine, Lock, kernels_for, locked_double
from rngext.generator cimport _samplers as s

cnp.import_array()

cdef object NumPys = np.random.Generator
cdef object ONE = 1

include "_arguments.pxi"
include "_trust.pxi"
include "_drawing.pxi"
include "_sampling.pxi"


class Generator(NumPys):
    """NumPy's ``Generator``, with its most used methods on vector kernels.

    It has all the methods of ``numpy.random.Generator``, and each gives the values and the final
    state that NumPy's own would. NumPy's reference describes them, and so does ``help`` on each.
    The one addition is the keyword ``threads`` of ``random``, which shares a large array among so
    many threads, and changes no value.

    Parameters
    ----------
    bit_generator : BitGenerator
        The source of randomness. The fast paths need one of rngext's, which may be of your own
        class. On any other, such as ``PCG64``, every method runs NumPy's code.

    See Also
    --------
    default_rng : A Generator on `MRG32k3a`, from a seed.
    rngext.variates : Variates of exactly one uniform each, for common random numbers.

    Examples
    --------
    >>> fast = rngext.Generator(rngext.MRG32k3a(42))
    >>> plain = np.random.Generator(rngext.MRG32k3a(42))
    >>> np.array_equal(fast.normal(10, 2, 1000), plain.normal(10, 2, 1000))
    True
    >>> np.array_equal(fast.random(10**6, threads=2), plain.random(10**6))
    True
    """

    __module__ = "rngext.generator"

    def __init__(self, bit_generator):
        if isinstance(bit_generator, type) or not hasattr(bit_generator, "capsule"):
            raise TypeError(no_bit_generator(bit_generator))
        super().__init__(bit_generator)

    def __reduce__(self):
        return type(self), (self.bit_generator,), vars(self) or None

    def __setstate__(self, state):
        # NumPy takes any dict for the state of the bit generator, but ours holds attributes.
        if isinstance(state, dict) and "bit_generator" not in state:
            vars(self).update(state)
        else:
            super().__setstate__(state)

    @fast(trials.floats)
    def random(self, size=None, dtype=np.float64, out=None, *, threads=1):
        """
        Other Parameters
        ----------------
        threads : int, default 1
            A keyword that rngext adds: how many threads share an array of 2^18 values or more.
            No value depends on it. It has no effect on a bit generator that is not rngext's.
        """
        several = None if threads is ONE or threads == 1 else as_integer(threads, "threads")
        if several is not None and several < 1:
            raise ValueError(f"threads must be 1 or more, not {threads}")
        engine = engine_for(self, <Method>METHODS["random"])
        drawn = None if engine is None else draw_floats(engine, size, dtype, out, several)
        return super().random(size, dtype, out) if drawn is None else drawn

    # `fast` gives each method NumPy's docstring, and finds its C sampler by its name. `at` lists
    # the parameters at which it is compared with NumPy: some for each branch of the algorithm, and
    # both sides of each switch between branches.

    @fast(trials.standard)
    def standard_normal(self, size=None, dtype=np.float64, out=None):
        drawn = draw_standard(self, "standard_normal", s.rx_fill_normal_floats, size, dtype, out)
        return super().standard_normal(size, dtype, out) if drawn is None else drawn

    @fast(trials.standard)
    def standard_exponential(self, size=None, dtype=np.float64, method="zig", out=None):
        drawn = None
        if type(method) is str and <str>method == "zig":
            drawn = draw_standard(
                self, "standard_exponential", s.rx_fill_exponential_floats, size, dtype, out
            )
        return super().standard_exponential(size, dtype, method, out) if drawn is None else drawn

    @fast(at(0, *trials.SHAPES))
    def standard_gamma(self, shape, size=None, dtype=np.float64, out=None):
        drawn = draw_standard(self, "standard_gamma", NULL, size, dtype, out, shape)
        return super().standard_gamma(shape, size, dtype, out) if drawn is None else drawn

    @fast(at((0.1, 0.8)))
    def uniform(self, low=0.0, high=1.0, size=None):
        return draw(self, "uniform", size, low, high)

    @fast(at((0.1, 0.8, 3.3), (1, 1, 2), (1, 2, 2)))
    def triangular(self, left, mode, right, size=None):
        return draw(self, "triangular", size, left, mode, right)

    @fast(at((0.1, 0.7), size=trials.MANY))
    def normal(self, loc=0.0, scale=1.0, size=None):
        return draw(self, "normal", size, loc, scale)

    @fast(at((0.1, 0.7), size=trials.MANY))
    def lognormal(self, mean=0.0, sigma=1.0, size=None):
        return draw(self, "lognormal", size, mean, sigma)

    @fast(at(0.7, size=trials.MANY))
    def exponential(self, scale=1.0, size=None):
        return draw(self, "exponential", size, scale)

    @fast(at(0.3, 1, 2, 3.7))
    def weibull(self, a, size=None):
        return draw(self, "weibull", size, a)

    @fast(at(0.3, 1, 3.7))
    def pareto(self, a, size=None):
        return draw(self, "pareto", size, a)

    @fast(at(0.3, 1, 2, 3.7))
    def power(self, a, size=None):
        return draw(self, "power", size, a)

    @fast(at(0.7))
    def rayleigh(self, scale=1.0, size=None):
        return draw(self, "rayleigh", size, scale)

    @fast(at(()))
    def standard_cauchy(self, size=None):
        return draw(self, "standard_cauchy", size)

    @fast(at((0.1, 0.7), with_zero=True))
    def laplace(self, loc=0.0, scale=1.0, size=None):
        return draw(self, "laplace", size, loc, scale)

    @fast(at((0.1, 0.7), with_zero=True))
    def gumbel(self, loc=0.0, scale=1.0, size=None):
        return draw(self, "gumbel", size, loc, scale)

    @fast(at((0.1, 0.7), with_zero=True))
    def logistic(self, loc=0.0, scale=1.0, size=None):
        return draw(self, "logistic", size, loc, scale)

    @fast(at(*[(shape, 0.7) for shape in (0, *trials.SHAPES)]))
    def gamma(self, shape, scale=1.0, size=None):
        return draw(self, "gamma", size, shape, scale)

    @fast(at(*trials.SHAPES, 2, 2.02))
    def chisquare(self, df, size=None):
        return draw(self, "chisquare", size, df)

    @fast(at((1e-8, 0.5), (0.01, 0.01), (0.3, 0.7), (1, 1), (1, 1.01), (1e-8, 2.5), (2.5, 1e12)))
    def beta(self, a, b, size=None):
        return draw(self, "beta", size, a, b)

    @fast(at(*trials.SHAPES, 2, 2.02))
    def standard_t(self, df, size=None):
        return draw(self, "standard_t", size, df)

    @fast(at((1e-8, 3.1), (0.7, 2), (2.02, 0.7), (5.3, 1e12)))
    def f(self, dfnum, dfden, size=None):
        return draw(self, "f", size, dfnum, dfden)

    @fast(at([0.1, 0.1, 0.05], [1, 0, 2.5], [1e12, 0.3, 1.01]))
    def dirichlet(self, alpha, size=None):
        return draw(self, "dirichlet", size, alpha)

    @fast(at(0, 1e-6, 0.7, 4, 9.999, 10, 33.3, 5000, 1e7, 6e10))
    def poisson(self, lam=1.0, size=None):
        return draw(self, "poisson", size, lam)

    # p = 1e-14 gives counts so large that the last bits of the underlying gamma show in them.
    @fast(at((1e-8, 0.5), (0.7, 0.05), (1, 1), (5, 0.3), (5, 1e-14), (1e12, 1 - 1e-9)))
    def negative_binomial(self, n, p, size=None):
        return draw(self, "negative_binomial", size, n, p)

    @fast(at(*trials.BINOMIALS))
    def binomial(self, n, p, size=None):
        return draw(self, "binomial", size, n, p)

    @fast(at((0, [0.2, 0.3, 0.5]), (9, [0, 1, 0]), (9, [0.2, 0.7, 0]), (999, [0.6, 0.01, 0.39])))
    def multinomial(self, n, pvals, size=None):
        return draw(self, "multinomial", size, n, pvals)

    @fast(at(1e-15, 0.01, 0.3333, 1 / 3, 0.7, 1))
    def geometric(self, p, size=None):
        return draw(self, "geometric", size, p)

    @fast(trials.integers)
    def integers(self, low, high=None, size=None, dtype=np.int64, endpoint=False):
        first, end = (0, low) if high is None else (low, high)
        drawn = draw_integers(self, first, end, size, dtype, endpoint)
        return super().integers(low, high, size, dtype, endpoint) if drawn is None else drawn

    @fast(trials.lengths)
    def bytes(self, length):
        engine, drawn = engine_for(self, <Method>METHODS["bytes"]), None
        if engine is not None and not is_overridden(self, "integers"):
            drawn = draw_bytes(engine, integer(length))
        return super().bytes(length) if drawn is None else drawn

    @fast(trials.choices)
    def choice(self, a, size=None, replace=True, p=None, axis=0, shuffle=True):
        usual = type(replace) is type(shuffle) is bool and type(axis) is int and axis == 0
        # With replacement and without p, NumPy calls our integers.
        if usual and (not replace if p is None else not is_overridden(self, "random")):
            engine = engine_for(self, <Method>METHODS["choice"])
            drawn = None if engine is None else draw_choice(engine, a, size, replace, p, shuffle)
            if drawn is not None:
                return drawn[0]
        return super().choice(a, size, replace, p, axis, shuffle)

    @fast(trials.shuffles)
    def shuffle(self, x, axis=0):
        engine = engine_for(self, <Method>METHODS["shuffle"])
        if engine is None or not shuffled(engine, x, axis):
            return super().shuffle(x, axis)

    @fast(trials.permutations)
    def permuted(self, x, *, axis=None, out=None):
        engine = engine_for(self, <Method>METHODS["permuted"])
        drawn = None if engine is None else draw_permuted(engine, x, axis, out)
        return super().permuted(x, axis=axis, out=out) if drawn is None else drawn


# The classes that a trial compares with NumPy's, without and with fused multiply-adds. They always
# take the fast paths, whatever a program patches into Generator.
cdef dict OWN_METHODS = {name: vars(Generator)[name] for name in METHODS}
cdef object OnTrial = type("OnTrial", (Generator,), OWN_METHODS)
cdef object FusedOnTrial = type("FusedOnTrial", (Generator,), OWN_METHODS)


cdef str no_bit_generator(given):
    if isinstance(given, type):
        name = given.__name__
        return f"{name} is a class: start it with a seed, as in rngext.Generator({name}(42))"
    return (
        f"Generator takes a bit generator, not {type(given).__name__}: write "
        "rngext.Generator(rngext.MRG32k3a(42)), or rngext.default_rng(42) for the same"
    )
