"""Generators for the tests: the catalogue, and a user's own for every kernel and word rule."""

import numpy as np

import rngext
from rngext.catalogue import GENERATORS


class MyLCG(rngext.LCG, a=1588635695, m=2**32 - 5):
    pass


class ThreeParts(rngext.CombinedLCG, a=(157, 146, 142), m=(32363, 31727, 31657)):
    pass


class Order5(rngext.MRG, a=(107374182, 0, 0, 0, 104480), m=2**31 - 1):
    pass


USERS = [
    MyLCG,
    ThreeParts,
    Order5,
    rngext.LCG.define(a=31415821, c=1, m=10**8, name="Decimal8"),
    rngext.LCG.define(a=3141592621, c=1, m=10**10, name="Decimal10"),
    rngext.LCG.define(a=13891176665706064842, m=2**64 - 59, name="Prime64"),
    rngext.LCG.define(a=0xC580CADD754F7336D2EAA27D, c=1, m=2**96, name="Wide96"),
    rngext.MRG.define(a=(1754669720, -3182104042), m=2**63 - 6645, name="Order2"),
]
NAMED = list(GENERATORS.values())
EVERY = NAMED + USERS
# Arrays of streams, and streams in Numba, need tables of jumps.
WITHOUT_TABLES = [
    cls for cls in EVERY if issubclass(cls, rngext.MRG | rngext.KISS99 | rngext.WichmannHill)
]
WITH_TABLES = [cls for cls in EVERY if cls not in WITHOUT_TABLES]


def position(source):
    return getattr(source, "bit_generator", source).state["state"]["x"]


def words(bg, bits, n):
    """Draw through NumPy's callbacks."""
    return np.random.Generator(bg).integers(2**bits, size=n, dtype=f"uint{bits}")
