"""A view selects what NumPy's indexing selects, and moves just that in its parent."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra import numpy as arrays

import rngext

STREAMS = rngext.Streams(rngext.MRG32k3a(42))
FIRST_DRAWS = np.array([rng.random(3) for rng in STREAMS[0, :256]]).T


def indices(shape):
    kinds = [arrays.basic_indices(shape, allow_newaxis=True)]
    kinds += [arrays.arrays(bool, shape[:k]) for k in range(1, len(shape) + 1)]
    if shape and min(shape):
        few = arrays.array_shapes(min_dims=0, max_dims=2, max_side=2)
        each_axis = arrays.integer_array_indices(shape, result_shape=few)
        kinds += [each_axis, each_axis.map(lambda parts: parts[0])]
        kinds += [each_axis.map(lambda parts: (..., parts[-1].tolist()))]
    return st.one_of(kinds)


@settings(max_examples=200)
@given(arrays.array_shapes(max_dims=3, max_side=6), st.data())
def test_views_of_views(shape, data):
    everyone = chosen = np.arange(np.prod(shape)).reshape(shape)
    array = view = STREAMS[0, everyone]
    for _ in range(data.draw(st.integers(1, 3))):
        index = data.draw(indices(chosen.shape))
        if np.unique(chosen[index]).size < chosen[index].size:
            with pytest.raises(ValueError, match="twice"):
                view[index]
        else:
            view, chosen = view[index], np.asarray(chosen[index])
    assert (view.shape, view.ndim, view.size) == (chosen.shape, chosen.ndim, chosen.size)
    assert np.array_equal(view.copy().random(), FIRST_DRAWS[0, chosen])
    assert np.array_equal(view.advance(1).random(), FIRST_DRAWS[1, chosen])
    assert np.array_equal(array.random(), FIRST_DRAWS[2 * np.isin(everyone, chosen), everyone])


def test_a_long_scattered_view(instruction_set):
    array, picked = STREAMS[0, range(256)], np.random.default_rng(0).permutation(256)[:203]
    assert np.array_equal(array[picked].random(), FIRST_DRAWS[0, picked])
    assert np.array_equal(array[picked].random(2), FIRST_DRAWS[1:, picked])


def test_masks_of_every_form():
    pd = pytest.importorskip("pandas")
    mask = [True, False, True]
    forms = mask, np.array(mask, object), np.repeat(mask, 2)[::2], np.nonzero(mask)
    for form in *forms, pd.Series(mask), pd.Series(mask, dtype="boolean"):
        assert np.array_equal(STREAMS[0, range(3)][form].random(), FIRST_DRAWS[0, [0, 2]])


def test_one_stream_gives_python_floats_and_iteration_gives_each():
    array = STREAMS[0, range(4)]
    assert type(array[np.uint8(1)].copy().random()) is float
    assert [stream.random() for stream in array] == FIRST_DRAWS[0, :4].tolist()
    assert array.random().tolist() == FIRST_DRAWS[1, :4].tolist()


def test_equal_ids_are_separate_streams_that_start_alike():
    array = STREAMS[0, [7, 7]]
    assert array[0].random() == FIRST_DRAWS[0, 7]
    assert array[[0, 1]].random().tolist() == [FIRST_DRAWS[1, 7], FIRST_DRAWS[0, 7]]


@pytest.mark.parametrize(
    ("index", "error", "cause"),
    [
        ([1, 2, 1], ValueError, r"stream \[1\] twice"),
        (np.array([-1, 3]), ValueError, r"stream \[3\] twice"),
        (4, IndexError, "index 4 is out of range"),
        (-5, IndexError, "index -5 is out of range"),
        (2**70, IndexError, "out of range"),
        (np.array([0, 4]), IndexError, "index 4 is out of range"),
        (np.array([0, -(2**63)]), IndexError, "out of range"),
        (np.array([2**64 - 1], np.uint64), IndexError, "out of range"),
        ([2**70], IndexError, "out of range"),
        ([True, False], IndexError, "boolean index"),
        ((0, 0), IndexError, "too many"),
        (1.0, TypeError, "integer"),
        (np.array([1.0]), TypeError, "integers"),
        ("a", TypeError, "integer"),
        (np.ma.masked_equal([1, 2], 2), ValueError, "masked"),
    ],
)
def test_bad_indices(index, error, cause):
    with pytest.raises(error, match=cause):
        STREAMS[0, range(8)][2:6][index]
