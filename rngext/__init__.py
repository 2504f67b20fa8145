"""The classical generators of simulation as NumPy bit generators.

>>> rng = np.random.Generator(rngext.MRG32k3a(42))
>>> rng.normal(size=3).shape
(3,)
"""

from rngext._checkout import hand_over_to_installed_copy

hand_over_to_installed_copy(__path__[0])

import importlib
from typing import TYPE_CHECKING

from rngext.bitgen import LCG, MRG, CombinedLCG
from rngext.bitgen.spacing import OverlapWarning
from rngext.catalogue import (
    ANSIC,
    KISS99,
    LCG64,
    LCG128,
    MINSTD,
    MINSTD0,
    RANDU,
    LEcuyer88,
    MRG32k3a,
    MRG32k3a53,
    Rand48,
    WichmannHill,
)
from rngext.generator import Generator, default_rng
from rngext.recurrences import ShortPeriodWarning
from rngext.streams import StreamArray, Streams

__all__ = [
    "ANSIC",
    "KISS99",
    "LCG",
    "LCG64",
    "LCG128",
    "MINSTD",
    "MINSTD0",
    "MRG",
    "RANDU",
    "CombinedLCG",
    "Generator",
    "LEcuyer88",
    "MRG32k3a",
    "MRG32k3a53",
    "OverlapWarning",
    "Rand48",
    "ShortPeriodWarning",
    "StreamArray",
    "Streams",
    "WichmannHill",
    "default_rng",
]

_ON_FIRST_USE = ("compat", "dask", "io", "jit", "plot", "random", "stats", "theory", "variates")

if TYPE_CHECKING:
    from . import compat as compat
    from . import dask as dask
    from . import io as io
    from . import jit as jit
    from . import plot as plot
    from . import stats as stats
    from . import theory as theory
    from . import variates as variates

    __version__: str
else:

    def __getattr__(name: str) -> object:
        if name == "arange":  # Dask's permutation takes it from the bit generator's library
            return importlib.import_module("numpy").arange
        if name == "__version__":
            return importlib.import_module("importlib.metadata").version(__name__)
        if name in _ON_FIRST_USE:
            return importlib.import_module(f"{__name__}.{name}")
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
