"""Tell apart, in a table of counts, the categories, the counts and the expected counts."""

import math
import re
from dataclasses import replace
from itertools import chain, combinations, pairwise, permutations, takewhile, zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rngext.io._cells.dialect import SUMMARY, count_up
from rngext.io._cells.table import Table, columns_table
from rngext.io._columns import describe, named_columns
from rngext.io._request import ReadError, Request
from rngext.io._values.reader import read_values
from rngext.io.wording import advice, listing, quote
from rngext.options import Advice

_EXPECTED = re.compile(r"expect|theoretical", re.I)
_SHARES = re.compile(
    r"%|\d/\d|per ?cent|pct|share|proportion|relative|prob(?!le)|odds|weight|chance", re.I
)
_TOTAL = re.compile(r"total|sum|\b(?:all|n|flips|tosses|trials|samples)\b", re.I)
_RESULT = re.compile(r"(?:expected|chi\W?(?:2|sq\w*)|df)\W*", re.I)
# A tally has few series: categories, counts, and what is derived from them.
_MOST_SERIES = 8


def read_tally(
    table: Table, request: Request, expected: int | str | None, stated: Request
) -> list[NDArray[Any]]:
    """Return the counts and any expected counts, in the order of the ``stated`` categories."""
    ways = [_Tally(table, "column"), *(_Tally(x, "row") for x in _transposed(table, request))]
    tally = max(ways, key=lambda way: way.rating([*request.columns, expected]))
    means = tally.expected if expected is None else named_columns(tally.table, [expected])
    columns = named_columns(tally.table, request.columns) or tally.counts(means, request.grid)
    if len(columns) == tally.table.width > 1:  # a grid is read as it lies
        tally, columns = ways[0], list(ways[0].numbers)
    if request.columns and set(columns) & {*means, *tally.categories[: bool(tally.series)]}:
        cause = f"{tally.describe(columns)} holds categories or expected counts"
        raise ReadError(cause, "choose the observed counts with {}", column=...)
    arrays = [read_values(tally.table.select(columns), request).array.astype(float)]
    request.notes.append(f"the counts are in {tally.describe(columns)}")
    if means:
        request.notes.append(f"the expected counts are in {tally.describe(means)}")
        x = read_values(tally.table.select(means), replace(request, exact=False, notes=[])).array
        if len(x) != len(arrays[0]):
            raise ReadError(f"it has {len(arrays[0]):,} counts, but {len(x):,} expected ones")
        # Probabilities and percentages may each have been rounded to a hundredth.
        is_shares = min(abs(x.sum() - 1), abs(x.sum() / 100 - 1)) <= min(len(x), 10) / 200
        arrays.append(x / x.sum() if is_shares and x.sum() != arrays[0].sum() else x)
    elif others := [i for i in tally.series if i not in columns]:
        note = advice("; expected counts need {}", expected=...)
        request.notes.append(Advice(f"left out {tally.describe(others)}", note))
    if len((stated.labels or stated.support or ())[: len(arrays[0]) + 1]) != len(arrays[0]):
        tally.refuse_totals(arrays)
    return tally.arrange(arrays, columns + means, stated) if len(columns) == 1 else arrays


