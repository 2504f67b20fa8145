"""What can be said of a recurrence without running it: periods, lattices and a verdict.

>>> rngext.theory.analyze(rngext.RANDU).fit_for
'nothing'
"""

from rngext import pickles as _pickles
from rngext.recurrences import Cycle, PeriodUnknownError
from rngext.theory._analysis import Analysis, analyze
from rngext.theory._periods import Condition, cycle
from rngext.theory._prediction import predict
from rngext.theory._recovery import TooFewError as _TooFewError
from rngext.theory._recovery import identify
from rngext.theory._search import Multiplier, search_multipliers
from rngext.theory._spectral import SpectralResult, spectral_test

__all__ = [
    "Analysis",
    "Condition",
    "Cycle",
    "Multiplier",
    "PeriodUnknownError",
    "SpectralResult",
    "analyze",
    "cycle",
    "identify",
    "predict",
    "search_multipliers",
    "spectral_test",
]

_pickles.name_the_package(
    __name__,
    private=[_TooFewError],
    old_modules=["analysis", "periods", "prediction", "recovery", "search", "spectral"],
)
