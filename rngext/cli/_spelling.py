"""The values of options as they are typed, and the library's keywords as flags."""

import re
import shlex
from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby

from rngext.io import parse_integer
from rngext.io.wording import printable, quote
from rngext.options import Advice, Option

_FLAGS = {"support": "--range", "p": "--odds", "word_bits": "--format", "merge": "--no-merge"}
_MARKS = {" ": "space", "\t": "tab", "'": "apostrophe"}
_MOST_LABELS = 2**16


def integers(text: str) -> tuple[int, ...]:
    """Convert integers with commas between them."""
    return tuple(map(parse_integer, text.split(",")))


def span(text: str) -> range:
    """Convert '1..6' to range(1, 7), and '10..60:10' to range(10, 61, 10)."""
    parts = re.fullmatch(r"([^:]+?)\.\.([^:]+)(?::(.+))?", text)
    if not parts:
        raise ValueError(f"write the least and the greatest value like 1..6, not {quote(text)}")
    low, high, step = map(parse_integer, parts.groups("1"))
    if low >= high:
        raise ValueError(f"the first value must be below the second, in {quote(text)}")
    if step < 1 or (high - low) % step:
        raise ValueError(f"steps of {step} do not lead from {low} to {high}")
    return range(low, high + 1, step)


def labels(text: str) -> tuple[str, ...]:
    """Convert 'H,T', 'A..Z,a..z' or '00,0..36'. A backslash keeps a comma in a label."""
    found: list[str] = []
    for item in re.split(r"(?<!\\),", text):
        item = item.replace("\\,", ",").strip()
        if ends := re.fullmatch(r"(\d{1,9})\.\.(\d{1,9})", item):
            numbers = range(int(ends[1]), int(ends[2]) + 1)[: _MOST_LABELS + 1]
            run = [str(number).zfill(len(ends[1])) for number in numbers]
        elif ends := re.fullmatch(r"(.)\.\.(.)", item):
            run = list(map(chr, range(ord(ends[1]), ord(ends[2]) + 1)))
        else:
            run = [item]
        if not 0 < len(run) <= _MOST_LABELS:
            raise ValueError(f"{quote(item)} must rise, through at most {_MOST_LABELS:,} labels")
        found += run
    return tuple(found)


def odds(text: str) -> tuple[float, ...]:
    """Convert '70,25,5', '3:1' or '1/6,5/6' to probabilities."""
    items = [item.strip("% ") for item in re.split("[,:]", text)]
    if not all(
        re.fullmatch(r"\d+/[1-9]\d*|(?:\d+\.?\d*|\.\d+)(?:e-?\d\d?)?", item) for item in items
    ):
        raise ValueError(f"write a number for each category, like 70,25,5, not {quote(text)}")
    weights = list(map(Fraction, items))
    return tuple(float(weight / (sum(weights) or 1)) for weight in weights)


def spell(text: str) -> str:
    """Write the options in the library's advice as flags."""
    return Advice(text).spell(flag)


def flag(option: Option) -> str:
    """Return what is typed in place of a keyword argument."""
    name, value = option
    bare = _FLAGS.get(name) or "-" * min(len(name), 2) + name.replace("_", "-")
    match name, value:
        case "replace", _:
            return "--with-replacement" if value is True else "--without-replacement"
        case "support", range():
            return _range_flag(value)
        case "support", tuple():
            return f"--labels {printable(shlex.quote(_label_runs(value)))}"
        case "word_bits", int():
            return f"--format u{value}"
        case _, list():
            return " ".join(flag(Option(name, item)) for item in value)
    if value is ... or isinstance(value, bool):
        return bare
    return f"{bare} {_MARKS.get(value) or printable(shlex.quote(str(value)))}"


def _range_flag(support: range) -> str:
    low, stop, bits = support.start, support.stop, support.stop.bit_length() - 1
    if support.step == 1 and stop > 4096:
        if (low, stop) == (-(2**bits), 2**bits):
            return f"--range -2^{bits}..2^{bits}-1"
        powers = {2**bits: f"2^{bits}", 10 ** (digits := len(str(stop)) - 1): f"10^{digits}"}
        if low == 0 and stop in powers:
            return f"--modulus {powers[stop]}"
    return f"--range {low}..{support[-1]}" + f":{support.step}" * (support.step > 1)


def _label_runs(names: Sequence[str]) -> str:
    """Write labels as `labels` reads them, with A..Z for a run of letters or integers."""

    def offset(entry: tuple[int, str]) -> object:
        i, name = entry
        if re.fullmatch(r"0|[1-9][0-9]{0,8}", name):
            return "integer", int(name) - i
        return ord(name) - i if len(name) == 1 and name.isalpha() else entry

    runs = [[name for _, name in run] for _, run in groupby(enumerate(map(str, names)), offset)]
    short = [[f"{run[0]}..{run[-1]}"] if len(run) > 4 else run for run in runs]
    return ",".join(name.replace(",", "\\,") for run in short for name in run)