class _Tally:
    """A table's columns, sorted into words, numbered categories, and other series of numbers.

    A few counts may be as ``regular`` as categories by chance. Such a column stays a series, so
    that the user is asked, unless it is long or of another size than the rest.
    """

    def __init__(self, table: Table, noun: str) -> None:
        self.table, self.noun = table, noun
        cells = {i: list(filter(None, c)) for i, c in enumerate(table.head) if any(c)}
        parsed = {i: table.dialect.numbers(column) for i, column in cells.items()}
        self.numbers = {i: x for i, x in parsed.items() if 2 * len(x) > len(cells[i])}
        # A word that stands in every row names the number after it: "seen 728 expected 700".
        tags = {i: c[0] for i, c in cells.items() if len(set(c)) == 1 < len(c) and not parsed[i]}
        self.cells, self.names = cells, {i: tags.get(i - 1) or table.name(i) for i in cells}
        self.words = [i for i in cells if i not in self.numbers and i not in tags]
        expected = (i for i in cells if _EXPECTED.search(self.names[i]) or tags.get(i - 1) == "E")
        self.expected = list(expected)[:1]
        self.is_bare = not table.names and len(self.numbers) == len(cells)
        numbers = [i for i in self.numbers if i not in self.expected and not self._is_margin(i)]
        self.shares = [i for i in numbers if _SHARES.search(f"{self.names[i]} {cells[i][0]}")]
        # These hold counts or categories. If there is only one, it must be the counts.
        self.candidates = [i for i in numbers if i not in self.shares]
        self.regular = list(filter(self._is_regular, self.candidates))
        self.categories = list(filter(self._is_categories, self.regular))
        self.series = [i for i in numbers if i not in self.categories]
        doubtful = (i for i in self.regular if i in self.series)
        self.doubtful = [i for i in doubtful if len(self.series) == 2 or count_up(cells[i])]
        pairs = combinations(self.series[:_MOST_SERIES], 2)
        self.twins = [two for two in pairs if self._are_twins(*map(self.numbers.__getitem__, two))]

    def describe(self, columns: list[int]) -> str:
        return describe(self.table, columns, self.noun)

    def _is_margin(self, i: int) -> bool:
        """Whether a column is named as a total and repeats the one before, as in a crosstab."""
        is_named = self.names[i] == "All" or SUMMARY.fullmatch(self.names[i]) is not None
        return is_named and self.numbers[i] == self.numbers.get(i - 1)

    def _is_index(self, i: int) -> bool:
        """Whether a column has no name though others have, as the index of pandas or R has none."""
        return bool(self.table.names) and not self.names[i]

    def _is_regular(self, i: int) -> bool:
        """Whether numbers look like categories, as the sides of a die or the edges of bins do."""
        cells, ordered = self.cells[i], sorted(self.numbers[i])
        is_inner = len(self.numbers) > 4 and i != next(iter(self.numbers))
        if len(self.candidates) < 2 or is_inner or not len(set(cells)) == len(cells) > 1:
            return False
        steps = {round(b - a, 9) for a, b in pairwise(ordered)}
        if self._is_index(i) or ordered[0] < 0 or (steps == {1} and ordered[0] < 2):
            return True
        if len(steps) == 1:
            shortest = 5 if self.numbers[i] != ordered else 3 if steps == {1} else 4
            return len(cells) >= shortest and not math.isclose(sum(ordered), 1)
        is_crowded = ordered[0] <= 3 and ordered[-1] - ordered[0] < 2 * len(ordered) - 2
        return is_crowded and len(cells) > 3 and not any(x % 1 for x in ordered)

    def _is_categories(self, i: int) -> bool:
        x = self.numbers[i]
        largest = max(sum(self.numbers[j]) for j in self.candidates if j != i)
        is_apart = min(x) < 0 or not _are_even([sum(x), largest])
        steps = {b - a for a, b in pairwise(sorted(x) if len(x) > 6 else x)}
        is_counting = steps == {1} and (len(x) > 4 or not self.is_bare)
        return is_apart or is_counting or self._is_index(i)

    def _are_twins(self, a: list[float], b: list[float]) -> bool:
        """Whether two series have one total, as observed and rounded expected counts have."""
        gap, is_even, is_pair = abs(sum(a) - sum(b)), _are_even(a + b), len(self.series) == 2
        if min(len(set(a)), len(set(b))) == 1 < len(a) - 1 or (is_pair and not is_even):
            return gap <= len(a) / 3
        if not is_pair:
            return gap == 0 and not is_even
        # Two lines of even counts often agree by chance, but expected counts are not as jagged.
        return gap <= len(a) // 5 and (len(a) < 5 or _has_one_peak(a) or _has_one_peak(b))

    def rating(self, wanted: list[Any]) -> tuple[int, ...]:
        """Rate how plainly the columns are a tally's series, by the surest sign first."""
        named = any(name in wanted and not name.isdecimal() for name in self.names.values())
        hints = [self.categories, self.shares, self.doubtful, self.twins]
        hints = hints if len(self.series) < 5 else [[]] * 4
        signs = named, self.expected, len(self.series) == 1, *hints
        few = 0 if self.table.names else max(4 - len(self.series), 0)
        return len(self.table.head[0]) > 1, *map(bool, signs), few

    def counts(self, expected: list[int], grid: bool) -> list[int]:
        """Return the only series that can be the counts, or all of a grid."""
        series = [i for i in self.series if i not in expected]
        columns = [i for i in series if i not in self.shares]
        columns = [i for i in columns if not any(x % 1 for x in self.numbers[i])] or columns
        if self.shares and all(self._is_index(i) or count_up(self.cells[i]) for i in columns):
            cause = f"there are shares in {self.describe(self.shares)}, but no counts"
            raise ReadError(cause, "the test needs to know how often each category came up")
        if not self.numbers:
            raise ReadError("it has no column or row of counts; write one count to a line")
        are_categories = len(series) == 1 and len(x := self.cells[series[0]]) > 4 and count_up(x)
        if not columns or are_categories:
            raise ReadError("it is not plain where its counts are", "choose with {}", column=...)
        if len(columns) == 1 and (
            expected or all(self._adds_nothing(i, columns[0]) for i in series)
        ):
            return columns
        may_be_grid, lines = columns == series and not expected, [self.numbers[i] for i in series]
        if may_be_grid:
            _refuse_margins(lines)
        # Beside its rows' labels, only a large grid is plain.
        is_bare = self.is_bare and not self.categories
        is_plain = (is_bare or len(series) > 3) and not (self.twins or self.table.names)
        is_plain = is_plain and not self.doubtful and _are_alike(lines)
        if may_be_grid and (is_plain or (grid and (is_bare or not self.twins))):
            return columns
        options: dict[str, Any] = {"column": ..., "expected": ...}
        mend = "choose the observed with {}, and any expected counts or probabilities with {}"
        may_be_grid &= is_bare or (len(series) > 3 and not self.twins)
        if self.twins and len(series) == 2:
            a, b = sorted(series, key=self._likeness_to_expected)
            options = {"column": a + 1, "expected": b + 1}
            mend = "for the observed and the expected, give {} {}, or swap the two"
            # Equal totals arise by chance only among small or even counts.
            may_be_grid &= _are_even(lines[0] + lines[1]) or sum(lines[0]) < 100
        if may_be_grid:
            mend, options["grid"] = (
                mend + "; or, if every number is an observed count, give {}",
                True,
            )
        raise ReadError(f"{self.describe(series)} may be counts", mend, **options)

    def _likeness_to_expected(self, i: int) -> tuple[bool, ...]:
        """Rate a series as the expected counts, which are often fractional, constant or round."""
        x, is_named = self.numbers[i], self.names[i].lower() in ("e", "exp")
        return any(n % 1 for n in x), is_named, len(set(x)) == 1, not any(n % 5 for n in x)

    def _adds_nothing(self, i: int, column: int) -> bool:
        """Whether a series is the counts, or equal shares, or plainly the counts' own shares."""
        x, counts = self.numbers[i], self.numbers[column]
        if i == column or i not in self.shares or len(set(x)) == 1:
            return i == column or i in self.shares
        gaps = (abs(a / sum(x) - b / (sum(counts) or 1)) for a, b in zip(x, counts, strict=False))
        return sum(x) > 0 and max(gaps) < (0.01 if _are_even(counts) else 0.0006 * (len(x) > 3))

    def refuse_totals(self, arrays: list[NDArray[Any]]) -> None:
        """Refuse a total, or a setting such as "seed: 42", that stands among the counts."""
        size, labelled = len(arrays[0]), self.words + self.categories
        labels = self.cells[labelled[0]] if labelled else [""]
        # Of three counts one may be the sum of the others by chance, so it must be labelled too.
        first, last = (
            size > 2 and all(2 * x[end] == x.sum() >= 40 for x in arrays) for end in (0, -1)
        )
        first &= size > 3 or bool(_TOTAL.search(labels[0]))
        last &= size > 3 or labels[-1][:1].isalpha()
        # Below numbered categories, Excel adds the bin "More", and uniq counts the file's header.
        is_added = len(arrays) == 1 and size > 2 and arrays[0][-1] <= 1
        is_added &= all(map(self.table.dialect.number, labels[:-1]))
        is_added &= not any(map(str.isdigit, labels[-1]))
        unless = "; if it is a count like them, state the range or the labels"
        if last or ((is_added or _RESULT.fullmatch(labels[-1])) and len(labels) == size):
            cause = f"the last number, {arrays[0][-1]:.0f}, seems to be a total or a remark"
            raise ReadError(cause, f"leave it out with {{}}{unless}", count=size - 1)
        # A first count may well be half of all, if the others fall away as run lengths do.
        is_total = first and (_TOTAL.search(labels[0]) or _are_even(arrays[0][1:].tolist()))
        if is_total or (labels[0].isalpha() and size > 2 and count_up(labels[1:])):
            cause = f"the first number, {arrays[0][0]:.0f}, seems to be a total or a setting"
            raise ReadError(cause, f"remove it, or leave its line out with {{}}{unless}", skip=...)

    def arrange(self, arrays: list[NDArray[Any]], used: list[int], stated: Request) -> list[Any]:
        """Give each stated category its count, which is 0 if it has no row."""
        numbered = [i for i in self.categories or self.regular if i not in used]
        choices = self.words + numbered if stated.labels else numbered + self.words
        support, size = stated.labels or stated.support, len(arrays[0])
        if not choices:
            if support and len(support) != size:
                raise ReadError(f"it has {size:,} counts for {len(support):,} categories")
            return arrays
        if support:
            found = read_values(self.table.select(choices[:1]), stated).array.tolist()
            if len(set(found)) != size:
                raise ReadError("each count needs a stated category of its own; remove other rows")
            ordered = np.zeros((len(arrays), len(support)))
            ordered[:, found if stated.labels else list(map(support.index, found))] = arrays
            return list(ordered)
        numbers = self.numbers.get(choices[0], [])
        if {1} < {b - a for a, b in pairwise(sorted(set(numbers)))} and len(arrays) == 1:
            whole = range(int(min(numbers)), int(max(numbers)) + 1)
            mend = "if those could occur give {}, or else list the others as labels"
            raise ReadError("its categories have gaps", mend, support=whole)
        if len(numbers) == size:
            return [x[np.argsort(numbers, kind="stable")] for x in arrays]
        stated.notes.append(
            f"the categories are {listing(list(map(quote, self.cells[choices[0]])))}"
        )
        return arrays


