"""Tell apart, in a table of counts, the categories, the counts and the expected counts."""

import math
import re
from dataclasses import replace
from itertools import chain, combinations, pairwise, takewhile, zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rngext.io._cells.dialect import SUMMARY, count_up
from rngext.io._cells.table import Table, columns_table
from rngext.io._columns import describe, named_columns
from rngext.io._request import ReadError, Request
from rngext.io._values.reader import read_values
from rngext.io.wording import advice, quote
from rngext.options import Advice

_EXPECTED = re.compile(r"expect|theoretical", re.IGNORECASE)
_PROBABILITY = re.compile(r"expect|theoretical|prob|odds|weight|chance", re.IGNORECASE)
_TOTAL = re.compile(r"total|sum|\b(?:all|n|flips|tosses|trials|samples)\b", re.IGNORECASE)
_RESULT = re.compile(r"(?:expected|chi\W?(?:2|sq\w*)|df)\W*", re.IGNORECASE)
# A tally has few series: categories, counts, and what is derived from them.
_MOST_SERIES = 8


class _Tally:
    """A table's columns, sorted into words, numbered categories, and other series of numbers.

    ``twins`` are the pairs of columns that have about the same total, as observed and expected
    counts do.
    """

    def __init__(self, table: Table, noun: str, grid: bool) -> None:
        self.table, self.noun, self.grid = table, noun, grid
        self.cells = {i: list(filter(None, c)) for i, c in enumerate(table.head) if any(c)}
        parsed = {i: table.dialect.numbers(cells) for i, cells in self.cells.items()}
        self.numbers = {i: x for i, x in parsed.items() if 2 * len(x) > len(self.cells[i])}
        totals = {i: sum(parsed[i]) for i in list(self.numbers)[:_MOST_SERIES]}
        pairs = combinations(totals, 2)
        self.twins = [(a, b) for a, b in pairs if abs(totals[a] - totals[b]) <= len(parsed[a]) / 3]
        self.expected = [i for i in self.cells if _EXPECTED.search(table.name(i))][:1]
        for i, cells in self.cells.items():  # or the word may stand before the number in each row
            if len(cells) > 1 and all(map(_EXPECTED.search, cells)) and i + 1 in self.cells:
                self.expected = [i + 1]
        self.words = [i for i in self.cells if i not in (*self.numbers, *self.expected)]
        every = list(chain(*parsed.values()))
        is_bare = not (table.names or self.words) and min(every, default=-1) >= 0
        self.is_even = is_bare and _are_even(every)
        self.categories = [i for i in self.numbers if self._is_categories(i)]
        self.series = [i for i in self.numbers if i not in (*self.categories, *self.expected)]

    def _is_categories(self, i: int) -> bool:
        """Whether numbers are too regular for counts, as those of a die or of bins' edges are."""
        cells, numbers, name = self.cells[i], sorted(self.numbers[i]), self.table.name(i)
        if len(self.numbers) < 2 or _PROBABILITY.search(name) or len(set(cells)) < len(cells):
            return False
        if self.table.names and not name:
            return True  # an index, such as pandas and R write without a name
        if self.is_even and len(cells) < 5 and (self.grid or not count_up(sorted(cells))):
            return False  # a few counts may be regular by chance
        if count_up(cells) and len(cells) > 1:
            return True
        steps = {round(b - a, 9) for a, b in pairwise(numbers)}
        if len(self.numbers) > 4 or any(i in two for two in self.twins):
            return False  # among many columns, some counts are regular by chance
        if numbers[0] < 0 or (steps == {1} and numbers[0] < 2):
            return True
        if len(steps) == 1:
            is_rising = self.numbers[i] == numbers
            is_long = len(cells) > (4 if not is_rising else 2 if steps == {1} else 3)
            return is_long and not math.isclose(sum(numbers), 1)
        is_crowded = numbers[0] <= 3 and numbers[-1] - numbers[0] < 2 * len(numbers) - 2
        return is_crowded and len(cells) > 3 and not (self.grid or any(x % 1 for x in numbers))

    def rating(self, wanted: list[Any]) -> tuple[int, ...]:
        """Rate how plainly the columns are a tally's series, by the surest sign first."""
        named = any(name in wanted and not name.isdecimal() for name in self.table.names or ())
        hints = (self.categories, self.twins) if len(self.series) < 5 else ([], [])
        signs = named, self.expected, len(self.series) == 1, *hints
        few = 0 if self.table.names else max(4 - len(self.series), 0)
        return len(self.table.head[0]) > 1, *map(bool, signs), few

    def counts(self, expected: list[int]) -> list[int]:
        """Return the only series that can be the counts, or all of a bare grid."""
        columns = [i for i in self.series if i not in expected]
        if len(columns) == 1 and not (len(c := self.cells[columns[0]]) > 4 and count_up(c)):
            return columns
        if not self.numbers:
            raise ReadError("it has no column or row of counts; write one count to a line")
        if len(columns) < 2:
            raise ReadError("it is not plain where its counts are", "choose with {}", column=...)
        cause = f"{describe(self.table, columns, self.noun)} may be counts"
        series = [self.numbers[i] for i in columns]
        is_whole = all(cell.isdecimal() for i in columns for cell in self.cells[i])
        is_bare = is_whole and len(columns) == self.table.width
        twins = [two for two in self.twins if set(two) <= set(columns)]
        if is_whole:
            _refuse_margins(series)
        if twins and len(columns) < (3 if is_bare else 5) and not (is_bare and self.grid):
            # Expected counts are the constant or the fractional ones, or else stand second.
            first = self.numbers[twins[0][0]]
            a, b = twins[0][:: -1 if len(set(first)) == 1 or any(x % 1 for x in first) else 1]
            mend = "for the observed and the expected, give {} {}"
            raise ReadError(cause, mend, column=a + 1, expected=b + 1)
        # Beside its rows' labels, only a large grid is plain.
        is_grid = is_whole and (is_bare or len(columns) > 3) and _is_grid(series, bool(twins))
        if not expected and (self.grid or (is_grid and not self.table.names)):
            return columns
        mend = "choose the observed with {}, and any expected counts with {}"
        if is_grid or (is_bare and not self.table.names):
            raise ReadError(cause, f"{mend}, or all with {{}}", column=..., expected=..., grid=True)
        raise ReadError(cause, mend, column=..., expected=...)

    def refuse_totals(self, arrays: list[NDArray[Any]]) -> None:
        """Refuse a total, or a setting such as "seed: 42", that stands among the counts."""
        size, labelled = len(arrays[0]), self.words + self.categories
        labels = self.cells[labelled[0]] if labelled else [""]
        # Of three counts one may be the sum of the others by chance, so its label must say so too.
        first, last = (
            (size > 3 or (size == 3 and _TOTAL.search(labels[end]) is not None))
            and all(2 * x[end] == x.sum() >= 40 for x in arrays)
            for end in (0, -1)
        )
        unless = "; if it is a count like them, state the range or the labels"
        is_result = _RESULT.fullmatch(labels[-1]) and len(labels) == size
        if last or is_result:
            what = f"labelled {quote(labels[-1])}" if is_result else "the total of the others"
            cause = f"the last count is {what}"
            raise ReadError(cause, f"leave it out with {{}}{unless}", count=size - 1)
        # A first count may well be half of all, if the others fall away as run lengths do.
        is_total = first and (_TOTAL.search(labels[0]) or _are_even(arrays[0][1:].tolist()))
        if is_total or (labels[0].isalpha() and size > 2 and count_up(labels[1:])):
            cause = f"the first number, {arrays[0][0]:.0f}, seems to be a total or a setting"
            raise ReadError(cause, f"remove it, or leave its line out with {{}}{unless}", skip=...)

    def arrange(self, arrays: list[NDArray[Any]], stated: Request) -> list[NDArray[Any]]:
        """Give each stated category its count, which is 0 if it has no row."""
        choices = self.words + self.categories if stated.labels else self.categories + self.words
        support = stated.labels or stated.support
        if not choices:
            if support and len(support) != len(arrays[0]):
                raise ReadError(f"it has {len(arrays[0]):,} counts for {len(support):,} categories")
            return arrays
        if support:
            found = read_values(self.table.select(choices[:1]), stated).array.tolist()
            if len(set(found)) != len(arrays[0]):
                raise ReadError("each count must have a category of its own")
            ordered = np.zeros((len(arrays), len(support)))
            ordered[:, found if stated.labels else list(map(support.index, found))] = arrays
            return list(ordered)
        numbers = self.numbers.get(choices[0], [])
        if {1} < {b - a for a, b in pairwise(sorted(set(numbers)))} and len(arrays) == 1:
            whole = range(int(min(numbers)), int(max(numbers)) + 1)
            mend = "if those could occur give {}, or else list the others as labels"
            raise ReadError("its categories have gaps", mend, support=whole)
        if len(numbers) == len(arrays[0]):
            return [x[np.argsort(numbers, kind="stable")] for x in arrays]
        first = ", ".join(map(quote, self.cells[choices[0]][:8]))
        stated.notes.append(f"the categories begin {first}")
        return arrays


