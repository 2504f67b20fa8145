"""From a name and options to a generator, or to the values in a file."""

import os
import secrets
import sys
from dataclasses import dataclass
from io import BytesIO
from typing import IO, Any

import click
import numpy as np

import rngext
from rngext import io
from rngext.catalogue import GENERATORS
from rngext.cli._options import FILE, POSITION, given, refuse
from rngext.cli._output import tell
from rngext.io.advice import range_option
from rngext.io.formats import MAX_VALUES, WORDS, named_format
from rngext.io.wording import quote, suggestion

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


def file_modulus(options: dict[str, Any]) -> int | None:
    """Return the one modulus that a file can have."""
    if options["m"] is not None and len(options["m"]) > 1:
        raise click.UsageError("a file has one --modulus; write it without commas")
    return None if options["m"] is None else int(options["m"][0])


def stated_range(options: dict[str, Any]) -> range | None:
    """Return the integers that --range or --modulus says a file holds."""
    modulus = file_modulus(options)
    if modulus is not None and options["support"] is not None:
        raise click.UsageError("give --modulus or --range, not both")
    return options["support"] if modulus is None else range(modulus)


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
    name: str | None, options: dict[str, Any], keep_words: bool = False
) -> Started | io.Sample:
    """Start the generator of this name, or else read the file.

    With ``keep_words``, words are not also divided into doubles, which would only take memory.
    """
    if name is None and not given(options, "acm"):
        raise click.UsageError(
            "give a generator's name, a file, - for standard input, or -a and -m"
        )
    if name is None or not is_file(name, options):
        if name is not None and os.path.isfile(name):
            tell(f"Warning: {name} is taken as the generator; for the file, write ./{name}")
        refuse(options, (*FILE, "support"), "a generator")
        return start_generator(name, options)
    reading = given(options, (*FILE, "count"))
    words = (options["format"] or named_format(name)) in (*WORDS, "bits", "hex")
    if stated_range(options) is None and keep_words and words:
        return io.read_exact(file_or_input(name), **reading)
    reading |= {"modulus": file_modulus(options), "support": options["support"]}
    return io.read(file_or_input(name), **reading)


def require_unit_interval(sample: io.Sample) -> None:
    """Refuse values outside [0, 1], and name the option that they need."""
    values = sample.values
    low, high = values.min(), values.max()
    if low >= 0 and high <= 1:
        return
    if not np.all(values[:100_000] % 1 == 0):
        command = click.get_current_context().info_name
        option = "--test ks --cdf NAME" if command == "test" else "--cdf NAME"
        advice = f"check the column, or name their distribution with {option}"
        raise ValueError(f"{sample}\nThey run from {low:g} to {high:g}, not in [0, 1]; {advice}")
    # As a double, the greatest of 64-bit words may have been rounded up to 2**64.
    exact = range_option(values if high < 2**53 else np.nextafter(values, 0))
    from rngext.stats.access import fitted_range

    doubt = f". {excuses}" if (excuses := fitted_range(values)[1]) else ""
    advice = (
        f"If each value of the range should be equally likely, add {exact}"
        if exact
        else "State all the values that can occur: --range A..B, or --modulus M for 0 to M-1"
    )
    raise ValueError(f"{sample}\nThey are integers from {low:.15g} to {high:.15g}{doubt}. {advice}")


def check_sample_size(count: int | None) -> None:
    """Refuse a sample that is too large to hold at once."""
    if count is not None and count > MAX_VALUES:
        raise click.UsageError(f"-n is past the limit of {MAX_VALUES:,} values")


def describe(source: Started | io.Sample | io.Stream) -> dict[str, Any]:
    """Return where the values came from, for JSON."""
    if isinstance(source, Started):
        return {"generator": source.name, **source.position}
    return {
        "file": source.source,
        "column": source.column if isinstance(source, io.Sample) else None,
        "count": len(source),
        "notes": list(source.notes),
    }
