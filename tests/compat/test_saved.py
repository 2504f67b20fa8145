"""Recorded and frozen outputs, pickles and copies. Never edit the data that these read."""

import copy
import pickle

import numpy as np
import pytest
from support.frozen import DATA
from support.r_calls import KINDS, agree, call_here
from support.r_cases import RECORDED, SETTINGS, calls, more_calls

from rngext.compat import CRandom, JavaRandom, R

COUNTS = "rpois", "rbinom", "sample", "rgeom", "rnbinom", "rnbinom_mu", "rmultinom"


@pytest.mark.parametrize("setting", SETTINGS, ids=" ".join)
@pytest.mark.parametrize(
    ("listed", "path"), [(calls, RECORDED), (more_calls, DATA / "recorded_from_r_more.txt")]
)
def test_values_recorded_from_r(listed, path, setting):
    lines = np.loadtxt(path).reshape(len(SETTINGS), -1, 3)[SETTINGS.index(setting)]
    r = R(16, *setting)
    for call, line in zip(listed(1000), lines, strict=True):
        values = call_here(r, call)
        assert values.dtype == (np.int64 if call[0] in COUNTS else float)
        assert agree(values[[0, -1]], line[:2]), call
        assert r.runif(1)[0] == line[2], call


def test_normals_have_rs_last_bits():
    theirs = [-0.87815415729857471, 0.91664114395302076, 2.6588269860322735, 0.12128360286512052]
    assert R(42).rnorm(4, 1, 2).tolist() == theirs


def objects():
    """Each has drawn once, so that Java holds a normal back."""
    made = {" ".join(setting): R(16, *setting) for setting in SETTINGS}
    made |= {"java": JavaRandom(16), "glibc": CRandom(16), "msvc": CRandom(16, "msvc")}
    for source in made.values():
        draw(source)
    return made


def draw(source):
    if isinstance(source, R):
        return source.sample(1000, 5).tolist()
    if isinstance(source, JavaRandom):
        return [source.next_gaussian() for _ in range(3)]
    return [source.rand() for _ in range(40)]


@pytest.mark.parametrize("name", objects())
def test_frozen_pickles(name):
    saved, then = pickle.loads((DATA / "compat_1.pickle").read_bytes())[name]
    assert draw(saved) == draw(objects()[name]) == then


def test_a_shallow_copy_shares_the_generator():
    r, java, alone = R(1), JavaRandom(1), JavaRandom(1)
    assert [copy.copy(r).runif(1)[0], r.runif(1)[0]] == R(1).runif(2).tolist()
    assert [copy.copy(java).next_int(), java.next_int()] == [alone.next_int(), alone.next_int()]


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
def test_a_clone_goes_on_alone(clone):
    for source in objects().values():
        source.label = "kept"
        other = clone(source)
        assert draw(other) == draw(source)
        assert other.label == "kept"


def test_released_pickles_have_the_new_methods():
    saved = pickle.loads((DATA / "format_1" / "others.pickle").read_bytes())
    assert (saved["R"].kind, saved["R"].sample_kind) == (KINDS[1], "Rejection")
    assert saved["R"].rpois(9, 4).tolist() == R(42).rpois(9, 4).tolist()
    assert draw(saved["Java"]) == draw(JavaRandom(42))


def test_pickles_of_a_reseeded_r_and_of_python():
    """They give R's set.seed(7); runif(2), and the first uniform of RngStreams."""
    saved = pickle.loads((DATA / "compat_2.pickle").read_bytes())
    assert saved["R"].runif(2) == pytest.approx([0.9889093, 0.3977455], abs=5e-8)
    assert saved["Python"].random() == 0.12701112204657714
