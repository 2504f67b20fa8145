"""Pickles name `rngext.stats` and no inner module, so that files can move."""

import sys
from typing import Any

from rngext.stats._data.grid import Grid
from rngext.stats._single import nulls, stepped, working

# Where released pickles look for their classes and functions.
_OLD_MODULES = """
    _battery _correlation _linear _nulls _patterns _report _result _runs _sparse _two_level
    _uniformity single.correlation single.distance single.gaps single.hamming single.hands
    single.linear single.moments single.nulls single.patterns single.planes single.repeats
    single.result single.run_lengths single.runs single.search single.sparse single.stepped
    single.two_level single.uniformity single.working suite.report suite.run single suite
"""


def name_the_package(namespace: dict[str, Any]) -> None:
    """Put all that can be pickled in the package's `namespace`, and let the old modules be it.

    A field added since a release needs a plain default, which an old instance reads from its class.
    """
    held = [value for module in (nulls, stepped) for value in vars(module).values()]
    held = [value for value in held if isinstance(value, type) and issubclass(value, nulls.Null)]
    public = [namespace[name] for name in namespace["__all__"]]
    for value in *public, *held, Grid, working.Table, working.Working:
        namespace[value.__name__], value.__module__ = value, "rngext.stats"
    for old in _OLD_MODULES.split():
        sys.modules[f"rngext.stats.{old}"] = sys.modules["rngext.stats"]