def _are_even(counts: list[float]) -> bool:
    """Whether numbers differ little more than the counts of equally likely cells do."""
    mean, df = sum(counts) / len(counts), len(counts) - 1
    return sum((x - mean) * (x - mean) for x in counts) <= mean * (df + 6 * math.sqrt(2 * df))


def _has_one_peak(x: list[float]) -> bool:
    falls = [b < a for a, b in pairwise(x) if a != b]
    return falls == sorted(falls) or max(x) - min(x) <= 1


def _are_alike(lines: list[list[float]]) -> bool:
    """Whether lines are all counts. Categories and weights stand in order, or apart from counts."""
    is_even, side = _are_even(list(chain(*lines))), min(len(lines), len(lines[0]))
    shortest = 5 if is_even or side > 2 else 3
    in_order = any(len(set(x)) >= shortest and sorted(x) in (x, x[::-1]) for x in lines[:2])
    overlap = side > 2 and max(map(min, lines)) <= min(map(max, lines))
    means = [sum(x) / len(x) for x in lines]
    is_close = len(lines[0]) > 2 and max(means) < (2.5 if side > 3 else 1.5) * min(means)
    return (is_even or overlap or is_close) and not (in_order or _has_percentages(lines))


def _has_percentages(lines: list[list[float]]) -> bool:
    """Whether one of the first two lines is equal shares, or the other's, in whole per cent."""
    pairs = [(x, model) for x, other in permutations(lines[:2]) for model in (other, [1] * len(x))]
    return any(x == [round(100 * n / (sum(model) or 1)) for n in model] for x, model in pairs)


