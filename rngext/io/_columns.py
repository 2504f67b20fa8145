"""Choose the columns that hold the values, and note or refuse what would be left out."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import chain, cycle, pairwise

from rngext.io._cells.delimited import is_meant_as_value
from rngext.io._cells.dialect import INTEGER, Dialect, count_up
from rngext.io._cells.table import Table
from rngext.io._request import ReadError, Request, choose
from rngext.io.wording import listing, quote

_PANDAS_INDEX = re.compile(r"|Unnamed: \d+(?:\.\d+)?")
_MOST_TALLY_ROWS = 20
_COUNTS = re.compile(r"counts?$|freq|observed|tally", re.IGNORECASE)
_FOR_COUNTS = " (a table of counts is for the test chi_square_counts)"


def choose_columns(table: Table, request: Request) -> Sequence[int]:
    """Return the columns that the caller named, or else those that plainly hold the values."""
    if request.columns:
        return named_columns(table, request.columns)
    columns = range(table.width) if table.is_matrix else _plain_choice(table, request)
    if len(columns) > 1:
        header = f", below the header {quote(' '.join(table.names).strip())}" if table.names else ""
        request.notes.append(f"a grid {len(columns):,} wide, read row by row{header}")
    return columns


def _plain_choice(table: Table, request: Request) -> list[int]:
    columns, why = _value_columns(table), "as row numbers or text"
    is_parted = request.replace is False and _are_parted(columns)
    may_differ = len(columns) > 1 and not request.grid
    if may_differ and (table.names or is_parted or _are_unlike(table, columns)):
        if request.replace is not False or not _parts_of_draw(table, columns):
            raise _ambiguous(table, columns, request)
        columns, why = _parts_of_draw(table, columns), "as no part of the draw"
    if left := sorted({i for i, cells in enumerate(table.head) if any(cells)}.difference(columns)):
        if table.names is None and len(columns) > 1:
            _refuse_hidden_values(table, columns, left)
        if request.labels and request.replace is None and len(columns) == 1:
            _refuse_tally(table, columns[0], left)
        request.notes.append(f"left out {why}: {describe(table, left)}")
    return columns


def named_columns(table: Table, wanted: Sequence[int | str]) -> list[int]:
    """Return the indices of columns given by name, or by position from 1."""
    columns = [choose("column", name, table.names or [""] * table.width) for name in wanted]
    if len(set(columns)) < len(columns):
        raise ReadError("the same column is chosen twice")
    return columns


def describe(table: Table, columns: Sequence[int], noun: str = "column") -> str:
    """Return "columns 1 ('run'), 3 ('u')", with its first cell for a column that has no name."""
    shown = [f"{i + 1} ({quote(table.name(i) or table.head[i][0])})" for i in columns]
    return f"{noun}{'s' * (len(columns) > 1)} {listing(shown)}"


def _value_columns(table: Table) -> list[int]:
    """Return the columns with values in them, other than row numbers."""
    cells, names, dialect = table.head, table.names, table.dialect
    filled = [i for i, column in enumerate(cells) if any(column)]
    if len(cells[0]) == 1 and names is None:
        # In a lone row only a leading label, such as R's [1] or "1.", is known to be no value.
        first, *rest = [cells[i][0] for i in filled] or [""]
        is_numbering = first == "1." and not any(cell.endswith(".") for cell in rest)
        return filled[bool(rest) and (is_numbering or not is_meant_as_value(first, dialect)) :]
    columns = [i for i in filled if any(map(dialect.is_value, cells[i]))]
    if len(filled) > 1 or len(names or ()) > 1:
        # A few rows may read 1, 2, 3 by chance, so trust only a first column beside fractions.
        mixed = len(cells[0]) > 1 and not all(_is_whole(cells[i]) for i in filled)
        likely = filled[0] if mixed else None
        columns = [i for i in columns if not _is_index(table, i, i == likely)]
    if columns:
        return columns
    # The values are labels, which recur, or are missing or misspelt: their column will say which.
    counts = Counter(chain.from_iterable(cells))
    varied = [i for i in filled if len(set(cells[i])) > 1]
    recurring = [i for i in varied if 2 * sum(counts[c] > 1 for c in cells[i]) > len(cells[i])]
    others = [i for i in range(table.width) if any(cells[i]) or table.name(i)]
    return recurring or others[-1:] or [0]


def _are_parted(columns: Sequence[int]) -> bool:
    """Whether text sets some columns apart, as the day in "6 Jan 4 9 12" or a bonus after "+"."""
    return len({b - a for a, b in pairwise(columns)}) > 1


def _is_whole(column: Sequence[str]) -> bool:
    return all(map(INTEGER.fullmatch, filter(None, column)))


def _is_index(table: Table, i: int, likely: bool) -> bool:
    """Whether a column numbers the rows. A short one must also be named, or be ``likely`` to."""
    column, named = table.head[i], table.names is not None
    if named and _PANDAS_INDEX.fullmatch(table.name(i)) and all(map(INTEGER.fullmatch, column)):
        return True
    if len(column) < 5:
        return (likely or named) and count_up(column)
    # Allow for a few rows that are damaged or were deleted, but not for a total with no label.
    steps = _steps(column, table.dialect)
    is_newest_first = len(steps) > 9 and set(steps) == {-1}
    is_counting = is_newest_first or 4 * steps.count(1) >= 3 * (len(column) - 1)
    return (
        is_counting and column[-1] != "" and not any(x % 1 for x in table.dialect.numbers(column))
    )


def _steps(column: Sequence[str], dialect: Dialect) -> list[float]:
    return [round(b - a, 9) for a, b in pairwise(dialect.numbers(column))]


def _are_unlike(table: Table, columns: Sequence[int]) -> bool:
    """Whether columns are of different kinds, and so no grid."""
    cells, dialect = [list(filter(None, table.head[i])) or [""] for i in columns], table.dialect
    if not any(dialect.is_value(c[0]) for c in cells):  # a grid has the same words in every column
        return len(cells[0]) > 9 and not set(cells[0]) & set(cells[-1])
    if len(cells[0]) > 2 and len({(_is_whole(c), dialect.is_list(c[0])) for c in cells}) > 1:
        return True
    # Times and labels go up in equal steps, and random numbers do not.
    steps = _steps(cells[0], dialect)
    if len(steps) < 4:
        return bool(steps) and count_up(cells[0])
    first, last = dialect.numbers(cells[0]), dialect.numbers(cells[-1])
    return (steps[0] > 0 and len(set(steps)) == 1) or (_is_group(first) and not _is_group(last))


def _is_group(numbers: list[float]) -> bool:
    """Whether a long column is in order, as 1, 1, 2, 2 is, or takes turns, as 1, 2, 1, 2 does."""
    distinct = sorted(set(numbers))
    in_turn = all(a == b for a, b in zip(numbers, cycle(distinct), strict=False))
    is_regular = in_turn or sorted(numbers) in (numbers, numbers[::-1])
    return len(numbers) >= 20 and len(distinct) > 1 and is_regular


def _are_alike(table: Table, columns: Sequence[int]) -> bool:
    """Whether columns could be parts of one sample: none lies far outside another's span."""
    cells = [table.head[i] for i in columns]
    numbers = list(map(table.dialect.numbers, cells))
    if _are_unlike(table, columns) or len(set(map(len, cells))) > 1:
        return False
    if not all(numbers):
        return not any(numbers)
    lows, highs = list(map(min, numbers)), list(map(max, numbers))
    if any(0 <= low < high < 1 for low, high in zip(lows, highs, strict=True)):
        return min(lows) >= 0 and max(highs) <= 1
    spans = [high - low for low, high in zip(lows, highs, strict=True)]
    return len(cells[0]) < 10 or 1.5 * min(spans) >= max(highs) - min(lows)


