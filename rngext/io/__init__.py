"""Users' own files of numbers: text, CSV, ``.npy``, ``.xlsx`` and binary words."""

from rngext.io._expression import parse_integer
from rngext.io._read import Sample, read, read_exact
from rngext.io._request import ReadError

__all__ = ["ReadError", "Sample", "parse_integer", "read", "read_exact"]
