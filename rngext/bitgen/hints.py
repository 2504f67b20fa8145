"""Messages for a newcomer's usual mistakes. Each shows the call that was meant."""

import functools
from collections.abc import Callable, Mapping
from typing import Any, TypeVar, cast

import numpy as np

_Function = TypeVar("_Function", bound=Callable[..., Any])
_Arguments = tuple[Any, ...]

# The methods of Python's and NumPy's older generators, with what a Generator calls them.
_OLDER_NAMES = {
    "rand": "random",
    "random_sample": "random",
    "next": "random",
    "randn": "standard_normal",
    "randint": "integers",
    "randrange": "integers",
    "gauss": "normal",
    "expovariate": "exponential",
    "sample": "choice",
}


def explained_by(
    hint: Callable[[Any, _Arguments, dict[str, Any]], str],
) -> Callable[[_Function], _Function]:
    """Replace Python's message for arguments that do not fit a method's signature."""

    def decorate(method: _Function) -> _Function:
        @functools.wraps(method)
        def explained(owner: Any, /, *arguments: Any, **keywords: Any) -> Any:
            try:
                return method(owner, *arguments, **keywords)
            except TypeError as error:
                if error.__traceback__ and error.__traceback__.tb_next:
                    raise  # the method was entered, so this error is its own
            raise TypeError(hint(owner, arguments, keywords))

        return cast(_Function, explained)

    return decorate


def wrong_construction(owner: Any, arguments: _Arguments, keywords: Mapping[str, Any]) -> str:
    """Explain ``LCG(a=5, c=1, m=16)``, ``MINSTD(x0=1)`` and the like."""
    cls = owner if isinstance(owner, type) else type(owner)
    name = cls.__name__
    if not hasattr(cls, "recurrence"):
        return (
            f"{name} is a family, not a generator: its parameters make a class, which you then "
            f"start. {_definition(cls, arguments, keywords)}"
        )
    if keywords.keys() & {"a", "c", "m"} and hasattr(cls, "define"):
        return f"the parameters of {name} are fixed. {_definition(cls, (), keywords)}"
    given = [*arguments, *keywords.values()]
    state = f"{given[0] if len(given) == 1 else given!r:.100}"
    return (
        f"{name} takes one seed, which it hashes, as in {name}(42). "
        f"To start from a literal state, write {name}.from_state({state})"
    )


def wrong_definition(cls: Any, arguments: _Arguments, keywords: Mapping[str, Any]) -> str:
    """Explain ``LCG.define(5, 1, 16)`` and ``LCG.define(a=5, m=16, seed=1)``."""
    return (
        f"define takes {', '.join(_family(cls)._parameter_names)} by name, and no seed or state. "
        f"{_definition(cls, arguments, keywords)}"
    )


def missing_attribute(owner: Any, name: str) -> AttributeError:
    """Explain ``bg.random(3)``, ``MINSTD.random(3)`` and ``bg.seed(1)``."""
    is_class = isinstance(owner, type)
    kind = (owner if is_class else type(owner)).__name__
    subject = f"type object {kind!r}" if is_class else f"{kind!r} object"
    missing = f"{subject} has no attribute {name!r}"
    method = _OLDER_NAMES.get(name, name)
    if name in ("seed", "setstate", "set_state", "getstate", "get_state"):
        return AttributeError(
            f"{missing}: make a new one with {kind}(42) or {kind}.from_state(X0), "
            "or read and assign bg.state"
        )
    if method[:1] != "_" and callable(getattr(np.random.Generator, method, None)):
        bg = f"{kind}(42)" if is_class else "bg"
        return AttributeError(
            f"{missing}: a bit generator only steps the recurrence. Wrap it to draw, as in "
            f"rng = rngext.Generator({bg}); rng.{method}({'3' if method == 'random' else '...'}). "
            f"For the recurrence's own integers, use {bg}.random_raw(3)"
        )
    return AttributeError(missing, name=name, obj=owner)


def _family(cls: Any) -> Any:
    return next((base for base in cls.__mro__ if "_parameter_names" in vars(base)), None)


def _definition(cls: Any, arguments: _Arguments, keywords: Mapping[str, Any]) -> str:
    """Write the right call with as many of the user's own values as can be placed."""
    if (family := _family(cls)) is None:
        return "Use a named one, such as rngext.MRG32k3a(42)"
    names = family._parameter_names
    values = dict(zip(names, arguments, strict=True)) if len(arguments) == len(names) else {}
    values |= keywords
    shown = ", ".join(
        f"{name}={values[name]!r:.100}" if name in values else f"{name}=..."
        for name in names
        if name in values or name != "c" or not values.keys() & names
    )
    starts = [values[key] for key in ("seed", "state", "x0", "X0", "x") if key in values]
    start = f"{starts[0]!r:.100}" if starts else "X0"
    return (
        f"Write Mine = rngext.{family.__name__}.define({shown}), then Mine.from_state({start}) "
        "to start from a literal state, or Mine(42) from a hashed seed"
    )
