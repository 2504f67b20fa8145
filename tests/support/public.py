"""The public names: what each public module exports, and the members of its classes."""

import importlib
import inspect

import numpy as np

from rngext.generator import fast_methods

_INNER = ["compat", "dask", "io", "jit", "options", "plot", "stats", "theory", "variates"]
MODULES = ["rngext", *(f"rngext.{name}" for name in _INNER)]


def exported():
    """Yield the full name and the value of all that a public module exports, and of one more."""
    for module in map(importlib.import_module, MODULES):
        for name in module.__all__:
            yield f"{module.__name__}.{name}", getattr(module, name)
    yield "rngext.generator.fast_methods", fast_methods


def has_numpys_help(name, value):
    """Whether a member has the docstring of NumPy's Generator, perhaps with a keyword added."""
    numpys = getattr(np.random.Generator, name, None)
    return numpys is not None and str(value.__doc__).startswith(str(numpys.__doc__))


def is_function(value):
    return inspect.isroutine(value) and callable(value)  # a cached property is a routine too


def members(cls):
    """Yield the name and value of each public method and property that rngext gives a class."""
    ours = [base for base in cls.__mro__ if base.__module__.startswith("rngext")]
    for name in sorted({name for base in ours for name in vars(base)}):
        if name.startswith("_") and name not in ("__call__", "__getitem__"):
            continue
        value = getattr(cls, name, None)
        if inspect.isroutine(value) or isinstance(value, property):
            if not has_numpys_help(name, value):
                yield name, value


def callables():
    """Return each public function, class, method and property by name; an inherited one once."""
    found = {
        name: value
        for name, value in exported()
        if inspect.isroutine(value) or inspect.isclass(value)
    }
    seen = set()
    for name, cls in list(found.items()):
        for member, value in members(cls) if inspect.isclass(cls) else ():
            if (definition := getattr(value, "__func__", value)) not in seen:
                seen.add(definition)
                found[f"{name}.{member}"] = value
    return found


def documented():
    """Return every name that the reference must have, inherited members included."""
    names = set(MODULES)
    for name, value in exported():
        names.add(name)
        if inspect.isclass(value):
            names.update(f"{name}.{member}" for member, _ in members(value))
    return names
