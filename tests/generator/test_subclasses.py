"""An override is seen exactly where NumPy's own methods would see it."""

import inspect
import pickle
from pathlib import Path

import numpy as np
import pytest
from support.method_cases import FIXED
from support.twins import Twins, shuffled

import rngext

DATA = Path(__file__).parents[1] / "data"
THIRDS = [0.5, 0.25, 0.25]
CALLS = [
    lambda rng: rng.random(5),
    lambda rng: rng.uniform(1, [2, 3]),
    lambda rng: rng.triangular(1, 2, 3, 5),
    lambda rng: rng.standard_normal(5),
    lambda rng: rng.normal(1, 2, 5),
    lambda rng: rng.normal([1, 2]),
    lambda rng: rng.lognormal(size=5),
    lambda rng: rng.standard_exponential(5),
    lambda rng: rng.exponential([1, 2]),
    lambda rng: rng.integers(9, size=5),
    lambda rng: rng.bytes(9),
    lambda rng: rng.choice(3, p=THIRDS),
    lambda rng: rng.choice([4, 5, 6], 5, p=THIRDS),
    lambda rng: rng.choice(3, 2, replace=False, p=THIRDS),
    lambda rng: rng.choice(9, 5),
    lambda rng: shuffled(rng, np.arange(9)),
    lambda rng: rng.permutation(9),
    lambda rng: rng.permutation(np.eye(4)),
    lambda rng: rng.permuted(np.eye(4)),
    lambda rng: rng.multivariate_normal([0, 0], np.eye(2), 3),
    lambda rng: rng.choice(9, 5, replace=False),
    lambda rng: rng.permuted(np.eye(4), axis=1),
    lambda rng: np.concatenate(
        [getattr(rng, name)(*FIXED[name][0], size=2).flat for name in FIXED]
    ),
]
METHODS = [*rngext.generator.fast_methods(), "permutation"]


def doubling(base, name):
    """Return a method that notes its arguments and draws twice."""

    def override(self, *arguments, **keywords):
        self.seen.append(repr((arguments, keywords)))
        getattr(base, name)(self, *arguments, **keywords)
        return getattr(base, name)(self, *arguments, **keywords)

    return override


@pytest.mark.parametrize("on_instance", [False, True])
@pytest.mark.parametrize("name", METHODS)
def test_one_method_overridden(name, on_instance):
    def subclass(base):
        def make(bg):
            rng = type("Mine", (base,), {} if on_instance else {name: doubling(base, name)})(bg)
            rng.seen = []
            if on_instance:
                setattr(rng, name, doubling(base, name).__get__(rng))
            return rng

        return make

    twins = Twins(None, subclass(rngext.Generator), subclass(np.random.Generator))
    for call in CALLS:
        twins.draw(call)
    assert twins.ours.seen == twins.numpys.seen != []


def test_a_method_borrowed_from_another_generator():
    rng = rngext.default_rng(1)
    rng.random = rngext.default_rng(2).random
    expected = np.random.Generator(rngext.MRG32k3a(2)).choice(3, 99, p=THIRDS)
    assert np.array_equal(rng.choice(3, 99, p=THIRDS), expected)


def test_an_overridden_bit_generator_property_changes_no_draw():
    other = property(lambda self: rngext.MINSTD(9))
    ours, numpys = (
        type("Mine", (base,), {"bit_generator": other})(rngext.MRG32k3a(1))
        for base in (rngext.Generator, np.random.Generator)
    )
    for call in CALLS:
        assert np.array_equal(call(ours), call(numpys))


@pytest.mark.parametrize("name", [name for name in dir(np.random.Generator) if name[0] != "_"])
def test_help_is_numpys_and_adds_our_keyword(name):
    ours, numpys = (
        inspect.getdoc(getattr(cls, name)) for cls in (rngext.Generator, np.random.Generator)
    )
    assert ours.startswith(numpys)
    assert "\nthreads : int" in ours if name == "random" else ours == numpys


@pytest.mark.parametrize("name", rngext.generator.fast_methods())
def test_signatures_are_numpys(name):
    ours = dict(inspect.signature(getattr(rngext.Generator, name)).parameters)
    ours.pop("threads", None)
    numpys = inspect.signature(getattr(np.random.Generator, name)).parameters
    described = [[(p.name, p.default) for p in each.values()] for each in (ours, numpys)]
    assert described[0] == described[1]


class Labelled(rngext.Generator):
    def __init__(self, bit_generator, label="none"):
        super().__init__(bit_generator)
        self.label = label


def test_a_subclass_survives_pickle_and_spawn():
    rng = Labelled(rngext.MINSTD(1), "arrivals")
    twin = pickle.loads(pickle.dumps(rng))
    assert (type(twin), twin.label, type(rng.spawn(1)[0])) == (Labelled, "arrivals", Labelled)
    assert pickle.loads(pickle.dumps(rng.normal))() == twin.normal()


def test_pickles_name_the_public_module():
    assert b"rngext.generator\nGenerator\n" in pickle.dumps(rngext.default_rng(1), protocol=0)


def test_a_released_pickle_with_attributes_opens():
    """Version 1.0.0 saved default_rng(42), with a label, after three draws."""
    rng = pickle.loads((DATA / "labelled_generator.pickle").read_bytes())
    assert (type(rng), rng.label) == (rngext.Generator, "arrivals")
    assert rng.random() == np.random.Generator(rngext.MRG32k3a(42)).random(4)[3]
