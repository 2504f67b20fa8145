"""The search for a stretch of values that occurs twice."""

import math
from dataclasses import replace
from typing import Any, NamedTuple, Unpack

import numpy as np
from numpy.typing import NDArray

from rngext.stats._data.batch import Data, as_batch
from rngext.stats._data.checks import TILE
from rngext.stats._data.draws import row_ids
from rngext.stats._data.options import TestOptions
from rngext.stats._data.ties import Ties, find_ties
from rngext.stats._single.docs import single_test
from rngext.stats._single.nulls import BestOf
from rngext.stats._single.result import PerSample, Result, judged, result_class

# A window is made so wide that chance alone repeats about this many.
_CHANCE_REPEATS = 8
# Of the windows that repeat, so many are sampled, and so many of their lags are followed up.
_SAMPLED, _FOLLOWED = 2**18, 24
# Only data that is nearly all one value could want a wider window, or gain from a longer score.
_WIDEST = 2**14
# Beyond this many, windows are sampled to bound the memory, and a very short repeat may be missed.
_MOST_WINDOWS = 2**24
_ODD = np.uint64(0x9E3779B97F4A7C15)


@result_class
class RepeatsResult(Result):
    """A `Result` with the longest stretch of values that occurs twice.

    {attributes}
    length, first, second : int or ndarray
        Its length, and the index from 0 at which each copy starts. The notes count from 1.
    period : int or ndarray
        The distance between the copies, if the data goes through that cycle at least twice and
        the p-value is at most 0.05. Otherwise it is 0.

    See Also
    --------
    repeats : The test that returns one.

    Examples
    --------
    >>> result = rngext.stats.repeats(np.tile([0.3, 0.9, 0.1, 0.6, 0.4], 6))
    >>> result.first, result.second, result.length, result.period
    (0, 5, 25, 5)
    """

    length: PerSample
    first: PerSample
    second: PerSample
    period: PerSample


class Repeat(NamedTuple):
    """`length` values from index `second` equal those from `first`, with chance e^−`score`."""

    length: int = 0
    first: int = 0
    second: int = 0
    score: float = 0.0

    @property
    def period(self) -> int:
        lag = self.second - self.first
        return lag if self.length >= lag else 0

    def is_plain(self, n: int) -> bool:
        """Return whether the repeat is beyond doubt in a sample of `n` values."""
        return bool(repeat_null(n).upper(self.score) < 1e-6)

    def in_words(self, n: int, what: str = "value") -> str:
        """Say where the repeat lies among `n` values, counting from 1."""
        end = self.second + self.length
        if self.length == 1:
            return f"{what} {end:,} repeats {what} {self.first + 1:,}"
        later = f"{self.second + 1:,} " + ("on" if end == n else f"to {end:,}")
        period = f", with period {self.period:,}" if self.period else ""
        return f"{what}s {later} repeat those from {self.first + 1:,}{period}"


