"""From a SciPy distribution or a quantile function to a sampler's table.

`sources` gives every kind of distribution the same few functions, `lookalikes` refuses callables
that are no quantile functions, and `budget` bounds how often the functions are evaluated.
`discrete` lists a discrete distribution. For a continuous one, `continuous` chooses for each tail
the functions that can be trusted, `tails` finds points on it, `fitting` and `pieces` put
polynomials through them, and `curves` lays those out for the C library.
"""

import numpy as np

from rngext.thread_warnings import thread_filter
from rngext.variates._building.budget import Budget, OverBudgetError
from rngext.variates._building.continuous import continuous_table
from rngext.variates._building.discrete import integer_table
from rngext.variates._building.sources import describe, source_of
from rngext.variates._building.tails import BuildError
from rngext.variates._tables import Table


def build(distribution: object) -> tuple[Table, float, str]:
    """Return a table, its measured error, and the distribution's name."""
    name = describe(distribution)
    # SciPy warns in the far tails, where every value is checked anyway.
    with Budget(name) as budget, np.errstate(all="ignore"), thread_filter("ignore"):
        try:
            source = source_of(distribution, budget)
            table, error = (integer_table if source.is_discrete else continuous_table)(source)
        except (BuildError, OverBudgetError) as cause:
            raise ValueError(f"cannot make a sampler of {name}: {cause}") from budget.last_error
    return table, error, name
