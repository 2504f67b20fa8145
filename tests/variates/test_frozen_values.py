"""Every variate's values, and the sampler's pickle format, are frozen. Only add to the files."""

import gzip
import hashlib
import pickle
from pathlib import Path

import numpy as np
import pytest

import rngext
from rngext import variates

DATA = Path(__file__).parents[1] / "data"
PICKLES = sorted(DATA.glob("samplers_1/*.pickle.gz"))
_drawn = np.random.Generator(rngext.MRG32k3a53(1)).random(2000)
_tiny = np.ldexp(1 + _drawn[:200], -2 - np.arange(200) % 52)
_deep = np.ldexp(1 + _drawn[:40], -60 - 24 * np.arange(40))
UNIFORMS = np.concatenate([_drawn, _tiny, 1 - _tiny, _deep, [0, 0.25, 0.5]])
RISING = np.arange(1, len(UNIFORMS) + 1)
# From 2^-24 to 2^24, in no order; and rows of four probabilities, some of them 0.
SPREAD = np.ldexp(1 + RISING % 7 / 7, RISING * 19 % 48 - 24)
_weights = RISING[:, None] % [2, 3, 5, 7] + [0, 0, 1, 0]
NAMES = {"rising": RISING, "spread": SPREAD, "inf": np.inf}
NAMES["rows"] = _weights / _weights.sum(1, keepdims=True)


def digest(call, antithetic):
    """A call is a name, with a sampler's file or with the parameters that follow rng."""
    name, arguments = call.removesuffix(")").split("(", 1)
    if name == "Sampler":
        saved = DATA / "samplers_1" / f"{arguments}.pickle.gz"
        variate, parameters = pickle.loads(gzip.decompress(saved.read_bytes())), ()
    else:
        variate, parameters = getattr(variates, name), eval(f"({arguments},)", dict(NAMES))
    each = np.shape(parameters[-1])[-1] - 1 if name == "multinomial" else 1
    rng = variates.given(np.tile(UNIFORMS, each))
    drawn = variate(rng, *parameters, len(UNIFORMS), antithetic=antithetic)
    if name == "weibull":  # its last bit is that of the platform's pow
        drawn = drawn.astype(np.float32)
    return hashlib.sha256(repr(drawn.tolist()).encode()).hexdigest()[:16]


FILES = sorted(DATA.glob("variates_*.txt"))
LINES = [line for path in FILES for line in path.read_text("utf-8").splitlines()]
FROZEN = {line[34:]: line[:33].split() for line in LINES if not line.startswith("#")}


@pytest.mark.parametrize("call", FROZEN)
def test_frozen_values(call, instruction_set):
    assert [digest(call, False), digest(call, True)] == FROZEN[call]


def test_every_variate_and_every_pickle_is_frozen():
    assert {call.split("(")[0] for call in FROZEN} == set(variates.__all__) - {"given", "inverse"}
    assert {f"Sampler({path.name.split('.')[0]})" for path in PICKLES} <= FROZEN.keys()


@pytest.mark.parametrize("path", PICKLES, ids=lambda path: path.name)
def test_a_sampler_is_still_saved_in_format_1(path):
    saved = gzip.decompress(path.read_bytes())
    load, (version, *_), _ = pickle.loads(saved).__reduce__()
    assert version == 1
    assert load.__name__.encode() in saved
