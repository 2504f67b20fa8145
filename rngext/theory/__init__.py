"""What number theory says of a generator, and the recovery of an LCG from its outputs.

`analyze` gives a whole report from the parameters alone: the period, the states to avoid, the
lattice, and how many draws the generator is fit for. `cycle` and `spectral_test` give two of those
findings by themselves, and `search_multipliers` looks for a good LCG. `identify` and `predict` work
the other way, from outputs to the generator. To test outputs statistically, use `rngext.stats`.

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
