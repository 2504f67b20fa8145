"""A report in a terminal, in a notebook and as JSON."""

import json
from xml.etree import ElementTree

import numpy as np
import pytest

import rngext
from rngext import stats

U = np.random.default_rng(1).random(3000)


@pytest.fixture(scope="module")
def reports():
    worst = stats.Outcome(
        "a test, " + "long " * 12, "uint64", 10**11, -1.2345e100, 2e-100, "high", "suspect"
    )
    return {
        "generator": stats.battery(rngext.RANDU(1), "quick"),
        "small": stats.battery(U[:30].round(2)),
        "pasted": stats.battery(np.tile(U[:100], 3)),
        "constant": stats.battery([0.5] * 3000),
        "untested": stats.battery(U[:5]),
        "widest": stats.Report(
            "x" * 99,
            "thorough",
            [worst],
            [stats.Skipped("y" * 50, "values", "why " * 30, 1)],
            ["note " * 50],
        ),
    }


def test_every_form_fits_80_columns_and_ends_in_the_verdict(reports):
    for report in reports.values():
        for text in str(report), report.details():
            assert max(map(len, text.splitlines())) < 80
            assert " ".join(text.split()).endswith(report.summary())
        assert len(str(report).splitlines()) <= 32


def test_the_short_form_has_what_failed_and_no_more(reports):
    report = reports["generator"]
    text = " ".join(str(report).split())
    assert all(outcome.name.split(",")[0] in text for outcome in report.failed)
    assert "Points of successive values crowd some cells" in text
    assert "passed" not in text
    assert "needs" not in str(reports["small"])


def test_the_full_form_and_the_notebook_have_every_test(reports):
    for report in reports["generator"], reports["small"], reports["pasted"]:
        page = ElementTree.fromstring(report._repr_html_().replace("<br>", ""))
        folded = "".join(text for part in page.iter("details") for text in part.itertext())
        for entry in report.results + report.skipped:
            assert entry.name in report.details()
            assert entry.name in folded
        assert len(list(page.iter("table"))) == len(page.findall("details/table"))
    assert "<li>Values 101 on repeat those from 1" in reports["pasted"]._repr_html_()


def test_every_test_has_its_failure_in_words(reports):
    meanings = {o.name: o.finding for o in reports["generator"].results}
    assert [name for name, meaning in meanings.items() if "test found a pattern" in meaning] == []


def test_the_json_has_the_released_keys_and_says_where_in_its_notes(reports):
    data = json.loads(reports["pasted"].to_json())
    assert " ".join(data) == "verdict passed source level results skipped notes failed suspect"
    assert " ".join(data["failed"][0]) == "name data n statistic pvalue tail verdict"
    assert [stats.Outcome(**outcome) for outcome in data["results"]] == reports["pasted"].results
    assert data["notes"] == ["Values 101 on repeat those from 1, with period 100."]
