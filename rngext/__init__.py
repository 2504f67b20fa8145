"""The classical generators of simulation as NumPy bit generators.

Choose a named generator, or make your own from `LCG`, `CombinedLCG` or `MRG`. `MRG32k3a` is the
one for new work. Any of them goes into NumPy's ``Generator``:

>>> class MyLCG(rngext.LCG, a=48271, c=0, m=2**31 - 1):
...     pass
>>> rng = np.random.Generator(MyLCG(42))

`Generator` gives the same numbers faster, and `default_rng` makes one on `MRG32k3a`. `Streams`
gives each source of randomness and each replication numbers of its own, and a `StreamArray` draws
from many such streams at once.

>>> rngext.default_rng(42).random(3)
array([0.94183851, 0.70150198, 0.15898924])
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

_ON_FIRST_USE = (
    "compat",
    "dask",
    "io",
    "jit",
    "options",
    "plot",
    "random",
    "stats",
    "theory",
    "variates",
)

if TYPE_CHECKING:
    from . import compat as compat
    from . import dask as dask
    from . import io as io
    from . import jit as jit
    from . import options as options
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
