"""A limit on how often a build evaluates a distribution's functions.

It counts values and not seconds, so that the same table is made, or refused, on a busy machine as
on an idle one. The clock only decides when to show progress.
"""

import sys
from collections.abc import Callable
from contextlib import suppress
from time import monotonic
from typing import Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from rngext.thread_warnings import thread_filter
from rngext.variates._arguments import Doubles

Function: TypeAlias = Callable[[Doubles], Doubles]

#: A usual build evaluates some 10^4 values. The longest discrete list, with its CDF and its
#: survival function, takes 2^23.
MOST_VALUES = 2**26
QUIET_SECONDS = 1.5
# A function that raises is called again on parts of the array, so calls count too.
_COST_OF_A_CALL = 64
_LEAST_BATCH = 1024
# Standard error may be None, closed, a broken pipe, or a logger with only a write method. An error
# in showing progress must not fail a build, which would then depend on the machine's load.
_STREAM_ERRORS = AttributeError, OSError, ValueError


class OverBudgetError(Exception):
    """The build needs more evaluations than it may have."""


class Budget:
    """Counts the evaluations of a build, and shows the progress of a long one."""

    def __init__(self, name: str) -> None:
        self.name, self.evaluations, self.spent = name, 0, 0
        self.start, self.next_report, self.line = monotonic(), QUIET_SECONDS, ""
        self.last_error: Exception | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *details: object) -> None:
        if self.line:
            _show("\r" + " " * len(self.line) + "\r")

    def metered(self, function: Callable[[Doubles], ArrayLike], cost: int = 1) -> Function:
        """Return the function for arrays of any shape, with NaN wherever it fails or is masked.

        Each of its values counts as ``cost`` values of a quick function.
        """

        def call(x: Doubles) -> Doubles:
            self._spend(cost * x.size)
            flat, values, done = x.ravel(), np.empty(x.size), 0
            while done < flat.size:
                # Progress is shown and Ctrl-C is seen between batches, which grow with the build.
                part = flat[done : done + max(_LEAST_BATCH, self.evaluations // 4)]
                values[done : done + part.size] = self._evaluate(function, part)
                done, self.evaluations = done + part.size, self.evaluations + part.size
            return values.reshape(x.shape)

        return call

    def _spend(self, values: int) -> None:
        self.spent += values
        if self.spent > MOST_VALUES:
            raise OverBudgetError(
                "its functions are too slow or too rough for the budget of a build, which ran "
                f"out after {self.evaluations:,} values; variates.inverse may still serve it"
            )

    def _evaluate(self, function: Callable[[Doubles], ArrayLike], x: Doubles) -> ArrayLike:
        self._spend(_COST_OF_A_CALL)
        self._show_progress()
        try:
            # Set for each call, as another thread's catch_warnings may have removed the filter.
            with thread_filter("ignore"):
                values = function(x.copy())
        except (ArithmeticError, RuntimeError, ValueError) as error:
            self.last_error = error
        else:
            if isinstance(values, np.ma.MaskedArray):
                return np.where(values.mask, np.nan, values.data)
            return values
        if x.size == 1:
            return np.nan
        parts = np.array_split(x, min(x.size, 16))
        return np.hstack([self._evaluate(function, part) for part in parts])

    def _show_progress(self) -> None:
        elapsed = monotonic() - self.start
        if elapsed < self.next_report:
            return
        text = f"building a sampler of {self.name}: {self.evaluations:,} values, {elapsed:.0f} s"
        if _is_terminal():
            self.line, self.next_report = text, elapsed + 0.5
            _show("\r" + text)
        else:  # a log or a notebook, which keeps every line
            self.next_report = elapsed + 5
            _show(text + "\n")


def _is_terminal() -> bool:
    with suppress(*_STREAM_ERRORS):
        return sys.stderr.isatty()
    return False


def _show(text: str) -> None:
    with suppress(*_STREAM_ERRORS):
        sys.stderr.write(text)
        sys.stderr.flush()
