"""Released numbers and saved states. A failure here is a break for users: never edit the data."""

import json
import pickle

import numpy as np
import pytest
from support.frozen import DATA, answers, known_answers
from support.generators import EVERY, position
from support.model import Model

import rngext

SAVED = DATA / "format_1"
every_generator = pytest.mark.parametrize("cls", EVERY, ids=lambda cls: cls.__name__)


@every_generator
@pytest.mark.parametrize("wrap", [np.random.Generator, rngext.Generator])
def test_known_answers(cls, wrap, instruction_set):
    assert answers(cls, wrap) == known_answers(cls)


def saved_state(name):
    return json.loads((SAVED / "states.json").read_text())[name]


@every_generator
def test_states_of_format_1(cls):
    """Each was saved 1,001 steps after the seed 42."""
    saved, bg = saved_state(cls.__name__), cls(0)
    bg.state = saved
    assert position(bg) == position(cls(42).advance(1001))
    assert bg.random_raw() == Model(saved).raw()


@every_generator
def test_pickles_of_format_1(cls):
    """Each bit generator had also spawned two children."""
    bg, rng, streams = pickle.loads((SAVED / "generators.pickle").read_bytes())[cls.__name__]
    assert (type(bg), type(rng), rng.bit_generator) == (cls, rngext.Generator, bg)
    assert position(bg) == position(streams[0]) == saved_state(cls.__name__)["state"]["x"]
    assert position(streams[2, 3]) == position(rngext.Streams(bg)[2, 3])
    assert position(bg.spawn(1)[0]) == position(cls(42).spawn(3)[2])


def test_other_pickles_of_format_1():
    saved = pickle.loads((SAVED / "others.pickle").read_bytes())
    assert saved["unknown class"].random_raw(2).tolist() == [48271, 182605794]
    assert saved["numpy generator"].random() == 0.12701112204657714
    assert [rng.random() for rng in saved["slice"]] == [0.12701112204657714, 0.7595818622487196]
    assert saved["R"].runif(1)[0] == 0.17384558454153168
    assert saved["Java"].next_int() == -1170105035
    assert saved["Python"].random() == 0.12701112204657714
