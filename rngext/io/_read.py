"""Read a whole file into a `Sample`."""

import operator
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypedDict, Unpack

import numpy as np
from numpy.typing import NDArray

from rngext.io._bytes import Source, opened
from rngext.io._cells.dispatch import find_table
from rngext.io._cells.table import HEAD_ROWS
from rngext.io._columns import choose_columns
from rngext.io._request import ReadError, Request
from rngext.io._tally import read_tally
from rngext.io._values.reader import read_values
from rngext.io.formats import Format
from rngext.io.wording import account, advice, counted, short_words
from rngext.options import Advice, Option, OptionError


class Options(TypedDict, total=False):
    """The keyword arguments that `read`, `read_exact` and `read_counts` share."""

    format: Format | None
    column: int | str | Sequence[int | str] | None
    grid: bool
    count: int | None
    skip: int | None
    skip_invalid: bool
    delimiter: str | None
    decimal: str | None
    thousands: str | None
    encoding: str | None
    sheet: int | str | None


@dataclass(frozen=True, eq=False)
class Sample:
    """The values in a file, with an account of how they were read.

    It prints as that account, and NumPy functions take it as its ``values``.

    Attributes
    ----------
    values : ndarray
        Numbers or labels in the file's order: one dimension, or a row for each draw if they were
        read with ``replace=False``.
    source : str
        The file's name.
    column : str or None
        The column's name, where the file gives one.
    notes : tuple of str
        All that was skipped or inferred.
    support : range or tuple of str or None
        The integers or labels that the file may hold, where an option or the format states them.
    integers : ndarray or None
        With a range, the integers as the file has them. `rngext.stats` tests these.
    rows : ndarray or None
        Where the file has several values in a row, its rows as far as they are of one length.
    expected : ndarray or None
        From `read_counts`, the expected counts or probabilities if the file has them.

    Examples
    --------
    >>> from io import StringIO
    >>> print(rngext.io.read(StringIO("run;u\\n1;0,44\\n2;0,81\\n")))
    Read 2 values from the input, column 'u'
      commas were read as decimal marks
      left out as row numbers or text: column 1 ('run')
    """

    values: NDArray[Any]
    source: str
    column: str | None = None
    notes: tuple[str, ...] = ()
    support: range | tuple[str, ...] | None = None
    integers: NDArray[Any] | None = None
    rows: NDArray[Any] | None = None
    expected: NDArray[Any] | None = None

    def __len__(self) -> int:
        return self.values.size

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.values, dtype=dtype, copy=copy)

    def __str__(self) -> str:
        return account(len(self), self.source, self.column, self.notes)


def read(
    source: Source,
    *,
    modulus: int | None = None,
    support: range | Sequence[str] | None = None,
    replace: bool | None = None,
    **options: Unpack[Options],
) -> Sample:
    """Read a file of numbers or labels.

    Titles, a header, row numbers, the encoding, the delimiter and the decimal mark are found
    from the file. Several columns without names are a grid, read row by row. Nothing is left
    out without a note, and an ambiguous file raises `ReadError`.

    Parameters
    ----------
    source : path or open file
        It may be compressed with gzip, bzip2 or xz.
    modulus : int, optional
        The file holds integers from 0 to ``modulus - 1``. Each is divided by it, as an LCG's
        output is. Words of b bits are divided by 2**b unless a range is given.
    support : range or sequence of str, optional
        The file holds integers in this range, such as ``range(1, 7)`` for a die, or these labels,
        such as ``["H", "T"]``. Labels of one character may run together. Without it the values
        are floats.
    replace : bool, optional
        False says that each row, or a single column, was drawn without replacement. The values
        then keep their rows, as `rngext.stats` takes them.
    format : str, optional
        Needed for ``"bits"``, ``"digits"`` and ``"hex"`` in text, and for little-endian ``"u8"``,
        ``"u16"``, ``"u32"``, ``"u64"``, ``"f32"`` and ``"f64"`` unless the name ends so. The
        formats ``"text"``, ``"json"``, ``"npy"``, ``"xlsx"`` and ``"parquet"`` are recognised.
    column : str or int or list of them, optional
        A name, or a position counted from 1. Several columns are read row by row.
    sheet : str or int, optional
        A workbook's sheet, likewise.
    grid : bool
        Read every column of numbers, row by row, in rows of any length.
    count : int, optional
        Read the first ``count`` values, and no more. It ends an endless pipe.
    skip : int, optional
        The number of lines before the first value, header included.
    skip_invalid : bool
        Leave out cells that are no numbers, and note how many.
    delimiter, decimal, thousands : str, optional
        The marks between cells (a space for any white space), before decimals and between
        groups of digits.
    encoding : str, optional
        The encoding of a text file.

    Returns
    -------
    Sample

    Raises
    ------
    ReadError
        If the file is ambiguous, damaged or too large.

    See Also
    --------
    read_counts, read_exact, stream

    Examples
    --------
    >>> from io import StringIO
    >>> rngext.io.read(StringIO("Table 1\\n0.44 0.81 0.14\\n0.05 0.93\\n")).values
    array([0.44, 0.81, 0.14, 0.05, 0.93])
    >>> rngext.io.read(StringIO("10\\n3\\n0\\n"), modulus=16).values
    array([0.625 , 0.1875, 0.    ])
    >>> rngext.io.read(StringIO("HTTH"), support=["H", "T"]).values.tolist()
    ['H', 'T', 'T', 'H']
    >>> rngext.io.read(StringIO("3 1 2\\n2 3 1\\n"), support=range(1, 4), replace=False).values
    array([[3, 1, 2],
           [2, 3, 1]])
    """
    if modulus is not None:
        if support is not None:
            raise OptionError(advice("give {} or {}, not both", modulus=..., support=...))
        support = range(modulus := operator.index(modulus))
    return _load(source, _request(support, options, modulus=modulus, replace=replace))


