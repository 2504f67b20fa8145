"""A warnings filter that acts on one thread.

`warnings.catch_warnings` swaps the filters of the whole process. It therefore hides the warnings
of other threads, and two threads that leave it out of turn leave their filter on for good.
"""

import re
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, Literal


class _OnThisThread(threading.local):
    """Stands where a filter has its regular expression, and matches on one thread only.

    Both values of ``match`` are built-in functions. Python code there would let another thread
    take a filter out of the list while this one walks it, and so skip the next filter.
    """

    match: Callable[[str], object] = frozenset[str]().__contains__
    #: Libraries that hand the filters on to their workers get an expression that never matches.
    pattern = "(?!)"

    def __reduce__(self) -> tuple[Any, ...]:
        return re.compile, (self.pattern,)


@contextmanager
def thread_filter(action: Literal["ignore", "error"]) -> Iterator[None]:
    """Ignore this thread's warnings, or raise them. Other threads keep their own filters."""
    message = _OnThisThread()
    message.match = re.compile("").match
    entry = action, message, Warning, None, 0
    filters: Any = warnings.filters
    filters.insert(0, entry)
    try:
        yield
    finally:
        del message.match
        # Another thread's catch_warnings may have copied the list meanwhile.
        current: Any = warnings.filters
        for holder in filters, current:
            with suppress(ValueError):
                holder.remove(entry)
