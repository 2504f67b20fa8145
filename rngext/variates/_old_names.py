"""The names by which released pickles and programs know the parts of this package."""

import sys
from types import ModuleType

from rngext.pickles import name_the_package
from rngext.variates import _drawing, _named, _sampler, _tables, access

_PACKAGE = "rngext.variates"


def keep() -> None:
    """Make the old names work. The package calls this once it has its public ones."""
    private = access.GivenUniforms, _sampler._unpickle
    name_the_package(_PACKAGE, private, ["general", "named", "sampler", "scripted"])
    # These two modules were released with an __all__ of their own.
    continuous = "exponential", "normal", "triangular", "uniform", "weibull"
    _add_module("continuous", **{name: getattr(_named, name) for name in continuous})
    _add_module(
        "laws",
        LAWS=access.DISTRIBUTIONS,
        TABLE_LAWS={name: d for name, d in _drawing.DISTRIBUTIONS.items() if d.kinds == "P"},
        Law=access.Distribution,
        Table=_tables.Table,
        table_of=access.table_of,
    )


def _add_module(name: str, **members: object) -> None:
    module = sys.modules[f"{_PACKAGE}.{name}"] = ModuleType(f"{_PACKAGE}.{name}")
    vars(module).update(members)
    setattr(sys.modules[_PACKAGE], name, module)
