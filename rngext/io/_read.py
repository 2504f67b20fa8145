"""The functions that read a whole file into a `Sample`.

Each imports the readers when it is called, so that `rngext --help` need not wait for them.
"""

import operator
from collections.abc import Sequence
from typing import Any, TypedDict, Unpack

from rngext.io._bytes import Source
from rngext.io._request import Request
from rngext.io._sample import Sample
from rngext.io.formats import Format
from rngext.io.wording import advice
from rngext.options import OptionError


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
    from rngext.io._pipeline import load

    if modulus is not None:
        if support is not None:
            raise OptionError(advice("give {} or {}, not both", modulus=..., support=...))
        support = range(modulus := operator.index(modulus))
    return load(source, _request(support, options, modulus=modulus, replace=replace))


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
    from rngext.io._pipeline import load

    return load(source, _request(None, options, exact=True))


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
    from rngext.io._pipeline import load_counts

    request = _request(None, options, exact=True, tally=True)
    stated = _request(support, options, notes=request.notes)
    return load_counts(source, request, expected, stated)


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
