"""What the plots and the readers of files may use beyond the public functions."""

from rngext.stats._data.advice import fitted_range
from rngext.stats._data.batch import HARMLESS_STEP, Batch, as_batch
from rngext.stats._data.checks import Floats, Integers, integer
from rngext.stats._data.description import Model
from rngext.stats._data.draws import position_counts, position_shares
from rngext.stats._data.options import OPTIONS, DataOptions, takes_data_options
from rngext.stats._data.reading import stated_of_generator
from rngext.stats._single.cells import level_cells
from rngext.stats._single.distance import Cdf, as_cdf, as_variates, levels_of, stepped_test

__all__ = [
    "HARMLESS_STEP",
    "OPTIONS",
    "Batch",
    "Cdf",
    "DataOptions",
    "Floats",
    "Integers",
    "Model",
    "as_batch",
    "as_cdf",
    "as_variates",
    "fitted_range",
    "integer",
    "level_cells",
    "levels_of",
    "position_counts",
    "position_shares",
    "stated_of_generator",
    "stepped_test",
    "takes_data_options",
]
