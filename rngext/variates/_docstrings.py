"""The parts of a docstring that the variates share."""

from rngext.docstrings import filler

_ONE_OR_MANY = """
    One variate if the parameters are scalars and there is no `size`, `out` or array of
    streams. Otherwise an array."""

with_shared_parts = filler(
    {
        "rng": """\
rng : numpy.random.Generator or rngext.StreamArray
    The source of the uniforms. Each is one u = ``rng.random()``, which lies in [0, 1).""",
        "size": """\
size : int or tuple of ints, optional
    The shape of the result, to which the parameters must broadcast. By default it is
    their shape. With a `~rngext.StreamArray` the result's shape is ``size + rng.shape``,
    so a parameter of the streams' shape gives each stream its own value.""",
        "table_size": """\
size : int or tuple of ints, optional
    The shape of the result. The axes of a `~rngext.StreamArray` are added after it.""",
        "discrete_table": """\
values : sequence
    Numbers, which are taken in rising order so that the variate rises with u, or labels,
    which are taken in the order given.
p : array_like
    The probability of each value. They must sum to 1 within 1e-6.""",
        "empirical_table": """\
values : array_like
    A sample of two or more numbers, in any order. With `frequencies`, the rising edges of
    the groups instead: one more than there are groups.
frequencies : array_like, optional
    How often each group occurs. They need not sum to 1.""",
        "options": """\
out : ndarray, optional
    A contiguous array of the result's dtype, to fill and return.
antithetic : bool, default False
    Whether to invert at 1 − u instead of u.
threads : int, default 1
    How many threads may share a long fill. No value depends on it.""",
        "floats": "float or ndarray of float64" + _ONE_OR_MANY,
        "integers": "int or ndarray of int64" + _ONE_OR_MANY,
        "raises": """\
Raises
------
ValueError
    If a parameter is out of range, NaN or masked, if a variate could overflow, or if the
    shapes do not fit. Nothing is drawn then.
TypeError
    If a parameter is not real, or `rng` or `out` is of the wrong type.""",
    }
)