@single_test
def repeats(x: Data, **options: Unpack[TestOptions]) -> RepeatsResult:
    """Find a period, or a stretch of values that occurs twice, and say where.

    This is how a short cycle, a reused seed or a block pasted twice shows in the output. The
    test finds the longest stretch that is repeated exactly. Its statistic is minus the natural
    logarithm of the chance of that match if the same values were shuffled, and the p-value
    allows for all n(n − 1)/2 pairs of positions. So the values may have any distribution, and the
    ties of rounded or discrete data do not count against them. The p-value is an upper bound:
    good data is rejected less often than the level says. Among more than 2^24 values the search
    is by sampling, and may miss a repeat of only a few dozen.

    If a `support` has more categories than there are values, a match is judged by its chance
    among those, which finds shorter repeats. Draws without replacement are compared row by row.

    {parameters_of_values}
    {options}

    Returns
    -------
    RepeatsResult
        The statistic and its p-value, with the length and positions of the stretch.

    {raises}

    See Also
    --------
    collision : The number of single points that coincide.

    Examples
    --------
    >>> seeds = [1, 2, 3, 1]
    >>> runs = [np.random.default_rng(s).exponential(size=500) for s in seeds]
    >>> result = rngext.stats.repeats(np.concatenate(runs))
    >>> result.rejects(1e-6), result.notes
    (True, ('values 1,501 on repeat those from 1',))
    """
    batch = as_batch(x, {**options, "resolution": 0}, unit=False)  # any ties are allowed for
    if batch.draws and len(batch.draws[0]) > 1:
        ids = row_ids(batch.draws[0]).astype(np.float64)
        batch = replace(batch, rows=ids[None], notes=("each value is a row",))
    batch.require(2, "the search for repeats")
    found = [longest_repeat(row, batch.data.match) for row in batch.rows]
    length, first, second, scores = map(np.array, zip(*found, strict=True))
    null = repeat_null(batch.n)
    beyond_chance = null.upper(scores) <= 0.05
    notes = [found[0].in_words(batch.n)] if not batch.shape and beyond_chance[0] else []
    own: dict[str, Any] = {"length": length, "first": first, "second": second}
    own["period"] = beyond_chance * [repeat.period for repeat in found]
    return judged(RepeatsResult, "search for repeats", batch, scores, null, notes=notes, **own)


