"""What earlier releases pickled of the variates and the theory opens, and what they exported.

The samplers' tables are in test_frozen_values.py.
"""

import pickle
import pickletools
import pkgutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import scipy.stats

import rngext
from rngext import theory, variates

SAVED = Path(__file__).parents[1] / "data" / "released_variates_theory.pickle"
NAMING_THE_PACKAGE = SAVED.with_name("variates_theory_2.pickle")


@pytest.fixture(scope="module", params=[SAVED, NAMING_THE_PACKAGE], ids=lambda path: path.stem)
def saved(request):
    return pickle.loads(request.param.read_bytes())


def test_samplers_that_name_the_package():
    samplers = pickle.loads(NAMING_THE_PACKAGE.read_bytes())["samplers"]
    u = [0.01, 0.3, 0.75, 0.999]
    assert samplers["poisson"].quantile(u).tolist() == scipy.stats.poisson(4).ppf(u).tolist()
    assert samplers["labels"].quantile(u).tolist() == ["sun", "sun", "rain", "rain"]
    assert samplers["sample"].quantile(u) == pytest.approx(np.quantile([1, 2, 4], u))


def test_public_names(saved):
    assert len(saved["functions"]) > 25
    for name, value in saved["functions"].items():
        assert value is pkgutil.resolve_name(name)


def test_given_uniforms_go_on_where_they_stood(saved):
    assert saved["given"].random(2).tolist() == [0.48, 0.36]


def test_results_of_the_theory(saved):
    for name, (report, printed) in saved["analyses"].items():
        assert str(report) == printed
        assert report.recurrence == getattr(rngext, name).recurrence
    assert saved["spectral"] == theory.spectral_test(rngext.RANDU, 3)
    assert saved["multipliers"] == theory.search_multipliers(251, keep=2, max_dim=3)
    assert saved["cycle"] == theory.Cycle(period=5, tail=3)
    assert saved["identified"].recurrence.parameters == {"a": 5, "c": 1, "m": 16}


def test_a_new_pickle_names_no_inner_module(saved):
    with pytest.raises(ValueError, match="too few") as refusal:
        theory.predict([1])
    values = saved, variates.Sampler.empirical([1, 2]), refusal.type
    names = {str(name) for _, name, _ in pickletools.genops(pickle.dumps(values))}
    ours = {name for name in names if name.startswith(("rngext.variates", "rngext.theory"))}
    assert ours - saved["functions"].keys() == {"rngext.variates", "rngext.theory"}


def test_old_modules_are_found_before_their_package_is_imported():
    code = rf"""
import pickle
normal = pickle.loads(b"crngext.variates.continuous\nnormal\n.")
pickle.loads(open({str(SAVED)!r}, "rb").read())
import rngext.variates.laws
from rngext.variates.laws import LAWS, TABLE_LAWS, Law, Table, table_of
assert normal is rngext.variates.normal and isinstance(rngext.variates.laws.LAWS["normal"], Law)
assert table_of(rngext.variates.Sampler.empirical([1, 2])).law is TABLE_LAWS["sample"]
"""
    subprocess.run([sys.executable, "-c", code], check=True)
