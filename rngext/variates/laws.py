"""The variates as C functions, for code that calls them without Python, as `rngext.jit` does.

`Law.addresses` gives the functions, whose signatures are in src/variates/law.h.
"""

from rngext.variates._drawing import LAWS as _EVERY_LAW
from rngext.variates._drawing import Law
from rngext.variates._tables import Table
from rngext.variates.rows import addresses as row_law_addresses
from rngext.variates.sampler import Sampler

__all__ = ["LAWS", "TABLE_LAWS", "Law", "Table", "row_law_addresses", "table_of"]

#: The law of each named variate.
LAWS = {name: law for name, law in _EVERY_LAW.items() if law.kinds != "P"}
#: The laws whose one parameter is a sampler's table.
TABLE_LAWS = {name: law for name, law in _EVERY_LAW.items() if law.kinds == "P"}


def table_of(sampler: Sampler[object]) -> Table:
    """Return a sampler's table, with its law and its address."""
    return sampler._table
