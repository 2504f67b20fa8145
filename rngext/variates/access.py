"""What `rngext.jit` may use beyond the public names, to call the variates without Python.

`Distribution.addresses` gives the C functions, whose signatures are in src/variates/inversion.h.
"""

from rngext.variates import _drawing
from rngext.variates._arguments import LEAST_UNIFORM
from rngext.variates._drawing import Distribution
from rngext.variates._given import GivenUniforms
from rngext.variates._rows import addresses as row_addresses
from rngext.variates._sampler import Sampler
from rngext.variates._tables import Table

__all__ = [
    "DISTRIBUTIONS",
    "LEAST_UNIFORM",
    "Distribution",
    "GivenUniforms",
    "row_addresses",
    "table_of",
]

#: The distribution of each named variate. Those of a sampler's table are left out.
DISTRIBUTIONS = {name: each for name, each in _drawing.DISTRIBUTIONS.items() if each.kinds != "P"}


def table_of(sampler: Sampler[object]) -> Table:
    """Return a sampler's table, which has its distribution and its address."""
    return sampler._table
