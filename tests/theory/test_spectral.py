import itertools
import math
import random

import numpy as np
import pytest

import rngext
from rngext.recurrences import CombinedCongruence, LinearCongruence, MultipleRecurrence
from rngext.theory import spectral_test

# From exact enumeration with fplll (fpylll 0.6.4), for dimensions 2 upward.
NU_SQUARED = {
    "MINSTD0": [282475250, 408197, 21682, 4439, 895, 274, 160, 79, 64, 49, 26, 26, 25, 25, 23],
    "MINSTD": [1990735345, 1433881, 47418, 4404, 1402, 289, 82],
    "RANDU": [536936458, 118, 116, 116, 116, 116, 116],
    "ANSIC": [1760809082, 568114, 25950, 1938, 1010, 158, 126],
    "Rand48": [84862060372330, 3489362614, 4788790, 312120, 47650, 15680, 2948],
    "LCG64": [
        *(8810664174654508192, 6398304806574, 4112636266, 45662836, 1846368, 302470, 53256),
        *(20562, 3860, 3354, 2030, 1144, 612, 370, 332),
    ],
    "LCG128": [
        *(248070352019919716530586155658696912890, 40213224871401874879410664),
        *(21675795298078750010, 2091561672385146, 5354381972026, 74045993054, 3514310722),
    ],
}


@pytest.mark.parametrize(("name", "expected"), NU_SQUARED.items())
def test_named_lcgs_match_fplll(name, expected):
    result = spectral_test(getattr(rngext, name), max_dim=len(expected) + 1)
    assert result.nu_squared == dict(enumerate(expected, 2))
    assert list(result.merit) == list(range(2, 9))


@pytest.mark.parametrize("cls", [rngext.MRG32k3a, rngext.MRG32k3a53])
def test_mrg32k3a_has_its_published_merit(cls):
    result = spectral_test(cls)
    assert [result.nu_squared[dim] for dim in range(4, 9)] == [
        80601709987872970831494285955,
        93727979502775838105439,
        14693968408137976666,
        32256522887659772,
        276201076094058,
    ]
    assert result.merit[2] == result.merit[3] == 1
    assert result.worst_merit == pytest.approx(0.68561, abs=5e-6)


def test_randu_has_its_fifteen_planes():
    result = spectral_test(rngext.RANDU(1))
    assert (result.modulus, result.vectors[3]) == (2**29, (9, -6, 1))
    assert result.spacing[3] == pytest.approx(118**-0.5)
    assert result.merit[3] == pytest.approx(118**0.5 / (2 ** (1 / 6) * 2 ** (29 / 3)))
    assert "(9, -6, 1)" in str(result)


def test_wichmann_hill_is_the_lcg_that_zeisel_found():
    result = spectral_test(rngext.WichmannHill)
    assert (result.a, result.modulus) == ((16555425264690,), 27817185604309)


# LEcuyer88 follows its single recurrence only to within (m1 - m2)/m1.
@pytest.mark.parametrize(
    ("name", "error"), [("MINSTD", 1e-15), ("WichmannHill", 1e-15), ("LEcuyer88", 1e-7)]
)
def test_the_doubles_lie_on_the_planes(name, error):
    cls = getattr(rngext, name)
    vector = np.array(spectral_test(cls).vectors[8], float)
    levels = np.correlate(np.random.Generator(cls(1)).random(200), vector)
    assert np.abs(levels - np.round(levels)).max() < error * np.abs(vector).sum()


def exhaustive_nu_squared(sequences, m, dim, reach):
    """The shortest integer vector in a box that is orthogonal to the sequences, modulo m."""
    box = np.indices((2 * reach + 1,) * dim).reshape(dim, -1).T - reach
    dual = box[(box @ np.array(sequences)[:, :dim].T % m == 0).all(axis=1)]
    return np.sort((dual**2).sum(axis=1))[1]


def test_small_lcgs_against_exhaustive_search():
    draw = random.Random(1)
    for _ in range(150):
        m = draw.randrange(2, 2000)
        a = draw.randrange(1, m)
        powers = [pow(a, n, m) for n in range(5)]
        for dim, found in spectral_test(LinearCongruence(a, 1, m), 5).nu_squared.items():
            assert found == exhaustive_nu_squared([powers], m, dim, math.isqrt(found)), (a, m)


def test_small_mrgs_against_exhaustive_search():
    for a1, a2 in itertools.product(range(-3, 8), range(1, 11)):
        sequences = [[1, 0], [0, 1]]
        for x in sequences * 2:
            x.append(a1 * x[-1] + a2 * x[-2])
        for dim, found in spectral_test(MultipleRecurrence((a1, a2), 11), 4).nu_squared.items():
            assert found == exhaustive_nu_squared(sequences, 11, dim, math.isqrt(found))


def test_the_most_skewed_lattices():
    assert set(spectral_test(LinearCongruence(1, 1, 2**128), 16).nu_squared.values()) == {2}
    assert spectral_test(LinearCongruence(2**64 + 1, 1, 2**128)).vectors[3] == (1, -2, 1)
    assert spectral_test(LinearCongruence(4, 0, 8)).nu_squared[8] == 1


def test_says_why_it_does_not_apply():
    with pytest.raises(ValueError, match=r"KISS99.*no lattice"):
        spectral_test(rngext.KISS99)
    with pytest.raises(ValueError, match="share a modulus"):
        spectral_test(CombinedCongruence((2, 3), (7, 7)))


@pytest.mark.parametrize(
    ("max_dim", "error"), [(1, ValueError), (17, ValueError), (8.0, TypeError)]
)
def test_bad_dimension(max_dim, error):
    with pytest.raises(error, match="max_dim"):
        spectral_test(rngext.MINSTD, max_dim)
