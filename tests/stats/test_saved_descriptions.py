"""Saved descriptions, results, reports and errors on labels, odds and draws open whole."""

import math
import pickle
from pathlib import Path

import numpy as np
import pytest
import scipy.stats

from rngext.options import OptionError

# The data is saved too. The off-by-one report is on 100 decks of 8 with no card in its place.
SAVED = pickle.loads((Path(__file__).parents[1] / "data" / "described_stats.pickle").read_bytes())
TIERS, ODDS = ("common", "rare", "epic"), [0.7, 0.25, 0.05]


def flag(option):
    return f"--{option.name}"


def test_descriptions():
    odds, lottery = SAVED["odds_description"], SAVED["lottery_description"]
    assert (odds.support, odds.replace, odds.resolution) == (TIERS, True, 0)
    assert odds.p == pytest.approx(ODDS)
    assert (lottery.support, lottery.replace, lottery.sorted) == (range(1, 50), False, True)
    assert str(lottery).startswith("values from 1 to 49, drawn without replacement\n")
    assert "--as_drawn" in lottery.notes[0].spell(flag)


@pytest.mark.parametrize(
    ("kind", "data", "labels", "p"),
    [("odds", "drops", TIERS, ODDS), ("labels", "tosses", "HT", [0.5, 0.5])],
)
def test_results_and_reports_on_labels(kind, data, labels, p):
    counts = [SAVED[data].count(label) for label in labels]
    reference = scipy.stats.chisquare(counts, np.multiply(p, sum(counts)))
    result, report = SAVED[f"{kind}_result"], SAVED[f"{kind}_report"]
    assert result.observed.tolist() == counts
    assert (result.statistic, result.pvalue) == pytest.approx(tuple(reference))
    assert all(f" {label} " in f" {result.working()}".replace("\n", " ") for label in labels)
    (outcome,) = (o for o in report.results if o.name == f"chi-square, {len(p)} faces")
    assert outcome.statistic == pytest.approx(reference.statistic)
    assert "PASSED" in report.details()


def test_a_result_and_a_report_on_a_lottery():
    counts = np.bincount(np.ravel(SAVED["lottery"]), minlength=50)[1:]
    statistic = scipy.stats.chisquare(counts).statistic * (49 - 1) / (49 - 6)
    result, report = SAVED["lottery_result"], SAVED["lottery_report"]
    assert result.pvalue == pytest.approx(scipy.stats.chi2.sf(statistic, 48))
    (outcome,) = (o for o in report.results if o.name == "chi-square, items")
    assert outcome.statistic == pytest.approx(statistic)
    assert "--as_drawn" in str(report.spell(flag))


def test_a_report_on_a_bad_shuffle():
    outcome = SAVED["off_by_one_report"].failed[0]
    assert outcome.finding.startswith("No item ever stays in its place")
    assert outcome.pvalue == pytest.approx(2 * math.exp(-100), rel=1e-9, abs=0)


def test_a_simulated_null():
    result = SAVED["simulated_result"]  # one jackpot in 50 tries, at one in 1,000
    assert result.pvalue == pytest.approx(1 - 0.999**50, rel=0.15)
    assert result.null.pvalue(result.statistic) == result.pvalue


def test_an_error():
    error = SAVED["error"]
    assert type(error) is OptionError
    assert error.options == {"support": range(1, 7)}
    assert "add --support" in error.advice.spell(flag)
