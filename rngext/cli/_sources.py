"""From a name and options to a generator, or to the values in a file."""

import os
import secrets
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from io import BytesIO
from typing import IO, Any

import click
import numpy as np

import rngext
from rngext import io
from rngext.catalogue import GENERATORS
from rngext.cli._options import DATA, FILE, POSITION, given, refuse
from rngext.cli._output import tell
from rngext.cli._spelling import spell
from rngext.io.formats import MAX_VALUES, WORDS, named_format
from rngext.io.wording import account, quote, suggestion
from rngext.options import OptionError

NUMPY_GENERATORS = ("PCG64", "PCG64DXSM", "MT19937", "Philox", "SFC64")
_CLASSES: dict[str, Any] = {
    **GENERATORS,
    **{name: getattr(np.random, name) for name in NUMPY_GENERATORS},
}
_BY_LOWER_NAME = {name.lower(): cls for name, cls in _CLASSES.items()}


@dataclass(frozen=True)
class Started:
    """A generator at its starting point, and the options that would start it there again."""

    rng: np.random.Generator
    name: str
    position: dict[str, Any]

    def __str__(self) -> str:
        parts = [f"{key} {str(value).strip('[]')}" for key, value in self.position.items()]
        return ", ".join([self.name, *parts])


Source = Started | io.Sample | io.Stream


def generator_class(name: str | None, options: dict[str, Any]) -> Any:
    """Return the class that a name, or -a, -c and -m, stand for."""
    if name is not None:
        if name.lower() not in _BY_LOWER_NAME:
            raise ValueError(
                f"there is no generator {quote(name)}{suggestion(name, _CLASSES)}; "
                "`rngext list` shows them"
            )
        refuse(options, "acm", "a named generator: give the name, or -a, -c and -m")
        return _BY_LOWER_NAME[name.lower()]
    a, c, m = options["a"], options["c"], options["m"]
    if a is None or m is None:
        raise click.UsageError("name a generator (see `rngext list`), or define one with -a and -m")
    if len(a) == len(m) == 1:
        return rngext.LCG.define(a=a[0], c=c or 0, m=m[0])
    refuse(options, "c", "a generator with several multipliers or moduli")
    return rngext.MRG.define(a=a, m=m[0]) if len(m) == 1 else rngext.CombinedLCG.define(a=a, m=m)


def parameters(cls: Any) -> str:
    """Write a generator's constants, powers of two and their neighbours as such."""

    def spell(value: Any) -> str:
        if not isinstance(value, int):
            return f"({', '.join(map(spell, value))})"
        power = (value - 1).bit_length()
        gap = 2**power - value
        return str(value) if power < 16 or not 0 <= gap <= 1 else f"2^{power}" + "-1" * gap

    return ", ".join(f"{key} = {spell(value)}" for key, value in cls.recurrence.parameters.items())


def start_generator(name: str | None, options: dict[str, Any], may_stick: bool = False) -> Started:
    """Seed the generator and move it to its stream.

    With ``may_stick``, a state that leads to a fixed point earns a warning, not an error.
    """
    cls, position = generator_class(name, options), given(options, POSITION)
    if cls.__name__ in NUMPY_GENERATORS:
        refuse(options, POSITION[1:], f"NumPy's {cls.__name__}, which takes --seed only")
    if "state" in position:
        if "seed" in position:
            raise click.UsageError("give --seed or --state, not both")
        position["state"] = list(position["state"])
        bit_generator = cls.from_state(position["state"], allow_stuck=may_stick)
    else:
        position = {"seed": secrets.randbits(48), **position}
        try:
            bit_generator = cls(position["seed"])
        except ValueError as error:
            # No seed suits an LCG whose every state sticks, but a lesson can still show one.
            raise ValueError(f"{error}; to watch that, give `rngext generate` --state X0") from None
    if "stream" in position or "substream" in position:
        streams = rngext.Streams(bit_generator)
        stream = position.get("stream", 0)
        rng = streams[stream, position["substream"]] if "substream" in position else streams[stream]
    else:
        rng = rngext.Generator(bit_generator)
    return Started(rng, cls.__name__ if name else parameters(cls), position)