def _are_even(counts: list[float]) -> bool:
    """Whether numbers differ little more than the counts of equally likely cells do."""
    mean, df = sum(counts) / len(counts), len(counts) - 1
    return sum((x - mean) ** 2 for x in counts) <= mean * (df + 6 * math.sqrt(2 * df))


def _refuse_margins(series: list[list[float]]) -> None:
    """Refuse a grid that has totals at its edge, or that begins with the numbers of its columns."""
    across = list(zip(*series, strict=False))
    for lines in (series, across):
        if len(lines) > 2 and all(len(x) > 2 and x[-1] == sum(x[:-1]) > 0 for x in lines):
            cause = "its last row or column holds the totals of the others"
            raise ReadError(cause, "leave it out with {} or {}", count=..., column=...)
    if len(series) > 4 and len(across) > 2 and count_up([f"{x:.0f}" for x in across[0]]):
        raise ReadError("its first row numbers the columns", "leave it out with {}", skip=...)


def _is_grid(series: list[list[float]], has_twins: bool) -> bool:
    """Whether bare series are all counts, with no categories or expected counts among them."""
    side, is_even = min(len(series), len(series[0])), _are_even(list(chain(*series)))
    if side > 2 and is_even:  # unless one series is constant, as expected counts often are
        return not (has_twins and any(len(set(s)) == 1 for s in series))
    # Categories and expected counts stand apart from the observed, or stand in order.
    in_order = any(len(s) > 2 and sorted(s) in (s, s[::-1]) for s in series)
    overlap = max(map(min, series)) <= min(map(max, series))
    return (is_even or (overlap and side > 2)) and not (in_order or has_twins)


