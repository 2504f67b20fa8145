"""Defining a generator, and moving the class to another process."""

import gc
import os
import pickle
import subprocess
import sys
import weakref

import numpy as np
import pytest
from support.generators import MyLCG, position

import rngext
from rngext.bitgen import _engine


def run_python(code, cwd, stdin=b"", **environment):
    return subprocess.run(
        [sys.executable, "-c", code],
        input=stdin,
        capture_output=True,
        cwd=cwd,
        env=os.environ | environment,
    )


@pytest.mark.parametrize("family", [rngext.LCG, rngext.CombinedLCG, rngext.MRG])
def test_a_family_is_not_a_generator(family):
    class StillAbstract(family):
        pass

    for make in family, StillAbstract, family.from_state:
        with pytest.raises(TypeError, match="is a family"):
            make(1)


def test_a_class_statement_and_define_are_the_same():
    defined = rngext.LCG.define(a=np.int64(MyLCG.a), m=MyLCG.m)
    assert (defined.a, defined.c, defined.m) == (1588635695, 0, 2**32 - 5)
    assert defined is rngext.LCG.define(a=MyLCG.a, c=0, m=MyLCG.m)
    assert position(defined(5)) == position(MyLCG(5))
    bg = defined(1)
    bg.state = MyLCG(2).state
    assert position(bg) == position(MyLCG(2))


def test_a_subclass_keeps_or_replaces_the_parameters():
    class Same(rngext.MINSTD):
        pass

    class Other(rngext.MINSTD, a=16807, m=2**31 - 1):
        pass

    assert (Same.from_state(1).random_raw(), Other.from_state(1).random_raw()) == (48271, 16807)


@pytest.mark.parametrize(
    ("family", "parameters", "error", "cause"),
    [
        (rngext.LCG, {"a": 5, "m": 1}, ValueError, "modulus"),
        (rngext.LCG, {"a": 5, "m": 2**64 + 1}, ValueError, "modulus"),
        (rngext.LCG, {"a": 5, "m": 2**129}, ValueError, "modulus"),
        (rngext.LCG, {"a": 16, "m": 16}, ValueError, "multiplier"),
        (rngext.LCG, {"a": 5, "c": -1, "m": 16}, ValueError, "increment"),
        (rngext.LCG, {"a": 5, "m": 2e31}, TypeError, "integer"),
        (rngext.LCG, {"a": 5}, TypeError, "takes a, c, m"),
        (rngext.LCG, {"a": 5, "m": 16, "b": 1}, TypeError, "takes a, c, m"),
        (rngext.CombinedLCG, {"a": (2, 3), "m": (7, 9)}, ValueError, "composite"),
        (rngext.CombinedLCG, {"a": (2,), "m": (7,)}, ValueError, "2 to 8"),
        (rngext.MRG, {"a": (1, 2), "m": 2**32}, ValueError, "composite"),
        (rngext.MRG, {"a": (1,) * 33, "m": 7}, ValueError, "1 to 32"),
    ],
)
def test_bad_parameters(family, parameters, error, cause):
    with pytest.raises(error, match=cause):

        class Bad(family, **parameters):
            pass


def test_parameters_cannot_be_set_where_they_would_be_ignored():
    with pytest.raises(TypeError, match="in its body"):

        class Ignored(rngext.MINSTD):
            a = 16807

    for owner in MyLCG, MyLCG(1):
        with pytest.raises(AttributeError, match="fixed"):
            owner.a = 3


@pytest.mark.parametrize(
    ("cls", "state", "cause"),
    [
        (rngext.MINSTD, 0, "fixed point"),
        (rngext.MINSTD, 2**31 - 1, "range"),
        (rngext.LCG.define(a=9806, c=1, m=2**17 - 1), 37911, "fixed point"),
        (rngext.LCG.define(a=2, m=64), 1, "ends in the fixed point 0"),
        (rngext.MRG32k3a, [0, 0, 0, 1, 1, 1], "zero"),
        (rngext.MRG32k3a, [1, 1, 1, 2**32 - 22853, 1, 1], "range"),
        (rngext.MRG32k3a, 12345, "6 integers"),
        (rngext.LEcuyer88, [1, 0], "zero"),
        (rngext.KISS99, [1, 1, 0, 1], "zero|fixed point"),
    ],
)
def test_bad_states(cls, state, cause):
    with pytest.raises(ValueError, match=cause):
        cls.from_state(state)


def test_short_cycles_warn_with_their_length():
    with pytest.warns(rngext.ShortPeriodWarning, match=f"period {2**28}") as caught:
        rngext.RANDU.from_state(2)
    assert caught[0].filename == __file__
    with pytest.warns(rngext.ShortPeriodWarning, match="period 16"):
        rngext.LCG.define(a=5, c=1, m=16)(1)


