import itertools

import numpy as np
import pytest

import rngext
from rngext import stats


def lcg(a, c, m, n, x=1):
    return np.array([(x := (a * x + c) % m) / m for _ in range(n)])


@pytest.mark.parametrize("decimals", [2, 3, 6, 15])
def test_randu_lies_on_15_planes(decimals):
    result = stats.planes(lcg(65539, 0, 2**31, 3000, 12345).round(decimals))
    assert (result.vector.tolist(), result.planes, result.offset) == ([9, -6, 1], 15, 0)
    assert result.spacing == pytest.approx(118**-0.5)
    assert result.pvalue < 1e-100


@pytest.mark.parametrize(
    ("a", "c", "m", "d"), [(137, 187, 256, 2), (1229, 351750, 1664501, 4), (421, 1663, 7875, 3)]
)
def test_the_vector_is_the_shortest_of_the_dual_lattice(a, c, m, d):
    reach = int(1.2 * m ** (1 / d))
    rest = np.array(list(itertools.product(range(-reach, reach + 1), repeat=d - 1)))
    first = (m // 2 - rest @ [pow(a, k, m) for k in range(1, d)]) % m - m // 2
    squares = first**2 + (rest**2).sum(axis=1)
    x = lcg(a, c, m, 1000).round(7)
    result = stats.planes(x, d)
    assert result.vector @ result.vector == squares[squares > 0].min()
    sums = np.lib.stride_tricks.sliding_window_view(x, d) @ result.vector
    assert np.abs((sums - result.offset + 0.5) % 1 - 0.5).max() < 1e-4
    assert len(np.unique(np.rint(sums - result.offset))) <= result.planes


def test_the_pvalue_allows_for_the_search():
    pvalues = stats.planes(np.random.default_rng(1).random((200, 60)), 2).pvalue
    assert np.mean(pvalues < 0.05) < 0.09
    assert 0.25 < np.mean(pvalues < 0.5) < 0.6


@pytest.mark.parametrize(
    "form",
    [
        lambda u: u.round(),
        lambda u: u.round(1),
        lambda u: u.round(3),
        lambda u: np.floor(101 * u) / 101,
        lambda u: u**3,
        lambda u: np.tile(u[:, :50], 6),
    ],
)
def test_a_grid_an_uneven_distribution_or_a_repeat_is_no_family_of_planes(form):
    assert stats.planes(form(np.random.default_rng(1).random((15, 300)))).pvalue.min() > 1e-4


def test_integers_and_bad_input():
    x = np.rint(lcg(65539, 0, 2**31, 100) * 2**31)
    assert stats.planes(x, support=range(2**31)).vector.tolist() == [9, -6, 1]
    with pytest.raises(ValueError, match="needs at least 16"):
        stats.planes(x[:15] / 2**31)
    with pytest.raises(ValueError, match="from 2 to 8"):
        stats.planes(x / 2**31, 9)


@pytest.mark.parametrize(
    ("generator", "decimals", "finding"),
    [
        (rngext.RANDU, 6, "Triples lie on the 15 planes of (9, -6, 1)."),
        (rngext.MINSTD0, 6, "Triples lie on the 764 planes of (90, -44, 631)."),
        (rngext.MINSTD, 2, "planes, 8 dimensions"),
    ],
)
def test_the_battery_names_the_vector(generator, decimals, finding):
    report = stats.battery(np.random.Generator(generator(1)).random(600).round(decimals))
    assert report.verdict == "failed"
    assert finding in str(report)


def test_a_combined_generator_is_not_failed_for_lying_near_fine_planes():
    for x in np.random.Generator(rngext.LEcuyer88(1)).random((8, 500)):
        assert stats.battery(x).passed