def read_tally(
    table: Table, request: Request, expected: int | str | None, stated: Request
) -> list[NDArray[Any]]:
    """Return the counts and any expected counts, in the order of the ``stated`` categories."""
    ways = [_Tally(table, "column", request.grid)]
    ways += [_Tally(turned, "row", request.grid) for turned in _transposed(table, request)]
    tally = max(ways, key=lambda way: way.rating([*request.columns, expected]))
    means = tally.expected if expected is None else named_columns(tally.table, [expected])
    columns = named_columns(tally.table, request.columns) or tally.counts(means)
    if len(columns) == tally.table.width > 1:  # a grid is read as it lies
        tally, columns = ways[0], list(ways[0].numbers)
    table, noun = tally.table, tally.noun
    if request.columns and set(columns) & {*means, *tally.categories[: bool(tally.series)]}:
        cause = f"{describe(table, columns, noun)} holds categories or expected counts"
        raise ReadError(cause, "choose the observed counts with {}", column=...)
    arrays = [read_values(table.select(columns), request).array[: request.count].astype(float)]
    request.notes.append(f"the counts are in {describe(table, columns, noun)}")
    if means:
        request.notes.append(f"the expected counts are in {describe(table, means, noun)}")
        x = read_values(table.select(means), replace(request, exact=False, notes=[])).array
        if len(x := x[: request.count]) != len(arrays[0]):
            raise ReadError(f"it has {len(arrays[0]):,} counts, but {len(x):,} expected ones")
        is_percent = abs(x.sum() - 100) < 0.2 and abs(arrays[0].sum() - 100) > 1
        arrays.append(x / 100 if is_percent else x)
    elif others := [i for i in tally.series if i not in columns]:
        note = advice("; expected counts need {}", expected=...)
        request.notes.append(Advice(f"left out {describe(table, others, noun)}", note))
    if len((stated.labels or stated.support or ())[: len(arrays[0]) + 1]) != len(arrays[0]):
        tally.refuse_totals(arrays)
    return tally.arrange(arrays, stated) if len(columns) == 1 else arrays


def _transposed(table: Table, request: Request) -> list[Table]:
    """Return the table whose columns are the rows of this one, if those may be its series."""
    if len(table.head[0]) > _MOST_SERIES:
        return []
    rows = [list(filter(None, row)) for row in zip_longest(*table.head)]
    names = [list(takewhile(lambda c: not table.dialect.is_number(c), row)) for row in rows]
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
