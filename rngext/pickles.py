"""Pickles name a public package and no inner module, so that files can move.

The price is that ``inspect.getsource`` cannot find such a class, because it looks in the file of
the class's ``__module__``. It still finds functions and methods.
"""

import sys
from collections.abc import Iterable
from typing import Any


def name_the_package(name: str, private: Iterable[Any], old_modules: Iterable[str]) -> None:
    """Make a package the module of its classes and functions. Its ``__init__`` calls this last.

    ``private`` are those that pickles hold and ``__all__`` does not. ``old_modules`` are the inner
    modules that released pickles name, which become other names for the package.

    A field added since a release needs a plain default, which an old instance reads from its class.
    """
    package = sys.modules[name]
    for value in *(getattr(package, public) for public in package.__all__), *private:
        setattr(package, value.__name__, value)
        if value.__module__.startswith(f"{name}."):
            value.__module__ = name
    for old in old_modules:
        sys.modules[f"{name}.{old}"] = package
