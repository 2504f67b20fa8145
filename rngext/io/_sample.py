"""The result of reading a whole file."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rngext.io.wording import account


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
