"""Arithmetic and rounding are excused, the excuse is noted, and real defects are still found.

tests/release/test_data_forms.py runs the same forms on up to 10^7 values.
"""

import numpy as np
import pytest
from scipy import special
from support.data_forms import GOOD_FORMS, digits

import rngext
from rngext import stats

# Each of these needs its own allowance, which a small sample would pass without.
DEMANDING = [
    "1 - exp(-x)",
    "running sum % 1",
    "float32 100 u % 1",
    "float16 (u + v) % 1",
    "1 digits",
    "CDF of 2 decimals",
    "CDF of 4 decimals",
]


@pytest.mark.parametrize(
    ("form", "n"),
    [*((form, 2000) for form in GOOD_FORMS), *((form, 100_000) for form in DEMANDING)],
)
def test_good_data_passes(form, n):
    report = stats.battery(GOOD_FORMS[form](np.random.default_rng([n, *form.encode()]), n))
    assert report.passed, report


@pytest.mark.parametrize("generator", [rngext.LCG64, rngext.Rand48])
@pytest.mark.parametrize("form", [lambda u: u, lambda u: 1 - np.exp(np.log1p(-u))])
def test_an_lcg_is_caught_from_its_doubles(generator, form):
    assert stats.battery(form(np.random.Generator(generator(1)).random(2000))).verdict == "failed"


def test_low_bits_that_depend_on_one_another_are_not_excused():
    words = np.random.default_rng(1).integers(2**49, size=5000) * 16 + np.arange(5000) % 16
    assert "values, low bits" in {outcome.data for outcome in stats.battery(words / 2**53).failed}


def test_ties_in_a_generators_own_fractions_are_not_excused():
    """An output function that reaches only some words makes too many ties."""
    rng = np.random.default_rng(1)
    words = rng.choice(rng.integers(2**32, size=10**6), 20_000)
    assert "different faces" in {outcome.name for outcome in stats.battery(words / 2**32).failed}


def test_the_fractions_of_32_bit_words_pass_the_tests_on_words():
    report = stats.battery(np.random.default_rng(1).integers(2**32, size=10**6) / 2**32, "quick")
    assert report.passed, report
    assert any(o.name == "Hamming distances" and "pairs" in o.data for o in report.results)


def cdf_of_rounded(u):
    return special.ndtr(special.ndtri(u).round(2))


@pytest.mark.parametrize(
    ("spoil", "finding"),
    [
        (lambda u: cdf_of_rounded(u**1.1), "Kolmogorov–Smirnov, between steps"),
        (lambda u: cdf_of_rounded(np.sort(u.reshape(-1, 2)).ravel()), "runs up and down"),
        (lambda u: u[:300][(u * 300).astype(int)], "Kolmogorov–Smirnov, between steps"),
        (lambda u: np.where(u[::-1] < 0.002, 0, u), "commonest value"),
        (lambda u: np.repeat(u, 1 + (u[::-1] < 0.001)), "equal neighbours"),
        (lambda u: u.clip(0.02, 0.98), "chi-square, 1024 cells"),
        (lambda u: digits(u**1.1, 2), "Kolmogorov–Smirnov"),
        (lambda u: u[u.round(2) != 0.37].round(2), "rarest face"),
        (lambda u: np.floor(400 * u[np.floor(400 * u) != 77]) / 400, "rarest face"),
        (lambda u: np.array([*dict.fromkeys(u.round(6))]), "different faces"),
        (lambda u: np.ceil(6 * u**0.9) / 6, "commonest face"),
    ],
)
def test_an_excuse_hides_no_defect(spoil, finding):
    report = stats.battery(spoil(np.random.default_rng(1).random(20_000)))
    assert finding in {outcome.name for outcome in report.failed}


@pytest.mark.parametrize(
    ("form", "words"),
    [
        (lambda u: u < 0.5, "taken for tosses of a fair coin"),
        (
            lambda u: np.ceil(9 * u) / 10,
            "0 never occurs, nor 1, the range was taken to be 1/10 to 9/10",
        ),
        (lambda u: np.ceil(6 * u) / 6, "0 never occurs, the range was taken to be 1/6 to 1"),
        (lambda u: np.floor(5 * u) / 5, "1 never occurs, the range was taken to be 0 to 4/5"),
        (lambda u: u.round(1), "0 and 1 are half as likely"),
        (lambda u: 1000 * u % 1, "bits are uneven"),
        (lambda u: special.ndtr(special.ndtri(u).round(5)), "recur more often"),
        (cdf_of_rounded, "rounded and then transformed"),
    ],
)
def test_a_guess_is_noted(form, words):
    assert words in " ".join(stats.battery(form(np.random.default_rng(1).random(4000))).notes)


def test_plain_doubles_need_no_note():
    assert stats.battery(np.random.default_rng(1).random(4000)).notes == []
