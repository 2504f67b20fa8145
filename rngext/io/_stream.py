"""Binary values read as they are wanted, from a pipe that may never end."""

from __future__ import annotations

import operator
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rngext.io._bytes import Input, Source, opened
from rngext.io._cells.binary import check_whole_words, note_other_format
from rngext.io._request import ReadError, Request
from rngext.io._values.arrays import checked
from rngext.io.formats import BINARY, WORDS
from rngext.io.wording import account, counted, short_words


class Stream:
    """The values of a binary file or pipe, a piece at a time. `stream` opens one.

    It is the kind of function that `rngext.stats.battery` takes as its source, and it prints as
    an account of what has been read.

    Parameters
    ----------
    data, name, request, count : object
        The open file and the options, which `stream` supplies.

    Attributes
    ----------
    source : str
        The file's name.
    word_bits : int or None
        The size of a word, or None for floats.
    notes : list of str
        All that was skipped or noticed so far.

    See Also
    --------
    stream : Open one.

    Examples
    --------
    >>> from io import BytesIO
    >>> with rngext.io.stream(BytesIO(bytes(6)), "u16") as words:
    ...     print(words.word_bits, words.source)
    16 the input
    """

    def __init__(self, data: Input, name: str, request: Request, count: int | None) -> None:
        self._data, self._request, self._wanted = data, request, count
        self._dtype = BINARY[str(request.format)]
        self._count = 0
        self.source, self.column, self.notes = name, None, request.notes
        self.word_bits = 8 * self._dtype.itemsize if request.format in WORDS else None

    def __len__(self) -> int:
        return self._count

    def __call__(self, n: int) -> NDArray[Any]:
        """Read the next values.

        Parameters
        ----------
        n : int
            How many to read.

        Returns
        -------
        ndarray
            The values, which are fewer than `n` only at the end of the file.

        Examples
        --------
        >>> from io import BytesIO
        >>> with rngext.io.stream(BytesIO(bytes([7, 0, 1])), "u8") as words:
        ...     print(words(2), words(2))
        [7 0] [1]
        """
        if operator.index(n) < 0:
            raise ValueError(f"n must not be negative, got {n}")
        if self._wanted is not None:
            n = min(n, self._wanted - self._count)
        data = self._data.read(n * self._dtype.itemsize)
        count, spare = divmod(len(data), self._dtype.itemsize)
        if spare:
            self.notes.append(f"left out {counted(spare, 'byte')} after the last whole word")
        values = np.frombuffer(data, self._dtype, count)
        if self.word_bits is None or self._request.support is not None:
            values = checked(values, self._request, before=self._count)
        if not self._count and self._request.support is None:
            self.notes += short_words(values, self.word_bits)
        self._count += count
        return values

    def __str__(self) -> str:
        return account(self._count, self.source, self.column, self.notes)


@contextmanager
def stream(
    source: Source, format: str, *, count: int | None = None, support: range | None = None
) -> Iterator[Stream]:
    """Open binary values to be read a piece at a time, with no limit on their number.

    Parameters
    ----------
    source : path or open binary file
        The file or pipe. It may be compressed with gzip, bzip2 or xz.
    format : {"u8", "u16", "u32", "u64", "f32", "f64"}
        The type of the values, which are little-endian.
    count : int, optional
        End after this many values.
    support : range, optional
        The values are integers in this range, and any other is an error.

    Yields
    ------
    Stream
        The function that reads the next values.

    Raises
    ------
    ReadError
        If the bytes are not whole values of that format.

    See Also
    --------
    read : Read all the values at once.

    Examples
    --------
    >>> from io import BytesIO
    >>> pipe = BytesIO(np.random.default_rng(1).bytes(8000))
    >>> with rngext.io.stream(pipe, "u32") as words:
    ...     rngext.stats.battery(words, "quick", word_bits=32).passed
    True
    >>> print(words)
    Read 2,000 values from the input
    """
    if format not in BINARY:
        raise ValueError(f"the format of a stream must be one of {', '.join(BINARY)}")
    if count is not None and operator.index(count) < 1:
        raise ValueError("count must be at least 1")
    if not isinstance(support, range | None):
        raise TypeError(f"support must be a range, such as range(1, 7): {support!r}")
    request = Request(support=support, format=format)
    with opened(source, request) as (data, name):
        if len(data.start) < BINARY[format].itemsize:
            raise ReadError("it holds no numbers")
        if count is None:
            check_whole_words(data.size, BINARY[format])
        note_other_format(data.start, request)
        yield Stream(data, name, request, count)
