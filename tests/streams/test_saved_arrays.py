"""Pickles of format 1. A failure here is a break for users: never edit the data."""

import pickle

import numpy as np
import pytest
from support.frozen import DATA
from support.generators import WITH_TABLES

import rngext

IDS = np.array([[3, 0, 80], [7, 8, 9]])


@pytest.mark.parametrize("cls", WITH_TABLES, ids=lambda cls: cls.__name__)
def test_pickles_of_format_1(cls):
    """Each is ``Streams(cls(42))[2, IDS]`` after five draws, a view of it, and one stream."""
    saved = pickle.loads((DATA / "stream_arrays_1.pickle").read_bytes())[cls.__name__]
    streams = rngext.Streams(cls(42))
    expected = np.array([[streams[2, j].random(6)[-1] for j in row] for row in IDS])
    for array, index in zip(saved, [np.s_[...], np.s_[:, ::-2], np.s_[1, 0]], strict=True):
        assert np.array_equal(pickle.loads(pickle.dumps(array)).random(), expected[index])
        assert np.array_equal(array.random(), expected[index])


def test_a_pickle_of_a_view_holds_its_streams_alone():
    array = rngext.Streams(rngext.MRG32k3a(1))[0, range(10_000)]
    assert 24 * 100 < len(pickle.dumps(array[::100])) < 24 * 100 + 200


@pytest.mark.parametrize("cls", [rngext.MRG32k3a, rngext.LEcuyer88])
@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda version, cls, shape, data: (2, cls, shape, data), "format 2"),
        (lambda version, cls, shape, data: (version, cls, (3,), data), "do not fit"),
        (lambda version, cls, shape, data: (version, cls, (-1, -2), data), "do not fit"),
        (lambda version, cls, shape, data: (version, cls, shape, bytes(len(data))), "a state"),
        (
            lambda version, cls, shape, data: (version, cls, shape, data[4:] + b"\xff" * 4),
            "a state",
        ),
    ],
)
def test_a_damaged_pickle_is_refused(cls, damage, cause):
    restore, contents = rngext.Streams(cls(1))[0, [1, 2]].__reduce__()
    with pytest.raises(ValueError, match=cause):
        restore(*damage(*contents))
