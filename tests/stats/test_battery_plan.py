"""Each kind of test finds the kind of generator that it exists for, and is fair to good ones."""

import numpy as np
import pytest
from scipy.stats import kstest

from rngext.stats._suite.plan import PLAN
from rngext.stats._suite.record import Piece

GOOD = np.random.default_rng(1).integers(0, 2**64, 2**21, np.uint64)


def evidence(name, words, width=32, part=None, levels=0):
    test = next(t for t in PLAN if t.name == name and t.part == (part or t.part))
    piece = Piece(np.asarray(words, np.uint64) << (64 - width), width, levels)
    piece = piece.part(test.part, test.bits)
    return judged(test, piece)


def judged(test, piece):
    tally = test.measure(piece)
    return test.judge(tally, piece.width) if test.judge else tally


def lagged(n, longest, step):
    """Return n values of x[n] = step(x), which keeps its carry in the bits above the 32nd."""
    x, carry = (GOOD[:longest] >> 32).tolist(), 0
    for _ in range(n):
        carry, value = divmod(step(x, carry), 2**32)
        x.append(value)
    return np.array(x[longest:], np.uint64)


def lcg(n, a, c, m):
    x = [3**20]
    for _ in range(n):
        x.append((a * x[-1] + c) % m)
    return x[1:]


def rotl(x, k):
    return (x << k | x >> (32 - k)) % 2**32


def mixed(z):
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9
    z = (z ^ z >> 27) * 0x94D049BB133111EB
    return z ^ z >> 31


def test_a_permutation_of_its_state_has_too_few_collisions():
    z = np.arange(2**20, dtype=np.uint32) * 0x9E3779B9
    z = (z ^ z >> 16) * 0x85EBCA6B
    found = evidence("collision, single words", z ^ z >> 13)
    assert (found.statistic, found.lower) == (0, pytest.approx(np.exp(-128), rel=0.1))


def test_collisions_allow_for_a_modulus():
    m = 2**31 - 1
    words = (GOOD % m << 32) // m
    assert 0.001 < evidence("collision, single words", words, levels=m).upper < 0.999
    assert evidence("collision, single words", words).upper < 1e-50


def test_a_large_part_of_a_period_fits_too_well():
    chunks = np.random.default_rng(1).permutation(2**23)[: 2**21] % 2**16
    assert evidence("chi-square, 16-bit chunks", chunks, 16).lower < 1e-50


@pytest.mark.parametrize(
    ("a", "c", "m"),
    [
        (13891176665706064842, 0, 2**64 - 59),
        (2**30 - 2**19, 0, 2**61 - 1),
        (3**30, 12345, 10**18 + 9),
    ],
)
def test_the_lattice_of_a_64_bit_modulus_is_found(a, c, m):
    words = np.array([(x << 64) // m for x in lcg(2000, a, c, m)], np.uint64)
    assert evidence("lattice, 3 dimensions", words, 64).upper < 1e-100
    assert (
        evidence("lattice, 3 dimensions", words.astype("<u8").view("<u4"), part="pairs").upper
        < 1e-100
    )


@pytest.mark.parametrize("m", [2**24, 2**24 + 43, 10**9, 2**31 - 1, 2**32 - 208])
def test_resolution_is_no_relation(m):
    words = (GOOD[: 2**16] % m << 32) // m
    for name in "lattice, 3 dimensions", "lagged sums, far", "lagged multiples":
        assert evidence(name, words).upper > 1e-4


@pytest.mark.parametrize(
    ("name", "longest", "step", "relation"),
    [
        ("lagged sums, far", 9689, lambda x, c: x[-9689] + x[-5502], "x[n − 5502] + x[n − 9689]"),
        ("lagged sums, far", 237, lambda x, c: x[-222] - x[-237] + c, "x[n − 222] − x[n − 237]"),
        ("lagged multiples", 4691, lambda x, c: 8193 * x[-4691] + c, "8193·x[n − 4691]"),
    ],
)
def test_far_lags_are_named_in_spite_of_a_weyl_sequence(name, longest, step, relation):
    words = (lagged(2**16, longest, step) + np.arange(2**16, dtype=np.uint64) * 362436069) % 2**32
    found = evidence(name, words)
    assert (found.upper, found.detail) == (0, f"the value x[n] follows {relation}")
    assert evidence(name, words[::2] | words[1::2] << 32, 64, "halves").detail == found.detail


def test_a_blurred_relation_is_named():
    words = (lagged(2**16, 37, lambda x, c: x[-24] - x[-37]) + (GOOD[: 2**16] >> 35) * 3) % 2**32
    assert evidence("lagged sums, near", words).detail.endswith("x[n − 24] − x[n − 37]")


def test_rotations_hide_nothing_modulo_3_or_in_weights():
    far = lagged(2**15, 57, lambda x, c: rotl(x[-57], 9) + rotl(x[-13], 13))
    # Rotating by an odd number of places changes the sign modulo 3.
    assert evidence("lagged sums, modulo 3", far).detail.endswith("− x[n − 13] − x[n − 57]")
    near = lagged(2**19, 7, lambda x, c: rotl(x[-7], 9) + rotl(x[-3], 13))
    for name in "remainders modulo 3, 9 words", "Hamming weights, 9 words":
        assert evidence(name, near).upper < 1e-20


def test_weights_of_groups_see_further_back():
    words = GOOD.copy()
    words[20::32] = words[:-20:32] << 1
    assert evidence("Hamming weights, 36 words", words, 64).upper < 1e-20


def test_a_hashed_counter_is_found_by_its_distances():
    words = mixed(np.arange(2**22, dtype=np.uint64) + 3**39)
    assert evidence("Hamming distances", words, 64).upper < 1e-10


@pytest.mark.parametrize(
    ("name", "n", "one_sided"),
    [
        ("lattice, 3 dimensions", 2**12, False),
        ("lagged sums, near", 2**12, False),
        ("lagged sums, modulo 3", 2**12, False),
        ("16th differences, lag 256", 2**13, False),
        ("Hamming weights, 9 words", 2**15, True),
        ("remainders modulo 3, 9 words", 2**15, True),
        ("Hamming distances", 2**15, True),
    ],
)
def test_good_words_give_uniform_pvalues(name, n, one_sided):
    samples = (GOOD[: 60 * n] >> 32).reshape(60, n)
    pvalues = np.array([evidence(name, sample).upper for sample in samples]) * (1 + one_sided)
    # The test is of too many small ones: a bound on a p-value may be too large, and is safe.
    assert kstest(pvalues, "uniform", alternative="greater").pvalue > 0.001
    assert pvalues.min() < 0.1


@pytest.mark.parametrize("part", ["whole", "pairs", "low", "bytes"])
def test_no_test_of_words_sees_below_their_width(part):
    for test in PLAN:
        if test.part == part and test.least <= 2**19:
            words = GOOD[: -(-test.least // test.unit) * test.unit]
            pieces = [Piece(w, 32).part(part, test.bits) for w in (words, words >> 32 << 32)]
            noisy, clean = (judged(test, piece) for piece in pieces)
            assert noisy == clean, test.name
