"""Rounded data is not blamed for the bits that it lacks, and is still tested on those it has."""

import numpy as np
import pytest

import rngext
from rngext import stats
from rngext.stats._data.grid import with_grid


def levels(u, m):
    return np.floor(u * m)


def doubles(generator):
    return lambda u: np.random.Generator(generator(1)).random(len(u))


FORMS = {
    "one decimal": (10, lambda u: u.round(1)),
    "two decimals": (100, lambda u: u.round(2)),
    "two decimals, cut": (100, lambda u: levels(u, 100) / 100),
    "two decimals in float32": (100, lambda u: u.round(2).astype(np.float32)),
    "six decimals": (10**6, lambda u: u.round(6)),
    "three digits": (1000, lambda u: np.array([float(f"{v:.3g}") for v in u.tolist()])),
    "float32": (2**24, lambda u: u.astype(np.float32)),
    "float32 in doubles": (2**24, lambda u: u.astype(np.float32).astype(float)),
    "float16": (2**11, lambda u: u.astype(np.float16)),
    "X/16": (16, lambda u: levels(u, 16) / 16),
    "X/101 without 0": (101, lambda u: (levels(u, 100) + 1) / 101),
    "X/255 with both ends": (255, lambda u: levels(u, 256) / 255),
    "X/10007 to six decimals": (10007, lambda u: (levels(u, 10007) / 10007).round(6)),
    "X/2^15 to six decimals": (2**15, lambda u: (levels(u, 2**15) / 2**15).round(6)),
    "middles of 2^32 cells": (2**32, lambda u: (levels(u, 2**32) + 0.5) / 2**32),
    "MRG32k3a": (2**32 - 208, doubles(rngext.MRG32k3a)),
    "LEcuyer88": (2147483563, doubles(rngext.LEcuyer88)),
    "KISS99": (2**32, doubles(rngext.KISS99)),
    "doubles": (2**53, lambda u: u),
}


@pytest.mark.parametrize("n", [40, 3000])
@pytest.mark.parametrize("form", FORMS)
def test_good_data_passes_in_any_form(form, n):
    _, make = FORMS[form]
    assert stats.battery(make(np.random.default_rng(1).random(n))).verdict == "passed"


@pytest.mark.parametrize("form", FORMS)
def test_the_grid_is_found(form):
    m, make = FORMS[form]
    assert with_grid(make(np.random.default_rng(1).random(200_000))).m == m


def test_the_report_says_what_it_made_of_rounded_data():
    report = stats.battery(np.random.default_rng(1).random(10_000).round(2))
    assert "1/100 (6 bits)" in report.notes[0]
    assert "needs 8,192 values of 16 bits" in {skip.reason for skip in report.skipped}


@pytest.mark.parametrize(
    "spoil",
    [
        lambda u: (u**1.1).round(2),
        lambda u: np.sort(u.reshape(-1, 2)).ravel().round(1),
        lambda u: np.resize(u[:1000].round(3), len(u)),
        lambda u: np.where(u < 0.01, 1, u).round(2),
        lambda u: np.where(u < 0.5, 0.2, 0.7),
        lambda u: doubles(rngext.RANDU)(u).round(4),
    ],
)
def test_a_defect_survives_rounding(spoil):
    assert stats.battery(spoil(np.random.default_rng(1).random(100_000))).verdict == "failed"
