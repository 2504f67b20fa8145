"""The same numbers as R, C and Java from the same seed, for checking a ported model.

`R` has R's distributions and ``sample``. `CRandom` is C's ``rand``, `srand48` seeds ``drand48``,
and `JavaRandom` is ``java.util.Random``. Make the same calls in the same order as the original
does, and any difference in the results is a fault in the port.

>>> rngext.compat.R(42, kind="Mersenne-Twister").sample(10).tolist()
[1, 5, 10, 8, 2, 4, 6, 9, 7, 3]

`PythonRandom` goes the other way: it runs a model written for Python's ``random`` module on one of
our generators or streams.
"""

from rngext.compat._c import CRandom
from rngext.compat._python import PythonRandom
from rngext.compat._r import R
from rngext.compat._rand48 import JavaRandom, srand48

__all__ = ["CRandom", "JavaRandom", "PythonRandom", "R", "srand48"]
