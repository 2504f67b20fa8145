"""The bit generators' base class, and the families whose parameters a user chooses."""

from rngext.bitgen.base import RecurrenceBitGenerator
from rngext.bitgen.families import LCG, MRG, CombinedLCG

__all__ = ["LCG", "MRG", "CombinedLCG", "RecurrenceBitGenerator"]
