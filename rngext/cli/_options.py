"""Types and groups of options that several commands share."""

import inspect
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

import click

from rngext.cli._spelling import flag, integers, labels, odds, span
from rngext.io import parse_integer
from rngext.io.formats import FORMATS
from rngext.io.wording import quote, suggestion
from rngext.options import Option

Command = TypeVar("Command", bound=Callable[..., Any])


def integer(least: int | None = None) -> Callable[[str | int], int]:
    """Return a converter for integers written like 2^31-1."""

    def convert(text: str | int) -> int:
        value = parse_integer(str(text))
        if least is not None and value < least:
            raise ValueError(f"it must be at least {least}, not {value}")
        return value

    return convert


def one_of(kind: str, names: Iterable[str]) -> Callable[[str], str]:
    """Return a converter that takes a name in any letter case, with - or _, or suggests one."""

    def fold(name: str) -> str:
        return name.lower().replace("-", "").replace("_", "")

    known = {fold(name): name for name in names}

    def convert(text: str) -> str:
        if fold(text) not in known:
            raise ValueError(
                f"there is no {kind} {quote(text)}{suggestion(text, known.values())}; "
                f"choose from {', '.join(known.values())}"
            )
        return known[fold(text)]

    return convert


def option(*names: str, **settings: Any) -> Callable[[Command], Command]:
    """Declare an option; by default one that takes an integer."""
    if settings.get("is_flag"):
        settings["default"] = None
    else:
        settings = {"type": integer(), "metavar": "N", **settings}
        if inspect.isfunction(settings["type"]):
            settings["type"] = _explaining(settings["type"])
    return click.option(*names, **settings)


def _explaining(convert: Callable[[str], Any]) -> Callable[[str], Any]:
    """Keep a converter's message, which click 8.2 would replace by the bare value."""

    def explained(text: str) -> Any:
        try:
            return convert(text)
        except ValueError as error:
            raise click.BadParameter(str(error)) from None

    return explained


def together(*options: Callable[[Any], Any]) -> Callable[[Command], Command]:
    """Join option decorators, which --help then lists in this order."""

    def decorate(command: Command) -> Command:
        for add in reversed(options):
            command = add(command)
        return command

    return decorate


def given(options: dict[str, Any], names: Iterable[str]) -> dict[str, Any]:
    """Return those of the named options that the user typed."""
    return {name: options[name] for name in names if options.get(name) not in (None, ())}


def refuse(options: dict[str, Any], names: Iterable[str], subject: str) -> None:
    """Refuse an option that would otherwise be ignored without a word."""
    if typed := list(given(options, names)):
        raise click.UsageError(f"{flag(Option(typed[0]))} does not apply to {subject}")


json_option = option("--json", "as_json", is_flag=True, help="Print JSON.")

recurrence_options = together(
    option("-a", type=integers, help="Multiplier of your own LCG, X = (aX + c) mod m."),
    option("-c", help="Its increment.  [default: 0]"),
    option(
        "-m", "--modulus", "m", type=integers, help="Its modulus. For a file: integers 0 to N-1."
    ),
)

POSITION = ("seed", "state", "stream", "substream")
position_options = together(
    option("--seed", type=integer(0), help="A seed, hashed as in NumPy.  [default: a fresh one]"),
    option("--state", type=integers, metavar="X0[,...]", help="The literal state, oldest first."),
    option("--stream", type=integer(0), help="Start at this stream, counted from 0."),
    option("--substream", type=integer(0), help="Start at this substream of it."),
)

DATA = ("support", "labels", "p", "replace", "as_drawn", "resolution")
_data_options = together(
    option(
        "--range",
        "support",
        type=span,
        metavar="A..B",
        help="A file holds integers from A to B, such as 1..6 for a die, or -1..1:2 in steps of 2.",
    ),
    option(
        "--labels",
        type=labels,
        metavar="A,B,...",
        help="A file holds these labels, such as H,T or A..Z,0..9.",
    ),
    option(
        "--odds",
        "p",
        type=odds,
        metavar="X,Y,...",
        help="The odds of the integers or labels, such as 70,25,5.",
    ),
    option(
        "--with-replacement/--without-replacement",
        "replace",
        is_flag=True,
        help="Whether a value can come again in its row. In a shuffle or a lottery it cannot.",
    ),
    option(
        "--as-drawn",
        is_flag=True,
        help="Rows drawn without replacement were not sorted afterwards.",
    ),
    option("--resolution", type=float, metavar="X", help="The step between fractions; 0 for none."),
)

FILE = (
    *("format", "column", "grid", "skip", "skip_invalid"),
    *("delimiter", "decimal", "thousands", "encoding", "sheet"),
)
file_options = together(
    option(
        "--format",
        type=one_of("format", FORMATS),
        metavar="KIND",
        help="Needed for bits, digits and hex in text, and for binary u8, u16, u32, u64, f32 and "
        "f64. Text, json, npy, xlsx, parquet and compression are recognised.",
    ),
    option(
        "--column",
        type=str,
        multiple=True,
        metavar="NAME|N",
        help="Read this column, by name or counted from 1; may be repeated.",
    ),
    option("--grid", is_flag=True, help="Read all columns of numbers, row by row."),
    option("--skip", type=integer(0), help="Lines before the first value, header included."),
    option("--skip-invalid", is_flag=True, help="Leave out and count cells that are no numbers."),
    option(
        "--delimiter",
        type=str,
        metavar="MARK",
        help="The mark between cells, or the word tab or space.",
    ),
    option("--decimal", type=str, metavar="MARK", help="The decimal mark: a point or a comma."),
    option("--thousands", type=str, metavar="MARK", help="The mark between groups of digits."),
    option("--encoding", type=str, metavar="NAME", help="The file's encoding, such as cp1251."),
    option(
        "--sheet",
        type=str,
        metavar="NAME|N",
        help="The workbook's sheet, by name or counted from 1.",
    ),
)
source_options = together(recurrence_options, position_options, _data_options, file_options)
