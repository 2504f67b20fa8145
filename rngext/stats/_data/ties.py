"""How often the values of a sample are equal to one another."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rngext.stats._data.checks import Integers

# Rounding makes many values recur. So few that recur far more than the rest are a defect.
_FEW = 8


@dataclass(frozen=True)
class Ties:
    """A sample in rising order, and where each value that recurs `starts` there, with `counts`."""

    ordered: NDArray[Any]
    starts: Integers
    counts: Integers

    @property
    def tied(self) -> int:
        """The number of values that equal another."""
        return int(self.counts.sum())

    @property
    def distinct(self) -> int:
        return len(self.ordered) - self.tied + len(self.counts)

    @property
    def usual_most(self) -> int:
        """The greatest count of a value, once the few commonest are set aside."""
        if len(self.counts) <= _FEW:
            return 1
        return int(np.partition(self.counts, -_FEW - 1)[-_FEW - 1])

    def pairs(self, most: int | None = None) -> float:
        """Return the number of pairs of equal values, counting at `most` so many of each."""
        counts = self.counts if most is None else np.minimum(self.counts, most)
        return float(counts @ (counts - 1.0)) / 2


def find_ties(values: NDArray[Any]) -> Ties:
    # For the narrowest integers the stable sort is a radix sort, and the fastest.
    ordered = np.sort(values, kind="stable" if values.itemsize < 4 else None)
    same = np.concatenate([[False], ordered[1:] == ordered[:-1], [False]])
    edges = np.flatnonzero(same[1:] != same[:-1])
    return Ties(ordered, edges[::2], edges[1::2] - edges[::2] + 1)
