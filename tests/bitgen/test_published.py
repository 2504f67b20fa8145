"""Numbers from other implementations and from textbooks."""

import json
from pathlib import Path

import numpy as np
import pytest
from support.generators import position

import rngext

RECORDED = json.loads((Path(__file__).parents[1] / "data/other_implementations.json").read_text())

pytestmark = pytest.mark.usefixtures("instruction_set")
either_path = pytest.mark.parametrize("wrap", [np.random.Generator, rngext.Generator])


def from_r(vector):
    return [word % 2**32 for word in vector[1:]]


@pytest.mark.parametrize(
    ("family", "entry"),
    [(rngext.LCG, entry) for entry in RECORDED["libstdcxx_lcg"]]
    + [(rngext.CombinedLCG, entry) for entry in RECORDED["boost_ecuyer1988"]]
    + [(rngext.MRG, entry) for entry in RECORDED["gsl_mrg"]],
)
def test_libstdcxx_boost_and_gsl(family, entry):
    cls = family.define(**{name: entry[name] for name in "acm" if name in entry})
    raw = cls.from_state(entry["state"]).random_raw(10000).tolist()
    assert (raw[:5], raw[-1]) == (entry["raw"], entry["raw_10000th"])
    assert cls.from_state(entry["state"]).advance(9999).random_raw() == entry["raw_10000th"]


def test_the_named_generators_are_the_recorded_ones():
    named = [rngext.MINSTD0, rngext.MINSTD, rngext.RANDU, rngext.ANSIC, None, rngext.LCG64]
    for cls, entry in zip(named, RECORDED["libstdcxx_lcg"], strict=False):
        assert cls is None or cls.from_state(1).random_raw(5).tolist() == entry["raw"]
    boost = RECORDED["boost_ecuyer1988"][0]
    assert rngext.LEcuyer88.from_state([1, 1]).random_raw(5).tolist() == boost["raw"]
    assert (rngext.LCG128.a, rngext.LCG128.c, rngext.LCG128.m) == (15750249268501108917, 1, 2**128)


@either_path
def test_glibc(wrap):
    entry = RECORDED["glibc_rand48"][0]
    state = entry["seed"] << 16 | 0x330E
    assert wrap(rngext.Rand48.from_state(state)).random(5).tolist() == entry["drand48"]
    assert (rngext.Rand48.from_state(state).random_raw(5) >> 17).tolist() == entry["lrand48"]


@either_path
@pytest.mark.parametrize("entry", RECORDED["r_lecuyer_cmrg"])
def test_r_lecuyer(entry, wrap):
    bg = rngext.MRG32k3a.from_state(from_r(entry["random_seed"]))
    streams = rngext.Streams(bg)
    assert position(streams[1]) == position(bg.jumped()) == from_r(entry["next_stream"])
    assert position(streams[0, 1]) == from_r(entry["next_substream"])
    u = wrap(bg).random(10**6)
    assert (u[:8].tolist(), u[-1]) == (entry["runif"], entry["runif_1000000th"])


@either_path
@pytest.mark.parametrize("entry", RECORDED["r_wichmann_hill"])
def test_r_wichmann_hill(entry, wrap):
    u = wrap(rngext.WichmannHill.from_state(entry["state"])).random(10**5)
    assert (u[:6].tolist(), u[-1]) == (entry["uniforms"], entry["uniform_100000th"])


@pytest.mark.parametrize("entry", RECORDED["rngstreams"])
@pytest.mark.parametrize(
    ("cls", "key"), [(rngext.MRG32k3a, "uniforms"), (rngext.MRG32k3a53, "uniforms_53_bit")]
)
def test_rngstreams(cls, key, entry):
    streams, i = rngext.Streams(cls.from_state([12345] * 6)), entry["stream"]
    assert position(streams[i]) == entry["state"]
    assert streams[i].random(6).tolist() == entry[key]
    assert position(streams[i, 1]) == entry["substream_1_state"]
    far = streams[i].bit_generator.advance(2**100 + 7)
    assert position(far) == entry["state_after_2_pow_100_plus_7"]
    assert position(streams[i].bit_generator.advance(-5)) == entry["state_5_steps_back"]


@pytest.mark.filterwarnings("ignore::rngext.ShortPeriodWarning")
@pytest.mark.parametrize(
    ("a", "c", "m", "start", "outputs"),
    [
        (5, 1, 16, 5, [10, 3, 0, 1, 6, 15, 12, 13, 2, 11, 8, 9, 14, 7, 4, 5]),
        (17, 43, 100, 27, [2, 77, 52]),
        (5, 0, 32, 1, [5, 25, 29, 17, 21, 9, 13, 1]),
        (5, 0, 32, 2, [10, 18, 26, 2]),
        (16807, 0, 2**31 - 1, 123457, [2074941799, 559872160, 1645535613]),
        (0x100000001, 0, 2**61 - 1, 1, [0x100000001, 0x200000009, 0xB00000019]),
    ],
)
def test_textbook_lcgs(a, c, m, start, outputs):
    cls = rngext.LCG.define(a=a, c=c, m=m)
    assert cls.from_state(start).random_raw(len(outputs)).tolist() == outputs
    if m < 2**53:
        doubles = np.random.Generator(cls.from_state(start)).random(len(outputs))
        assert doubles.tolist() == [x / m for x in outputs]


@pytest.mark.parametrize("size", [1, 2000])
def test_mrg32k3a_with_equal_components_stays_below_one(size):
    bg = rngext.MRG32k3a.from_state([0, 0, 1, 0, 1, 0])
    assert rngext.Generator(bg).random(size)[0] == 0.99999999976716947


def test_kiss99():
    raw = rngext.KISS99.from_state([362436069, 521288629, 123456789, 380116160]).random_raw(10**5)
    assert raw[:4].tolist() == [769445856, 742012328, 2121196314, 2805620942]
    assert raw[-1] == 941074834
