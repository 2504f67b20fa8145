"""Errors and advice that name an option, which Python and the command line each spell their way."""

from collections.abc import Callable
from typing import Any, NamedTuple, Self, TypeAlias


class Option(NamedTuple):
    """A keyword argument, and the value to give it; ``...`` leaves the value to the user.

    >>> from rngext.options import Option
    >>> print(Option("support", range(1, 7)))
    support=range(1, 7)
    """

    name: str
    value: Any = ...

    def __str__(self) -> str:
        return f"{self.name}={'' if self.value is ... else repr(self.value)}"


Speller: TypeAlias = Callable[[Option], str]


class PythonOnly(str):
    """A part of `Advice` that no other spelling has a use for."""


class Advice(str):
    """Text that keeps the options among its `parts`, and reads as Python spells them.

    >>> from rngext.options import Advice, Option
    >>> advice = Advice("try ", Option("skip", 2))
    >>> advice, advice.spell(lambda option: f"--{option.name} {option.value}")
    ('try skip=2', 'try --skip 2')
    """

    parts: tuple[str | Option, ...]

    def __new__(cls, *parts: str | Option) -> Self:
        advice = super().__new__(cls, "".join(map(str, parts)))
        nested = (part.parts if isinstance(part, Advice) else [part] for part in parts)
        advice.parts = tuple(part for inner in nested for part in inner)
        return advice

    def spell(self, speller: Speller) -> str:
        """Return the text with each option as `speller` writes it."""
        parts = (part for part in self.parts if not isinstance(part, PythonOnly))
        return "".join(speller(part) if isinstance(part, Option) else part for part in parts)


class OptionError(ValueError):
    """Input that an option would mend. It is made of the same parts as `Advice`.

    >>> from rngext.options import Option, OptionError
    >>> OptionError("the rows never repeat: add ", Option("replace", False)).options
    {'replace': False}
    """

    def __init__(self, *parts: str | Option) -> None:
        self.advice = Advice(*parts)
        super().__init__(self.advice)

    @property
    def options(self) -> dict[str, Any]:
        """The options that the message names, each with the first value that it offers."""
        return dict(part for part in reversed(self.advice.parts) if isinstance(part, Option))
