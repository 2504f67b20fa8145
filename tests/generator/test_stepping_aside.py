"""A fast path gives way to a NumPy that draws other values.

Each test is a process in which a changed class stands in for NumPy's before rngext is imported.
"""

import subprocess
import sys

from rngext.generator import fast_methods

PROGRAM = """
import numpy as np
Old = np.random.Generator

class New(Old):
{changes}

np.random.Generator = New
import rngext
from rngext.generator import fast_methods

def draws(rng):
    deck = np.arange(50)
    rng.shuffle(deck)
    return [
        deck, rng.random(9), rng.uniform(0.1, 0.8, 99), rng.uniform(0.1, np.arange(1, 99)),
        rng.triangular(1, 2, 4, 9), rng.standard_normal(10**5), rng.normal(0.1, 0.7, 99),
        rng.normal(0.1, np.arange(99)), rng.normal(0.1, 0.7), rng.lognormal(0.1, 0.7, 99),
        rng.standard_exponential(9, "f"), rng.exponential(2, 9), rng.integers(9),
        rng.integers(9, size=9), list(rng.bytes(9)), rng.choice(2, 9, p=[0.3, 0.7]), rng.random(),
        rng.gamma(2, 3, 99), rng.poisson(4, 99), rng.binomial(300, 0.31, 99),
    ]

ours, numpys = (draws(wrap(rngext.MRG32k3a(1))) for wrap in (rngext.Generator, New))
assert all(map(np.array_equal, ours, numpys))
print(*fast_methods())
"""


def stepped_aside(changes):
    program = PROGRAM.format(changes=changes)
    kept = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    return set(fast_methods()) - set(kept)


def test_every_method_changed():
    changes = f"""
    def one_step_later(name):
        def method(self, *arguments, **keywords):
            self.bit_generator.random_raw()
            return getattr(Old, name)(self, *arguments, **keywords)
        return method

    for name in {fast_methods()}:
        locals()[name] = one_step_later(name)
    """
    assert stepped_aside(changes) == set(fast_methods())


def test_slight_changes_move_only_their_own_methods():
    changes = """
    def standard_normal(self, *arguments):  # the last bit, in the tail only
        x = Old.standard_normal(self, *arguments)
        return np.where(x > 3.7, np.nextafter(x, 0), x) if np.ndim(x) else x

    def standard_exponential(self, size=None, dtype="d", method="zig", out=None):  # float32 only
        return Old.standard_exponential(self, size, dtype, "inv" if dtype == "f" else method, out)

    def shuffle(self, x, axis=0):  # the same order, but another final state
        Old.shuffle(self, x, axis)
        self.bit_generator.random_raw(int(np.ndim(x) == 2))

    def triangular(self, *arguments):  # another type
        x = Old.triangular(self, *arguments)
        return x if np.ndim(x) else np.float64(x)
    """
    expected = {"standard_normal", "standard_exponential", "shuffle", "triangular"}
    assert stepped_aside(changes) == expected


def test_a_numpy_that_exports_no_samplers():
    changes = """
    import ctypes
    ctypes.CDLL.__getitem__ = ctypes.CDLL.__getattribute__  # which raises AttributeError
    """
    kept = {"random", "bytes", "choice", "shuffle", "permuted"}
    assert stepped_aside(changes) == set(fast_methods()) - kept


def test_a_numpy_that_fuses_its_products_keeps_the_fast_paths():
    changes = """
    def fused(self, draw, offset, scale, size, then=float):
        def exact(offset, scale, x):
            (a, b), (c, d), (e, f) = (float(v).as_integer_ratio() for v in (offset, scale, x))
            return then((a * d * f + c * e * b) / (b * d * f))

        x = draw(self, size or np.shape(scale) or None)
        return np.vectorize(exact)(offset, scale, x) if np.ndim(x) else exact(offset, scale, x)

    def uniform(self, low, high, size=None):
        return self.fused(Old.random, low, high - low, size)

    def normal(self, loc, scale, size=None):
        return self.fused(Old.standard_normal, loc, scale, size)

    def lognormal(self, mean, sigma, size=None):
        import math
        return self.fused(Old.standard_normal, mean, sigma, size, math.exp)
    """
    assert stepped_aside(changes) == set()
