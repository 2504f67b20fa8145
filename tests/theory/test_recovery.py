import itertools
import random

import numpy as np
import pytest

import rngext
from rngext.theory import identify


def outputs(a, c, m, x, count=12):
    return [x := (a * x + c) % m for _ in range(count)]


def outcome(values, m=None):
    try:
        found = identify(values, m)
    except ValueError as error:
        return str(error)[:9]
    return found.a, found.c, found.m


@pytest.mark.parametrize("name", ["MINSTD0", "MINSTD", "RANDU", "ANSIC", "Rand48", "LCG64"])
def test_names_a_generator_of_the_catalogue(name):
    cls = getattr(rngext, name)
    assert identify(cls(1).random_raw(12)) is identify(cls(2).random_raw(3), m=cls.m) is cls


@pytest.mark.parametrize(
    "lcg",
    [
        (1664525, 1013904223, 2**32),
        (69069, 0, 2**32),
        (13**13, 0, 2**59),
        (0x100000001, 0, 2**61 - 1),
        (31415821, 1, 10**8),
        (2**63 + 12345678901234567, 99, 2**64 - 59),
        (0x2360ED051FC65DA44385DF649FCCF645, 7, 2**128),
    ],
)
def test_recovers_an_unknown_generator_and_predicts_it(lcg):
    values = outputs(*lcg, x=12345677, count=13)
    assert outcome(values[:12]) == outcome(values[:3], m=lcg[2]) == lcg
    following = identify(values[:12]).from_state(values[11]).advance(1)
    assert np.ravel(following.state["state"]["x"]).tolist() == [values[12]]


def test_a_dozen_outputs_nearly_always_suffice():
    draw, found = random.Random(1), 0
    for _ in range(200):
        m = draw.choice([2**32, 2**64, 2**61 - 1, 10**9 + 7])
        lcg = (draw.randrange(1, m, 4), draw.randrange(1, m, 2), m)
        result = outcome(outputs(*lcg, x=draw.randrange(m)))
        assert result in (lcg, "ambiguous")
        found += result == lcg
    assert found >= 196


def test_against_trying_every_lcg():
    """With m given: the one LCG that fits, preferring c = 0, or else the right complaint."""
    m = 12
    for values in itertools.product(range(m), range(m), (0, 3, 4, 7, 11), (1, 3, 4, 6)):
        fits = [
            (a, c, m)
            for a in range(1, m)
            if outputs(a, c := (values[1] - a * values[0]) % m, m, values[0], 3) == [*values[1:]]
        ]
        fits = [lcg for lcg in fits if lcg[1] == 0] or fits
        expected = fits[0] if len(fits) == 1 else "ambiguous" if fits else "no LCG fi"
        assert outcome(values, m) == expected, values


def test_the_modulus_is_found_or_called_ambiguous_as_trying_each_one_shows():
    draw = random.Random(2)
    for _ in range(150):
        m = draw.randrange(8, 30)
        values = outputs(draw.randrange(1, m), draw.randrange(m), m, draw.randrange(m), 6)
        result = outcome(values)
        if result != "ambiguous":
            fitting = [n for n in range(2, 200) if outcome(values, n) != "no LCG fi"]
            assert fitting == [m] == [result[2]], values


def test_doubles():
    doubles = np.random.Generator(rngext.MINSTD0(1)).random(12)
    assert identify(doubles) is identify([float(f"{u:.15f}") for u in doubles]) is rngext.MINSTD0
    values = np.array(outputs(69069, 1, 2**32, 1), float)
    assert outcome(values) == outcome(values / 2**32, m=2**32) == (69069, 1, 2**32)
    assert outcome(values / 2**32) == (69069, 1, 2**32)
    with pytest.raises(ValueError, match="pass m"):
        identify([x / (10**9 + 7) for x in outputs(69069, 1, 10**9 + 7, 1)])
    with pytest.raises(ValueError, match="full precision"):
        identify(doubles.round(6), m=2**31 - 1)
    with pytest.raises(ValueError, match="lost digits"):
        identify(rngext.LCG64(1).random_raw(12).astype(float))


def test_every_value_is_verified():
    for values in (outputs(69069, 1, 2**32, 1, 5000), outputs(16807, 0, 2**31 - 1, 1, 5000)):
        values[-1] ^= 1
        assert outcome(values) == outcome(values, m=2**32) == "no LCG fi"


@pytest.mark.parametrize(
    ("values", "m", "cause"),
    [
        ([], None, "too few"),
        ([1, 5, 9, 2], None, "too few"),
        ([1, 5], 16, "too few"),
        ([7] * 12, None, "ambiguous.*all equal"),
        (range(12), None, "ambiguous.*never wrap"),
        ([3**n for n in range(12)], None, "ambiguous.*never wrap"),
        (outputs(17, 43, 100, 27), None, "ambiguous.*more values will not decide"),
        ([1, 10, 100, 1000, 0], None, "ambiguous.*Give more"),
        ([4, 4, 4, 4, 5], None, "no LCG"),
        ([1, 2, -3, 4, 5], None, "negative"),
        ([1, 2, 16], 16, "16 is not below"),
        ([0.5, float("nan"), 0.1], 16, "floating-point"),
        (np.random.PCG64(1).random_raw(12), None, "no LCG"),
        (rngext.MRG32k3a(1).random_raw(12), None, "no LCG"),
        (rngext.LCG128(1).random_raw(12), None, "no LCG.*cut to some bits"),
        (rngext.ANSIC(1).random_raw(12) >> 16, None, "no LCG"),
    ],
)
def test_says_which_problem_it_has(values, m, cause):
    with pytest.raises(ValueError, match=cause):
        identify(values, m)


@pytest.mark.parametrize("values", ["12345", 5, np.ones((6, 2), int), [1, 2, None, 4, 5]])
def test_refuses_what_is_no_sequence_of_numbers(values):
    with pytest.raises(TypeError, match="integer"):
        identify(values)


@pytest.mark.parametrize(
    ("a", "c", "bits"),
    [(0xDEECE66D, 11, 32), (6364136223846793005, 1442695040888963407, 64), (25173, 13849, 16)],
)
def test_signed_words(a, c, bits):
    x, words = 12345, []
    for _ in range(17):
        x = (a * x + c) % 2**bits
        words.append(int.from_bytes(x.to_bytes(bits // 8), signed=True))
    for m in (None, 2**bits):
        found = identify(words[:12], m)
        assert (found.a, found.c, found.m) == (a, c, 2**bits)
        assert rngext.theory.predict(words[:12], 5, m=m) == words[12:]
    with pytest.raises(ValueError, match="no LCG fits"):
        identify([*words[:11], words[11] + 2])