def _parts_of_draw(table: Table, columns: Sequence[int]) -> list[int]:
    """Return the only column of lists, or else most columns if they are named as b1, b2, b3."""
    if len(lists := [i for i in columns if table.dialect.is_list(table.head[i][0])]) == 1:
        return lists
    stems = {i: re.sub(r"\d+(?:st|nd|rd|th)?", "#", table.name(i)) for i in columns}
    stem, size = Counter(stems.values()).most_common(1)[0]
    parts = [i for i in columns if stems[i] == stem]
    # In sorted draws each column has its own span, so three or more need not be alike.
    is_draw = stem and 2 * size > len(columns) and (size > 2 or _are_alike(table, parts))
    return parts if is_draw else []


def _ambiguous(table: Table, columns: Sequence[int], request: Request) -> ReadError:
    cause = f"{describe(table, columns)} all hold values"
    if 0 < len(parts := _parts_of_draw(table, columns)) < len(columns):
        names = [table.name(i) or i + 1 for i in parts]
        return ReadError(cause, "choose, as with {}", column=names)
    if request.replace is False:
        mend = "give {} once for each column of the draw"
        if _are_parted(columns):
            return ReadError(cause, mend, column=...)
        return ReadError(cause, mend + ", or {} if they all are", column=..., grid=True)
    first = table.head[columns[0]]
    is_short = len(first) <= _MOST_TALLY_ROWS and _is_whole(first) and len(columns) < table.width
    if is_short or any(_COUNTS.match(table.name(i)) for i in columns):
        cause += _FOR_COUNTS
    elif parts or _are_alike(table, columns):
        mend = "read them row by row with {}, or choose with {}"
        return ReadError(cause, mend, grid=True, column=...)
    return ReadError(cause, "choose one with {}", column=...)


def _refuse_tally(table: Table, column: int, left: Sequence[int]) -> None:
    """Refuse to read as a sample labels that each stand once, beside what may be their counts."""
    labels = table.head[column]
    counts = [i for i in left if _is_whole(table.head[i]) and not _is_index(table, i, True)]
    is_once_each = len(set(labels)) == len(labels) > 1 and table.dialect.labels.issuperset(labels)
    if counts and is_once_each:
        cause = f"each label stands once, beside the numbers in {describe(table, counts)}"
        raise ReadError(cause + _FOR_COUNTS, "to read just the labels give {}", column=column + 1)


def _refuse_hidden_values(table: Table, columns: Sequence[int], left: Sequence[int]) -> None:
    """Refuse to drop, as text, cells such as 'Ann 4' whose numbers are like the grid's."""
    values = table.dialect.numbers(cell for i in columns for cell in table.head[i]) or [0]
    margin = (max(values) - min(values)) / 2
    for i in left:
        cells = list(filter(None, table.head[i]))
        found = [table.dialect.numbers(re.split(r"[\s=:\[\](){}]", cell)) for cell in cells]
        inner = [numbers[-1] for numbers in found if numbers]
        is_label = all(re.search(r"\d:\d\d|:$|^\W?\d+,?[])]$", cell) for cell in cells)
        if len(inner) < len(cells) or is_label or table.dialect.numbers(cells):
            continue
        # "Player 1" and "Player 2" only count up, perhaps again and again.
        is_counting = all(b >= a or b == inner[0] for a, b in pairwise(inner))
        is_name = is_counting and len({re.sub(r"\d", "", c) for c in cells}) == 1 < len(cells)
        if min(values) - margin <= min(inner) <= max(inner) <= max(values) + margin and not is_name:
            cause = f"{quote(cells[0])} in column {i + 1} may hold a value beside its text"
            raise ReadError(cause, "part them, or choose the others with {}", column=...)