@pytest.mark.filterwarnings("ignore::rngext.ShortPeriodWarning")
def test_a_backward_jump_without_an_inverse_changes_nothing():
    bg = rngext.LCG.define(a=6, c=1, m=40).from_state(0)
    with pytest.raises(ValueError, match="inverse"):
        bg.advance(-1)
    assert position(bg) == 0


def test_instances_pickle_into_a_process_that_never_saw_the_class(tmp_path):
    class Local(rngext.MRG, a=(0, 1403580, -810728), m=2**32 - 209):
        pass

    class Inherited(rngext.MRG32k3a53):
        pass

    classes = Local, Inherited, MyLCG, rngext.CombinedLCG.define(a=(157, 146), m=(32363, 31727))
    rngs = [rngext.Generator(cls(1)) for cls in classes]
    code = """if True:
        import pickle, sys
        rngs = pickle.load(sys.stdin.buffer)
        children = [rng.spawn(1)[0] for rng in rngs]
        pickle.dump(([rng.random() for rng in rngs], children), sys.stdout.buffer)
    """
    drawn, children = pickle.loads(run_python(code, tmp_path, pickle.dumps(rngs)).stdout)
    assert drawn == [rng.random() for rng in rngs]
    assert tuple(type(child.bit_generator) for child in children) == classes
    assert list(map(position, children)) == [position(rng.spawn(1)[0]) for rng in rngs]


def test_an_importable_class_keeps_its_methods_in_another_process(tmp_path):
    (tmp_path / "model.py").write_text(
        "import rngext\n"
        "class Dice(rngext.LCG, a=48271, m=2**31 - 1):\n"
        "    def roll(self): return self.random_raw() % 6\n"
    )
    save = "import model, pickle, sys; pickle.dump(model.Dice.from_state(1), sys.stdout.buffer)"
    load = "import pickle, sys; print(pickle.load(sys.stdin.buffer).roll())"
    assert int(run_python(load, tmp_path, run_python(save, tmp_path).stdout).stdout) == 48271 % 6


@pytest.mark.parametrize(
    "corrupt",
    [
        lambda state, seeds, extra: None,
        lambda state, seeds, extra: (state, seeds),
        lambda state, seeds, extra: (state, 5, extra),
        lambda state, seeds, extra: (state, {"entropy": -1}, extra),
        lambda state, seeds, extra: (state, seeds, None),
        lambda state, seeds, extra: (state | {"state": {"x": [0] * 6}}, seeds, extra),
        lambda state, seeds, extra: (state | {"state": {"x": [2**32] * 6}}, seeds, extra),
    ],
)
def test_a_corrupt_pickled_payload_changes_nothing(corrupt):
    bg = rngext.MRG32k3a(1)
    with pytest.raises(ValueError, match=r"corrupt|non-negative|state"):
        bg.__setstate__(corrupt(*rngext.MRG32k3a(2).__getstate__()))
    assert (bg.state, bg.seed_seq.entropy) == (rngext.MRG32k3a(1).state, 1)


def test_a_dropped_class_is_freed():
    cls = rngext.LCG.define(a=1103515245, c=54321, m=2**31)
    pickle.loads(pickle.dumps(cls(1)))
    reference = weakref.ref(cls)
    del cls
    gc.collect()
    assert reference() is None


def test_the_environment_chooses_the_kernels(tmp_path):
    code = "from rngext.bitgen._engine import *; print(instruction_set(1), instruction_set(10**6))"
    sets = _engine.instruction_sets()
    for name in sets:
        assert run_python(code, tmp_path, RNGEXT_SIMD=name).stdout.decode().split() == [name] * 2
    short, long = run_python(code, tmp_path, RNGEXT_SIMD="").stdout.decode().split()
    assert long == sets[0]
    assert short == ("avx2" if long == "avx512" else long)
    assert b"RNGEXT_SIMD must be" in run_python(code, tmp_path, RNGEXT_SIMD="mmx").stderr


def test_import_loads_nothing_heavy(tmp_path):
    code = "import rngext, sys; rngext.default_rng(1); print(*sys.modules)"
    loaded = set(run_python(code, tmp_path).stdout.decode().split())
    assert "rngext.streams" in loaded
    assert not loaded & {"scipy", "flint", "click", "rich", "rngext.stats", "rngext.variates"}


def test_copies_keep_the_attributes_of_a_subclass():
    class Labelled(rngext.MINSTD):
        def __init__(self, seed=None, label="none"):
            super().__init__(seed)
            self.label = label

    bg = Labelled(1, "arrivals")
    assert bg.jumped().label == pickle.loads(pickle.dumps(bg)).label == "arrivals"