def _refuse_margins(series: list[list[float]]) -> None:
    """Refuse a grid that has totals at its edge, or that begins with the numbers of its columns."""
    across = list(zip(*series, strict=False))
    for lines in (series, across):
        if len(lines) > 2 and all(len(x) > 2 and x[-1] == sum(x[:-1]) > 0 for x in lines):
            cause = "its last row or column holds the totals of the others"
            raise ReadError(cause, "leave it out with {} or {}", count=..., column=...)
    if len(series) > 4 and len(across) > 2 and count_up([f"{x:.0f}" for x in across[0]]):
        raise ReadError("its first row numbers the columns", "leave it out with {}", skip=...)


def _transposed(table: Table, request: Request) -> list[Table]:
    """Return the table whose columns are the rows of this one, if those may be its series."""
    if not table.head or len(table.head[0]) > _MOST_SERIES:
        return []
    rows = [list(filter(None, row)) for row in zip_longest(*table.head)]
    names = [list(takewhile(lambda cell: not table.dialect.number(cell), row)) for row in rows]
    series = [row[len(name) :] for row, name in zip(rows, names, strict=True)]
    if len(series) == 1 and len(row := series[0]) > 7 and not len(row) % 2 and count_up(row[::2]):
        series, names = [row[::2], row[1::2]], [[], []]  # each category is followed by its count
    if (size := min(filter(None, map(len, series)), default=0)) < 2:
        return []
    if table.names:  # they go last, so that the rows keep their numbers
        series, names = [*series, table.names[-size:]], [*names, []]
    if any(SUMMARY.fullmatch(cells[-1]) for cells in series if cells):
        series = [cells[:-1] for cells in series]
    marks = replace(request, decimal=table.dialect.decimal, thousands=table.dialect.thousands)
    titles = [" ".join(name).rstrip(":") for name in names]
    return [columns_table(series, titles if all(titles[: len(rows)]) else None, marks)]
