"""The compiled loops against NumPy and plain Python."""

from collections import Counter

import numpy as np
import pytest

from rngext import stats
from rngext.stats._single import _kernels

WORDS = np.random.default_rng(1).integers(0, 2**64, 70_000, np.uint64)
SHAPES = {
    "even": lambda w: w,
    "crowded": lambda w: w >> 46,
    "constant": lambda w: w | ~np.uint64(0),
    "two clumps": lambda w: w & np.uint64(2**63 + 1023),
    "every scale": lambda w: w >> (w % 64),
    "falling": lambda w: np.sort(w >> 40)[::-1],
    "lattice": lambda w: np.arange(len(w), dtype=np.uint64) * np.uint64(0x9E3779B97F4A7C15),
}


@pytest.mark.parametrize("n", [1, 2, 3, 24, 25, 1000, 12_289, 70_000])
@pytest.mark.parametrize("shape", SHAPES)
def test_coincidences_of_keys_of_any_shape(shape, n):
    keys = SHAPES[shape](WORDS[:n])
    ordered = np.sort(keys)
    spacings = np.roll(ordered, -1) - ordered
    assert _kernels.coincidences(keys.copy()[None]) == n - len(np.unique(keys))
    assert _kernels.coincidences(keys.copy()[None], 2**64) == n - len(np.unique(spacings))


@pytest.mark.parametrize(("d", "skip", "bits"), [(1, 0, 64), (3, 0, 21), (8, 28, 4), (64, 63, 1)])
def test_keys(d, skip, bits):
    digits = [f"{word:064b}"[skip : skip + bits] for word in WORDS[: 5 * d].tolist()]
    expected = [int("".join(digits[i : i + d]), 2) for i in range(0, 5 * d, d)]
    assert _kernels.keys(WORDS[: 6 * d - 1], d, skip, bits).tolist() == expected


def test_keys_after_zeros():
    starts = np.flatnonzero(WORDS[:-3] < 2**58)
    expected = sum((WORDS[starts + k] >> 43) << (63 - 21 * k) for k in (1, 2, 3))
    assert np.array_equal(_kernels.after_zeros(WORDS, 6, 10**4), expected)
    assert np.array_equal(_kernels.after_zeros(WORDS, 6, 10), expected[:10])


def test_doubles_become_words():
    words = np.zeros(4, np.uint64)
    assert _kernels.store_doubles(np.array([0, 0.75, 1 - 2**-53, 1]), words) == 4
    assert words.tolist() == [0, 3 << 62, 2**64 - 2**11, 2**64 - 1]
    for bad in np.nan, -1e-300, 1.5, np.inf:
        assert _kernels.store_doubles(np.array([0.5, 0.5, bad, 0.5]), words) == 2


def test_trits_and_their_tuples():
    words = WORDS[:3000].tolist()
    trits = _kernels.modulo_3(WORDS[:3000], 53)
    assert trits.tolist() == [(word >> 11) % 3 for word in words]
    text = "".join(map(str, trits))
    counts = Counter(int(text[i : i + 4], 3) for i in range(len(text) - 3))
    assert _kernels.tuples(trits, 4).tolist() == [counts[cell] for cell in range(81)]
    weights = np.bitwise_count(WORDS >> 32).reshape(-1, 4).sum(axis=1)
    classes = _kernels.weigh(WORDS, 4, 2**64 - 2**32, 62, 66)
    assert np.array_equal(classes, np.digitize(weights, [62, 67]))


def test_distances():
    n = 5000 - 4
    for lag, counts in zip((1, 2, 4), _kernels.distances(WORDS[:5000], 3, 2**64 - 2), strict=True):
        distances = np.bitwise_count((WORDS[:n] ^ WORDS[lag : lag + n]) >> 1)
        assert np.array_equal(counts, np.bincount(distances, minlength=65))


def test_coherences():
    a, b = WORDS.view(np.uint8)[:512], WORDS.view(np.uint8)[1000:1515]
    for shift, found in enumerate(_kernels.coherences(a, b)):
        phases = a.astype(int) + b[shift : shift + 512]
        waves = [64 - np.abs((phases + turn) % 256 - 128) for turn in (0, 64)]
        assert found == sum(wave.sum() ** 2 for wave in waves)


def test_a_kernel_refuses_an_array_that_it_would_misread():
    for words in WORDS[::2], WORDS.astype(np.uint32), WORDS.astype(">u8"):
        with pytest.raises(ValueError, match=r"contiguous|dtype|endian"):
            _kernels.modulo_3(words, 32)


@pytest.mark.parametrize(
    ("test", "n"),
    [
        (stats.collision, 1000),
        (stats.birthday_spacings, 1000),
        (stats.linear_complexity, 200),
        (lambda x, **options: stats.matrix_rank(x, 4, 4, **options), 800),
        (stats.hamming_weights, 500),
    ],
)
@pytest.mark.parametrize("support", [range(2), range(1, 7), range(2**31 - 1)])
def test_fair_integers_are_rejected_no_more_than_the_level_says(test, n, support):
    x = np.random.default_rng(1).integers(support.start, support.stop, (500, n))
    rate = test(x, support=support).rejects(0.1).mean()
    # The complexity of one block takes few values, the nearest of which has a tail of 1/8.
    assert 0.05 < rate < 0.16


def test_a_sticky_coin_is_found_in_its_own_cells():
    coin = np.cumsum(np.random.default_rng(1).random(100_000) < 0.35) % 2
    result = stats.collision(coin, d=20, support=range(2))
    assert (result.cells, result.notes, result.rejects(1e-6)) == (2**20, (), True)
    assert stats.hamming_weights(coin, support=range(2)).rejects(1e-6)


def test_chunks():
    chunks = np.concatenate([WORDS >> shift & 65535 for shift in (48, 32, 16)]).astype(int)
    assert np.array_equal(_kernels.count_chunks(WORDS, 3), np.bincount(chunks, minlength=65536))
