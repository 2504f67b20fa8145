"""Pictures of a sample or a generator, drawn with matplotlib.

Each function takes ``ax``, or makes a figure with pyplot, and returns the axes. A ``source`` is
an array, a bit generator or a Generator, which is advanced, or a generator class, which is given
the seed 0. ``n`` is how many values to draw, or to take from the start of an array.
``support``, ``p`` and the other options describe the data as they do in `rngext.stats`, and a
generator then draws such data.
"""

try:
    import matplotlib  # noqa: F401
except ImportError as error:
    raise ImportError(
        'plots need matplotlib: run pip install ".[plot]" in the rngext checkout'
    ) from error

from rngext.plot._cumulative import ecdf, qq
from rngext.plot._histogram import histogram
from rngext.plot._lattice import spectral, triples
from rngext.plot._overview import SHEET_SIZE as SHEET_SIZE
from rngext.plot._overview import overview
from rngext.plot._structure import acf, pairs

__all__ = ["acf", "ecdf", "histogram", "overview", "pairs", "qq", "spectral", "triples"]
