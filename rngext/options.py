"""Errors and advice that name an option, which Python and the command line each spell their way.

`rngext.stats` and `rngext.io` raise an `OptionError` for input that a keyword would mend, so a
program can learn which without reading the message.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, Self, TypeAlias

__all__ = ["Advice", "Option", "OptionError"]


class Option(NamedTuple):
    """A keyword argument, and the value to give it.

    Parameters
    ----------
    name : str
        The keyword.
    value : object, optional
        Its value. The default, ``...``, leaves that to the user.

    See Also
    --------
    Advice : Text that holds options.

    Examples
    --------
    >>> print(rngext.options.Option("support", range(1, 7)))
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
    """A string that keeps the options that it names, and reads as Python spells them.

    Parameters
    ----------
    *parts : str or Option
        The pieces of the text, in order.

    See Also
    --------
    OptionError : An error whose message is such a string.

    Examples
    --------
    >>> from rngext.options import Advice, Option
    >>> Advice("try ", Option("skip", 2))
    'try skip=2'
    """

    parts: tuple[str | Option, ...]

    def __new__(cls, *parts: str | Option) -> Self:
        advice = super().__new__(cls, "".join(map(str, parts)))
        nested = (part.parts if isinstance(part, Advice) else [part] for part in parts)
        advice.parts = tuple(part for inner in nested for part in inner)
        return advice

    def spell(self, speller: Speller) -> str:
        """Return the text with its options spelt another way, such as a command's flags.

        Parameters
        ----------
        speller : callable
            Takes an `Option`, and returns its text.

        Returns
        -------
        str
            The text, without any part that holds for Python alone.

        Examples
        --------
        >>> from rngext.options import Advice, Option
        >>> advice = Advice("try ", Option("skip", 2))
        >>> advice.spell(lambda option: f"--{option.name} {option.value}")
        'try --skip 2'
        """
        parts = (part for part in self.parts if not isinstance(part, PythonOnly))
        return "".join(speller(part) if isinstance(part, Option) else part for part in parts)


class OptionError(ValueError):
    """A ``ValueError`` for input that an option would mend.

    Parameters
    ----------
    *parts : str or Option
        The pieces of the message, in order. The attribute ``advice`` keeps them, as `Advice`.

    See Also
    --------
    rngext.io.ReadError : The kind that a file causes.

    Examples
    --------
    >>> try:
    ...     rngext.stats.battery([3, 1, 4, 6, 5, 2] * 50)
    ... except rngext.options.OptionError as error:
    ...     print(error.options)
    {'support': range(1, 7)}
    """

    def __init__(self, *parts: str | Option) -> None:
        self.advice = Advice(*parts)
        super().__init__(self.advice)

    @property
    def options(self) -> dict[str, Any]:
        """The options that the message names, each with the first value that it offers."""
        return dict(part for part in reversed(self.advice.parts) if isinstance(part, Option))