def read_exact(source: Source, **options: Unpack[Options]) -> Sample:
    """Read a generator's outputs unscaled, for `rngext.theory.identify`.

    Integers of up to 128 bits keep every digit. They are unsigned unless one is negative, and
    Python integers if one is too large for 64 bits. A file of fractions gives floats.

    Parameters
    ----------
    source : path or open file
    **options
        Those of `read`, from ``format`` on.

    Returns
    -------
    Sample

    Raises
    ------
    ReadError
        If the file is ambiguous, damaged or too large.

    See Also
    --------
    read

    Examples
    --------
    >>> from io import StringIO
    >>> rngext.io.read_exact(StringIO("x\\n18446744073709551615\\n7\\n")).values.tolist()
    [18446744073709551615, 7]
    """
    return _load(source, _request(None, options, exact=True))


def read_counts(
    source: Source,
    *,
    expected: int | str | None = None,
    support: range | Sequence[str] | None = None,
    **options: Unpack[Options],
) -> Sample:
    """Read a table of counts, for `rngext.stats.chi_square_counts`.

    The counts may stand in a column or in a row, alone or beside their categories and the
    expected counts. If the table lies in rows, ``column`` and ``expected`` choose rows.

    Parameters
    ----------
    source : path or open file
    expected : str or int, optional
        The column of expected counts, probabilities or percentages. One that is named
        "expected" is found without it.
    support : range or sequence of str, optional
        All the categories. The counts are put in this order, with 0 for one that has no row.
    **options
        Those of `read`, from ``format`` on.

    Returns
    -------
    Sample
        Its ``values`` are the counts, and it has ``expected`` if the file does.

    Raises
    ------
    ReadError
        If more than one column could be the counts, or the file is damaged.

    See Also
    --------
    read

    Examples
    --------
    >>> from io import StringIO
    >>> tally = rngext.io.read_counts(StringIO("tier,seen,expected\\nrare,9,10\\nepic,3,2\\n"))
    >>> tally.values, tally.expected
    (array([9., 3.]), array([10.,  2.]))
    """
    request = _request(None, options, exact=True, tally=True)
    stated = _request(support, options, notes=request.notes)
    with opened(source, request) as (data, name), find_table(data, request) as table:
        counts, *means = read_tally(table, request, expected, stated)
    return Sample(counts, name, notes=tuple(request.notes), expected=means[0] if means else None)


def _request(support: range | Sequence[str] | None, options: Options, **more: Any) -> Request:
    """Check the caller's options, among which ``support`` is a range or labels."""
    if unknown := options.keys() - Options.__annotations__.keys():
        raise TypeError(f"got an unexpected keyword argument {min(unknown)!r}")
    if support is None or isinstance(support, range):
        return Request(support=support, **options, **more)
    # Two integers in a tuple are likelier to be meant as the ends of a range.
    if isinstance(support, tuple) and list(map(type, support)) == [int, int]:
        raise TypeError(f"support must be a range, such as range(1, 7), or labels: {support!r}")
    labels = tuple(map(str, support))
    if len(set(labels)) < max(len(labels), 2) or not all(map(str.strip, labels)):
        raise OptionError(advice("{} must be two or more different labels", support=labels))
    return Request(labels=labels, **options, **more)


