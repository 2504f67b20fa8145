"""The same numbers as R, C and Java, and a generator for models written on `random`.

>>> rngext.compat.R(42).sample(10).tolist()
[2, 4, 7, 9, 8, 6, 1, 5, 3, 10]
"""

from rngext.compat._python import PythonRandom
from rngext.compat._r import R
from rngext.compat._rand48 import JavaRandom, srand48

__all__ = ["JavaRandom", "PythonRandom", "R", "srand48"]
