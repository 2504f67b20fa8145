"""The named variates. They take the interpreter's arguments, less ``out`` and ``threads``."""

import ctypes
import functools
import math
from collections.abc import Callable
from typing import Any, NoReturn

from llvmlite import ir
from numba.core import cgutils, types
from numba.core.errors import TypingError
from numba.extending import overload, typeof_impl

from rngext import variates
from rngext.jit._draws import RESULTS, draw, drawer, inverse_of
from rngext.jit._lowering import INLINED, WORD, c_variable, publish
from rngext.jit._parameters import request
from rngext.variates.access import DISTRIBUTIONS, GivenUniforms

_SLOTS = {"exponential": 0, "normal": 1, "uniform": 2}


def _drawer(name: str) -> Any:
    """Return the intrinsic for a distribution. Its subject is the tuple of parameters."""
    distribution, symbol = DISTRIBUTIONS[name], f"inverse_{name}"
    publish(symbol, ctypes.addressof(inverse_of(distribution)))

    def result_of(kinds: Any) -> Any:
        for parameter, kind in zip(distribution.parameters, kinds, strict=True):
            if not isinstance(kind, types.Float | types.Integer | types.Boolean):
                raise TypingError(f"{name}: inside Numba, {parameter} must be a number, not {kind}")
        return RESULTS[distribution.result]

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        values = cgutils.unpack_tuple(builder, arguments[1])
        asked, finish = request(context, builder, distribution, signature.args[1], values)
        bits = [builder.bitcast(parameter, WORD) for parameter in asked]
        slot, inverse = WORD(_SLOTS.get(name, 3)), c_variable(builder, symbol, ir.IntType(8))
        drawn = draw(context, builder, signature, arguments, slot, inverse, bits)
        return finish(builder.bitcast(drawn, context.get_value_type(signature.return_type)))

    return drawer(name, result_of, lower)


def _compiled(form: Callable[..., Any]) -> None:
    """Make a function the compiled form of the variate with its name."""
    typing = functools.wraps(form)(lambda *_, **__: form)
    overload(getattr(variates, form.__name__), **INLINED)(typing)


_uniform = _drawer("uniform")
_exponential = _drawer("exponential")
_normal = _drawer("normal")
_lognormal = _drawer("lognormal")
_weibull = _drawer("weibull")
_triangular = _drawer("triangular")
_gamma = _drawer("gamma")
_beta = _drawer("beta")
_truncated_normal = _drawer("truncated_normal")
_poisson = _drawer("poisson")
_binomial = _drawer("binomial")
_negative_binomial = _drawer("negative_binomial")
_geometric = _drawer("geometric")
_integers = _drawer("integers")


@_compiled
def uniform(
    rng: Any, low: Any = 0.0, high: Any = 1.0, size: Any = None, antithetic: Any = False
) -> Any:
    return _uniform(rng, (low, high), size, antithetic)


@_compiled
def exponential(rng: Any, scale: Any = 1.0, size: Any = None, antithetic: Any = False) -> Any:
    return _exponential(rng, (scale,), size, antithetic)


@_compiled
def normal(
    rng: Any, loc: Any = 0.0, scale: Any = 1.0, size: Any = None, antithetic: Any = False
) -> Any:
    return _normal(rng, (loc, scale), size, antithetic)


@_compiled
def lognormal(
    rng: Any, mean: Any = 0.0, sigma: Any = 1.0, size: Any = None, antithetic: Any = False
) -> Any:
    return _lognormal(rng, (mean, sigma), size, antithetic)


@_compiled
def weibull(rng: Any, a: Any, size: Any = None, scale: Any = 1.0, antithetic: Any = False) -> Any:
    return _weibull(rng, (a, scale), size, antithetic)


@_compiled
def triangular(
    rng: Any, left: Any, mode: Any, right: Any, size: Any = None, antithetic: Any = False
) -> Any:
    return _triangular(rng, (left, mode, right), size, antithetic)


@_compiled
def gamma(rng: Any, shape: Any, scale: Any = 1.0, size: Any = None, antithetic: Any = False) -> Any:
    return _gamma(rng, (shape, scale), size, antithetic)


@_compiled
def beta(rng: Any, a: Any, b: Any, size: Any = None, antithetic: Any = False) -> Any:
    return _beta(rng, (a, b), size, antithetic)


@_compiled
def truncated_normal(
    rng: Any,
    loc: Any = 0.0,
    scale: Any = 1.0,
    low: Any = -math.inf,
    high: Any = math.inf,
    size: Any = None,
    antithetic: Any = False,
) -> Any:
    return _truncated_normal(rng, (loc, scale, low, high), size, antithetic)


@_compiled
def poisson(rng: Any, lam: Any, size: Any = None, antithetic: Any = False) -> Any:
    return _poisson(rng, (lam,), size, antithetic)


@_compiled
def binomial(rng: Any, n: Any, p: Any, size: Any = None, antithetic: Any = False) -> Any:
    return _binomial(rng, (n, p), size, antithetic)


@_compiled
def negative_binomial(rng: Any, n: Any, p: Any, size: Any = None, antithetic: Any = False) -> Any:
    return _negative_binomial(rng, (n, p), size, antithetic)


@_compiled
def geometric(rng: Any, p: Any, size: Any = None, antithetic: Any = False) -> Any:
    return _geometric(rng, (p,), size, antithetic)


@_compiled
def integers(
    rng: Any, low: Any, high: Any = None, size: Any = None, antithetic: Any = False
) -> Any:
    if high is None:
        return _integers(rng, (0, low), size, antithetic)
    return _integers(rng, (low, high), size, antithetic)


def _refuse(name: str, sampler: str) -> None:
    def explain(*_: Any, **__: Any) -> NoReturn:
        raise TypingError(
            f"variates.{name} prepares a table, which Numba cannot: make "
            f"variates.{sampler} outside, pass it in, and call it with the generator"
        )

    overload(getattr(variates, name), strict=False)(explain)


@typeof_impl.register(GivenUniforms)
def _typeof_given(rng: Any, c: Any) -> NoReturn:
    raise TypingError("given uniforms have no bit generator for Numba: call the function's py_func")


_refuse("discrete", "Sampler.discrete(values, p)")
_refuse("empirical", "Sampler.empirical(values, frequencies)")
_refuse("inverse", "Sampler(distribution)")
