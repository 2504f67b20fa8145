"""What the first release pickled opens whole, and its tests still give the same numbers."""

import pickle
from pathlib import Path

import numpy as np
import pytest

from rngext import stats

DATA = Path(__file__).parents[1] / "data"
# Written by the released build, from the values X, less SciPy's own objects that nulls cache.
SAVED = pickle.loads((DATA / "released_stats.pickle").read_bytes())
X = np.random.default_rng(1).random(4000)


@pytest.mark.parametrize("name", SAVED["results"])
def test_a_result_opens_whole(name):
    result, fields, critical = SAVED["results"][name]
    assert result.to_dict() == fields
    assert result.critical_value(0.05) == pytest.approx(critical)
    assert result.name in str(result)
    assert name == "batch" or f"{result.pvalue:.6g}" in result.working()
    assert pickle.loads(pickle.dumps(result)).to_dict() == fields


def test_results_on_categories_open_with_their_working():
    rolls = np.random.default_rng(1).integers(1, 7, 720)
    saved = pickle.loads((DATA / "discrete_stats.pickle").read_bytes())
    for name, (result, working) in saved.items():
        now = getattr(stats, name)(rolls, support=range(1, 7))
        assert result.working() == working
        assert (now.statistic, now.pvalue) == pytest.approx((result.statistic, result.pvalue))
    shifted = pickle.loads((DATA / "rounded_stats.pickle").read_bytes())
    assert shifted.critical_value(0.05) == pytest.approx(stats.ks(rolls / 6).critical_value(0.05))


def test_a_report_opens_whole():
    report, fields = SAVED["report"]
    assert report.failed
    assert report.skipped
    assert (report.source, report.verdict) == (fields["source"], fields["verdict"])
    for key in "results", "skipped":
        for entry, saved in zip(getattr(report, key), fields[key], strict=True):
            assert {name: getattr(entry, name) for name in saved} == saved
    assert report.to_dict().keys() >= fields.keys()
    assert "FAILED" in str(report)
    assert "FAILED" in report._repr_html_()


def test_every_function_and_class_is_found():
    for name, found in SAVED["functions"].items():
        assert found is getattr(stats, name)


@pytest.mark.parametrize(
    "name", sorted(set(SAVED["results"]) - {"chi_square_counts", "two_level", "batch", "plain"})
)
def test_continuous_data_gives_the_released_result(name):
    now, then = getattr(stats, name)(X).to_dict(), SAVED["results"][name][1]
    assert now.keys() == then.keys()
    for key, value in then.items():
        if key in ("name", "null", "notes"):
            assert now[key] == value
        else:
            np.testing.assert_allclose(now[key], value, rtol=1e-9)


def test_the_second_release_opens_with_its_explanations():
    saved = pickle.loads((DATA / "battery_stats.pickle").read_bytes())
    for held, text, fields in saved["held"]:
        assert (str(held), held.to_dict()) == (text, fields)
    assert all(found is getattr(stats, name) for name, found in saved["names"].items())
