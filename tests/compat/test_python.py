import copy
import pickle
import random

import numpy as np
import pytest

import rngext
from rngext.compat import PythonRandom

NUMPY_CLASSES = [np.random.PCG64, np.random.MT19937, np.random.Philox, np.random.SFC64]
every_class = pytest.mark.parametrize(
    "cls", [*rngext.catalogue.GENERATORS.values(), *NUMPY_CLASSES]
)


def use(source):
    """Call a method of each sort, and leave a normal held back."""
    deck = list(range(52))
    source.shuffle(deck)
    return [
        deck,
        [source.getrandbits(k) for k in (0, 1, 31, 32, 33, 63, 64, 65, 1000)],
        source.random(),
        source.randrange(10**30),
        source.randbytes(7),
        source.sample(range(1000), 5),
        source.choices("abc", [1, 2, 3], k=5),
        source.betavariate(2, 3),
        source.gauss(0, 1),
    ]


@pytest.mark.parametrize("seed", range(5))
def test_on_the_same_twister_it_is_the_standard_library(seed):
    theirs = random.Random(seed)
    *key, position = theirs.getstate()[1]
    bg = np.random.MT19937()
    bg.state = {"bit_generator": "MT19937", "state": {"key": key, "pos": position}}
    ours = PythonRandom(bg)
    assert isinstance(ours, random.Random)
    assert [use(ours) for _ in range(20)] == [use(theirs) for _ in range(20)]


@every_class
def test_it_shares_the_doubles_and_words_of_its_generator(cls):
    shared, reference = np.random.Generator(cls(1)), np.random.Generator(cls(1))
    source = PythonRandom(shared)
    assert [source.random(), shared.random(), source.random()] == reference.random(3).tolist()
    a, b, c = reference.integers(2**32, size=3, dtype=np.uint32).tolist()
    assert (source.getrandbits(5), source.getrandbits(40)) == (a >> 27, b | c >> 24 << 32)


@every_class
def test_getstate_and_setstate(cls):
    source, other = PythonRandom(cls(1)), PythonRandom(cls(2))
    use(source)
    other.setstate(source.getstate())
    assert other.getstate() == source.getstate()
    assert use(other) == use(source)


@every_class
@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda source: pickle.loads(pickle.dumps(source))]
)
def test_a_clone_goes_on_alone(cls, clone):
    source = PythonRandom(cls(1))
    source.label = "arrivals"
    use(source)
    twin = clone(source)
    assert twin.label == "arrivals"
    assert use(twin) == use(source)


def test_a_pickle_keeps_a_shared_generator_shared():
    bg = rngext.MRG32k3a(1)
    source, bg = pickle.loads(pickle.dumps((PythonRandom(bg), bg)))
    assert source.bit_generator is bg


@every_class
def test_seed_restarts_the_same_generator(cls):
    bg = cls(1)
    source = PythonRandom(bg)
    use(source)
    source.seed(np.int64(42))
    assert source.bit_generator is bg
    assert use(source) == use(PythonRandom(cls(42)))


def test_every_sort_of_seed():
    source = PythonRandom(rngext.MRG32k3a(1))

    def first(seed):
        source.seed(seed)
        return source.getrandbits(64)

    seeds = [0, 5, -5, 2**200, 0.25, "one", "two", b"three", bytearray(b"four")]
    assert [first(seed) for seed in seeds] == [first(seed) for seed in seeds]
    assert len({first(seed) for seed in [*seeds, None, None]}) == len(seeds) + 2


@pytest.mark.parametrize(
    ("method", "argument", "error", "cause"),
    [
        ("seed", [1, 2], TypeError, "seed types"),
        ("getrandbits", -1, ValueError, "0 or more"),
        ("getrandbits", 1.0, TypeError, "integer"),
        ("setstate", None, ValueError, "no state from PythonRandom"),
        ("setstate", random.Random(1).getstate(), ValueError, "no state from PythonRandom"),
        ("setstate", PythonRandom(rngext.RANDU(1)).getstate(), ValueError, "RANDU"),
    ],
)
def test_bad_input_changes_nothing(method, argument, error, cause):
    source = PythonRandom(rngext.MRG32k3a(1))
    use(source)
    before = source.getstate()
    with pytest.raises(error, match=cause):
        getattr(source, method)(argument)
    assert source.getstate() == before


def test_a_state_that_numpy_refuses_half_way_changes_nothing():
    source = PythonRandom(np.random.MT19937(1))
    before, damaged = source.getstate(), PythonRandom(np.random.MT19937(2)).getstate()
    del damaged[1]["state"]["key"][300:]
    with pytest.raises(IndexError):
        source.setstate(damaged)
    assert source.getstate() == before


@pytest.mark.parametrize("bg", [42, None, rngext.MRG32k3a, random.Random(1)])
def test_it_needs_a_bit_generator(bg):
    with pytest.raises(TypeError, match="needs a bit generator"):
        PythonRandom(bg)


def test_a_subclass_may_override_random():
    class Mirrored(PythonRandom):
        def random(self):
            return 1 - super().random()

    first = PythonRandom(rngext.MRG32k3a(1)).random()
    assert Mirrored(rngext.MRG32k3a(1)).uniform(0, 1) == 1 - first
    assert pickle.loads(pickle.dumps(PythonRandom(rngext.MRG32k3a(1)).random))() == first


def test_random_without_a_generator_is_an_error():
    with pytest.raises(AttributeError):
        PythonRandom.__new__(PythonRandom).random()


def test_a_deep_copy_of_the_bound_method_goes_on_alone():
    draw = PythonRandom(rngext.MRG32k3a(1)).random
    assert copy.deepcopy(draw)() == draw()


class Restored(PythonRandom):
    def __setstate__(self, attributes):
        self.__dict__.update(attributes)


def test_a_subclass_may_restore_its_own_attributes():
    source = Restored(rngext.MRG32k3a(1))
    assert pickle.loads(pickle.dumps(source)).random() == source.random()
