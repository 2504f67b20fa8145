"""Users' own files of numbers or labels: text and prints, tables, JSON, bits, and binary words."""

from rngext.io._expression import parse_integer
from rngext.io._read import Sample, read, read_counts, read_exact
from rngext.io._request import ReadError
from rngext.io._stream import Stream, stream

__all__ = [
    "ReadError",
    "Sample",
    "Stream",
    "parse_integer",
    "read",
    "read_counts",
    "read_exact",
    "stream",
]

# A pickle names the public package, so that files can move.
ReadError.__module__ = Sample.__module__ = Stream.__module__ = __name__
