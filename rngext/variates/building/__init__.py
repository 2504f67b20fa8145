"""From a SciPy distribution or a quantile function to a sampler's table.

`sources` gives every kind of distribution the same few functions, and `patience` bounds the time
spent in them. `lattice` lists a discrete one. For a continuous one, `continuous` chooses for each
half the functions that can be trusted, `halves` finds points on it, `fitting` and `pieces` put
polynomials through them, and `curves` lays those out for the C library.
"""

import numpy as np

from rngext.thread_warnings import thread_filter
from rngext.variates._tables import Table
from rngext.variates.building.continuous import continuous_table
from rngext.variates.building.halves import UnfitError
from rngext.variates.building.lattice import lattice_table
from rngext.variates.building.patience import OutOfTimeError, Patience
from rngext.variates.building.sources import describe, source_of


def build(distribution: object) -> tuple[Table, float, str]:
    """Return a table, its measured error, and the distribution's name."""
    name = describe(distribution)
    # SciPy warns in the far tails, where every value is checked anyway.
    with Patience(name) as patience, np.errstate(all="ignore"), thread_filter("ignore"):
        try:
            source = source_of(distribution, patience)
            table, error = (lattice_table if source.is_discrete else continuous_table)(source)
        except (UnfitError, OutOfTimeError) as cause:
            raise ValueError(f"cannot make a sampler of {name}: {cause}") from patience.last_error
    return table, error, name