def file_or_input(name: str) -> str | IO[bytes]:
    """Return the path, or standard input for a dash."""
    if name != "-":
        return name
    if sys.stdin is None:
        raise ValueError("standard input is closed")
    if sys.stdin.isatty():
        keys = "Ctrl-Z and Enter" if sys.platform == "win32" else "Ctrl-D"
        tell(f"Type or paste the numbers, then press {keys} on an empty line.")
        return BytesIO(sys.stdin.buffer.read())  # a terminal would wait again at every read
    return sys.stdin.buffer


def stated_support(options: dict[str, Any]) -> Any:
    """Return the categories that --range, --labels or --modulus says a file holds."""
    if len(stated := given(options, ["support", "labels", "m"])) > 1:
        raise click.UsageError("give one of --range, --labels and --modulus, not both")
    if len(stated.get("m", ())) > 1:
        raise click.UsageError("a file has one --modulus; write it without commas")
    return range(*stated["m"]) if "m" in stated else next(iter(stated.values()), None)


def data_keywords(options: dict[str, Any]) -> dict[str, Any]:
    """Return the keywords that describe a file's data to a test or a plot."""
    keywords = given(options, ["p", "replace", "as_drawn", "resolution"])
    # A sample brings its own modulus, and stands for fractions where that is large.
    if given(options, ["support", "labels"]) or (options["m"] and keywords):
        keywords["support"] = stated_support(options)
    return keywords


def is_file(name: str, options: dict[str, Any]) -> bool:
    """Whether a name is that of a file rather than a generator. Options must suit it."""
    if name.lower() in _BY_LOWER_NAME:
        return False
    if name != "-" and not os.path.exists(name):
        folder = os.path.dirname(name)
        files = os.listdir(folder or ".") if os.path.isdir(folder or ".") else []
        names = [*_CLASSES, *(os.path.join(folder, file) for file in files[:5000])]
        raise ValueError(f"there is no generator or file {quote(name)}{suggestion(name, names)}")
    refuse(options, ("a", "c", *POSITION), "a file")
    return True


def open_source(
    name: str | None, options: dict[str, Any], keep_words: bool = False, counts: bool = False
) -> Started | io.Sample:
    """Start the generator of this name, or else read the file, which may hold ``counts``.

    With ``keep_words``, words are not also divided into doubles, which would only take memory.
    """
    if (options["count"] or 0) > MAX_VALUES:
        raise click.UsageError(f"-n is past the limit of {MAX_VALUES:,} values")
    if name is None and not given(options, "acm"):
        raise click.UsageError("give a generator, a file, - for standard input, or -a and -m")
    if name is None or not is_file(name, options):
        if name is not None and os.path.isfile(name):
            tell(f"Warning: {name} is taken as the generator; for the file, write ./{name}")
        refuse(options, (*FILE, *DATA), "a generator")
        return start_generator(name, options)
    support, reading = stated_support(options), given(options, (*FILE, "count"))
    if counts:
        reading |= given(options, ["expected"])
        return io.read_counts(file_or_input(name), support=support, **reading)
    words = (options["format"] or named_format(name)) in (*WORDS, "bits", "hex")
    if support is None and keep_words and words:
        return io.read_exact(file_or_input(name), **reading)
    reading |= {"modulus": support.stop} if options["m"] else {"support": support}
    return io.read(file_or_input(name), replace=options["replace"], **reading)


def check_replacement(source: Started | io.Sample, options: dict[str, Any]) -> None:
    """Ask how rows were drawn, if they never repeat a value and the user has not said."""
    if isinstance(source, io.Sample) and source.support and source.rows is not None:
        if options["replace"] is None:
            rngext.stats.describe(source.rows[:10_000], support=source.support, p=options["p"])


def heading(source: Source) -> str:
    """Say where the values came from, and how they were read."""
    if isinstance(source, Started):
        return str(source)
    return account(len(source), source.source, source.column, map(spell, source.notes))


@contextmanager
def explained(source: Source) -> Iterator[None]:
    """Put the `heading` above advice on the values, which may have been misread."""
    try:
        yield
    except OptionError as error:
        raise OptionError(f"{heading(source)}\n", error.advice) from None


def describe(source: Source) -> dict[str, Any]:
    """Return where the values came from, for JSON."""
    if isinstance(source, Started):
        return {"generator": source.name, **source.position}
    notes = list(map(spell, source.notes))
    return {"file": source.source, "column": source.column, "count": len(source), "notes": notes}