def _load(source: Source, request: Request) -> Sample:
    """Go from bytes to cells, to chosen columns, to values."""
    with opened(source, request) as (data, name), find_table(data, request) as table:
        columns = choose_columns(table, request)
        array, (height, width), rounded = read_values(table.select(columns), request)
        if not len(array := array[: request.count]):
            raise ReadError("it holds no numbers")
        if len(array) < (request.count or 0):
            cause = f"it holds {counted(len(array), 'value')}, fewer than "
            raise ReadError(Advice(cause, Option("count")))
        support, integers, values = _typed(array, table.word_bits, request)
        if request.replace is False and width == 1 and (size := _deck_size(array, request)):
            height, width = len(array) // size, size
        in_rows = min(height, len(array) // width) * width
        rows = (values if integers is None else integers)[:in_rows].reshape(-1, width)
        if request.replace is False and _are_draws(rows, array, request):
            values = values[:in_rows].reshape(rows.shape)
            integers = None if integers is None else rows
    if request.support is None:
        request.notes += short_words(array, table.word_bits)
    if rounded:
        request.notes.append("the integers are rounded, and have lost their last digits")
        support = integers = None
    if request.count is not None:
        request.notes.append(f"stopped after the first {request.count:,}, as asked")
    column = table.name(columns[0]) if len(columns) == 1 else ""
    several = rows if min(rows.shape) > 1 else None
    return Sample(values, name, column or None, tuple(request.notes), support, integers, several)


def _typed(array: NDArray[Any], bits: int | None, request: Request) -> tuple[Any, Any, Any]:
    """Return a sample's support, integers and values."""
    if request.labels:
        return request.labels, None, np.array(request.labels)[array]
    support = request.support or (range(2**bits) if bits else None)
    if support is not None:
        is_range = request.support is not None and request.modulus is None
        integers = _as_integers(array, signed=is_range)
        is_scaled = not (is_range or request.exact)
        return support, integers, _fractions(integers, support.stop) if is_scaled else integers
    if request.wants_integers(array[:HEAD_ROWS].tolist()):
        return None, None, _as_integers(array)
    # Single precision stays as it is: the tests allow for the bits that it lacks.
    single = array.dtype.kind == "f" and array.itemsize <= 4
    return None, None, np.require(array, np.float32 if single else np.float64, "W")


def _deck_size(array: NDArray[Any], request: Request) -> int:
    """Return the number of categories if a column can be several whole shuffles of them, or 0."""
    size = len((request.support or request.labels)[: len(array)])
    return size if 0 < size < len(array) and len(array) % size == 0 else 0


def _are_draws(rows: NDArray[Any], array: NDArray[Any], request: Request) -> bool:
    """Whether each row is a draw without replacement. One draw may be printed on several lines."""
    is_ragged = rows.size < len(array)
    is_shuffle = not (request.support or request.labels)[len(array) :]
    if rows.shape[1] == 1 or ((is_ragged or is_shuffle) and len(np.unique(array)) == len(array)):
        return False
    if is_ragged and len(array) != request.count:
        raise ReadError(f"draw {len(rows) + 1:,} has not the {rows.shape[1]} values of those above")
    return True


def _as_integers(values: NDArray[Any], signed: bool = False) -> NDArray[Any]:
    """Give whole numbers an integer type, a signed one if they need it or if it is wanted."""
    if values.dtype.kind != "O":
        if values.min() < 0 or (signed and int(values.max()) < 2**63):
            return values.astype(np.int64)
        if values.dtype.kind != "u":
            return values.astype(np.uint64)
    return np.require(values, requirements="W")


def _fractions(values: NDArray[Any], modulus: int) -> NDArray[Any]:
    """Divide as the generators do: correctly rounded to 2**53, then truncated, so below 1."""
    if modulus <= 2**53:
        return np.asarray(values / np.float64(modulus), np.float64)
    if modulus.bit_count() == 1 and modulus <= 2**64:
        leading = values.astype(np.uint64, copy=False) >> np.uint64(modulus.bit_length() - 54)
    else:
        leading = np.fromiter(((int(x) << 53) // modulus for x in values), np.uint64, len(values))
    return leading * 2.0**-53
