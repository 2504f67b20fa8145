"""The fast paths give what NumPy's own methods give, and leave the same state."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.generators import EVERY
from support.method_cases import FIXED
from support.twins import Twins, shuffled

import rngext

pytestmark = pytest.mark.filterwarnings("ignore::rngext.ShortPeriodWarning")

WEIGHTS = np.arange(100) / 4950
DRAWS = {
    "random": lambda rng, n: rng.random(n),
    "random float32": lambda rng, n: rng.random(n, np.float32),
    "uniform": lambda rng, n: rng.uniform(-0.1, 7, n),
    "triangular": lambda rng, n: rng.triangular(-0.1, 2, 7, n),
    "standard_normal": lambda rng, n: rng.standard_normal(n),
    "standard_normal float32": lambda rng, n: rng.standard_normal(n, np.float32),
    "normal": lambda rng, n: rng.normal(0.1, 0.7, n),
    "lognormal": lambda rng, n: rng.lognormal(0.1, 0.7, n),
    "standard_exponential": lambda rng, n: rng.standard_exponential(n),
    "standard_exponential float32": lambda rng, n: rng.standard_exponential(n, np.float32),
    "exponential": lambda rng, n: rng.exponential(0.7, n),
    "gamma": lambda rng, n: rng.gamma(1.5, 0.7, n),
    "standard_t": lambda rng, n: rng.standard_t(3, n),
    "poisson": lambda rng, n: rng.poisson(0.1, n),
    "binomial": lambda rng, n: rng.binomial(99, 0.6, n),
    "integers": lambda rng, n: rng.integers(1000, size=n),
    "integers int32": lambda rng, n: rng.integers(-7, 1000, n, np.int32),
    "integers often rejected": lambda rng, n: rng.integers(3 * 2**30, size=n),
    "integers of 64 bits": lambda rng, n: rng.integers(-5, 3 * 2**61, n),
    "choice": lambda rng, n: rng.choice(100, n, p=WEIGHTS),
    "bytes": lambda rng, n: rng.bytes(n or 0),
    "permutation": lambda rng, n: rng.permutation(n or 0),
}
# Further kernels and word rules: digits and parts of every length that has code of its own.
MORE = [
    rngext.LCG.define(a=a, c=c, m=m, name=name)
    for name, a, c, m in [
        ("Prime16", 17364, 0, 65521),
        ("Prime40", 427419669081, 0, 10**12 - 11),
        ("Prime48", 49235258628958, 0, 2**48 - 59),
        ("Prime52", 4359287924442956, 0, 2**52 - 47),
        ("Prime55", 33266544676670489, 0, 2**55 - 55),
        ("Prime61", 437799614237992725, 7, 2**61 - 1),
        ("Decimal14", 31415926535821, 1, 10**14),
        ("Decimal15", 314159265358981, 1, 10**15),
        ("Decimal19", 3141592653589793221, 1, 10**19),
    ]
]


@pytest.mark.parametrize("cls", EVERY + MORE, ids=lambda cls: cls.__name__)
def test_every_method_on_every_generator(cls, instruction_set):
    twins = Twins(cls(1))
    for size in None, 5, 4999:
        for draw in DRAWS.values():
            twins.draw(lambda rng, draw=draw, size=size: draw(rng, size))


def test_every_fast_path_is_in_use():
    """Otherwise these tests would compare NumPy with itself."""
    named = {name.split()[0] for name in DRAWS} - {"permutation"} | {"shuffle", "permuted"}
    named |= FIXED.keys()
    assert set(rngext.generator.fast_methods()) == named


@pytest.mark.parametrize("name", DRAWS)
def test_every_size_around_the_end_of_a_block(name, instruction_set):
    """A block holds 960 outputs, and a value takes one, two or three."""
    sizes = [*range(18), *(end + off for end in (320, 480, 960) for off in range(-9, 3))]
    for skipped in range(3):
        twins = Twins()
        start = twins.ours.bit_generator.state
        for size in sizes:
            for rng in twins.ours, twins.numpys:
                rng.bit_generator.state = start  # which empties the block
                rng.bit_generator.random_raw(skipped)
            ours, numpys = (DRAWS[name](rng, size) for rng in (twins.ours, twins.numpys))
            assert bytes(ours) == bytes(numpys)
            assert twins.ours.bit_generator.random_raw() == twins.numpys.bit_generator.random_raw()


sizes = st.none() | st.integers(0, 20) | st.integers(0, 3000) | st.sampled_from([8191, 8192, 20001])
OTHERS = {
    "zipf": lambda rng, n: rng.zipf(2, size=3),
    "raw": lambda r, n: r.bit_generator.random_raw(),
}
calls = st.lists(st.tuples(st.sampled_from(list(DRAWS | OTHERS)), sizes), max_size=12)


@settings(max_examples=120)
@given(st.sampled_from([rngext.MRG32k3a] * 8 + EVERY), st.integers(0, 2**32), calls)
def test_interleaved_methods(cls, seed, calls):
    twins = Twins(cls(seed))
    for name, size in calls:
        twins.draw(lambda rng, name=name, size=size: (DRAWS | OTHERS)[name](rng, size))


@pytest.mark.parametrize("name", DRAWS)
def test_a_long_fill(name, instruction_set):
    Twins().draw(lambda rng: DRAWS[name](rng, 200_003))


bounds = st.builds(
    lambda edge, off: edge + off,
    st.sampled_from([0, -(2**63), -(2**31), 2**31, 3 * 2**30, 2**32, 2**63, 3 * 2**62, 2**64]),
    st.integers(-2, 2),
)


@settings(max_examples=300)
@given(bounds, bounds, st.sampled_from("qQlLiIh"), st.booleans(), st.sampled_from([None, 2, 1000]))
def test_integers_at_the_edges_of_each_dtype(one, other, dtype, endpoint, size):
    low, high = sorted([one, other])
    Twins().agree(lambda rng: rng.integers(low, high, size, dtype, endpoint))


@pytest.mark.parametrize("cls", [rngext.MRG32k3a, rngext.LCG64])
@pytest.mark.parametrize("dtype", ["i4", "u4", "i8"])
def test_integers_when_only_some_batches_reject_a_word(cls, dtype, instruction_set):
    size, count = 500_009, 10**5
    words = np.random.Generator(cls(1)).integers(2**32, size=count, dtype="u4")
    assert 0 < np.sum(words * np.uint32(size) < 2**32 % size) < 25
    Twins(cls(1)).draw(lambda rng: rng.integers(7, 7 + size, count, dtype))


def test_words_of_every_power_of_two_modulus():
    for m in (2**exponent for exponent in [*range(1, 68), 100, 127, 128]):
        twins = Twins(rngext.LCG.define(a=6364136223846793005 % m, c=1, m=m)(1))
        twins.draw(lambda rng: rng.integers(2**32, size=1001, dtype="u4"))
        twins.draw(lambda rng: rng.integers(2**64, size=101, dtype="u8"))


@pytest.mark.parametrize(
    "m", [2**36 - 2, 2**36 + 2, 10**14, 2**48 - 59, 2**48 + 2, 2**53 - 2, 2**64 - 59, 10**19]
)
def test_states_that_are_hard_to_round(m, instruction_set):
    """Counting by one passes 0, m - 1, and both sides of each change of a leading part."""
    cls, parts = rngext.LCG.define(a=1, c=1, m=m), 2 ** ((m.bit_length() - 1) // 2)
    last_below = -pow(m // 2, -1, parts // 2) % (parts // 2) if m % 4 == 2 else 1
    for part in 0, parts // 2, parts - 1, parts // 2 - last_below, last_below, parts - last_below:
        for lead in 100, 101:
            twins = Twins(cls.from_state((part * m // parts - lead) % m))
            start = twins.ours.bit_generator.state
            for call in DRAWS["random"], lambda rng, n: rng.integers(2**32, size=n, dtype="u4"):
                twins.ours.bit_generator.state = twins.numpys.bit_generator.state = start
                twins.draw(lambda rng, call=call: call(rng, 961))


@settings(max_examples=60)
@given(
    st.lists(st.sampled_from([0, 1e-300, 1e-9, 1, 1, 3, 1e4]), min_size=1).filter(any),
    st.sampled_from([1, 300]),
    st.sampled_from([None, 3, 100, 5000]),
)
def test_choice_with_zeros_and_crowded_cells(weights, repeats, size):
    p = np.repeat(weights, repeats) / (sum(weights) * repeats)
    Twins().draw(lambda rng: rng.choice(len(p), size, p=p))


def test_uniforms_that_fall_exactly_on_a_boundary(instruction_set):
    twins = Twins(rngext.LCG.define(a=5, c=1, m=16).from_state(0))
    for size in 16, 4000:
        twins.draw(lambda rng, n=size: rng.choice(6, n, p=[0, 0.25, 0, 0.25, 0.5, 0]))
        for corners in (0, 0.7, 2.8), (0.0, -0.0, 0.3), (0, 0.3, 0.3):
            twins.draw(lambda rng, n=size, corners=corners: rng.triangular(*corners, n))


@pytest.mark.parametrize("dtype", ["i1", "i2", "f4", "f8", "c16", "S3", "U5", "O", "i1,f8", "T"])
def test_shuffles_of_every_width_and_layout(dtype):
    twins = Twins()
    for count in 1, 2, 3, 65, 1026:
        numbers = np.arange(6 * count) % 127
        for view in (
            lambda a: a,
            lambda a: a[::-3],
            lambda a: a.reshape(-1, 2, 3),
            lambda a: a.reshape(6, -1).T,
        ):

            def whole_array(rng, numbers=numbers, view=view):
                items = numbers.astype(dtype)
                shuffled(rng, view(items))
                return items.tolist()

            twins.draw(whole_array)


@pytest.mark.parametrize("sigma", [1e-17, 1e-9, 0.3, 5, 400])
def test_lognormals_have_the_last_bit_of_the_c_librarys_exp(sigma, instruction_set):
    """About one value in a thousand of glibc's is not the correctly rounded one."""
    Twins().draw(lambda rng: rng.lognormal(0, sigma, 10**5))


@pytest.mark.parametrize("mean", [-np.inf, -745.2, -708.5, -700, 0, 700, 709.9, np.inf])
def test_lognormals_at_the_ends_of_the_doubles(mean, instruction_set):
    for sigma in 0, 1, np.inf:
        Twins().draw(lambda rng, sigma=sigma: rng.lognormal(mean, sigma, 200))
