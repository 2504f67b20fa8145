"""What ties do to the tests that look only at the order of values."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rngext.options import Advice, Option
from rngext.stats._data.advice import fitted_range
from rngext.stats._data.batch import Batch
from rngext.stats._data.checks import TILE, DegenerateDataError, Floats

_LEAST_FOR_OWN_SHARES = 20


@dataclass(frozen=True, eq=False)
class Distribution:
    """The probabilities `p` of rising values. `n` is set if they are the shares in a sample."""

    p: Floats
    n: int | None = None

    def chance(self, rises: Sequence[bool]) -> float:
        """Return the probability that successive steps rise, or do not, as given."""
        ending = self.p
        for rise in rises:
            total = np.cumsum(ending)
            ending = self.p * (total - ending if rise else total[-1] - total + ending)
        return float(ending.sum())

    def rising(self, length: int) -> float:
        """Return the probability that `length` values rise, among a sample's own if `n` is set."""
        chance = self.chance([True] * (length - 1))
        # Rising values are different draws, so drawing without replacement is just a factor.
        return chance / math.prod(1 - i / self.n for i in range(length)) if self.n else chance

    def explained(self, longest: int) -> Floats:
        """Return the covariance of the numbers of rising stretches that the shares account for.

        Row j is for stretches of j + 1 values. Tests that take the shares from the sample itself
        subtract this. It is the covariance of the gradients of `chance`, times n.
        """
        if self.n is None:
            return np.zeros((longest, longest))
        below, above = [np.ones(len(self.p))], [np.ones(len(self.p))]
        for _ in range(longest - 1):
            low, high = self.p * below[-1], self.p * above[-1]
            below.append(np.cumsum(low) - low)
            above.append(high.sum() - np.cumsum(high))
        gradients = [sum(below[i] * above[j - i] for i in range(j + 1)) for j in range(longest)]
        return self.n * np.cov(np.array(gradients, np.float64), aweights=self.p, bias=True)


def rises(batch: Batch) -> tuple[NDArray[np.bool_], int, list[str]]:
    """Return which steps go up, how many are ties, and a note of those."""
    before, after = batch.rows[:, :-1], batch.rows[:, 1:]
    ties = int(np.count_nonzero(after == before))
    notes = [f"steps between equal values, counted as down: {ties:,}"] if ties else []
    return after > before, ties, notes


def tied_shares(batch: Batch, ties: int) -> tuple[Batch, list[Distribution] | None]:
    """Return the batch and the shares that explain its ties: one for all samples, or one each.

    None means that ties are too rare to matter, or a defect in values that should be uniform.
    """
    samples = len(batch.rows)
    # A tie takes half a rise from a count whose deviation is √(n/12).
    matter = ties >= max(0.2 * math.sqrt(batch.n) * samples, 3)
    if not batch.data.categories and not matter:
        return batch, None
    if batch.data.is_tabulated:
        return batch.noted(), [Distribution(batch.data.shares)]
    if not matter or batch.n < _LEAST_FOR_OWN_SHARES:
        return batch, None
    if not batch.data.categories and batch.data.in_unit:
        return batch, None
    shares = [np.unique(row, return_counts=True)[1] / batch.n for row in batch.rows]
    if min(map(len, shares)) == 1:
        raise DegenerateDataError("the data is constant, so its values have no order")
    note: list[str | Option] = ["ties are frequent, so the order was judged among the values seen"]
    if not np.any(batch.rows.flat[:TILE] % 1) and (support := fitted_range(batch.rows)[0]):
        note += ["; if they should be equally likely, add ", Option("support", support)]
    return batch.noted(Advice(*note)), [Distribution(p, batch.n) for p in shares]
