"""Generator classes as values: they keep their parameters and travel between processes."""

import contextlib
import copyreg
import importlib
from abc import ABCMeta
from typing import TYPE_CHECKING, Any
from weakref import WeakValueDictionary

from rngext.bitgen.hints import missing_attribute

# Dask finds the library of a bit generator by its class's __module__, so users' classes
# carry this one. Their true module is kept for pickling.
DEFINED_MODULE = "rngext.defined"
FIXED_ATTRIBUTES = ("a", "c", "m", "recurrence")

_living: WeakValueDictionary[tuple[object, ...], "GeneratorClass"] = WeakValueDictionary()


class GeneratorClass(ABCMeta):
    """The metaclass of every generator."""

    _definition: tuple["GeneratorClass", dict[str, Any], str, str]

    def __init__(
        cls, name: str, bases: tuple[type, ...], namespace: dict[str, Any], **parameters: Any
    ) -> None:
        super().__init__(name, bases, namespace)
        if misplaced := namespace.keys() & {"a", "c", "m"}:
            raise TypeError(
                f"{name} sets {', '.join(sorted(misplaced))} in its body, which has no effect: "
                f"write class {name}({bases[0].__name__}, a=..., m=...)"
            )
        if cls.__module__.startswith("rngext.") and cls.__module__ != DEFINED_MODULE:
            return
        # A process that multiprocessing spawns runs the main script under another name.
        module = "__main__" if cls.__module__ == "__mp_main__" else cls.__module__
        base = next(base for base in bases if isinstance(base, GeneratorClass))
        checked = vars(cls)["recurrence"].parameters if parameters else {}
        cls._definition = base, checked, module, cls.__qualname__
        cls.__module__ = DEFINED_MODULE
        _living[_key(*cls._definition)] = cls

    if not TYPE_CHECKING:  # a type checker would take any name for an attribute

        def __getattr__(cls, name):
            raise missing_attribute(cls, name)

    def __setattr__(cls, name: str, value: object) -> None:
        if name in FIXED_ATTRIBUTES and vars(cls).get(name, value) != value:
            raise AttributeError(f"the parameters of {cls.__name__} are fixed: define a new class")
        super().__setattr__(name, value)


def _key(
    base: GeneratorClass, parameters: dict[str, Any], module: str, qualname: str
) -> tuple[object, ...]:
    return base, repr(parameters), module, qualname


def find_or_define(
    base: GeneratorClass, parameters: dict[str, Any], module: str, qualname: str
) -> GeneratorClass:
    """Return the class with this definition, making it if this process has none.

    Pickles name this function, so its module and its arguments are part of the saved format.
    """
    key = _key(base, parameters, module, qualname)
    if (
        key not in _living
        and module not in ("__main__", DEFINED_MODULE)
        and "<locals>" not in qualname
    ):
        with contextlib.suppress(ImportError):
            importlib.import_module(module)
    if (known := _living.get(key)) is not None:
        return known
    namespace = {"__module__": module, "__qualname__": qualname}
    return GeneratorClass(qualname.rpartition(".")[2], (base,), namespace, **parameters)


def _reduce_class(cls: GeneratorClass) -> Any:
    if "_definition" in vars(cls):
        return find_or_define, cls._definition
    return cls.__qualname__


copyreg.pickle(GeneratorClass, _reduce_class)
