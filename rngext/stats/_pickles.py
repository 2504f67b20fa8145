"""Pickles name `rngext.stats` and no inner module, so that files can move."""

from rngext import pickles
from rngext.stats._single import nulls, stepped, working

# Where released pickles look for their classes and functions.
_OLD_MODULES = """
    _battery _correlation _linear _nulls _patterns _report _result _runs _sparse _two_level
    _uniformity single.correlation single.distance single.gaps single.hamming single.hands
    single.linear single.moments single.nulls single.patterns single.planes single.repeats
    single.result single.run_lengths single.runs single.search single.sparse single.stepped
    single.two_level single.uniformity single.working suite.report suite.run single suite
"""


def name_the_package() -> None:
    """Make `rngext.stats` the module of all that a result or a report holds."""
    held = [value for module in (nulls, stepped) for value in vars(module).values()]
    held = [value for value in held if isinstance(value, type) and issubclass(value, nulls.Null)]
    private = *held, working.Table, working.Working
    pickles.name_the_package("rngext.stats", private, _OLD_MODULES.split())
