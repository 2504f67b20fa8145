"""The variates of a row of probabilities: bernoulli, categorical and multinomial."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy import stats
from support.scripted import at

import rngext
from rngext import variates

both_ways = pytest.mark.parametrize("antithetic", [False, True])
STREAMS = rngext.Streams(rngext.MRG32k3a(42))
GENERATORS = {
    "ours": lambda: rngext.default_rng(1),
    "foreign": lambda: np.random.default_rng(1),
    "given": lambda: variates.given(np.random.default_rng(1).random(300_000)),
}
every_generator = pytest.mark.parametrize("make", GENERATORS.values(), ids=GENERATORS)


def rows_of(shape, width):
    """Return rows in which a quarter of the probabilities are 0."""
    rng = np.random.default_rng(width)
    weights = rng.random((*shape, width)) * (rng.random((*shape, width)) < 0.75)
    weights[..., width // 2] += 0.01
    return weights / weights.sum(-1, keepdims=True)


@both_ways
@every_generator
@pytest.mark.parametrize("count", [1, 7, 1001, 70_001])
def test_bernoulli_is_true_above_one_less_p(count, make, antithetic, instruction_set):
    varying = np.random.default_rng(2).random(count)
    rng, twin = make(), make()
    for p, size in (varying, None), (varying, count), (varying.astype("f4"), None), (0.3, count):
        u = twin.random(count)
        expected = (1 - u if antithetic else u) > 1 - np.asarray(p, float)
        assert_array_equal(
            variates.bernoulli(rng, p, size, antithetic=antithetic), expected, strict=True
        )
    assert variates.bernoulli(rng, 0.5) is (twin.random() > 0.5)


@both_ways
def test_bernoulli_at_its_step_and_at_certainty(antithetic, instruction_set):
    u = np.resize([0, 1e-300, 2**-53, 0.25, 0.75, 1 - 2**-53], 41)
    assert at(variates.bernoulli, u, 1, antithetic=antithetic).all()
    assert not at(variates.bernoulli, u, 0, antithetic=antithetic).any()
    expected = (1 - u if antithetic else u) > 0.75
    assert_array_equal(at(variates.bernoulli, u, 0.25, antithetic=antithetic), expected)


@both_ways
@pytest.mark.parametrize("width", [1, 2, 5, 40])
def test_categorical_chooses_as_discrete_does_even_at_the_edges(width, antithetic, instruction_set):
    rows = rows_of((303,), width) * (1 + 1e-7)
    sums = rows.cumsum(1)
    edges = (sums / sums[:, -1:])[np.arange(303), np.arange(303) % width]
    near = np.nextafter(edges, edges + np.arange(303) % 3 - 1)
    u = np.clip(1 - near if antithetic else near, 0, 1 - 2**-53)
    u[::50] = 0
    one, other = variates.given(u), variates.given(u)
    expected = [variates.discrete(one, range(width), p, antithetic=antithetic) for p in rows]
    assert [variates.categorical(other, p, antithetic=antithetic) for p in rows] == expected
    assert at(variates.categorical, u, rows, antithetic=antithetic).tolist() == expected
    assert variates.categorical(variates.given(u), rows, antithetic=antithetic).tolist() == expected
    assert (rows[np.arange(303), expected] > 0).all()


@every_generator
@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("shape", [(), (1,), (130,), (3, 1), (50, 1, 130), (50, 3, 130)], ids=str)
def test_rows_of_any_layout_meet_their_own_uniforms(shape, order, make):
    rows = rows_of(shape, 4)
    for p in rows, np.asfortranarray(rows), rows.astype(">f8"), rows.tolist():
        out = np.empty((50, 3, 130), np.int64, order)
        assert variates.categorical(make(), p, out=out) is out
        u = make().random(out=np.empty_like(out, float))
        assert_array_equal(out, (rows.cumsum(-1) <= u[..., None]).sum(-1))


def chain_of_binomials(u, n, pvals):
    """Return SciPy's multinomials for uniforms along the last axis."""
    left, counts = np.broadcast_to(n, u.shape[:-1]), []
    for j in range(u.shape[-1]):
        chance = pvals[..., j] / np.maximum(pvals[..., j:].sum(-1), 1e-300)
        counts.append(stats.binom.ppf(u[..., j], left, chance).astype(int))
        left = left - counts[-1]
    return np.stack([*counts, left], -1)