def repeat_null(n: int) -> BestOf:
    # The floor keeps the p-value of no repeat at 1 in a sample of a few values.
    return BestOf(max(n * (n - 1) // 2, 40))


def longest_repeat(values: NDArray[Any], match: float = 0, ties: Ties | None = None) -> Repeat:
    """Find and score the longest repeat in a sample, given the chance of a `match` if known."""
    n, ties = len(values), ties or find_ties(values)
    if not ties.tied:
        return Repeat()
    if ties.distinct == 1:
        return Repeat(n - 1, 0, 1, (1 - n) * math.log(match or 0.5))
    possible = n * (n - 1) / 2
    width = math.ceil(math.log(possible / _CHANCE_REPEATS) / math.log(possible / ties.pairs()))
    best = _search(values, max(1, min(width, n // 2, _WIDEST)))
    if 0 < match <= 1 / n:
        return best._replace(score=-best.length * math.log(match))
    return best._replace(score=_score(values, ties.ordered, ties.tied, best))


def _search(values: NDArray[Any], width: int) -> Repeat:
    """Narrow the window until one repeats; widen it while too many do to follow them all."""
    best, complete = _longest_through(values, width)
    while not best.length and width > 1:
        width = width * 7 // 8
        best, complete = _longest_through(values, width)
    while not complete and best.length < min(_WIDEST, len(values) - 1):
        longer, complete = _longest_through(values, best.length + 1)
        if longer.length <= best.length:
            break
        best = longer
    return best


def _longest_through(values: NDArray[Any], width: int) -> tuple[Repeat, bool]:
    """Extend repeated windows; return the longest, and whether it had no rival left unseen."""
    earlier, later = _equal_windows(values, width)
    order = np.lexsort((earlier, later - earlier))
    earlier, later = earlier[order], later[order]
    _, starts, counts = np.unique(later - earlier, return_index=True, return_counts=True)
    # A long repeat has many windows, all at one lag.
    chosen = (starts + counts // 2)[np.argsort(-counts, kind="stable")[:_FOLLOWED]]
    found = [_extend(values, int(earlier[k]), int(later[k])) for k in chosen]
    best = max(found, key=lambda repeat: (repeat.length, -repeat.second), default=Repeat())
    explained = sum(max(repeat.length - width + 1, 0) for repeat in found)
    return best, explained >= len(earlier) and best.length <= width + len(earlier)


def _equal_windows(values: NDArray[Any], width: int) -> tuple[NDArray[Any], NDArray[Any]]:
    """Return the start of each window whose hash comes again, and the start of its next copy."""
    count = len(values) - width + 1
    # The start rides in the low bits of its hash, since sorting is far faster than argsort.
    low = np.uint64(2 ** count.bit_length() - 1)
    parts = []
    for left in range(0, count, TILE):
        hashes = _hashes(values[left : left + TILE + width - 1], width) & ~low
        part = hashes | np.arange(left, left + len(hashes), dtype=np.uint64)
        if count > _MOST_WINDOWS:
            # Chosen by its hash, a window is kept with all its copies. A few neighbours are kept
            # too, since a short cycle may have no window that is chosen.
            kept = hashes < (_MOST_WINDOWS << 64) // count
            kept[: TILE // 64] = True
            part = part[kept]
        parts.append(part)
    keys = np.concatenate(parts)
    keys.sort()
    hits, total = [np.empty(0, np.intp)], 0
    for left in range(0, len(keys) - 1, TILE):
        tile = keys[left : left + TILE + 1]
        hits.append(left + np.flatnonzero(tile[1:] ^ tile[:-1] <= low))
        total += len(hits[-1])
        if total >= _SAMPLED:
            break
    at = np.concatenate(hits)
    earlier, later = (keys[at] & low).astype(np.intp), (keys[at + 1] & low).astype(np.intp)
    true = values[earlier] == values[later]  # the few bits left to a hash can agree by chance
    return earlier[true], later[true]


def _hashes(values: NDArray[Any], width: int) -> NDArray[np.uint64]:
    """Hash every window, by joining the hashes of two windows of half its width or more."""
    if values.dtype.kind == "f":
        hashes = np.add(values, 0.0, dtype=np.float64).view(np.uint64)  # −0.0 becomes 0.0
    else:
        hashes = values.astype(np.uint64)
    hashes, covered = _mix(_mix(hashes)), 1
    while covered < width:
        step = min(covered, width - covered)
        hashes = _mix(hashes[:-step] * _ODD + hashes[step:])
        covered += step
    return hashes


def _mix(words: NDArray[np.uint64]) -> NDArray[np.uint64]:
    words ^= words >> 32
    words *= _ODD
    return words


def _extend(values: NDArray[Any], first: int, second: int) -> Repeat:
    back = _agreement(values[:first][::-1], values[:second][::-1])
    return Repeat(back + _agreement(values[first:], values[second:]), first - back, second - back)


def _agreement(a: NDArray[Any], b: NDArray[Any]) -> int:
    """Return the number of leading values in which two arrays agree."""
    size, start = min(len(a), len(b)), 0
    while start < size:
        stop = min(2 * start + 64, size)
        differ = a[start:stop] != b[start:stop]
        if differ[at := int(differ.argmax())]:
            return start + at
        start = stop
    return size


def _score(values: NDArray[Any], ordered: NDArray[Any], tied: int, repeat: Repeat) -> float:
    """Return −ln of the chance that a shuffle of the values would match at these two positions.

    Deal the shuffled values to the two copies in turn. One dealt to the first copy must be among
    the `tied`, and one dealt to the second must be among the values left that equal its partner.
    """
    length = min(repeat.length, 4 * _WIDEST)
    indices = np.add.outer(np.arange(length), [repeat.first, repeat.second])
    dealt = np.ones(indices.shape, bool)
    dealt[repeat.second - repeat.first :, 0] = False  # where the copies overlap, dealt already
    taken, is_second = values[indices[dealt]], np.nonzero(dealt)[1] == 1
    order, turn = np.argsort(taken, kind="stable"), np.arange(len(taken))
    rising = taken[order]
    left = np.empty(len(taken))
    left[order] = np.searchsorted(ordered, rising, "right") - np.searchsorted(ordered, rising)
    left[order] -= turn - np.searchsorted(rising, rising)
    return float(np.log((len(values) - turn) / np.where(is_second, left, tied - turn)).sum())
