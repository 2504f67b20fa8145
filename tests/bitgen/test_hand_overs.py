"""Copies, children and saved states neither repeat numbers nor get refused."""

import copy
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from support.frozen import DATA
from support.generators import position

import rngext


def test_threads_spawn_distinct_children():
    bg = rngext.MRG32k3a(1)
    parents = bg, np.random.Generator(bg), rngext.Generator(bg), copy.copy(bg)
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            broods = list(pool.map(lambda parent: parent.spawn(500), parents))
    finally:
        sys.setswitchinterval(interval)
    children = sorted(position(child) for brood in broods for child in brood)
    assert children == sorted(map(position, rngext.MRG32k3a(1).spawn(2000)))


@pytest.mark.parametrize(
    "carry", [lambda pair: pair, copy.deepcopy, lambda pair: pickle.loads(pickle.dumps(pair))]
)
def test_copies_spawn_as_those_of_pcg64_do(carry):
    def children(cls):
        bg = cls(5)
        bg.spawn(2)
        family = [*carry([bg, copy.copy(bg)]), bg]
        return [parent.spawn(1)[0].seed_seq.spawn_key for parent in family]

    assert children(rngext.MRG32k3a) == children(np.random.PCG64)


def test_a_shallow_copy_has_a_position_of_its_own():
    bg = rngext.MRG32k3a(5)
    twin = copy.copy(bg)
    assert twin.random_raw(5).tolist() == bg.random_raw(5).tolist()


@pytest.mark.parametrize("name", ["Generator", "RandomState", "PCG64", "SeedSequence"])
def test_a_state_is_judged_by_its_contents(name):
    bg = rngext.LCG.define(a=48271, m=2**31 - 1, name=name).from_state(1)
    assert pickle.loads(pickle.dumps(bg)).random_raw() == 48271
    assert rngext.MINSTD.from_state(bg.state).random_raw() == 48271
    with pytest.raises(ValueError, match="the state is for 'PCG64'"):
        bg.state = np.random.PCG64(1).state


def test_a_class_that_is_looked_up_in_numpy_as_pymc_and_mesa_do(monkeypatch):
    monkeypatch.setattr(np.random, "MRG32k3a", rngext.MRG32k3a, raising=False)
    bg = rngext.MRG32k3a(1).advance(10)
    for arguments in (bg.seed_seq,), ():
        rebuilt = getattr(np.random, bg.state["bit_generator"])(*arguments)
        rebuilt.state = bg.state
        assert position(rebuilt) == position(copy.deepcopy(bg)) == position(bg)


def test_numpys_keywords_and_ours():
    cls = rngext.MINSTD
    assert position(cls.from_state(1).advance(delta=7)) == pow(48271, 7, 2**31 - 1)
    assert position(cls.from_state(1).advance(n=7)) == pow(48271, 7, 2**31 - 1)
    for k in 0, 1, 3:
        stream = position(rngext.Streams(cls(1))[k])
        assert position(cls(1).jumped(jumps=k)) == position(cls(1).jumped(k=k)) == stream
    for wrong in cls(1).advance, lambda: cls(1).advance(1, delta=1):
        with pytest.raises(TypeError, match="as n or as delta"):
            wrong()
    with pytest.raises(TypeError, match="as k or as jumps"):
        cls(1).jumped(1, jumps=1)


def test_pickles_keep_shared_seeds_nesting_and_the_leave_to_stick():
    """A failure here is a break for users: never edit the file."""
    saved = pickle.loads((DATA / "hand_overs.pickle").read_bytes())
    children = [position(bg.spawn(1)[0]) for bg in saved["original and copy"]]
    assert children == [position(child) for child in rngext.MRG32k3a(42).spawn(2)]
    assert saved["stuck"].random_raw(3).tolist() == [1, 5, 5]
    with pytest.warns(rngext.OverlapWarning):
        rngext.Streams(saved["stream"])
    with pytest.warns(rngext.OverlapWarning):
        saved["quarters of a stream"][4]