@both_ways
@every_generator
@pytest.mark.parametrize("width", [1, 2, 5, 40])
def test_a_multinomial_is_a_chain_of_binomials_of_k_less_one_uniforms(width, make, antithetic):
    rng, twin, rows = make(), make(), rows_of((70,), width)
    trials = np.resize([0, 1, 50, 10**6], 70)
    for n, p, size in (trials, rows, None), (50, rows[0], (9, 70)), (50, rows[1], None):
        drawn = variates.multinomial(rng, n, p, size, antithetic=antithetic)
        u = twin.random((*drawn.shape[:-1], width - 1))
        assert_array_equal(drawn, chain_of_binomials(1 - u if antithetic else u, n, p), strict=True)
    assert rng.random() == twin.random()


@pytest.mark.parametrize(
    ("n", "pvals", "size"),
    [
        (5, [0.5, 0.5], ()),
        (5, [0.5, 0.5], 0),
        ([[1], [2]], np.eye(3), None),
        ([1, 2], [0.2, 0.8], (4, 2)),
        (np.empty(0, int), [0.2, 0.8], None),
    ],
)
def test_a_multinomial_has_numpys_shape(n, pvals, size):
    drawn = variates.multinomial(rngext.default_rng(1), n, pvals, size)
    assert drawn.shape == np.random.default_rng(1).multinomial(n, pvals, size).shape


def test_the_last_category_has_what_the_others_leave():
    short, whole = (
        variates.multinomial(STREAMS[0], 99, [0.25, 0.25, last], 50) for last in (0, 0.5)
    )
    assert_array_equal(short, whole)
    # These tenths fall short of 1 by a rounding error, which 2^63 trials would find.
    counts = variates.multinomial(STREAMS[0], 2**63 - 1, [0.1] * 10 + [0], 50)
    assert not counts[:, -1].any()
    assert (counts.sum(1) == 2**63 - 1).all()


@pytest.mark.parametrize("order", "CF")
def test_a_multinomial_fills_out(order):
    rng, out = STREAMS[0], np.zeros((6, 2, 3), np.int64, order)
    for options in {"out": out[0, 0, 0, ...]}, {"out": out.T}, {"out": out, "size": (6, 2, 3)}:
        with pytest.raises(ValueError, match="shape"):
            variates.multinomial(rng, 9, [0.2, 0.3, 0.5], **options)
    assert variates.multinomial(rng, [9, 20], [0.2, 0.3, 0.5], (6, 2), out=out) is out
    assert_array_equal(out, variates.multinomial(STREAMS[0], [9, 20], [0.2, 0.3, 0.5], (6, 2)))


def test_out_may_hold_the_trials():
    out = np.full((40_000, 2), 7)
    variates.multinomial(STREAMS[0], out[::-1, 0], [0.5, 0.5], out=out)
    assert (out.sum(1) == 7).all()


@pytest.mark.parametrize("size", [None, 2])
def test_given_uniforms_that_run_out_are_all_left(size):
    rng = variates.given([0.1, 0.2])
    with pytest.raises(ValueError, match="run out"):
        variates.multinomial(rng, 5, [0.25] * 4, size)
    assert rng.random() == 0.1


@pytest.mark.parametrize("size", [None, 3, (2, 1)])
@pytest.mark.parametrize("width", [1, 2, 4])
def test_each_stream_of_an_array_has_its_own_row(width, size):
    ids, rows, array = [5, 0, 2**40, 7], rows_of((4,), width), STREAMS[1, [5, 0, 2**40, 7]]
    indices = variates.categorical(array, rows, size)
    counts = variates.multinomial(array, [9, 0, 50, 700], rows, size)
    following = array.random()
    for k, n in enumerate([9, 0, 50, 700]):
        rng = STREAMS[1, ids[k]]
        assert_array_equal(indices[..., k], variates.categorical(rng, rows[k], size))
        assert_array_equal(counts[..., k, :], variates.multinomial(rng, n, rows[k], size))
        assert following[k] == rng.random()
    alone = variates.multinomial(STREAMS[1, ids][2], 9, rows[0], size)
    assert_array_equal(alone, variates.multinomial(STREAMS[1, 2**40], 9, rows[0], size))


def test_a_bad_row_anywhere_leaves_everything_alone():
    rng = STREAMS[0]
    for place in 0, 30_000, -1:
        rows = rows_of((50_000,), 3)
        rows[place] = 0.6, 0.6, 0
        for p in rows, rows.astype("f4"):
            with pytest.raises(ValueError, match="sum"):
                variates.categorical(rng, p)
            with pytest.raises(ValueError, match="sum"):
                variates.multinomial(rng, 5, p)
    assert rng.random() == STREAMS[0].random()
