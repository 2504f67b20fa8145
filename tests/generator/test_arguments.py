"""Odd and invalid arguments meet the same result, exception or warning as in NumPy."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.method_cases import FIXED
from support.twins import Twins, shuffled

import rngext


class Doubled(float):
    def __float__(self):
        return self + self


# fmt: off
NUMBERS = [
    0, 1, -1, 3, True, 2**53 + 1, 2**63, 10**400, 0.0, -0.0, 0.7, -2.5, 5e-324, 1e308, -1e308,
    np.inf, -np.inf, np.nan, np.float64(2), np.float32(0.1), np.float16(3), np.longdouble(1) / 3,
    np.int8(3), np.uint64(2**64 - 1), np.timedelta64(2, "s"), np.array(1.5),
    Fraction(1, 3), Decimal(2), Doubled(0.25), 1j, "2", None,
]
ARRAYS = [
    [], [1, 2, 3], (0.5,), [[1], [2]], [1, -0.0, 2], [1, np.nan, 2], [1, np.inf, 1e308],
    [-1e308, 0, 1], [1, [2]], ["1", "x", "3"], np.arange(6.0).reshape(3, 2).T, np.arange(6)[::-2],
    np.ones(3, ">f8"), np.ones(3, "f4"), np.ones(3, complex), np.broadcast_to(2.0, (2, 3)),
    np.ma.masked_equal([1.0, 2.0, 3.0], 2), np.ones(4), range(3),
]
SIZES = [
    None, 0, 1, 3, (), (3,), (2, 3), [4, 2, 3], (0, 3), np.int8(3), np.array([2, 3]), -1, (2, -1),
    2.0, 0.0, True, "3", 2**62, 2**70,
]
DTYPES = [
    np.float64, np.float32, float, None, "f", "d", "e", "g", ">f8", int, bool, np.int64, "q", "Q",
    np.longlong, np.intc, "u4", "i2", ">i8", np.dtype("i8"), "m8", "no such", 3,
]
# fmt: on
OUTS = {
    "none": lambda: None,
    "doubles": lambda: np.zeros(3),
    "floats": lambda: np.zeros(3, "f"),
    "no dimensions": lambda: np.zeros(()),
    "C": lambda: np.zeros((2, 3)),
    "Fortran": lambda: np.zeros((2, 3), order="F"),
    "subclass": lambda: np.zeros(3).view(np.recarray),
    "integers": lambda: np.zeros(3, int),
    "swapped": lambda: np.zeros(3, ">f8"),
    "strided": lambda: np.zeros(6)[::2],
    "reversed": lambda: np.zeros(3)[::-1],
    "read-only": lambda: np.frombuffer(bytes(24)),
    "misaligned": lambda: np.frombuffer(bytearray(25), offset=1),
}
# Half of what is drawn is valid, so that one odd argument is met alone.
parameters = st.sampled_from([0.5, 2, [0.5, 1, 2]]) | st.sampled_from(NUMBERS + ARRAYS)
sizes = st.sampled_from([None, 3, (2, 3)]) | st.sampled_from(SIZES)
TWINS = Twins()


OF_ONE = ["exponential", *(name for name, each in FIXED.items() if len(each[0]) == 1)]
OF_TWO = ["uniform", "normal", "lognormal", *(name for name in FIXED if len(FIXED[name][0]) == 2)]


@pytest.mark.parametrize("method", OF_TWO)
def test_each_pair_of_parameters(method):
    for odd in NUMBERS + ARRAYS:
        for usual in 0.5, 3, [-1, 0, 0.25], [0.5, 0.25, 0.25]:
            for size in None, (2, 3):
                for arguments in (odd, usual, size), (usual, odd, size), (odd, odd, size):
                    TWINS.agree(lambda rng, given=arguments: getattr(rng, method)(*given))


@pytest.mark.parametrize("method", OF_ONE)
def test_each_parameter_and_size(method):
    for odd in [*NUMBERS, *ARRAYS, [0.5, 0.25, 1]]:
        for size in SIZES if type(odd) in (list, float) else [None, 3]:
            TWINS.agree(lambda rng, given=(odd, size): getattr(rng, method)(*given))


@settings(max_examples=400)
@given(st.sampled_from(OF_TWO), parameters, parameters, sizes)
def test_two_parameters(method, first, second, size):
    TWINS.agree(lambda rng: getattr(rng, method)(first, second, size))


@pytest.mark.parametrize("dtype", ["i1", "u4", "i8", "u8", ">i8", "f4", "f8", ">f8"])
def test_parameters_that_are_converted_or_broadcast_in_chunks(dtype):
    counts = (np.arange(30_000) % 101).astype(dtype).reshape(100, 300)
    for n in counts, counts.T, counts[::-1, ::2], counts[:, :1], counts[0]:
        for size in None, (2, 100, 300):
            TWINS.agree(lambda rng, n=n, size=size: rng.poisson(n, size))
            TWINS.agree(lambda rng, n=n, size=size: rng.binomial(n, [[[0.3]], [[0.6]]], size))
            TWINS.agree(lambda rng, n=n, size=size: rng.integers(0, n, size, np.int8, True))


def test_a_bad_parameter_in_the_last_chunk_leaves_nothing_drawn():
    means = np.append(np.ones(30_000, int), -1)
    for given_means in means, means.astype(float), np.stack([abs(means), means]).T:
        assert isinstance(TWINS.agree(lambda rng, lam=given_means: rng.poisson(lam)), ValueError)


def test_multinomial():
    rows = [THIRDS, [THIRDS] * 3, [[THIRDS]] * 2, np.array([THIRDS] * 3).T, np.float32([0.1] * 10)]
    rows += [[0.5, 0.5 + excess, 0] for excess in (4e-13, 9e-13, 2e-12)] + [[0.5, 0.1, 2], [[]]]
    for n in 7, [7, 0, 70], [[7], [9]], np.array(7), [7, -1, 7], np.arange(3, dtype="u1"):
        for pvals in rows:
            for size in None, (), 3, (2, 3), [3], 0, 2.0:
                TWINS.agree(lambda rng, given=(n, pvals, size): rng.multinomial(*given))


@pytest.mark.parametrize("dimensions", [32, 33])
def test_the_most_dimensions_that_numpy_broadcasts(dimensions):
    ones = np.ones((1,) * dimensions, int)
    TWINS.agree(lambda rng: rng.poisson(ones))
    TWINS.agree(lambda rng: rng.gamma([2], size=ones.shape))
    TWINS.agree(lambda rng: rng.integers(2 * ones))
    TWINS.agree(lambda rng: rng.multinomial(ones, THIRDS))
    TWINS.agree(lambda rng: rng.permuted(ones, axis=0))


@pytest.mark.parametrize("dtype", ["u2", "u4", "i8", "u8"])
def test_bounds_in_fortran_order(dtype):
    bounds = np.array([[2, 1000], [2, 1000]]).T
    TWINS.draw(lambda rng: rng.integers(bounds, dtype=dtype))
    TWINS.draw(lambda rng: rng.integers(bounds, 2000, dtype=dtype))


def test_shapes_that_are_overwritten_by_their_gammas():
    def call(rng):
        values = np.arange(1.0, 999)
        return rng.standard_gamma(values[:-1], out=values[1:])

    TWINS.draw(call)


def test_permuted():
    square = np.arange(9).reshape(3, 3)
    for x in square, square.tolist(), np.array(3), np.empty((3, 0)), np.ma.masked_equal(square, 2):
        for axis in None, 0, -2, 2, -3, 1.0, True, np.int8(1):
            TWINS.agree(lambda rng, x=x, axis=axis: rng.permuted(x, axis=axis))
            TWINS.agree(lambda rng, x=x, axis=axis: rng.permuted(x, axis=axis, out=np.eye(3)))
    fixed = np.broadcast_to(square, (3, 3))
    assert isinstance(TWINS.agree(lambda rng: rng.permuted(fixed, axis=0, out=fixed)), ValueError)


def test_triangular():
    for odd in NUMBERS + ARRAYS:
        for corners in (odd, 1, 4), (-3, odd, 4), (-3, 1, odd), (odd, odd, 4), (odd, odd, odd):
            for size in None, 3:
                TWINS.agree(lambda rng, given=(*corners, size): rng.triangular(*given))


@pytest.mark.parametrize(
    ("method", "shape"),
    [(method, ()) for method in ("random", "standard_normal", "standard_exponential")]
    + [("standard_gamma", (shape,)) for shape in (2.5, [1, 2, 3], -1)],
)
def test_size_dtype_and_out(method, shape):
    cases = [(size, dtype, "none") for size in (None, 3) for dtype in DTYPES]
    cases += [(size, "d", out) for size in SIZES for out in ("none", "doubles", "C")]
    cases += [(size, dtype, out) for size in (None, 3, ()) for dtype in "df" for out in OUTS]
    for size, dtype, out in cases:

        def call(rng, size=size, dtype=dtype, out=out):
            array = OUTS[out]()
            result = getattr(rng, method)(*shape, size=size, dtype=dtype, out=array)
            assert array is None or result is array
            return result

        assert not isinstance(TWINS.agree(call), AssertionError)


def test_integers():
    cases = [(9, None, size, dtype) for size in (None, 3) for dtype in DTYPES]
    cases += [(low, 9, size) for low in (1, 8, 9) for size in SIZES]
    cases += [bounds for odd in NUMBERS + ARRAYS for bounds in [(odd,), (odd, 9), (-9, odd, 3)]]
    for dtype in bool, "?", "i1", "u1", "i2", "u2", "i4", "u4", int, "u8":
        least, most = (0, 1) if dtype in (bool, "?") else (np.iinfo(dtype).min, np.iinfo(dtype).max)
        edges = [least - 1, least, least + 1, most - 1, most, most + 1, most + 2]
        pairs = [(low, high) for low in edges for high in edges]
        pairs += [([low] * 5, high) for low, high in pairs] + [(np.array(0), np.array(1))]
        cases += [(*pair, None, dtype, endpoint) for pair in pairs for endpoint in (False, True)]
    cases += [(1, 2, 9, int, endpoint) for endpoint in (True, 1, 0, None, "yes", np.True_)]
    for case in cases:
        TWINS.agree(lambda rng, case=case: rng.integers(*case))


THIRDS = [0.5, 0.25, 0.25]


def test_choice():
    populations = [
        3,
        np.int8(3),
        np.array(3),
        0,
        -3,
        3.0,
        True,
        2**70,
        "abc",
        list("abc"),
        {1, 2, 3},
    ]
    populations += [np.eye(3), np.array([None, 1, "x"]), *ARRAYS]
    cases = [(a, size, True, THIRDS) for a in populations for size in (None, (), 2)]
    cases += [(a, size, True, THIRDS) for a in (3, [7, 8, 9]) for size in SIZES]
    cases += [(3, 2, True, p) for p in (*ARRAYS, 1.0, [THIRDS], [1.5, -0.5, 0], [1, -0.0, 0])]
    cases += [(3, 2, replace, p) for replace in (False, 1, None) for p in (THIRDS, None)]
    cases += [(a, size, False, p) for a in populations for size in SIZES for p in (THIRDS, None)]
    cases += [(3, size, False, [0.5, 0, 0.5]) for size in (2, 3, 4)]
    cases += [(np.eye(3), 2, True, THIRDS, axis) for axis in (1, -1, 2, None, 0.0)]
    for excess in 1e-8, 1.4901e-8, 1.4902e-8, 3.4e-4, 3.46e-4:
        p = [0.5, 0.25, 0.25 + excess]
        cases += [(3, 99, True, kind) for kind in (p, *(np.array(p, dtype) for dtype in "def"))]
    for case in cases:
        TWINS.agree(lambda rng, case=case: rng.choice(*case))


def test_bytes():
    for length in *range(-5, 10), np.int8(7), True, 2.0, "2", None, 2**70:
        TWINS.agree(lambda rng, length=length: rng.bytes(length))


class Items(list):
    pass


@pytest.mark.parametrize(
    "make",
    [
        list,
        lambda: [1],
        lambda: list(range(9)),
        lambda: Items(range(9)),
        lambda: bytearray(range(9)),
        lambda: (1, 2, 3),
        lambda: dict(enumerate("abc")),
        lambda: 9,
        lambda: np.array(9),
        lambda: np.arange(0),
        lambda: np.empty((3, 0)),
        lambda: np.arange(9),
        lambda: np.arange(12).reshape(4, 3),
        lambda: np.frombuffer(bytes(range(72))),
        lambda: np.frombuffer(bytearray(range(73)), "i8", offset=1),
        lambda: np.ma.masked_equal(np.arange(9), 2),
        lambda: np.lib.stride_tricks.as_strided(np.arange(9), (9,), (4,)),
    ],
)
def test_shuffle_and_permutation(make):
    for axis in (), (0,), (1,), (-1,), (None,), (0.0,):
        TWINS.agree(lambda rng, axis=axis: shuffled(rng, make(), *axis))
        TWINS.agree(lambda rng, axis=axis: rng.permutation(make(), *axis))


@pytest.mark.parametrize("method", ["zig", "inv", "other", None])
def test_the_exponentials_other_method(method):
    TWINS.draw(lambda rng: rng.standard_exponential(50, method=method))


@pytest.mark.parametrize("cls", [np.random.PCG64, np.random.MT19937])
def test_foreign_bit_generators_go_numpys_way(cls):
    twins = Twins(cls(1))
    for name in rngext.generator.fast_methods():
        special = {"uniform": (), "permuted": ([1, 2],)}
        special |= {"triangular": (1, 2, 3), "choice": (3, 9, True, THIRDS)}
        arguments = FIXED[name][-1] if name in FIXED else special.get(name, (9,))
        if name == "shuffle":
            twins.draw(lambda rng: shuffled(rng, np.arange(9)))
        else:
            twins.draw(lambda rng, name=name, given=arguments: getattr(rng, name)(*given))


@pytest.mark.parametrize(
    ("wrong", "hint"), [(42, "default_rng(42)"), (rngext.MINSTD, "rngext.Generator(MINSTD(42))")]
)
def test_what_is_no_bit_generator_is_answered_with_the_right_call(wrong, hint):
    with pytest.raises(TypeError) as caught:
        rngext.Generator(wrong)
    assert hint in str(caught.value)
