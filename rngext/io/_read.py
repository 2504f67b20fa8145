"""`Sample`, and the functions that read a whole file into one.

Each imports the readers when it is called, so that `rngext --help` need not wait for them.
"""

from __future__ import annotations

import operator
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypedDict, Unpack

import numpy as np
from numpy.typing import NDArray

from rngext.docstrings import filler
from rngext.io._bytes import Source
from rngext.io._request import Request
from rngext.io.formats import Format
from rngext.io.wording import account, advice
from rngext.options import OptionError


@dataclass(frozen=True, eq=False)
class Sample:
    """The values in a file, with an account of how they were read.

    It prints as that account. NumPy, the tests and the plots take it as they take an array.

    Parameters
    ----------
    values : ndarray
        Numbers or labels in the file's order; a row for each draw if read with ``replace=False``.
    source : str
        The file's name.
    column : str or None
        The column's name, where the file gives one.
    notes : tuple of str
        All that was skipped or inferred.
    support : range or tuple of str or None
        The integers or labels that the file may hold, where an option or the format states them.
    integers : ndarray or None
        With a range, the integers as the file has them. The tests judge these.
    rows : ndarray or None
        Where the file has several values in a row, its rows as far as they are of one length.
    expected : ndarray or None
        From `read_counts`, the expected counts or probabilities if the file has them.

    See Also
    --------
    read : Read a file into a sample.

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


_SOURCE = """\
Parameters
----------
source : path or open file
    The file. It may be compressed with gzip, bzip2 or xz."""
_REST = """\
**options
    How the file is laid out. Each is found from the file if it is not given.

    format : str
        Needed for ``"bits"``, ``"digits"`` and ``"hex"`` in text, and for little-endian ``"u8"``,
        ``"u16"``, ``"u32"``, ``"u64"``, ``"f32"`` and ``"f64"`` unless the name ends so. The
        formats ``"text"``, ``"json"``, ``"npy"``, ``"xlsx"`` and ``"parquet"`` are recognised.
    column, sheet : str or int
        A name, or a position counted from 1. A list of columns is read row by row.
    grid : bool
        Read every column of numbers, row by row, in rows of any length.
    count : int
        Read the first so many values, and no more. It ends an endless pipe.
    skip : int
        The number of lines before the first value, header included.
    skip_invalid : bool
        Leave out cells that are no numbers, and note how many.
    delimiter, decimal, thousands : str
        The marks between cells (a space for any white space), before decimals, and in integers.
    encoding : str
        The encoding of a text file.

Returns
-------
Sample
    The values, with notes on all that was skipped or inferred.

Raises
------
ReadError
    If the file is ambiguous, damaged or too large."""
_documented = filler({"source": _SOURCE, "rest": _REST})


@_documented
def read(
    source: Source,
    *,
    modulus: int | None = None,
    support: range | Sequence[str] | None = None,
    replace: bool | None = None,
    **options: Unpack[Options],
) -> Sample:
    """Read a file of numbers or labels.

    It may have titles, a header and row numbers. Columns without names are read row by row.

    {source}
    modulus : int, optional
        The file holds integers from 0 to ``modulus - 1``. Each is divided by it, as an LCG's
        output is. Words of b bits are divided by 2^b unless a range is given.
    support : range or sequence of str, optional
        The file holds integers in this range, such as ``range(1, 7)`` for a die, or these labels.
        Labels of one character may run together. Without it the values are floats.
    replace : bool, optional
        False says that each row, or a single column, was drawn without replacement. The values
        then keep their rows, as the tests take them.
    {rest}

    See Also
    --------
    read_counts : Read a table of counts.
    read_exact : Read integers unscaled.
    stream : Read binary values a piece at a time.

    Examples
    --------
    >>> from io import StringIO
    >>> rngext.io.read(StringIO("Table 1\\n0.44 0.81 0.14\\n0.05 0.93\\n")).values
    array([0.44, 0.81, 0.14, 0.05, 0.93])
    >>> rngext.io.read(StringIO("10\\n3\\n0\\n"), modulus=16).values
    array([0.625 , 0.1875, 0.    ])
    >>> rngext.io.read(StringIO("HTTH"), support=["H", "T"]).values.tolist()
    ['H', 'T', 'T', 'H']
    """
    from rngext.io._pipeline import load

    if modulus is not None:
        if support is not None:
            raise OptionError(advice("give {} or {}, not both", modulus=..., support=...))
        support = range(modulus := operator.index(modulus))
    return load(source, _request(support, options, modulus=modulus, replace=replace))


@_documented
def read_exact(source: Source, **options: Unpack[Options]) -> Sample:
    """Read a generator's outputs unscaled.

    Integers of up to 128 bits keep every digit. They are unsigned unless one is negative, and
    Python integers if one is too large for 64 bits. A file of fractions gives floats.

    {source}
    {rest}

    See Also
    --------
    rngext.theory.identify : Find the generator behind such outputs.

    Examples
    --------
    >>> from io import StringIO
    >>> rngext.io.read_exact(StringIO("18446744073709551615 7")).values.tolist()
    [18446744073709551615, 7]
    """
    from rngext.io._pipeline import load

    return load(source, _request(None, options, exact=True))


@_documented
def read_counts(
    source: Source,
    *,
    expected: int | str | None = None,
    support: range | Sequence[str] | None = None,
    **options: Unpack[Options],
) -> Sample:
    """Read a table of counts, and the expected counts if it has them.

    The counts may stand in a column or in a row, alone or beside their categories. If the table
    lies in rows, ``column`` and `expected` choose rows.

    {source}
    expected : str or int, optional
        The column of expected counts, probabilities or percentages. One that is named
        "expected" is found without it.
    support : range or sequence of str, optional
        All the categories. The counts are put in this order, with 0 for one that has no row.
    {rest}

    See Also
    --------
    rngext.stats.chi_square_counts : Test the sample's ``values`` against its ``expected``.

    Examples
    --------
    >>> from io import StringIO
    >>> table = StringIO("tier,seen,expected\\nrare,9,10\\nepic,3,2\\n")
    >>> tally = rngext.io.read_counts(table)
    >>> tally.values, tally.expected
    (array([9., 3.]), array([10.,  2.]))
    """
    from rngext.io._pipeline import load_counts

    return load_counts(source, _request(support, options), expected)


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
