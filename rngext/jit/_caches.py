"""Keeps Numba from loading code that was cached for another layout of rngext, which would crash.

A function that takes one of our types has the layout in its signature. One that takes only a
Generator has it only in the names of the C functions that it calls.
"""

import re
from pathlib import Path
from typing import Any

from numba.core.caching import IndexDataCacheFile

from rngext.jit._lowering import PREFIX

# Matches a symbol of another layout. Early releases put no layout in their symbols, but their code
# always calls a `note_` function or `failed_since`.
_STALE_SYMBOL = re.compile(rf"(?!{PREFIX})rngext_([0-9a-f]{{8}}_|note_|failed_since)".encode())

_numba_load_data = IndexDataCacheFile._load_data


def _load_data(self: Any, name: str) -> Any:
    """Numba takes None for a miss, compiles the function and overwrites the file."""
    data = Path(self._data_path(name)).read_bytes()
    is_stale = b"rngext_" in data and _STALE_SYMBOL.search(data)
    return None if is_stale else _numba_load_data(self, name)


IndexDataCacheFile._load_data = _load_data
