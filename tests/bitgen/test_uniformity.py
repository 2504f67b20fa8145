"""Words are uniform enough for NumPy's samplers. RANDU is not, and is left out."""

import numpy as np
import pytest
from scipy import stats
from support.generators import NAMED, words

import rngext

# With about 1,100 checks in all, sound generators fail this once in a thousand runs.
LEVEL = 1e-6

pytestmark = pytest.mark.parametrize(
    "cls", [cls for cls in NAMED if cls is not rngext.RANDU], ids=lambda cls: cls.__name__
)


@pytest.mark.parametrize("bits", [32, 64])
def test_every_bit_is_balanced(cls, bits):
    drawn = words(cls(1), bits, 10**5)
    ones = np.array([np.count_nonzero(drawn >> bit & 1) for bit in range(bits)])
    assert 2 * stats.norm.sf(abs(2 * ones - 10**5).max() / 10**2.5) > LEVEL


def test_normals(cls):
    x = np.random.Generator(cls(1)).standard_normal(2 * 10**5)
    assert stats.kstest(x, "norm").pvalue > LEVEL
    assert (
        stats.binomtest(np.count_nonzero(abs(x) > 3), x.size, 2 * stats.norm.sf(3)).pvalue > LEVEL
    )


@pytest.mark.parametrize("end", [1000, 1000 * 2**40])
def test_integers(cls, end):
    drawn = np.random.Generator(cls(1)).integers(end, size=10**5)
    for cells in drawn * 1000 // end, drawn % 1000:
        assert stats.chisquare(np.bincount(cells, minlength=1000)).pvalue > LEVEL


def test_shuffles(cls):
    rows = np.random.Generator(cls(1)).permuted(np.tile(np.arange(5), (30000, 1)), axis=1)
    counts = np.unique(rows @ 5 ** np.arange(5), return_counts=True)[1]
    assert len(counts) == 120
    assert stats.chisquare(counts).pvalue > LEVEL
