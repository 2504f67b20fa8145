"""Statistical tests of random numbers, and a battery of them.

Each test takes an array, works along its last axis (or ``axis``), and returns a `Result`.
`battery` gives one verdict on an array or on any NumPy generator.

>>> x = np.random.default_rng(1).random((3, 1000))
>>> rngext.stats.chi_square(x).rejects(0.01)
array([False, False, False])
"""

from rngext.stats import _pickles
from rngext.stats._data.description import Description
from rngext.stats._single.correlation import ACFResult, acf, autocorrelation
from rngext.stats._single.distance import KSResult, ks
from rngext.stats._single.gaps import gap
from rngext.stats._single.hamming import HammingResult, hamming_weights
from rngext.stats._single.linear import ComplexityResult, linear_complexity, matrix_rank
from rngext.stats._single.moments import mean, variance
from rngext.stats._single.patterns import max_of_t, permutation, serial
from rngext.stats._single.planes import PlanesResult, planes
from rngext.stats._single.poker import digit_poker, poker
from rngext.stats._single.repeats import RepeatsResult, repeats
from rngext.stats._single.result import ChiSquareResult, NormalResult, Result
from rngext.stats._single.run_lengths import RunLengthsResult, run_lengths
from rngext.stats._single.runs import RunsResult, runs_above_below, runs_up_down
from rngext.stats._single.sparse import CoincidenceResult, birthday_spacings, collision
from rngext.stats._single.tallies import chi_square_counts
from rngext.stats._single.two_level import TwoLevelResult, two_level
from rngext.stats._single.uniformity import chi_square
from rngext.stats._suite.arrays import describe
from rngext.stats._suite.report import Outcome, Report, Skipped
from rngext.stats._suite.run import battery

__all__ = [
    "ACFResult",
    "ChiSquareResult",
    "CoincidenceResult",
    "ComplexityResult",
    "Description",
    "HammingResult",
    "KSResult",
    "NormalResult",
    "Outcome",
    "PlanesResult",
    "RepeatsResult",
    "Report",
    "Result",
    "RunLengthsResult",
    "RunsResult",
    "Skipped",
    "TwoLevelResult",
    "acf",
    "autocorrelation",
    "battery",
    "birthday_spacings",
    "chi_square",
    "chi_square_counts",
    "collision",
    "describe",
    "digit_poker",
    "gap",
    "hamming_weights",
    "ks",
    "linear_complexity",
    "matrix_rank",
    "max_of_t",
    "mean",
    "permutation",
    "planes",
    "poker",
    "repeats",
    "run_lengths",
    "runs_above_below",
    "runs_up_down",
    "serial",
    "two_level",
    "variance",
]

_pickles.name_the_package()
